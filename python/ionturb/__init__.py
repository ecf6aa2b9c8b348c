"""The ionospheric turbulence indices RODI, ROTEI and ROTI from ESA Swarm data.

A thin layer over the C library, which does all the work and runs without the GIL.
"""

from ._arrays import Magnetic, index, magnetic, rate
from ._days import Day, load, open, run
from ._errors import (
    Error,
    InputError,
    IonturbWarning,
    NetworkError,
    NoDataError,
    StorageError,
    UsageError,
)
from ._library import library as _library

__version__: str = _library.ionturb_version().decode()

__all__ = [
    "Day",
    "Error",
    "InputError",
    "IonturbWarning",
    "Magnetic",
    "NetworkError",
    "NoDataError",
    "StorageError",
    "UsageError",
    "index",
    "load",
    "magnetic",
    "open",
    "rate",
    "run",
]
