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
_REALS = ndpointer(np.float64, flags="C_CONTIGUOUS")
_TIMES = ndpointer(np.int64, flags="C_CONTIGUOUS")
_INPUTS = [c_void_p, POINTER(c_char_p), c_size_t]
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "last_error": (c_char_p, []),
    "version": (c_char_p, []),
    "options_new": (c_void_p, []),
    "options_free": (None, [c_void_p]),
    "options_set": (c_int, [c_void_p, c_char_p, c_char_p]),
    "options_on_message": (None, [c_void_p, MessageHandler, c_void_p]),
    "options_on_progress": (None, [c_void_p, ProgressHandler, c_void_p]),
    "option_name": (c_char_p, [c_size_t]),
    "option_placeholder": (c_char_p, [c_size_t]),
    "option_help": (c_char_p, [c_size_t]),
    "option_group": (c_char_p, [c_size_t]),
    "cancel": (None, [c_void_p]),
    "run": (c_int, _INPUTS),
    "day_open": (c_int, [*_INPUTS, POINTER(c_void_p)]),
    "day_close": (None, [c_void_p]),
    "day_name": (c_char_p, [c_void_p]),
    "day_provenance": (c_char_p, [c_void_p]),
    "day_table": (c_void_p, [c_void_p, c_int]),
    "table_rows": (c_size_t, [c_void_p]),
    "table_column_name": (c_char_p, [c_void_p, c_size_t]),
    "table_read": (c_int, [c_void_p, c_char_p, _REALS]),
    "table_times": (None, [c_void_p, _TIMES]),
    "column_unit": (c_char_p, [c_char_p]),
    "column_meaning": (c_char_p, [c_char_p]),
    "index": (c_int, [_TIMES, _REALS, c_size_t, c_double, _REALS, _REALS]),
    "magnetic": (c_int, [c_void_p, _TIMES, *[_REALS] * 3, c_size_t, *[_REALS] * 3]),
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
