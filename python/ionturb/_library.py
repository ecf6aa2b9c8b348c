"""The C library and its signatures."""

from __future__ import annotations

import ctypes
import itertools
import os
import sys
from collections.abc import Callable, Sequence
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.ctypeslib import ndpointer

from ._errors import BY_STATUS, Error, UsageError

_FILE_NAME = "libionturb.dylib" if sys.platform == "darwin" else "libionturb.so"
library = ctypes.CDLL(
    os.environ.get("IONTURB_LIBRARY") or str(Path(__file__).with_name("_native") / _FILE_NAME)
)

MessageHandler = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_char_p)
ProgressHandler = ctypes.CFUNCTYPE(None, c_void_p, c_size_t, c_size_t)
DayHandler = ctypes.CFUNCTYPE(c_int, c_void_p, c_void_p)
_LINKS = ndpointer(np.int32, flags="C_CONTIGUOUS")
_REALS = ndpointer(np.float64, flags="C_CONTIGUOUS")
_TIMES = ndpointer(np.int64, flags="C_CONTIGUOUS")
_INPUTS = [c_void_p, POINTER(c_char_p), c_size_t]
_SERIES = [_TIMES, _REALS, c_size_t]
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "last_error": (c_char_p, []),
    "version": (c_char_p, []),
    "options_new": (c_void_p, []),
    "options_free": (None, [c_void_p]),
    "options_set": (c_int, [c_void_p, c_char_p, c_char_p]),
    "options_on_message": (None, [c_void_p, MessageHandler, c_void_p]),
    "option_applies": (c_int, [c_size_t, c_char_p]),
    "options_on_progress": (None, [c_void_p, ProgressHandler, c_void_p]),
    "option_name": (c_char_p, [c_size_t]),
    "option_placeholder": (c_char_p, [c_size_t]),
    "option_help": (c_char_p, [c_size_t]),
    "option_group": (c_char_p, [c_size_t]),
    "cancel": (None, [c_void_p]),
    "run": (c_int, _INPUTS),
    "climatology": (c_int, _INPUTS),
    "simulate": (c_int, _INPUTS),
    "events": (c_int, _INPUTS),
    "each_day": (c_int, [*_INPUTS, DayHandler, c_void_p]),
    "day_new": (c_int, [c_char_p, POINTER(c_void_p)]),
    "day_add_table": (
        c_int,
        [c_void_p, c_char_p, _TIMES, c_void_p, c_size_t, POINTER(c_void_p), *_INPUTS[1:]],
    ),
    "day_plot": (c_int, [c_void_p, c_void_p, *[c_char_p] * 4]),
    "day_close": (None, [c_void_p]),
    "day_name": (c_char_p, [c_void_p]),
    "day_credit": (c_char_p, [c_void_p]),
    "day_provenance": (c_char_p, [c_void_p]),
    "day_table_at": (c_void_p, [c_void_p, c_size_t]),
    "table_product": (c_char_p, [c_void_p]),
    "table_has_links": (c_int, [c_void_p]),
    "table_rows": (c_size_t, [c_void_p]),
    "table_column_name": (c_char_p, [c_void_p, c_size_t]),
    "table_read": (c_int, [c_void_p, c_char_p, _REALS]),
    "table_times_us": (None, [c_void_p, _TIMES]),
    "table_links": (None, [c_void_p, _LINKS]),
    "column_unit": (c_char_p, [c_char_p]),
    "column_meaning": (c_char_p, [c_char_p]),
    "index_us": (c_int, [c_void_p, *_SERIES, c_double, c_void_p, c_void_p]),
    "magnetic_us": (c_int, [c_void_p, _TIMES, *[_REALS] * 3, c_size_t, *[_REALS] * 3]),
    "running_quantile": (c_int, [*_SERIES, c_double, c_double, _REALS]),
    "structure_function": (c_int, [*_SERIES, *[c_double] * 3, _REALS]),
    "scaling_exponents": (c_int, [*_SERIES, *[c_double] * 3, _REALS, _REALS]),
}
for _name, (_result, _arguments) in _SIGNATURES.items():
    _function = getattr(library, f"ionturb_{_name}")
    _function.restype, _function.argtypes = _result, _arguments


def check(status: int) -> None:
    if status:
        raise BY_STATUS.get(status, Error)(library.ionturb_last_error().decode())


def encode(text: str) -> bytes:
    if "\0" in text:
        raise UsageError(f"{text!r} holds a zero byte")
    return os.fsencode(text)


def strings(words: Sequence[str]) -> tuple[Any, int]:
    return (c_char_p * len(words))(*map(encode, words)), len(words)


def listed(name_at: Callable[[int], bytes | None]) -> list[str]:
    """Of a function that gives NULL past the end."""
    names = itertools.takewhile(bool, map(name_at, itertools.count()))
    return [name.decode() for name in names if name]


class Option(NamedTuple):
    placeholder: str  # "" for a switch
    help: str
    group: str


OPTIONS = {
    name: Option(
        (library.ionturb_option_placeholder(i) or b"").decode(),
        library.ionturb_option_help(i).decode(),
        library.ionturb_option_group(i).decode(),
    )
    for i, name in enumerate(listed(library.ionturb_option_name))
}
