"""A simulated day of density at 16 Hz against one at 2 Hz, which has an eighth of the rows."""

from __future__ import annotations

import importlib
import subprocess
import sys
from pathlib import Path
from statistics import median

import numpy as np

# A child's peak memory starts from its parent's, so a bare interpreter starts the program.
LAUNCH = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[1], sys.argv[1:], os.environ), 0)
assert status == 0
print(time.perf_counter() - start, usage.ru_maxrss)
"""


def make_day(folder: Path, rate_hz: int) -> Path:
    sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))
    files = importlib.import_module("support.swarm_files")
    time_ms = files.ms("2015-03-17") + np.arange(86400 * rate_hz) * (1000 / rate_hz)
    wander = np.cumsum(np.random.default_rng(1).normal(size=(2, len(time_ms))), axis=1)
    good = {"Flags_LP": 1, "Flags_N_ion": 20, "Flags_T_elec": 20}
    columns = {
        "Timestamp": time_ms,
        **files.place(files.orbit_m(time_ms)),
        "N_ion": 2e5 * np.exp(1e-3 * wander[0]),
        "T_elec": 2000 * np.exp(3e-4 * wander[1]),
    } | {name: np.full(len(time_ms), code, "u1") for name, code in good.items()}
    return Path(files.write_cdf(folder / f"{rate_hz}hz" / f"{files.stem(columns)}.cdf", columns))


def cost(program: Path, day: Path, out: Path) -> list[float]:
    command = [program, "run", day, "--force", "--threads", "2", "--out", out]
    printed = subprocess.run(
        [sys.executable, "-S", "-c", LAUNCH, *map(str, command)], check=True, capture_output=True
    )
    return [float(word) for word in printed.stdout.split()[-2:]]


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    slow, fast = (make_day(work / "rate", rate_hz) for rate_hz in (2, 16))
    out = work / "rate-out"
    ratios = [np.divide(cost(program, fast, out), cost(program, slow, out)) for _ in range(3)]
    return {
        "A day at 16 Hz against 2 Hz: time": median(float(r[0]) for r in ratios),
        "A day at 16 Hz against 2 Hz: memory": median(float(r[1]) for r in ratios),
    }
