"""Measures speed and memory as ratios from one run. docs/performance.md has the method."""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
import time
from collections import defaultdict
from pathlib import Path
from statistics import median
from typing import NamedTuple

ROOT = Path(__file__).resolve().parent.parent
PROGRAM, WORK = ROOT / "build/ionturb", ROOT / "build/bench"
OUT, TOOLS = WORK / "out", ROOT.parent / "shared/tools"

Command = list[object]
# On one thread no two days' peaks can meet by chance, so one round tells the memory.
ONCE = "3 days, 1 thread", "30 days, 1 thread"


class Cost(NamedTuple):
    seconds: float
    peak_mb: float
    messages: str


def measure(command: Command) -> Cost:
    """Into an empty folder and cache, with no earlier writes still on their way to the disk."""
    shutil.rmtree(OUT, ignore_errors=True)
    os.sync()
    start = time.perf_counter()
    with subprocess.Popen(
        [str(word) for word in command],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"XDG_CACHE_HOME": str(OUT / "cache")},
    ) as process:
        messages = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(messages)
    return Cost(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e6, messages)


def ionturb(verb: str, inputs: list[Path], options: str = "--figures none") -> Command:
    return [PROGRAM, verb, *inputs, "--out", OUT, "--threads", 2, *options.split()]


def prepare_jobs(with_shared: bool) -> dict[str, Command]:
    inputs = WORK / "inputs"
    if not inputs.exists():
        print("Simulating 30 days (1.7 GB)", file=sys.stderr)
        subprocess.run([sys.executable, ROOT / "bench/inputs.py", PROGRAM, inputs], check=True)

    def days(count: int) -> list[Path]:
        """The last of the month, which are its largest: memory is set by the largest day."""
        return sorted((inputs / "days").iterdir(), key=lambda p: p.name[19:])[-2 * count :]

    day, yardstick = days(1), [sys.executable, "-B", ROOT / "bench/baseline.py"]
    if with_shared:
        folder = WORK / "benchmark-day"
        if len(list(folder.glob("*.ZIP"))) != 2:
            making = [
                sys.executable,
                "-B",
                str(TOOLS / "make_day.py"),
                "--zip",
                "--out",
                str(folder),
            ]
            subprocess.run(making, check=True, stdout=subprocess.DEVNULL)
        day, yardstick = (
            sorted(folder.glob("*.ZIP")),
            [sys.executable, "-B", TOOLS / "yardstick.py"],
        )
    return {
        "yardstick": [*yardstick, *day],
        "text": ionturb("run", day),
        "window 600": ionturb("run", day, "--figures none --window 600"),
        "figures": ionturb("run", day, ""),
        "stages": ionturb("run", day, "--threads 1 --timings"),
        "1 thread": ionturb("run", days(8), "--figures none --threads 1"),
        "2 threads": ionturb("run", days(8)),
        "3 days": ionturb("run", days(3)),
        "30 days": ionturb("run", days(30)),
        "3 days, 1 thread": ionturb("run", days(3), "--figures none --threads 1"),
        "30 days, 1 thread": ionturb("run", days(30), "--figures none --threads 1"),
        "yardstick, own day": [*yardstick, *days(1)],
        "climatology 3": ionturb("climatology", days(3), ""),
        "climatology 30": ionturb("climatology", days(30), ""),
        "file of 1": ionturb("run", list(inputs.glob("*_1_days.cdf"))),
        "file of 10": ionturb("run", list(inputs.glob("*_10_days.cdf"))),
    }


def print_targets(costs: dict[str, list[Cost]]) -> None:
    s = {name: median(cost.seconds for cost in runs) for name, runs in costs.items()}
    mb = {name: max(cost.peak_mb for cost in runs) for name, runs in costs.items()}
    s["first"] = costs["text"][0].seconds
    s["a day"] = s["climatology 30"] / 30

    def ratio(job: str, target: str, of: dict[str, float], a: str, b: str) -> None:
        behind = f"{of[a]:.2f} s / {of[b]:.2f} s" if of is s else f"{of[a]:.0f} MB / {of[b]:.0f} MB"
        print(f"| {job} | {target} | {of[a] / of[b]:#.3g} | {behind} |")

    print("| Job | Target | Measured | From |\n|---|---|---|---|")
    ratio("All text files, speed", "at least 5 yardsticks", s, "yardstick", "text")
    ratio("The same, the first time", "at least 2", s, "yardstick", "first")
    ratio("Text and all figures, time", "at most 2 yardsticks", s, "figures", "yardstick")
    ratio("Two threads against one, 8 days", "at least 1.8", s, "1 thread", "2 threads")
    ratio("Window of 600 s against 10 s, time", "at most 1.3", s, "window 600", "text")
    print(f"| Peak memory, a day with figures | at most 300 MB | {mb['figures']:.0f} MB | |")
    ratio("Peak memory, 30 days against 3", "at most 1", mb, "30 days", "3 days")
    ratio("The same, on one thread", "at most 1", mb, "30 days, 1 thread", "3 days, 1 thread")
    ratio("Climatology, time a day", "at most 0.12 yardsticks", s, "a day", "yardstick, own day")
    ratio("Its memory, 30 days against 3", "flat", mb, "climatology 30", "climatology 3")
    ratio("Its time, 30 days against 3", "at most 10", s, "climatology 30", "climatology 3")
    ratio("Text files, time, 30 days against 3", "at most 10", s, "30 days", "3 days")
    ratio("A file of 10 days against 1, time", "at most 10", s, "file of 10", "file of 1")
    ratio("The same, memory", "at most 10", mb, "file of 10", "file of 1")


def print_stages(runs: list[Cost]) -> None:
    stages: dict[str, dict[str, list[float]]] = defaultdict(lambda: defaultdict(list))
    for run in runs:
        for part, stage, ms in re.findall(r"time: (\w+) (.+): ([\d.]+) ms", run.messages):
            stages[stage][part].append(float(ms))
    print("\n| Stage, on one thread (ms) | LP | TEC | Both |\n|---|---|---|---|")
    for stage, parts in stages.items():
        cells = (f"{median(parts[p]):.0f}" if parts[p] else "" for p in ("LP", "TEC", "day"))
        print(f"| {stage} | {' | '.join(cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--own", action="store_true", help="do without ../shared")
    arguments = parser.parse_args()
    with_shared = (TOOLS / "yardstick.py").exists() and not arguments.own
    jobs, costs = prepare_jobs(with_shared), defaultdict(list)
    for number in range(arguments.rounds):  # in turns, so that a slow minute hits all jobs alike
        print(f"Round {number + 1} of {arguments.rounds}", file=sys.stderr)
        for name, command in jobs.items():
            if not (number and name in ONCE):
                costs[name].append(measure(command))
    shutil.rmtree(OUT, ignore_errors=True)
    print("SIMULATED data. Yardstick:", "../shared/tools" if with_shared else "bench/baseline.py")
    if not with_shared:
        print("It is faster than the yardstick that the targets refer to: see docs/performance.md")
    print_targets(costs)
    print_stages(costs["stages"])


if __name__ == "__main__":
    main()
