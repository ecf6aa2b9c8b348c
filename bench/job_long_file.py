"""One simulated export of 100 days against one of 10: the time should grow with the length."""

from __future__ import annotations

import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

import numpy as np
from cdflib.cdfwrite import CDF

ROUNDS = 3
RECORDS_A_DAY = 43_200  # six hours at 2 Hz
FIRST_EPOCH_MS = 63_587_289_600_000  # 2015-01-01
CDF_EPOCH, CDF_DOUBLE = 31, 45


def write_export(path: Path, days: int) -> None:
    into_day_s = np.tile(np.arange(RECORDS_A_DAY) / 2, days)
    day = np.repeat(np.arange(days), RECORDS_A_DAY)
    angle, ones = 2 * np.pi * into_day_s / 5620, np.ones(len(day))
    noise = np.random.default_rng(1).normal(size=len(day))
    columns = {
        "Timestamp": FIRST_EPOCH_MS + 86_400_000.0 * day + 1000 * into_day_s,
        "Latitude": np.degrees(np.arcsin(0.999 * np.sin(angle))),
        "Longitude": 179 - into_day_s / 240,
        "Radius": 6_831_000 * ones,
        "N_ion": 2e5 + 1e3 * noise,
        "T_elec": 2000 + 10 * noise,
        "Flags_LP": ones,
        "Flags_N_ion": 20 * ones,
        "Flags_T_elec": 20 * ones,
    }
    cdf = CDF(path, delete=True)
    cdf.write_globalattrs({"TITLE": {0: "SIMULATED"}})
    for name, values in columns.items():
        kind = CDF_EPOCH if name == "Timestamp" else CDF_DOUBLE
        spec = {"Variable": name, "Data_Type": kind, "Num_Elements": 1, "Rec_Vary": True}
        cdf.write_var(spec | {"Dim_Sizes": [], "Compress": 0}, var_data=values)
    cdf.close()


def seconds_of(program: Path, file: Path, out: Path) -> float:
    options = ["--satellite", "A", "--format", "none", "--figures", "none", "--threads", "2"]
    start = time.perf_counter()
    subprocess.run([program, "run", file, "--out", out, *options], check=True, capture_output=True)
    seconds = time.perf_counter() - start
    shutil.rmtree(out)
    return seconds


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    seconds = {}
    for days in 10, 100:
        file = work / "long-file.cdf"
        write_export(file, days)
        seconds[days] = median(seconds_of(program, file, work / "long-out") for _ in range(ROUNDS))
        file.unlink()
    return {"one file of 100 days / one of 10": seconds[100] / seconds[10]}
