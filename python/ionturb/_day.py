"""One satellite's day, or several joined."""

from __future__ import annotations

import ctypes
import json
import textwrap
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from . import _tables
from ._calls import call
from ._errors import NoDataError, UsageError
from ._figure import Figure
from ._help import lists_options
from ._library import check, encode, library
from ._spelling import clock_within, input_word, is_dated

if TYPE_CHECKING:
    import xarray as xr
    from typing_extensions import Unpack

    from ._option_types import PlotOptions
    from ._types import DayLike

_INDICES = ("RODI", "ROTEI", "ROTI")


@dataclass(frozen=True, repr=False)
class Day:
    """One satellite's day, or several joined. What it lacks is None.

    `lp` holds the samples along the track, and `tec` the links to navigation satellites, whatever
    the mission calls them. `products` has these and any others, by name.
    """

    name: str
    lp: xr.Dataset | None
    tec: xr.Dataset | None
    provenance: dict[str, Any]
    others: Mapping[str, xr.Dataset] = field(default_factory=dict)

    @property
    def products(self) -> dict[str, xr.Dataset]:
        first = {str(d.attrs["product"]): d for d in (self.lp, self.tec) if d is not None}
        return {**first, **self.others}

    @property
    def dates(self) -> list[str]:
        """Those that have data, like "2015-03-17"."""
        return [record["day"] for record in self._records]

    @property
    def _records(self) -> list[dict[str, Any]]:
        return list(self.provenance.get("days", [self.provenance]))

    def link(self, which: int | str) -> xr.Dataset:
        """One navigation satellite's rows, along the dimension `time`: 17, "G17" or "R03"."""
        name = _tables.link_name(which)
        if self.tec is None:
            raise NoDataError(f"{self.name} has no links")
        links = self.tec["link"].values
        if name not in links:
            raise NoDataError(f"{self.name} has no link {name}, only {' '.join(np.unique(links))}")
        return self.tec.isel(record=links == name).swap_dims(record="time")

    @lists_options("plot")
    def plot(
        self,
        column: str | None = None,
        view: str | None = None,
        *,
        link: int | str | None = None,
        date: DayLike | None = None,
        **options: Unpack[PlotOptions],
    ) -> Figure:
        """Draws one of the command's figures, from the values that the Datasets hold.

        `column` is any column; without one, the figure is the time series. A wrong `view` is
        answered with the choices. `link` picks one navigation satellite, and `date` one of several
        joined days, unless `from_` is a datetime.
        """
        start = options.get("from_")
        record = self._record_of(start if date is None and is_dated(start) else date)
        style = {"compat": record["settings"].get("compat"), **options}
        for end in "from_", "to":
            style[end] = clock_within(record["day"], style.get(end))
        wish = [column, view, None if link is None else _tables.link_name(link)]
        words = [None if word is None else encode(word) for word in wish]

        def draw(file: str) -> None:
            handle = ctypes.c_void_p()
            try:
                check(library.ionturb_day_new(json.dumps(record).encode(), ctypes.byref(handle)))
                for product, data in self.products.items():
                    _tables.add_to_day(handle, product, data, record["day"])
                call(library.ionturb_day_plot, style, handle, *words, encode(file))
            finally:
                library.ionturb_day_close(handle)

        return Figure(f"{column or 'time series'} of {record['day']} {record['satellite']}", draw)

    def _record_of(self, date: object) -> dict[str, Any]:
        wanted = None if date is None else input_word(date).replace("-", "")
        found = [r for r in self._records if wanted in (None, r["day"].replace("-", ""))]
        if len(found) != 1:
            raise UsageError(f"a figure shows one day; give date= one of {', '.join(self.dates)}")
        return found[0]

    def __repr__(self) -> str:
        dates = self.dates
        span = dates[0] if len(dates) == 1 else f"{len(dates)} days, {dates[0]} to {dates[-1]}"
        simulated = ", SIMULATED data" if self.provenance["simulated"] else ""
        lines = [f"<ionturb.Day: satellite {self.provenance['satellite']}, {span}{simulated}>"]
        for product, data in self.products.items():
            member = f"products[{product!r}]" if product in self.others else _first_member(data)
            lines += _describe(member, data)
        return "\n".join(lines)


def _first_member(data: xr.Dataset) -> str:
    return "tec" if "link" in data.coords else "lp"


def _describe(member: str, data: xr.Dataset) -> list[str]:
    links = f" of {len(np.unique(data['link']))} links" if "link" in data.coords else ""
    lines = [f".{member}: {data['time'].size:,} rows{links}"]
    for index in (data[name] for name in _INDICES if name in data):
        known = index.values[np.isfinite(index.values)]
        median = f", median {np.median(known):.4g} {index.units}" if known.size else ""
        lines.append(f"    {index.name!s:5} {known.size:,} values{median}")
    names = " ".join(map(str, data.data_vars))
    return lines + textwrap.wrap(names, 88, initial_indent="    ", subsequent_indent="    ")


def _joined_provenance(records: list[dict[str, Any]]) -> dict[str, Any]:
    if len(records) == 1:
        return records[0]
    shared = {
        key: records[0][key] for key in ("program", "program_version", "satellite", "settings")
    }
    return {**shared, "simulated": any(r["simulated"] for r in records), "days": records}


def join_days(days: Sequence[_tables.CopiedDay]) -> Day:
    """They are of one satellite, and in order."""
    name = days[0].name if len(days) == 1 else f"{days[0].name}..{days[-1].name}"
    provenance = _joined_provenance([day.provenance for day in days])
    source = "SIMULATED data, not measurements" if provenance["simulated"] else days[0].credit
    attributes = {
        "title": name,
        "source": source,
        "satellite": provenance["satellite"],
        "provenance": json.dumps(provenance),
    }
    first: dict[str, xr.Dataset] = {}
    others = {}
    for product in dict.fromkeys(product for day in days for product in day.tables):
        table = _tables.join_tables([day.tables[product] for day in days if product in day.tables])
        data = _tables.as_dataset(table, {**attributes, "product": product})
        if first.setdefault(_first_member(data), data) is not data:
            others[product] = data
    return Day(name, first.get("lp"), first.get("tec"), provenance, others)
