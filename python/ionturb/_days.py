"""Satellite-days, from files, servers and tables in memory."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from . import _frames
from ._calls import call, warn
from ._day import Day, join_days
from ._errors import Error, UsageError
from ._help import lists_options
from ._library import DayHandler, library, strings
from ._spelling import flattened, input_words, path_word
from ._tables import CopiedDay, copy_day

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from typing_extensions import Unpack

    from ._option_types import LoadOptions, OpenOptions, RunOptions
    from ._types import AnyPath, Days, Input


class _Collector:
    """Copies each day while the library shows it. An exception cannot pass through C."""

    def __init__(self) -> None:
        self.days: list[CopiedDay] = []
        self.trouble: Exception | None = None

    def take(self, _: object, day: int) -> bool:
        """Returns whether to stop."""
        try:
            self.days.append(copy_day(day))
        except Exception as error:
            self.trouble = error
            return True
        first, last = (d.provenance["satellite"] for d in (self.days[0], self.days[-1]))
        if first != last:
            found = " and ".join(sorted([first, last]))
            self.trouble = UsageError(
                f"the inputs hold several satellites, among them {found}; pick one with satellite="
            )
        return self.trouble is not None


def _work_out(inputs: Sequence[str], options: Mapping[str, Any]) -> Day:
    collector = _Collector()
    handler = DayHandler(collector.take)
    try:
        call(library.ionturb_each_day, options, *strings(inputs), handler, None)
    except Error:
        if collector.trouble is None:
            raise
    if collector.trouble is not None:
        raise collector.trouble
    return join_days(sorted(collector.days, key=lambda day: day.provenance["day"]))


@lists_options("open")
def open(
    paths: AnyPath | Iterable[AnyPath] | pd.DataFrame | xr.Dataset, **options: Unpack[OpenOptions]
) -> Day:
    """Works out the days in files or folders, or in a DataFrame or Dataset, and joins them.

    Where they hold several satellites, `satellite` picks one. For a table with names of its own,
    `vars` tells which is which: vars={"lat": "glat", "lon": "glon", "height": "alt", "Ne": "dens"}.
    """
    if _frames.is_table(paths):
        with _frames.as_file(paths, options) as (file, file_options):
            return _work_out([file], file_options)
    day = _work_out([os.path.abspath(path_word(path)) for path in flattened([paths])], options)
    found = day.provenance["satellite"]
    wanted = str(options.get("satellite") or found)
    if wanted.upper() != found.upper():
        warn(f"these files are of satellite {found}, not {wanted}")
    return day


@lists_options("load")
def load(day: Days, satellite: str, **options: Unpack[LoadOptions]) -> Day:
    """Downloads one satellite's days, unless they are in the cache, works them out and joins them.

    `day` is a date, a list of dates, a slice of two (both included), or text as on the command
    line: "2015-03-17", "2015-03", "2015-03-16..2015-03-19". Of several days, one without data gives
    a warning.
    """
    return _work_out(input_words([day, satellite]), options)


@lists_options("run")
def run(*inputs: Input, **options: Unpack[RunOptions]) -> None:
    """As `ionturb run`: writes day folders with tables, figures and reports."""
    call(library.ionturb_run, options, *strings(input_words(inputs)))


def simulate(day: Days, satellite: str, out: AnyPath = "ionturb-simulated") -> Path:
    """Writes SIMULATED days in ESA's layout, to try things out offline. Returns the folder."""
    call(library.ionturb_simulate, {"out": out}, *strings(input_words([day, satellite])))
    return Path(path_word(out))
