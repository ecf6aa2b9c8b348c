"""The method on your own arrays."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _times
from ._calls import call
from ._errors import UsageError
from ._library import check, library

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


class Magnetic(NamedTuple):
    qd_lat: NDArray[np.float64]
    qd_lon: NDArray[np.float64]
    mlt: NDArray[np.float64]


def _in_ms(unix_us: NDArray[np.int64]) -> NDArray[np.int64]:
    return np.where(unix_us == _times.MISSING, unix_us, (unix_us + 500) // 1000)


def _slide(time: ArrayLike, values: ArrayLike, window: float) -> NDArray[np.float64]:
    unix_ms, series = _in_ms(_times.unix_us(time)), _times.reals(values)
    if unix_ms.ndim != 1 or unix_ms.shape != series.shape:
        raise UsageError("time and values must be one-dimensional and equally long")
    out = np.empty((2, len(series)))
    arrays = np.ascontiguousarray(unix_ms), np.ascontiguousarray(series)
    check(library.ionturb_index(*arrays, len(series), window, out[0], out[1]))
    return out


def index(time: ArrayLike, values: ArrayLike, window: float = 10) -> NDArray[np.float64]:
    """The standard deviation of the rate of change, per second, in a sliding window.

    `time` holds rising datetimes or seconds, and gives the step. NaN is missing.
    """
    return np.asarray(_slide(time, values, _times.seconds(window, "window"))[0])


def rate(time: ArrayLike, values: ArrayLike) -> NDArray[np.float64]:
    """The rate of change per second towards the next sample; NaN across a gap."""
    return np.asarray(_slide(time, values, 1e9)[1])


def magnetic(
    time: ArrayLike, lat: ArrayLike, lon: ArrayLike, radius_km: ArrayLike, **options: object
) -> Magnetic:
    """Quasi-Dipole latitude and longitude in degrees, and magnetic local time in hours.

    `lat` is geocentric, and `radius_km` counts from the Earth's centre. The arrays broadcast.
    """
    given = np.broadcast_arrays(
        _in_ms(_times.dated_unix_us(time)),
        _times.reals(lat),
        _times.reals(lon),
        _times.reals(radius_km),
    )
    out = np.empty((3, given[0].size))
    call(library.ionturb_magnetic, options, *(a.flatten() for a in given), given[0].size, *out)
    return Magnetic(*(row.reshape(given[0].shape) for row in out))
