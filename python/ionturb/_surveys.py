"""What many days come to: climatologies and events. Both are read from the commands' files."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._calls import call, warn
from ._errors import PartialError
from ._help import lists_options
from ._library import library, strings
from ._spelling import input_words, path_word

if TYPE_CHECKING:
    import pandas as pd
    import xarray as xr
    from typing_extensions import Unpack

    from ._option_types import ClimatologyOptions, EventsOptions
    from ._types import Input


@contextlib.contextmanager
def _results_of(
    command: Callable[..., int], inputs: Iterable[object], options: Mapping[str, Any], main: str
) -> Iterator[Path]:
    """The folder that the command wrote. `main` is the file that it must hold."""
    with tempfile.TemporaryDirectory(prefix="ionturb-") as scratch:
        if options.get("out") is None:
            options = {**options, "out": scratch, "figures": "none"}
        folder = Path(path_word(options["out"]))
        earlier = _identity(folder / main)
        try:
            call(command, options, *strings(input_words(inputs)))
        except PartialError as error:
            if _identity(folder / main) == earlier:
                raise
            warn(f"the result lacks some days: {error}")
        yield folder


def _identity(file: Path) -> tuple[int, int] | None:
    """It changes when the file is written again."""
    return (file.stat().st_ino, file.stat().st_mtime_ns) if file.exists() else None


@lists_options("climatology")
def climatology(*inputs: Input, **options: Unpack[ClimatologyOptions]) -> xr.Dataset:
    """As `ionturb climatology`, but returns the bins: climatology("2015-03", "A", by="kp").

    The Dataset is that of climatology.nc, with the groups' names as the coordinate `group`. Days
    that were missed give warnings. With `out`, the command's files and figures are kept there, and
    the same call resumes after an interruption.
    """
    import xarray as xr

    with _results_of(library.ionturb_climatology, inputs, options, "climatology.nc") as folder:
        bins = xr.load_dataset(folder / "climatology.nc", engine="netcdf4")
    names = bins["group_name"].values.astype(str)
    return bins.drop_vars("group_name").assign_coords(group=names)


@lists_options("events")
def events(*inputs: Input, **options: Unpack[EventsOptions]) -> pd.DataFrame:
    """As `ionturb events`, but returns the list: events("2015-03", "A").

    The DataFrame is that of events.csv; its times are UTC, without a zone. `attrs["observed_s"]`
    has the seconds in which each kind could have been seen. With `out`, the command's files are
    kept there, and the same call resumes after an interruption.
    """
    import pandas as pd

    texts = {"kind": str, "satellite": str}
    with _results_of(library.ionturb_events, inputs, options, "events.csv") as folder:
        found = pd.read_csv(folder / "events.csv", dtype=texts, keep_default_na=False, na_values="")
        coverage = pd.read_csv(folder / "coverage.csv")
    for name in "start", "end", "peak_time":
        found[name] = found[name].str.rstrip("Z").to_numpy(str).astype("M8[ns]")
    found.attrs["observed_s"] = coverage.groupby("kind")["observed_s"].sum().to_dict()
    return found
