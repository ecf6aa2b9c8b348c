"""What all groups of columns and the events add to a day, and that they cost nothing unasked."""

from __future__ import annotations

import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

import inputs

ROUNDS = 7
EVERYTHING = ["--with", "structure,scaling,links,events"]


def seconds_of(program: Path, day: list[Path], out: Path, options: list[str]) -> float:
    shutil.rmtree(out, ignore_errors=True)
    usual = ["--format", "none", "--figures", "none", "--threads", "2"]
    start = time.perf_counter()
    subprocess.run(
        [program, "run", *day, "--out", out, *usual, *options], check=True, capture_output=True
    )
    return time.perf_counter() - start


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    day, out = inputs.simulate_month(program)[-1], work / "out"
    jobs: list[tuple[Path, list[str]]] = [(released, []), (program, []), (program, EVERYTHING)]
    rounds = [[seconds_of(by, day, out, options) for by, options in jobs] for _ in range(ROUNDS)]
    shutil.rmtree(out)
    before, plain, everything = (median(times) for times in zip(*rounds))
    return {
        "a day with all groups and events / without, --format none": everything / plain,
        "a day without them / 1.0.0, --format none": plain / before,
    }
