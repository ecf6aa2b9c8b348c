"""A whole day from RINEX and SP3, against the time that georinex takes only to read the RINEX file.

The day is simulated: a low satellite's, at 10 s like GRACE's."""

from __future__ import annotations

import importlib
import subprocess
import sys
import time
from pathlib import Path

import numpy as np

READ_WITH_GEORINEX = """
import sys, time, warnings, georinex
warnings.simplefilter("ignore")
start = time.perf_counter()
assert georinex.load(sys.argv[1]).time.size == 8640
print(time.perf_counter() - start)
"""


def make_day(folder: Path) -> Path:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    simulated = importlib.import_module("support.gnss_files")
    simulated.save_orbits(folder, 0, 86400)
    rows = simulated.observe(np.arange(8640) * 10.0, code_noise_m=0.1)
    return Path(simulated.Rinex(rows, version=2).save(folder / "sims0760.15o"))


def seconds_of(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    rinex = make_day(work / "rinex")
    peer_s = float(subprocess.check_output([sys.executable, "-c", READ_WITH_GEORINEX, rinex]))
    run: list[str | Path] = [program, "run", rinex.parent, "--force", "--out", work / "rinex-out"]
    tables_s = min(seconds_of([*run, "--figures", "none"]) for _ in range(5))
    whole_s = min(seconds_of(run) for _ in range(5))
    return {
        "RINEX day to tables: times as fast as georinex reads it": peer_s / tables_s,
        "RINEX day with figures: times as fast as georinex reads it": peer_s / whole_s,
    }
