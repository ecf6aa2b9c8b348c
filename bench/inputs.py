"""Makes the benchmark's SIMULATED inputs, once: inputs.py PROGRAM FOLDER"""

from __future__ import annotations

import shutil
import subprocess
import sys
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import cdflib
import numpy as np

EXPORTED = "Timestamp Latitude Longitude Radius N_ion T_elec Flags_LP Flags_N_ion Flags_T_elec"


def export(days: list[Path], target: Path) -> None:
    """Several days of LP in one file, as VirES gives them."""
    sources = [cdflib.CDF(day) for day in days]
    with cdflib.cdfwrite.CDF(target, {"Compressed": 0}, delete=True) as out:
        out.write_globalattrs({"TITLE": {0: "SIMULATED"}})
        for name in EXPORTED.split():
            about = {"Variable": name, "Data_Type": sources[0].varinq(name).Data_Type}
            layout = {"Num_Elements": 1, "Rec_Vary": True, "Dim_Sizes": [], "Compress": 0}
            out.write_var(about | layout, None, np.concatenate([s.varget(name) for s in sources]))


def pack(path: Path) -> None:
    with zipfile.ZipFile(path.with_suffix(".ZIP"), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.write(path, path.name)
    path.unlink()


def main() -> None:
    program, folder = sys.argv[1], Path(sys.argv[2])
    scratch = folder.with_suffix(".part")
    shutil.rmtree(scratch, ignore_errors=True)
    days = scratch / "days"
    subprocess.run([program, "simulate", "2015-04", "A", "--out", days], check=True)
    for count in 1, 10:
        export(sorted(days.glob("*EFI*"))[:count], scratch / f"SW_OPER_EFIA_LP_1B_{count}_days.cdf")
    with ThreadPoolExecutor() as pool:
        list(pool.map(pack, sorted(days.iterdir())))
    scratch.rename(folder)


if __name__ == "__main__":
    main()
