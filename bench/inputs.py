"""The benchmark's SIMULATED inputs and the release that it compares with, each made once."""

from __future__ import annotations

import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import cdflib
import cdflib.cdfwrite

ROOT = Path(__file__).resolve().parent.parent
MONTH = ROOT / "build/bench/days"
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


def compress_variables(source: Path, target: Path) -> None:
    """ESA compresses every variable, so that its ZIP files gain under 3 %. `simulate` leaves those
    that hardly shrink as they are, which would move their inflating from the CDF to the ZIP."""
    given = cdflib.CDF(source)
    big_endian = {"Majority": "row_major", "Encoding": 1, "Compressed": 0}
    with cdflib.cdfwrite.CDF(target, cdf_spec=big_endian) as written:
        written.write_globalattrs({k: dict(enumerate(v)) for k, v in given.globalattsget().items()})
        for name in given.cdf_info().zVariables:
            about = vars(given.varinq(name))
            kept = "Variable", "Data_Type", "Num_Elements", "Rec_Vary", "Dim_Sizes"
            layout = {key: about[key] for key in kept} | {"Compress": 1}
            written.write_var(layout, given.varattsget(name), given.varget(name))


def pack(path: Path) -> None:
    compressed = path.with_suffix(".compressed.cdf")
    compress_variables(path, compressed)
    with zipfile.ZipFile(path.with_suffix(".ZIP"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(compressed, path.name)
    compressed.unlink()
    path.unlink()


def simulate_month(program: Path, folder: Path = MONTH) -> list[list[Path]]:
    """Thirty days, each an LP and a TEC file, packed as ESA packs them."""
    if not folder.exists():
        print("Simulating 30 days (2 GB)", file=sys.stderr)
        scratch = folder.with_suffix(".part")
        shutil.rmtree(scratch, ignore_errors=True)
        subprocess.run([program, "simulate", "2015-04", "A", "--out", scratch], check=True)
        with ProcessPoolExecutor(2) as pool:
            list(pool.map(pack, sorted(scratch.iterdir())))
        scratch.rename(folder)
    return [sorted(folder.glob(f"*_201504{day:02}T000000_*")) for day in range(1, 31)]
