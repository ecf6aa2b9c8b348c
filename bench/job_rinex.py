"""A whole day from RINEX and SP3, against the time that georinex takes only to read the RINEX file.

The days are simulated, of a low satellite: like GRACE's, in compact RINEX 2 every 10 s; and in
RINEX 3, which georinex reads far more slowly, every 30 s."""

from __future__ import annotations

import gzip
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
assert georinex.load(sys.argv[1], useindicators=True).time.size >= 2880
print(time.perf_counter() - start)
"""


def make_day(folder: Path, version: int, step_s: int) -> Path:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    simulated = importlib.import_module("support.gnss_files")
    simulated.save_orbits(folder, 0, 86400)
    rows = simulated.observe(np.arange(0.0, 86400, step_s), code_noise_m=0.1)
    packed = gzip.compress(simulated.Rinex(rows, version).compact().encode())
    return Path(simulated.save(folder / "sims0760.15d.gz", packed))


def seconds_of(command: list[str | Path]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - start


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    ratios = {}
    for version, step_s in (2, 10), (3, 30):
        rinex = make_day(work / f"rinex{version}", version, step_s)
        peer_s = float(subprocess.check_output([sys.executable, "-c", READ_WITH_GEORINEX, rinex]))
        run: list[str | Path] = [program, "run", rinex.parent, "--force", "--out", work / "gnss"]
        for label, figures in ("its tables", ["--figures", "none"]), ("all figures too", []):
            own_s = min(seconds_of([*run, *figures]) for _ in range(3))
            ratios[f"RINEX {version} day, {label}: speed against georinex's reading"] = (
                peer_s / own_s
            )
    return ratios
