"""One line that shows how far a long call has come."""

from __future__ import annotations

import sys
import time

from ._types import Progress

QUIET_AT_FIRST_S = 2.0
_BAR_WIDTH = 20


def _somebody_watches() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _minutes_and_seconds(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(int(seconds), 60))


class ProgressLine:
    """`wanted` is True, False, a function of (done, total), or None for long calls only."""

    def __init__(self, wanted: Progress | None) -> None:
        self._wanted = wanted
        self._started_s = time.monotonic()
        self._count = (0, 0)
        self._shown = ""

    def count(self, done: int, total: int) -> None:
        self._count = (done, total)
        if callable(self._wanted):
            self._wanted(done, total)
        self.refresh()

    def refresh(self) -> None:
        elapsed_s = time.monotonic() - self._started_s
        is_long = self._wanted is None and elapsed_s >= QUIET_AT_FIRST_S and _somebody_watches()
        if self._wanted is True or is_long:
            self._show(self._text(elapsed_s))

    def clear(self) -> None:
        if self._shown:
            print("\r" + " " * len(self._shown), end="\r", file=sys.stderr, flush=True)
        self._shown = ""

    def _text(self, elapsed_s: float) -> str:
        done, total = self._count
        if total <= 1:
            return f"ionturb: working, {_minutes_and_seconds(elapsed_s)}"
        bar = ("#" * (_BAR_WIDTH * done // total)).ljust(_BAR_WIDTH, ".")
        return f"ionturb: [{bar}] {done} of {total} days, {_minutes_and_seconds(elapsed_s)}"

    def _show(self, text: str) -> None:
        if text != self._shown:
            print("\r" + text.ljust(len(self._shown)), end="", file=sys.stderr, flush=True)
        self._shown = text
