"""The kinds of value that arguments and options take."""

from __future__ import annotations

import datetime
import os
from collections.abc import Callable, Iterable, Mapping
from typing import Union

import numpy as np
from numpy.typing import ArrayLike

AnyPath = Union[str, "os.PathLike[str]"]
DayLike = Union[str, int, datetime.date, np.datetime64]
Days = Union[DayLike, slice, Iterable[DayLike]]
Input = Union[AnyPath, Days, Iterable[AnyPath]]

Times = Union[ArrayLike, datetime.date, Iterable[datetime.date]]

Number = Union[float, str]
Seconds = Union[float, str, datetime.timedelta, np.timedelta64]
Clock = Union[str, datetime.time, datetime.datetime, np.datetime64, datetime.timedelta]
Words = Union[str, float, Iterable[Union[str, float]]]
Span = Union[str, "tuple[float, float]", "list[float]"]
Named = Union[str, Iterable[str], Mapping[str, object]]
Progress = Union[bool, Callable[[int, int], object]]
