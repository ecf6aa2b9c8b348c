"""From the library's tables to xarray Datasets, and back."""

from __future__ import annotations

import functools
import json
from collections.abc import Mapping, Sequence
from ctypes import c_void_p
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _times
from ._errors import UsageError
from ._library import check, encode, library, listed, strings

if TYPE_CHECKING:
    import xarray as xr
    from numpy.typing import NDArray


@dataclass
class Table:
    """A copy of one product's rows."""

    unix_us: NDArray[np.int64]
    links: NDArray[np.str_] | None  # "G17"; None along a track
    columns: dict[str, NDArray[np.float64]]


@dataclass
class CopiedDay:
    name: str
    credit: str
    provenance: dict[str, Any]
    tables: dict[str, Table]


def link_name(link: str | int) -> str:
    """A bare number is a GPS satellite's."""
    text = str(link).strip().upper().removeprefix("PRN").strip().removesuffix(".0")
    system, number = (text[0], text[1:]) if text[:1].isalpha() else ("G", text)
    if not number.isdecimal():
        raise UsageError(f"{link!r} is no link like 17 or 'G17'")
    return f"{system}{int(number):02}"


def _copy_links(table: int, rows: int) -> NDArray[np.str_]:
    codes = np.empty(rows, np.int32)
    library.ionturb_table_links(table, codes)
    distinct, which = np.unique(codes, return_inverse=True)
    return np.array([f"{chr(code // 1000)}{code % 1000:02}" for code in distinct])[which]


def _link_codes(links: NDArray[np.str_]) -> NDArray[np.int32]:
    distinct, which = np.unique(links, return_inverse=True)
    codes = [1000 * ord(name[0]) + int(name[1:]) for name in map(link_name, distinct)]
    return np.array(codes, np.int32)[which]


def _copy_table(table: int) -> Table:
    rows = library.ionturb_table_rows(table)
    unix_us = np.empty(rows, np.int64)
    library.ionturb_table_times_us(table, unix_us)
    names = listed(functools.partial(library.ionturb_table_column_name, table))
    columns = {name: np.empty(rows) for name in names}
    for name, values in columns.items():
        check(library.ionturb_table_read(table, name.encode(), values))
    links = _copy_links(table, rows) if library.ionturb_table_has_links(table) else None
    return Table(unix_us, links, columns)


def copy_day(day: int) -> CopiedDay:
    tables: dict[str, Table] = {}
    while table := library.ionturb_day_table_at(day, len(tables)):
        tables[library.ionturb_table_product(table).decode()] = _copy_table(table)
    return CopiedDay(
        library.ionturb_day_name(day).decode(),
        library.ionturb_day_credit(day).decode(),
        json.loads(library.ionturb_day_provenance(day)),
        tables,
    )


def join_tables(tables: Sequence[Table]) -> Table:
    """Empties them as it goes, so that the days are never in memory twice."""
    if len(tables) == 1:
        return tables[0]

    def take(table: Table, name: str) -> NDArray[np.float64]:
        values = table.columns.pop(name, None)
        return np.full(len(table.unix_us), np.nan) if values is None else values

    names = dict.fromkeys(name for table in tables for name in table.columns)
    links = [table.links for table in tables if table.links is not None]
    return Table(
        np.concatenate([table.unix_us for table in tables]),
        np.concatenate(links) if links else None,
        {name: np.concatenate([take(table, name) for table in tables]) for name in names},
    )


def _about(column: str) -> dict[str, str]:
    about = {
        "long_name": library.ionturb_column_meaning(column.encode()),
        "units": library.ionturb_column_unit(column.encode()),
    }
    return {key: text.decode() for key, text in about.items() if text}


def as_dataset(table: Table, attributes: Mapping[str, str]) -> xr.Dataset:
    import xarray as xr  # slow to import, and the command does not need it

    dimension = "time" if table.links is None else "record"
    coordinates: dict[str, Any] = {"time": (dimension, (table.unix_us * 1000).view("M8[ns]"))}
    if table.links is not None:
        coordinates["link"] = (dimension, table.links, {"long_name": "The navigation satellite"})
    columns = {name: (dimension, values, _about(name)) for name, values in table.columns.items()}
    return xr.Dataset(columns, coordinates, attributes)


def add_to_day(day: c_void_p, product: str, data: xr.Dataset, date: str) -> None:
    """Hands over the rows of that date that still have a place."""
    time = data["time"].values
    kept = (time.astype("M8[D]") == np.datetime64(date)) & np.isfinite(data["LatGeo"].values)
    if not kept.any():
        return
    columns = {
        str(name): np.ascontiguousarray(column.values[kept], np.float64)
        for name, column in data.data_vars.items()
        if library.ionturb_column_meaning(encode(str(name))) and column.dims == data["time"].dims
    }
    unix_us = _times.unix_us(time[kept])
    links = _link_codes(data["link"].values[kept]) if "link" in data.coords else None
    addresses = (c_void_p * len(columns))(*(values.ctypes.data for values in columns.values()))
    check(
        library.ionturb_day_add_table(
            day,
            encode(product),
            unix_us,
            None if links is None else links.ctypes.data,
            len(unix_us),
            addresses,
            *strings(list(columns)),
        )
    )
