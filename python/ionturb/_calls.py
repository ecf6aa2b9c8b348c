"""Calls into the C library that take options, and may take long."""

from __future__ import annotations

import contextlib
import logging
import queue
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import FrameType
from typing import Any

from ._errors import IonturbWarning, UsageError
from ._library import OPTIONS, MessageHandler, ProgressHandler, check, encode, library
from ._progress import ProgressLine
from ._spelling import spell

_NOTICE, _WARNING, _ERROR = 1, 2, 3
_REFRESH_S = 0.2


def _is_ours(frame: FrameType) -> bool:
    """contextlib stands between our own functions."""
    names = frame.f_globals
    return names.get("__package__") == __package__ or names.get("__name__") == "contextlib"


def warn(text: str) -> None:
    """Blames the first line outside this package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and _is_ours(frame):
        frame, level = frame.f_back, level + 1
    warnings.warn(text, IonturbWarning, stacklevel=level)


def _set_option(handle: int, keyword: str, value: object) -> None:
    name = keyword.rstrip("_").replace("_", "-")
    try:
        text = spell(value, OPTIONS[name].placeholder) if name in OPTIONS else ""
    except UsageError as error:
        raise UsageError(f"{keyword}: {error}") from None
    check(library.ionturb_options_set(handle, encode(name), encode(text)))


@contextlib.contextmanager
def _options(given: Mapping[str, object]) -> Iterator[int]:
    handle = library.ionturb_options_new()
    if not handle:
        raise MemoryError
    try:
        for keyword, value in given.items():
            if value is not None and keyword != "progress":
                _set_option(handle, keyword, value)
        yield handle
    finally:
        library.ionturb_options_free(handle)


class _Listener:
    """Carries what the library's threads have to say to the caller's thread."""

    def __init__(self, line: ProgressLine) -> None:
        self._line = line
        self._events: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self.on_message = MessageHandler(
            lambda _, kind, text: self._events.put(partial(self._tell, kind, text.decode()))
        )
        self.on_progress = ProgressHandler(
            lambda _, done, total: self._events.put(partial(line.count, done, total))
        )

    def _tell(self, kind: int, text: str) -> None:
        if kind in (_NOTICE, _WARNING, _ERROR):
            self._line.clear()
            warn(text)
        else:
            logging.getLogger("ionturb").info("%s", text)

    def end(self, _: object) -> None:
        self._events.put(None)

    def listen(self) -> None:
        while True:
            try:
                event = self._events.get(timeout=_REFRESH_S)
            except queue.Empty:
                event = self._line.refresh
            if event is None:
                return
            event()


def call(function: Callable[..., int], options: Mapping[str, Any], *arguments: object) -> None:
    """Calls function(options, *arguments) on another thread, so that Ctrl-C can stop it."""
    line = ProgressLine(options.get("progress", False if options.get("quiet") else None))
    listener = _Listener(line)
    with _options(options) as handle, ThreadPoolExecutor(1) as pool:
        library.ionturb_options_on_message(handle, listener.on_message, None)
        library.ionturb_options_on_progress(handle, listener.on_progress, None)
        try:
            work = pool.submit(lambda: check(function(handle, *arguments)))
            work.add_done_callback(listener.end)
            listener.listen()
            work.result()
        except BaseException:
            library.ionturb_cancel(handle)
            raise
        finally:
            line.clear()
