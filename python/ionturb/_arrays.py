"""The methods on your own arrays."""

from __future__ import annotations

from collections.abc import Sized
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from . import _times
from ._calls import call
from ._errors import UsageError
from ._library import check, library

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray

    from ._types import Seconds, Times


class Magnetic(NamedTuple):
    qd_lat: NDArray[np.float64]
    qd_lon: NDArray[np.float64]
    mlt: NDArray[np.float64]


class Scaling(NamedTuple):
    gamma1: NDArray[np.float64]
    gamma2: NDArray[np.float64]

    @property
    def intermittency(self) -> NDArray[np.float64]:
        return 2 * self.gamma1 - self.gamma2


class _Series(NamedTuple):
    """As the library's functions take one."""

    unix_us: NDArray[np.int64]
    values: NDArray[np.float64]
    length: int


def _series(time: Times, values: ArrayLike) -> _Series:
    unix_us, reals = _times.unix_us(time), _times.reals(values)
    if unix_us.ndim != 1 or unix_us.shape != reals.shape:
        raise UsageError("time and values must be one-dimensional and equally long")
    return _Series(np.ascontiguousarray(unix_us), np.ascontiguousarray(reals), len(reals))


def index(time: Times, values: ArrayLike, window: Seconds | None = None) -> NDArray[np.float64]:
    """The standard deviation of the rate of change, per second, in a sliding window.

    `time` holds rising datetimes or seconds, and gives the step. NaN is missing. The window is
    10 s, or ten steps where that would be too short.
    """
    series = _series(time, values)
    window_s = 0.0 if window is None else _times.seconds(window, "window")
    if window is not None and not window_s > 0:
        raise UsageError("the window must be a positive number of seconds")
    out = np.empty(series.length)
    call(library.ionturb_index_us, {}, *series, window_s, out.ctypes.data, None)
    return out


def rate(time: Times, values: ArrayLike) -> NDArray[np.float64]:
    """The rate of change per second towards the next sample; NaN across a gap."""
    series = _series(time, values)
    out = np.empty(series.length)
    call(library.ionturb_index_us, {}, *series, 0, None, out.ctypes.data)
    return out


def running_quantile(
    time: Times, values: ArrayLike, window: Seconds = 275, quantile: float = 0.35
) -> NDArray[np.float64]:
    """That quantile in a sliding window. The defaults are those of `Ne_background`."""
    series = _series(time, values)
    out = np.empty(series.length)
    check(
        library.ionturb_running_quantile(*series, _times.seconds(window, "window"), quantile, out)
    )
    return out


def structure_function(
    time: Times, values: ArrayLike, lag: Seconds, order: float = 2, window: Seconds = 300
) -> NDArray[np.float64]:
    """The mean of |x(t + lag) - x(t)| ** order over the pairs in a sliding window."""
    series = _series(time, values)
    window_s, lag_s = _times.seconds(window, "window"), _times.seconds(lag, "lag")
    out = np.empty(series.length)
    check(library.ionturb_structure_function(*series, window_s, lag_s, order, out))
    return out


def scaling_exponents(
    time: Times, values: ArrayLike, window: Seconds = 300, lags: tuple[Seconds, Seconds] = (1, 40)
) -> Scaling:
    """The slopes of the first two structure functions, from the shortest to the longest lag."""
    series = _series(time, values)
    if not isinstance(lags, Sized) or len(lags) != 2:
        raise UsageError("lags must be the shortest and the longest one, like (1, 40)")
    lags_s = [_times.seconds(lag, "a lag") for lag in lags]
    out = Scaling(np.empty(series.length), np.empty(series.length))
    check(
        library.ionturb_scaling_exponents(*series, _times.seconds(window, "window"), *lags_s, *out)
    )
    return out


def magnetic(
    time: Times, lat: ArrayLike, lon: ArrayLike, radius_km: ArrayLike, **options: object
) -> Magnetic:
    """Quasi-Dipole latitude and longitude in degrees, and magnetic local time in hours.

    `lat` is geocentric, and `radius_km` counts from the Earth's centre. The arrays broadcast. The
    options are `igrf` and `threads`.
    """
    place = map(_times.reals, (lat, lon, radius_km))
    given = np.broadcast_arrays(_times.dated_unix_us(time), *place)
    out = np.empty((3, given[0].size))
    call(library.ionturb_magnetic_us, options, *(a.flatten() for a in given), given[0].size, *out)
    return Magnetic(*(row.reshape(given[0].shape) for row in out))
