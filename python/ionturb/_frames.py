"""A DataFrame or Dataset as an input.

It goes through a netCDF file, so that the library reads it by the same rules as any table.
"""

from __future__ import annotations

import contextlib
import os
import sys
import tempfile
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _times
from ._errors import NoDataError, UsageError
from ._spelling import spell

if TYPE_CHECKING:
    import xarray as xr

_SATELLITE = "Spacecraft"  # as VirES has it
_KEPT_ATTRIBUTES = ("units", "UNITS", "FILLVAL", "valid_min", "valid_max", "VALIDMIN", "VALIDMAX")
_OWN_NAMES = {"lat": "LatGeo", "lon": "LonGeo", "radius": "Radius"}


def is_table(value: object) -> bool:
    """Without importing what the caller has not."""
    kinds = (("pandas", "DataFrame"), ("xarray", "Dataset"))
    return any(m in sys.modules and isinstance(value, getattr(sys.modules[m], k)) for m, k in kinds)


def _variables(table: Any) -> dict[str, Any]:
    if hasattr(table, "variables"):
        return {str(name): table[name] for name in table.variables}
    columns = {str(name): column for name, column in table.items()}
    levels = (table.index.get_level_values(i) for i in range(table.index.nlevels))
    named = {str(i.name or "time"): i for i in levels if i.name or i.dtype.kind == "M"}
    return {**named, **columns}


def _given_vars(options: Mapping[str, Any]) -> dict[str, str]:
    pairs = (pair.partition("=") for pair in spell(options.get("vars") or "").split(",") if pair)
    return {key.strip(): name.strip() for key, _, name in pairs}


def _time_name(variables: Mapping[str, Any], given: Mapping[str, str]) -> str:
    dated = [name for name, values in variables.items() if values.dtype.kind == "M"]
    usual = [name for name in variables if name.lower() in ("time", "timestamp", "epoch")]
    choices = [given["time"]] if "time" in given else usual or dated
    if len(choices) != 1 or choices[0] not in variables:
        raise UsageError(
            f"cannot tell the time among {', '.join(variables)}; give vars={{'time': NAME, ...}}"
        )
    return choices[0]


def _numbers(values: Any) -> Any:
    """As an array with a row for each record; None for what holds no numbers."""
    try:
        if values.dtype.kind in "fiub" and hasattr(values, "to_numpy") and values.ndim == 1:
            plain = isinstance(values.dtype, np.dtype)
            return np.asarray(values, float) if plain else values.to_numpy(float, na_value=np.nan)
        if values.dtype.kind == "O":  # viresclient keeps a vector in each cell
            return np.array(np.asarray(values).tolist(), float)
    except (TypeError, ValueError):
        return None
    return np.asarray(values, float) if values.dtype.kind in "fiub" else None


def _rows_of_satellite(variables: Mapping[str, Any], wanted: object) -> tuple[Any, object]:
    if _SATELLITE not in variables:
        return slice(None), wanted
    names = np.char.upper(np.asarray(variables[_SATELLITE]).astype(str))
    found = np.unique(names).tolist()
    if wanted is None and len(found) != 1:
        raise UsageError(
            f"the table holds the satellites {', '.join(found)}; pick one with satellite="
        )
    chosen = str(wanted or found[0])
    if chosen.upper() not in found:
        raise NoDataError(f"the table holds no satellite {chosen}, only {', '.join(found)}")
    return slice(None) if names.ndim == 0 else names == chosen.upper(), chosen


def _time_variable(unix_us: Any) -> tuple[str, Any, dict[str, str]]:
    """Doubles hold these microseconds exactly."""
    values = np.where(unix_us == _times.MISSING, np.nan, unix_us)
    return "record", values, {"units": "microseconds since 1970-01-01 00:00:00"}


def _as_plain_dataset(variables: Mapping[str, Any], time_name: str) -> xr.Dataset:
    import xarray as xr

    time = variables[time_name]
    if time.ndim != 1:
        raise UsageError(f"{time_name} must have one dimension")
    plain: dict[str, Any] = {time_name: _time_variable(_times.dated_unix_us(time))}
    for name, variable in variables.items():
        along_time = not hasattr(variable, "dims") or variable.dims[:1] == time.dims
        values = _numbers(variable) if along_time and name not in (time_name, "record") else None
        if values is not None and values.ndim <= 2 and "/" not in name:
            attributes = getattr(variable, "attrs", {})
            about = {key: attributes[key] for key in _KEPT_ATTRIBUTES if key in attributes}
            dimensions = ("record", *(f"of_{size}" for size in values.shape[1:]))
            plain[name] = (dimensions, values, about)
    return xr.Dataset(plain)


def _vars_by_name(names: list[str]) -> dict[str, str]:
    """For a table that uses the keys of `vars`, or our own columns' names."""
    lower = {name.lower(): name for name in names}
    found = {
        k: lower[k.lower()] for k in ("lat", "lon", "radius", "Ne", "Te") if k.lower() in lower
    }
    found |= {key: name for key, name in _OWN_NAMES.items() if name in names}
    if "radius" not in found and "height" in lower:
        found["height"] = lower["height"]
    return found if "lat" in found else {}


@contextlib.contextmanager
def as_file(table: Any, options: Mapping[str, Any]) -> Iterator[tuple[str, dict[str, Any]]]:
    """A temporary file, and the options with which to read it."""
    variables, given = _variables(table), _given_vars(options)
    time_name = _time_name(variables, given)
    rows, satellite = _rows_of_satellite(variables, options.get("satellite"))
    satellite = satellite or table.attrs.get("satellite")
    plain = _as_plain_dataset(variables, time_name).isel(record=rows)
    plain.attrs = {key: str(table.attrs[key]) for key in ("source", "title") if key in table.attrs}
    chosen = given or _vars_by_name(list(map(str, plain.variables)))
    file_options = {**options, "satellite": satellite}
    file_options["vars"] = {**chosen, "time": time_name} if chosen else None
    with tempfile.TemporaryDirectory(prefix="ionturb-") as folder:
        file = os.path.join(folder, f"{type(table).__name__}.nc")
        plain.to_netcdf(file, engine="netcdf4")
        yield file, file_options
