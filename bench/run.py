"""Measures speed and memory as ratios from one run. docs/performance.md has the method."""

from __future__ import annotations

import argparse
import importlib
import os
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import mean, median
from typing import NamedTuple

import floor
import inputs

PROGRAM, WORK = inputs.ROOT / "build/ionturb", inputs.ROOT / "build/bench"
OUT = WORK / "out"
DAY_JOBS = {
    "Text": "--figures none",
    "CSV": "--figures none --format csv",
    "CDF": "--figures none --format cdf",
    "netCDF": "--figures none --format netcdf",
    "Text and all figures": "",
}
BRIEF = "--figures none --format netcdf --columns brief"
CLIMATOLOGY_DAYS = 10, 30  # the figures are drawn once, so their share falls

Command = list[object]


class Cost(NamedTuple):
    seconds: float
    processor_s: float
    peak_mb: float
    written_mb: float
    figures_mb: float


def size_mb(folder: Path, pattern: str) -> float:
    return sum(p.stat().st_size for p in folder.rglob(pattern) if p.is_file()) / 1e6


def empty_the_folder() -> None:
    """And wait until no earlier write is still on its way to the disk."""
    shutil.rmtree(OUT, ignore_errors=True)
    os.sync()


def measure(command: Command) -> Cost:
    empty_the_folder()
    return cost_of(command)


def cost_of(command: Command) -> Cost:
    # A child's peak memory starts at its parent's, so a small program stands between.
    timed = ["/usr/bin/time", "-f", "%U %S %M", *command, "--out", OUT, "--quiet"]
    start = time.perf_counter()
    done = subprocess.run([str(word) for word in timed], capture_output=True, text=True)
    seconds = time.perf_counter() - start
    if done.returncode:
        sys.exit(done.stderr)
    user_s, system_s, peak_kib = map(float, done.stderr.split()[-3:])
    return Cost(
        seconds, user_s + system_s, peak_kib * 1024 / 1e6, size_mb(OUT, "*"), size_mb(OUT, "*.png")
    )


def command(program: Path, verb: str, files: list[Path], options: str) -> Command:
    return [program, verb, *files, "--threads", 2, *options.split()]


def files_of(days: list[list[Path]]) -> list[Path]:
    return [file for day in days for file in day]


def in_turns(jobs: dict[str, Command], rounds: int) -> dict[str, Cost]:
    """So that a slow minute hits all jobs alike. Gives the medians."""
    costs = defaultdict(list)
    for _ in range(rounds):
        for name, words in jobs.items():
            costs[name].append(measure(words))
    return {name: Cost(*map(median, zip(*runs))) for name, runs in costs.items()}


def floor_s(inflating_s: float, cost: Cost) -> float:
    empty_the_folder()
    return inflating_s + floor.writing_s(int(cost.written_mb * 1e6), OUT)


def print_heading(subject: str) -> None:
    print(f"\n| {subject} | Seconds | Times as fast as 1.0.0 | Times the floor ", end="")
    print("| Peak MB (1.0.0) | MB written (1.0.0) |\n|---|---|---|---|---|---|")


def print_comparison(name: str, now: Cost, then: Cost, lowest_s: float) -> None:
    print(
        f"| {name} | {now.seconds:.2f} | {then.seconds / now.seconds:.2f} "
        f"| {now.seconds / lowest_s:.1f} | {now.peak_mb:.0f} ({then.peak_mb:.0f}) "
        f"| {now.written_mb:.0f} ({then.written_mb:.0f}) |"
    )


def compare_day(released: Path, day: list[Path], rounds: int) -> None:
    jobs = {"brief": command(PROGRAM, "run", day, BRIEF)}
    for name, options in DAY_JOBS.items():
        jobs[name] = command(PROGRAM, "run", day, options)
        jobs[f"{name}, 1.0.0"] = command(released, "run", day, options)
    costs = in_turns(jobs, rounds)
    inflating_s = floor.inflating_on_two_cores_s(day, floor.FOR_TABLES)
    print_heading("A day")
    for name in DAY_JOBS:
        print_comparison(
            name, costs[name], costs[f"{name}, 1.0.0"], floor_s(inflating_s, costs[name])
        )
    print(f"\nThe PNGs take {costs['Text and all figures'].figures_mb:.1f} MB.", end=" ")
    print(f"The day in brief takes {costs['brief'].written_mb:.1f} MB.")


def compare_climatology(released: Path, files: list[Path], rounds: int) -> None:
    brief = WORK / "brief"
    measure(command(PROGRAM, "run", files, BRIEF))
    shutil.rmtree(brief, ignore_errors=True)
    OUT.rename(brief)
    jobs = {
        "From ZIPs": command(PROGRAM, "climatology", files, ""),
        "From brief files": command(PROGRAM, "climatology", [brief], ""),
        "1.0.0": command(released, "climatology", files, ""),
    }
    costs = in_turns(jobs, rounds)
    inflating_s = floor.inflating_on_two_cores_s(files, floor.FOR_STATISTICS)
    print_heading(f"A climatology of {len(files) // 2} days")
    for name in "From ZIPs", "From brief files":
        print_comparison(name, costs[name], costs["1.0.0"], floor_s(inflating_s, costs[name]))


def month_against_a_tenth(month: list[list[Path]]) -> tuple[float, float]:
    """Processor time and peak memory of text, against the mean of ten runs that share the month.

    Their output stays. The kernel's time for a byte rises with the bytes that it already holds, so
    one short run into an empty folder would measure the kernel and not the program."""
    whole = measure(command(PROGRAM, "run", files_of(month), DAY_JOBS["Text"]))
    empty_the_folder()
    tenths = [
        cost_of(command(PROGRAM, "run", files_of(month[first::10]), DAY_JOBS["Text"]))
        for first in range(10)
    ]
    return (
        whole.processor_s / mean(tenth.processor_s for tenth in tenths),
        whole.peak_mb / mean(tenth.peak_mb for tenth in tenths),
    )


def growth(month: list[list[Path]], rounds: int) -> dict[str, float]:
    processor, peak = map(median, zip(*(month_against_a_tenth(month) for _ in range(rounds))))
    few = files_of(month[4::10])  # of the month's average size
    costs = in_turns(
        {
            "3": command(PROGRAM, "climatology", few, ""),
            "30": command(PROGRAM, "climatology", files_of(month), ""),
        },
        rounds,
    )
    statistics = costs["30"].processor_s / costs["3"].processor_s
    return {
        "Text for 30 days against 3, processor time": processor,
        "The same, peak memory": peak,
        "A climatology of 30 days against 3, processor time": statistics,
    }


def print_ratios(ratios: dict[str, float]) -> None:
    for label, ratio in ratios.items():
        print(f"| {label} | {ratio:.3g} |", flush=True)


def main() -> None:
    topics = [
        path.stem.removeprefix("job_") for path in sorted(Path(__file__).parent.glob("job_*.py"))
    ]
    parts = ["day", "days", "growth", *topics]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(parts)}; all")
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--day", type=Path, help="a folder with another day's two ZIP files")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(parts):
        parser.error(f"there is no part {unknown.pop()}")
    chosen, rounds = arguments.parts or parts, arguments.rounds
    released = inputs.build_release(WORK / "released")
    month = inputs.simulate_month(PROGRAM)
    print("SIMULATED data, on two threads.")
    if "day" in chosen:
        compare_day(
            released, sorted(arguments.day.glob("*.ZIP")) if arguments.day else month[-1], rounds
        )
    if "days" in chosen:
        for count in CLIMATOLOGY_DAYS:
            compare_climatology(released, files_of(month[:count]), rounds)
    print("\n| Job | Measured |\n|---|---|")
    if "growth" in chosen:
        print_ratios(growth(month, rounds))
    for topic in topics:
        if topic in chosen:
            (WORK / topic).mkdir(exist_ok=True)
            print_ratios(
                importlib.import_module(f"job_{topic}").measure(PROGRAM, released, WORK / topic)
            )
    shutil.rmtree(OUT, ignore_errors=True)


if __name__ == "__main__":
    main()
