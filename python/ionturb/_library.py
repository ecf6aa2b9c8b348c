"""The C library's signatures, and the way to call it."""

from __future__ import annotations

import contextlib
import ctypes
import logging
import os
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from pathlib import Path
from typing import Any

import numpy as np
from numpy.ctypeslib import ndpointer

from ._errors import BY_STATUS, Error, IonturbWarning, UsageError

library = ctypes.CDLL(
    os.environ.get("IONTURB_LIBRARY") or str(Path(__file__).with_name("_native") / "libionturb.so")
)

_Handler = ctypes.CFUNCTYPE(None, c_void_p, c_int, c_char_p)
_REALS = ndpointer(np.float64, flags="C_CONTIGUOUS")
_TIMES = ndpointer(np.int64, flags="C_CONTIGUOUS")
_INPUTS = [c_void_p, POINTER(c_char_p), c_size_t]
_SIGNATURES: dict[str, tuple[Any, list[Any]]] = {
    "last_error": (c_char_p, []),
    "version": (c_char_p, []),
    "options_new": (c_void_p, []),
    "options_free": (None, [c_void_p]),
    "options_set": (c_int, [c_void_p, c_char_p, c_char_p]),
    "options_on_message": (None, [c_void_p, _Handler, c_void_p]),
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

_NOTICE, _WARNING, _ERROR = 1, 2, 3


def check(status: int) -> None:
    if status:
        raise BY_STATUS.get(status, Error)(library.ionturb_last_error().decode())


def strings(words: Sequence[str]) -> tuple[Any, int]:
    return (c_char_p * len(words))(*map(_encode, words)), len(words)


def _encode(text: str) -> bytes:
    if "\0" in text:
        raise UsageError(f"{text!r} holds a zero byte")
    return os.fsencode(text)


def _spell(value: object) -> str:
    """A Python value as the command line has it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Mapping):
        return ",".join(f"{key}={_spell(item)}" for key, item in value.items())
    if isinstance(value, (list, tuple, set)):
        return ",".join(map(_spell, value))
    return os.fspath(value) if isinstance(value, os.PathLike) else str(value)


@contextlib.contextmanager
def _options(given: Mapping[str, object]) -> Iterator[int]:
    handle = library.ionturb_options_new()
    if not handle:
        raise MemoryError
    try:
        for name, value in given.items():
            if value is not None:
                spelt = _encode(name.rstrip("_").replace("_", "-")), _encode(_spell(value))
                check(library.ionturb_options_set(handle, *spelt))
        yield handle
    finally:
        library.ionturb_options_free(handle)


def call(function: Callable[..., int], options: Mapping[str, object], *arguments: object) -> None:
    """Calls function(options, *arguments) on another thread, so that Ctrl-C can stop it."""
    messages: list[tuple[int, str]] = []
    handler = _Handler(lambda _, kind, line: messages.append((kind, line.decode())))
    try:
        with _options(options) as handle, ThreadPoolExecutor(1) as pool:
            library.ionturb_options_on_message(handle, handler, None)
            try:
                pool.submit(lambda: check(function(handle, *arguments))).result()
            except BaseException:
                library.ionturb_cancel(handle)
                raise
    finally:
        for kind, line in messages:
            if kind in (_NOTICE, _WARNING, _ERROR):
                warnings.warn(line, IonturbWarning, stacklevel=3)
            else:
                logging.getLogger("ionturb").info("%s", line)
