"""Satellite-days as xarray Datasets."""

from __future__ import annotations

import ctypes
import datetime
import itertools
import json
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Union

import numpy as np

from ._calls import call
from ._library import check, library, strings
from ._spelling import flattened, input_word, path_word

if TYPE_CHECKING:
    import xarray as xr

AnyPath = Union[str, "os.PathLike[str]"]


@dataclass(frozen=True)
class Day:
    """One satellite-day. A product that the day lacks is None."""

    name: str
    lp: xr.Dataset | None = field(repr=False)
    tec: xr.Dataset | None = field(repr=False)
    provenance: dict[str, Any] = field(repr=False)


def _dataset(table: int | None, dimension: str, attributes: Mapping[str, str]) -> xr.Dataset | None:
    import xarray as xr  # slow to import, and the command does not need it

    if not table:
        return None
    unix_ms = np.empty(library.ionturb_table_rows(table), np.int64)
    library.ionturb_table_times(table, unix_ms)
    columns = {}
    names = (library.ionturb_table_column_name(table, i) for i in itertools.count())
    for name in itertools.takewhile(bool, names):
        values = np.empty(len(unix_ms))
        check(library.ionturb_table_read(table, name, values))
        about = {
            "long_name": library.ionturb_column_meaning(name).decode(),
            "units": library.ionturb_column_unit(name).decode(),
        }
        columns[name.decode()] = (dimension, values, {k: v for k, v in about.items() if v})
    return xr.Dataset(
        columns, {"time": (dimension, unix_ms.astype("M8[ms]").astype("M8[ns]"))}, attributes
    )


def _take_day(handle: ctypes.c_void_p) -> Day:
    name = library.ionturb_day_name(handle).decode()
    text = library.ionturb_day_provenance(handle).decode()
    provenance = json.loads(text)
    source = "SIMULATED data, not measurements" if provenance["simulated"] else "ESA Swarm"
    attributes = {"title": name, "source": source, "provenance": text}
    lp = _dataset(library.ionturb_day_table(handle, 0), "time", attributes)
    tec = _dataset(library.ionturb_day_table(handle, 1), "record", attributes)
    return Day(name, lp, tec, provenance)


def _open_day(inputs: Sequence[str], options: Mapping[str, object]) -> Day:
    handle = ctypes.c_void_p()
    try:
        call(library.ionturb_day_open, options, *strings(inputs), ctypes.byref(handle))
        return _take_day(handle)
    finally:
        library.ionturb_day_close(handle)


def open(paths: AnyPath | Iterable[AnyPath], **options: object) -> Day:
    """Computes one satellite-day from files or folders.

    Options are those of the command line, with underscores: `window=20, min_elevation=30`.
    """
    return _open_day([os.path.abspath(path_word(p)) for p in flattened([paths])], options)


def load(day: str | datetime.date | np.datetime64, satellite: str, **options: object) -> Day:
    """Downloads one satellite-day, unless it is in the cache, and computes it."""
    return _open_day([input_word(word) for word in flattened([day, satellite])], options)


def run(*inputs: AnyPath, **options: object) -> None:
    """As `ionturb run`: writes day folders with tables, figures and reports."""
    call(library.ionturb_run, options, *strings([input_word(word) for word in flattened(inputs)]))
