"""Our own NumPy yardstick: baseline.py ZIP...

It reads a day and works out the three indices and the pierce points. It has no magnetic
coordinates and writes nothing, so it does less than ionturb.
"""

from __future__ import annotations

import sys
import tempfile
import zipfile

import cdflib
import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

Reals = NDArray[np.float64]
WINDOW_MS, SHELL_M = 10_000, 400e3


def index(time_ms: Reals, values: Reals, step_ms: int) -> Reals:
    half = WINDOW_MS // (2 * step_ms)
    slots = np.rint((time_ms - time_ms[0]) / step_ms).astype(int)
    even = np.full(slots[-1] + 2 * half + 2, np.nan)
    even[slots + half] = values
    windows = sliding_window_view(np.diff(even) * 1e3 / step_ms, 2 * half + 1)[slots]
    enough = np.isfinite(windows).sum(axis=1) > half
    spread = np.full(len(values), np.nan)
    spread[enough] = np.nanstd(windows[enough], axis=1, ddof=1)
    return spread


def pierce_points_deg(leo_m: Reals, gps_m: Reals) -> tuple[Reals, Reals]:
    sight = gps_m - leo_m
    sight /= np.linalg.norm(sight, axis=1)[:, None]
    radius, along = np.linalg.norm(leo_m, axis=1), (leo_m * sight).sum(axis=1)
    reach = np.sqrt(along**2 + (radius + SHELL_M) ** 2 - radius**2) - along
    x, y, z = (leo_m + reach[:, None] * sight).T
    return np.degrees(np.arctan2(z, np.hypot(x, y))), np.degrees(np.arctan2(y, x))


def work_out(path: str) -> list[Reals]:
    cdf = cdflib.CDF(path)
    names = cdf.cdf_info().zVariables
    v = {name: np.asarray(cdf.varget(name)) for name in names}
    time_ms, results = v["Timestamp"], []
    if "PRN" not in v:
        for name in "N_ion", "T_elec":
            good = (v["Flags_LP"] == 1) & np.isin(v[f"Flags_{name}"], (10, 19, 20, 21))
            results.append(index(time_ms, np.where(good, v[name], np.nan), 500))
        return results
    for prn in np.unique(v["PRN"]):
        rows = v["PRN"] == prn
        results.append(index(time_ms[rows], v["Absolute_STEC"][rows], 1000))
        results.extend(pierce_points_deg(v["LEO_Position"][rows], v["GPS_Position"][rows]))
    return results


def main() -> None:
    for name in sys.argv[1:]:
        with zipfile.ZipFile(name) as archive, tempfile.TemporaryDirectory() as folder:
            member = next(m for m in archive.namelist() if m.endswith(".cdf"))
            print(name, sum(map(len, work_out(archive.extract(member, folder)))), "values")


if __name__ == "__main__":
    main()
