"""Times in all the forms that people have them, as Unix microseconds."""

from __future__ import annotations

import datetime
import re
from typing import TYPE_CHECKING, Any

import numpy as np

from ._errors import UsageError

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

MISSING = np.iinfo(np.int64).min  # NaT's number
_UTC = datetime.timezone.utc
_SECONDS_IN_A_YEAR = 365 * 86400
_LARGEST_SECONDS = 9e12  # 64 bits hold its microseconds

# ISO 8601, with or without separators; HAPI also counts days of the year.
_ISO_TIME = re.compile(
    r"""(?P<year>\d{4})
        (?: -?(?P<day_of_year>\d{3}) | -(?P<lone_month>\d\d) | -?(?P<month>\d\d)-?(?P<day>\d\d) )?
        (?: [T ](?P<hour>\d\d)
            (?: :?(?P<minute>\d\d) (?: :?(?P<second>\d\d (?:\.\d*)? ) )? )? )?
        \s* (?: Z | UTC | (?P<sign>[+-])(?P<zone_hours>\d\d) (?: :?(?P<zone_minutes>\d\d) )? )?""",
    re.VERBOSE,
)


def reals(values: ArrayLike) -> NDArray[np.float64]:
    """Masked elements are missing, whatever lies under the mask."""
    if isinstance(values, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(values), np.nan, values.data.astype(np.float64))
    return np.asarray(values, np.float64)


def _of_seconds(seconds: NDArray[np.float64]) -> NDArray[np.int64]:
    if (np.abs(seconds) > _LARGEST_SECONDS).any():
        raise UsageError("numbers are taken as seconds, and these are too large; give datetimes")
    known = ~np.isnan(seconds)
    return np.where(known, np.round(np.where(known, seconds, 0) * 1e6).astype(np.int64), MISSING)


def _of_numpy(times: NDArray[Any]) -> NDArray[np.int64]:
    """Of datetime64 or timedelta64, rounded."""
    if np.datetime_data(times.dtype)[0] in ("ns", "ps", "fs", "as"):
        times = times + np.timedelta64(500, "ns")
    return np.asarray(times).astype(f"{times.dtype.kind}8[us]").astype(np.int64)


def _of_datetime(time: datetime.datetime) -> int:
    return round((time if time.tzinfo else time.replace(tzinfo=_UTC)).timestamp() * 1e6)


def _of_text(text: str) -> int:
    if text.strip().lower() in ("", "nat"):
        return MISSING
    parts = _ISO_TIME.fullmatch(text.strip())
    if not parts:
        raise UsageError(f"{text!r} is no time like 2015-03-17T12:00:00Z")

    def number(name: str, otherwise: int = 0) -> int:
        return int(parts[name] or otherwise)

    month, second = number("month", number("lone_month", 1)), float(parts["second"] or 0)
    try:
        minute = datetime.datetime(
            number("year"), month, number("day", 1), number("hour"), number("minute")
        ) + datetime.timedelta(number("day_of_year", 1) - 1)
    except (ValueError, OverflowError) as error:
        raise UsageError(f"{text!r} is no time: {error}") from None
    if minute.year != number("year") or second >= 60:
        raise UsageError(f"{text!r} is no time that Unix time can express")
    ahead_s = 3600 * number("zone_hours") + 60 * number("zone_minutes")
    zone_s = -ahead_s if parts["sign"] == "-" else ahead_s
    return _of_datetime(minute) + round((second - zone_s) * 1e6)


def _of_object(time: object) -> int:
    if time is None or type(time).__name__ == "NAType" or time != time:
        return MISSING
    if isinstance(time, datetime.datetime):
        return _of_datetime(time)
    if isinstance(time, datetime.date):
        return _of_datetime(datetime.datetime(time.year, time.month, time.day))
    if isinstance(time, np.datetime64):
        return int(_of_numpy(np.asarray(time)))
    if isinstance(time, (str, bytes)):
        return _of_text(time.decode("latin-1") if isinstance(time, bytes) else time)
    raise UsageError(f"{time!r} is no datetime and no ISO string")


def _one_by_one(times: NDArray[Any]) -> NDArray[np.int64]:
    return np.array([_of_object(t) for t in times.ravel().tolist()], np.int64).reshape(times.shape)


def _of_strings(times: NDArray[Any]) -> NDArray[np.int64]:
    """NumPy is fast, but gets only the plain form: it misreads others, and may crash on a zone."""
    texts = times.ravel().tolist()
    if times.dtype.kind == "S":
        texts = [text.decode("latin-1") for text in texts]
    plain = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(\.\d{1,6})?Z?")
    if not all(map(plain.fullmatch, texts)):
        return _one_by_one(times)
    try:
        parsed = np.array([text.rstrip("Z") for text in texts], "M8[us]")
    except ValueError:
        return _one_by_one(times)  # which names the culprit
    return parsed.astype(np.int64).reshape(times.shape)


def _as_array(time: Any) -> NDArray[Any]:
    """NumPy would turn pandas' times with a zone into objects, one by one."""
    if getattr(getattr(time, "dtype", None), "tz", None) is not None:
        return np.asarray(getattr(time, "data", time) if hasattr(time, "dims") else time, "M8[ns]")
    return np.asarray(time)


def unix_us(time: object) -> NDArray[np.int64]:
    """From datetimes, ISO strings, timedeltas or seconds. Without a zone, a time is UTC."""
    if isinstance(time, np.ma.MaskedArray):
        known = ~np.ma.getmaskarray(time)
        found = np.full(time.shape, MISSING)
        found[known] = unix_us(time.data[known])
        return found
    array = _as_array(time)
    if array.dtype.kind in "fiu":
        return _of_seconds(reals(array))
    if array.dtype.kind in "Mm":
        return _of_numpy(array)
    return _of_strings(array) if array.dtype.kind in "SU" else _one_by_one(array)


def dated_unix_us(time: object) -> NDArray[np.int64]:
    """The same, where the date matters and not just the steps."""
    found, kind = unix_us(time), _as_array(time).dtype.kind
    if kind == "m":
        raise UsageError("time holds durations; add them to a date")
    # Decimal years, Julian dates, days of the year and seconds of the day all end up here.
    in_1970 = (found != MISSING) & (np.abs(found) < _SECONDS_IN_A_YEAR * 10**6)
    if kind in "fiu" and in_1970.any():
        raise UsageError(
            f"the time {found[in_1970].flat[0] / 1e6:.10g} would be Unix seconds around 1970; "
            "give datetimes, or strings like '2015-03-17T12:00'"
        )
    return found


def utc_text(time: object) -> str:
    """One time as "2015-03-17T12:00:00", with a fraction if it has one."""
    found = int(dated_unix_us(time))
    if found == MISSING:
        raise UsageError("a time is missing (NaT)")
    return str(np.datetime64(found, "us")).rstrip("0").rstrip(".")


def seconds(duration: object, name: str) -> float:
    """Of a number, a timedelta or pandas' Timedelta."""
    if isinstance(duration, datetime.timedelta):
        return duration.total_seconds()
    try:
        if isinstance(duration, np.timedelta64):
            return float(duration / np.timedelta64(1, "s"))
        return float(duration)  # type: ignore[arg-type]
    except (TypeError, ValueError):
        raise UsageError(f"{name} must be seconds or a timedelta, not {duration!r}") from None
