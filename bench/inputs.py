"""The benchmark's SIMULATED inputs and the release that it compares with, each made once."""

from __future__ import annotations

import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
RELEASE_COMMIT = "d71e4ac"  # 1.0.0


def build_release(folder: Path) -> Path:
    program = folder / "build/ionturb"
    if program.exists():
        return program
    print("Building release 1.0.0", file=sys.stderr)
    source = subprocess.run(["git", "archive", RELEASE_COMMIT], cwd=ROOT, capture_output=True)
    if source.returncode:
        sys.exit(f"The benchmark needs a git clone that has the commit {RELEASE_COMMIT}.")
    folder.mkdir(parents=True, exist_ok=True)
    subprocess.run(["tar", "-x", "-C", folder], input=source.stdout, check=True)
    for step in ["-S", ".", "-B", "build"], ["--build", "build", "--parallel", "2"]:
        subprocess.run(["cmake", *step], cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return program


def pack(path: Path) -> None:
    with zipfile.ZipFile(path.with_suffix(".ZIP"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, path.name)
    path.unlink()


def simulate_month(program: Path, folder: Path) -> list[list[Path]]:
    """Thirty days, each an LP and a TEC file, zipped as ESA zips them."""
    if not folder.exists():
        print("Simulating 30 days (1.7 GB)", file=sys.stderr)
        scratch = folder.with_suffix(".part")
        shutil.rmtree(scratch, ignore_errors=True)
        subprocess.run([program, "simulate", "2015-04", "A", "--out", scratch], check=True)
        with ThreadPoolExecutor(2) as pool:
            list(pool.map(pack, sorted(scratch.iterdir())))
        scratch.rename(folder)
    return [sorted(folder.glob(f"*_201504{day:02}T000000_*")) for day in range(1, 31)]
