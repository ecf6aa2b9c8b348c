"""The .deb, the wheel and a git URL, each used outside the checkout. pip needs its index here."""

import os
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support import expected, manual, outputs, swarm_files
from support.command import BUILD, ROOT, Command

pytestmark = pytest.mark.packages
AS_STARTED = {k: v for k, v in os.environ.items() if k not in ("IONTURB_LIBRARY", "PYTHONPATH")}

# With that system's netCDF, HDF5 and cairo, and the NumPy and xarray of its time.
EVERY_PART = """
import glob, platform, sys
import ionturb, numpy as np, xarray as xr

day = ionturb.open("simulated", with_="structure")
(written,) = glob.glob("out/*/Output/data/TEC/*.nc")
np.testing.assert_array_equal(xr.load_dataset(written).ROTI, day.tec.ROTI)
again = ionturb.open(day.lp.to_dataframe(), satellite="A")
np.testing.assert_array_equal(again.lp.RODI, day.lp.RODI)
assert day.link(17).sizes == {"time": 120} and "240 rows" in repr(day)
assert day.plot("RODI").save("a.pdf").read_bytes().startswith(b"%PDF")
assert ionturb.climatology("simulated").Ne_count.sum() == 240
assert "patch" in ionturb.events("simulated").attrs["observed_s"]
median = ionturb.open(sys.argv[1]).lp.RODI.median().item()
print(*platform.libc_ver(), platform.python_version()[:3], median)
"""


@pytest.fixture
def sample():
    """An LP file and its median RODI: the real Swarm C day where there is one."""
    for real in ROOT.parent.glob("shared/data/esa/*EFIC*/*.cdf"):
        return real, 1246.05
    c = swarm_files.lp()
    return swarm_files.save("in", c), expected.windowed(
        c["Timestamp"], c["N_ion"], 500, 10
    ).spread.median()


def assert_main_job(program, sample):
    Command(program)("run", sample[0], "--out", "out", "--format", "text,netcdf")
    (day,) = Path("out").iterdir()
    assert outputs.lp(day).RODI.median() == pytest.approx(sample[1], abs=0.0051)
    assert len(outputs.digest(day / "Output/figures")) == 25


def test_the_deb(sample):
    (deb,) = ROOT.glob("dist/*.deb")
    assert "libnetcdf" in subprocess.check_output(["dpkg", "--field", deb, "Depends"], text=True)
    subprocess.run(["dpkg", "--extract", deb, "root"], check=True)
    assert_main_job("root/usr/bin/ionturb", sample)
    rodi = manual.rodi_from_the_c_example("root", sample[0])
    assert np.nanmedian(rodi) == pytest.approx(sample[1], abs=0.0051)


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_pip(sample, origin):
    subprocess.run([sys.executable, "-m", "venv", "env"], check=True)
    source = next(ROOT.glob("dist/*.whl")) if origin == "wheel" else f"git+{ROOT.as_uri()}"
    subprocess.run(["env/bin/pip", "install", "--quiet", source], check=True, env=AS_STARTED)
    assert_main_job("env/bin/ionturb", sample)
    program = "import ionturb, sys; print(ionturb.open(sys.argv[1]).lp.RODI.median().item())"
    median = subprocess.check_output(["env/bin/python", "-c", program, sample[0]], env=AS_STARTED)
    assert float(median) == pytest.approx(sample[1], abs=0.0051)
    needs = subprocess.check_output(["ldd", *Path("env").rglob("libionturb.so")], text=True)
    from_system = set(re.findall(r"(lib[\w+]+)\.so\S* => (?!.*ionturb\.libs)", needs))
    if origin == "wheel":
        assert from_system <= {"libc", "libdl", "libm", "libpthread", "libresolv", "libz"}
    else:
        assert "libnetcdf" in from_system


def test_the_wheel_asks_for_nothing_that_glibc_2_28_lacks():
    (wheel,) = ROOT.glob("dist/*.whl")
    assert "manylinux_2_28" in wheel.name
    zipfile.ZipFile(wheel).extractall("unpacked")
    binaries = [*Path("unpacked").glob("ionturb.libs/*"), *Path("unpacked").glob("*/_native/*")]
    needs = subprocess.check_output(["readelf", "--version-info", *binaries], text=True)
    assert max(map(int, re.findall(r"GLIBC_2\.(\d+)", needs))) <= 28
    assert list(Path("unpacked").glob("*.dist-info/licenses/libraries/libcairo2_*"))


def test_the_wheel_under_glibc_2_31_and_python_3_9(sample):
    system = BUILD / "systems/old"
    shutil.rmtree(system / "trial", ignore_errors=True)
    swarm_files.save_day(system / "trial/simulated")
    (wheel,) = ROOT.glob("dist/*.whl")
    shutil.copy(wheel, system / "trial")
    shutil.copy(sample[0], system / "trial")

    def inside(*command):
        # The loader needs /proc to find a library beside its program.
        prefix = ["unshare", "--pid", "--fork", "--mount-proc", "--root", system]
        prefix += ["env", "-i", "-C", "/trial", "LD_BIND_NOW=1"]
        return subprocess.check_output([*prefix, *command], text=True)

    inside("/usr/bin/python3", "-m", "venv", "env")
    inside("env/bin/pip", "install", "--no-index", "--find-links", "/work/packages", wheel.name)
    inside("env/bin/ionturb", "run", "simulated", "--format", "netcdf,cdf", "--out", "out")
    *versions, median = inside("env/bin/python", "-c", EVERY_PART, sample[0].name).split()
    assert versions == ["glibc", "2.31", "3.9"]
    assert float(median) == pytest.approx(sample[1], abs=0.0051)
