"""Python values as the command line has them."""

from __future__ import annotations

import datetime
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from . import _times
from ._errors import UsageError

_DURATIONS = (datetime.timedelta, np.timedelta64)
_DATES = (datetime.date, np.datetime64)


def _is_list(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def _plain(value: Any) -> Any:
    """An array of no dimensions, such as `day.lp.time[0]`, stands for its element."""
    if getattr(value, "ndim", None) == 0 and not isinstance(value, np.generic):
        return np.asarray(value)[()]
    return value


def _clock(value: object) -> str:
    """The time of day, UTC."""
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date(2000, 1, 1), value)
    elif isinstance(value, _DURATIONS):
        minutes, second = divmod(round(_times.seconds(value, "a time of day")), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{second:02}" if second else "")
    return _times.utc_text(value)[11:19].removesuffix(":00")


def is_dated(value: object) -> bool:
    return isinstance(_plain(value), _DATES)


def clock_within(date: str, value: object) -> object:
    """A datetime of another day stands for the start or the end of this one."""
    own_date = input_word(_plain(value)) if is_dated(value) else date
    return value if own_date == date else "00:00" if own_date < date else "24:00"


def spell(value: object, placeholder: str = "") -> str:
    """`placeholder` is the option's, as --help shows it: "S", "DIR", "NAME=LOW..HIGH"."""
    value = _plain(value)
    if isinstance(value, (bool, np.bool_)):
        return "yes" if value else "no"
    if isinstance(value, (str, bytes, os.PathLike)):
        text = os.fsdecode(value)
        return os.path.expanduser(text) if "DIR" in placeholder or "FILE" in placeholder else text
    if placeholder.startswith("HH:MM") and isinstance(value, (*_DATES, *_DURATIONS, datetime.time)):
        return _clock(value)
    if isinstance(value, _DURATIONS):
        if set(placeholder) - set(".,") != {"S"}:
            raise UsageError("takes no duration")
        return repr(_times.seconds(value, "a duration"))
    if isinstance(value, Mapping):
        return ",".join(f"{key}={spell(item, placeholder)}" for key, item in value.items())
    if isinstance(value, Iterable):
        items = [spell(item, placeholder) for item in value]
        is_pair = len(items) == 2 and not any(".." in item for item in items)
        if is_pair and placeholder == "I/N":
            return "/".join(items)
        return (".." if is_pair and ".." in placeholder else ",").join(items)
    return str(value)


def flattened(values: Iterable[object]) -> Iterator[object]:
    for value in map(_plain, values):
        if isinstance(value, Iterable) and _is_list(value):
            yield from flattened(value)
        else:
            yield value


def path_word(path: object) -> str:
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise UsageError(f"expected the path of a file or folder, not {type(path).__name__}")
    return os.path.expanduser(os.fsdecode(path))


def input_word(value: object) -> str:
    """A path, a day or a satellite."""
    if isinstance(value, np.datetime64) and np.datetime_data(value.dtype)[0] in ("Y", "M"):
        return str(value)
    if isinstance(value, _DATES):
        return _times.utc_text(value)[:10]
    if isinstance(value, slice):
        return f"{input_word(value.start)}..{input_word(value.stop)}"
    if isinstance(value, (int, np.integer)) and not isinstance(value, bool):
        return str(value)  # a year, or 20150317
    if isinstance(value, (str, bytes, os.PathLike)):
        return path_word(value)
    raise UsageError(f"expected a path, a day or a satellite, not {type(value).__name__}")


def input_words(values: Iterable[object]) -> list[str]:
    return [input_word(value) for value in flattened(values)]
