"""The ionospheric turbulence indices RODI, ROTEI and ROTI from satellite data.

load, open      days as xarray Datasets, which can draw their figures
climatology     the bins of many days, as a Dataset
events          patches, bubbles, gaps and slips, as a DataFrame
run             day folders, as the command writes them
simulate        files to try all this on, offline
index, rate, magnetic, running_quantile, structure_function, scaling_exponents
                the methods on your own arrays

A thin layer over the C library, which does all the work and runs without the GIL.
"""

from ._arrays import (
    Magnetic,
    Scaling,
    index,
    magnetic,
    rate,
    running_quantile,
    scaling_exponents,
    structure_function,
)
from ._day import Day
from ._days import load, open, run, simulate
from ._errors import (
    Error,
    InputError,
    IonturbWarning,
    NetworkError,
    NoDataError,
    PartialError,
    StorageError,
    UsageError,
)
from ._figure import Figure
from ._library import library as _library
from ._surveys import climatology, events

__version__: str = _library.ionturb_version().decode()

__all__ = [
    "Day",
    "Error",
    "Figure",
    "InputError",
    "IonturbWarning",
    "Magnetic",
    "NetworkError",
    "NoDataError",
    "PartialError",
    "Scaling",
    "StorageError",
    "UsageError",
    "climatology",
    "events",
    "index",
    "load",
    "magnetic",
    "open",
    "rate",
    "run",
    "running_quantile",
    "scaling_exponents",
    "simulate",
    "structure_function",
]
