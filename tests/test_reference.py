"""Against the independent checker and the real data in ../shared."""

import importlib
import tarfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import ionturb as package
from support import expected, outputs, swarm_files
from support.outputs import assert_close


@pytest.fixture
def tools(shared, monkeypatch):
    monkeypatch.syspath_prepend(shared / "tools")
    monkeypatch.setattr("sys.dont_write_bytecode", True)
    return importlib.import_module


def thorough(*values):
    return pytest.param(*values, marks=pytest.mark.thorough)


def real_file(shared, satellite):
    return next(shared.glob(f"data/esa/*EFI{satellite}*/*.cdf"))


@pytest.mark.parametrize("name", [thorough("20131202A"), "20131204C"])
def test_the_real_lp_days(ionturb, shared, shared_tool, name):
    ionturb.run(shared / "data" / "esa")
    assert " 0 columns differ" in shared_tool("check_output.py", name, real_file(shared, name[-1]))
    table = outputs.lp("20131204C")
    assert (table.RODI.count(), table.ROTEI.count()) == (26_722, 10_969)
    assert table.RODI.median() == pytest.approx(1246.05, abs=0.0051)


SHORT_06 = "--baseline 0602 --duration 9000"


@pytest.mark.parametrize(
    ("making", "options"),
    [
        (SHORT_06, "--window 25 --tec abs-vertical"),
        thorough(SHORT_06, "--tec rel-slant"),
        thorough(SHORT_06, "--compat titipy --window 7"),
        thorough("--baseline 0602", ""),
        thorough("--start 2014-01-05T00:00:00", ""),
        thorough("--zip", ""),  # the benchmark day
    ],
)
def test_simulated_days(release, shared_tool, making, options):
    shared_tool("make_day.py", "--out", "in", *making.split())
    release.run("in", *options.split())
    arguments = *Path().glob("20*A"), *Path("in").iterdir(), *options.split()
    assert " 0 columns differ" in shared_tool("check_output.py", *arguments)


def test_real_tec_geometry(shared):
    """The file's elevations are geocentric, as in TITIPy mode."""
    real = pd.read_csv(shared / "data/esa/tec_geometry_2014.csv")
    leo, gps = (real[[f"{body}_{axis}" for axis in "xyz"]].to_numpy() for body in ("leo", "gps"))
    columns = swarm_files.tec(seconds=len(real), prns=(1,))
    columns |= swarm_files.place(leo) | {"LEO_Position": leo, "GPS_Position": gps}
    path = swarm_files.save("in", columns)
    table, geocentric = package.open(path).tec, package.open(path, compat="titipy").tec
    assert len(real) == 527
    assert_close(table.LatGeo, real.lat, 1e-6)
    assert_close(geocentric.Elev_Angle, real.source_elevation_deg, 1e-6)
    azimuth, elevation = expected.look_angles(leo, gps)
    assert_close(table.Elev_Angle, elevation, 1e-6)
    assert_close(table.Azimuth, azimuth, 1e-4, period=360)
    assert_close(
        table.LatGeo_IPP,
        swarm_files.place(expected.pierce_points_m(leo, gps, 400))["Latitude"],
        1e-8,
    )


@pytest.mark.parametrize(
    "date", [*map(thorough, ["2013-11-25", "2017-07-02", "2021-02-14", "2025-09-30"]), "2029-12-31"]
)
def test_magnetic_coordinates_on_1000_random_points(tools, date):
    time, trace = np.datetime64(date), tools("qd_trace")
    rng = np.random.default_rng(time.astype(int))
    # Enough points for the table, among which those near the QD poles and equator are picked.
    lat = np.degrees(np.arcsin(rng.uniform(-1, 1, 400_000)))
    lat[:60] = rng.choice([-90, 90], 60) * (1 - rng.uniform(0, 0.1, 60) ** 2 * (np.arange(60) > 9))
    lon, radius = rng.uniform(-180, 180, len(lat)), 6371.007 + rng.uniform(300, 1300, len(lat))
    got = package.magnetic(time, lat, lon, radius)
    order = np.argsort(np.abs(got.qd_lat))
    picked = np.concatenate([np.arange(700), order[:50], order[50:20_000:200], order[-150:]])
    start = trace.spherical_to_ecef(lat[picked], lon[picked], radius[picked])
    wanted = trace.quasi_dipole(start, 1970 + (time.astype(int) + 0.5) / 365.2425)
    traced = package.magnetic(time, lat[picked], lon[picked], radius[picked])
    for ours in (got.qd_lat[picked], got.qd_lon[picked]), traced[:2]:
        error = expected.degrees_apart(ours, wanted)
        print(f"worst {error.max():.4f}, rms {np.sqrt(np.mean(error**2)):.4f} degrees")
        assert error.max() < 0.01


def test_iagas_table_equals_the_built_in_one(shared):
    place = np.datetime64("2028-01-01"), [-70, 5, 60], 10, 6800
    theirs = package.magnetic(*place, igrf=shared / "data/igrf14coeffs.txt")
    assert_close(theirs, package.magnetic(*place), 1e-4)


def assert_same_fields(ours, theirs, tools):
    checker = tools("check_output")
    header = theirs.read_text().split("\n", 1)[0].split()
    assert ours.read_text().split("\n", 1)[0].split() == header
    if theirs.read_text().count("\n") == 1:
        assert ours.read_text().count("\n") == 1
        return
    names = [word.removesuffix("_LEO") for word in header if not word.startswith("[")]
    got, wanted = (dict(zip(names, np.loadtxt(p, skiprows=1).T)) for p in (ours, theirs))
    east = 0.45 / np.cos(np.radians(wanted["LatMag_QD"]))
    special = {"LatMag_QD": 0.45, "LonMag_QD": east, "MLT": east / 15 + 0.002}
    for name in names:
        tolerance = special.get(name, checker.TOLERANCE.get(name, 2e-5))
        if name.endswith("_grad"):
            tolerance = tolerance + 5e-3 * np.abs(wanted[name])
        if name == "LonGeo_IPP":
            tolerance = 300 * tolerance / np.cos(np.radians(wanted["LatGeo_IPP"]))
        assert checker.differences(name, got[name], wanted[name], tolerance) == [], theirs.name


@pytest.mark.parametrize("archive", ["real-20131204C", "simulated-20150317A"])
def test_titipy_mode_matches_titipy(ionturb, shared, tools, archive):
    with tarfile.open(shared / f"data/titipy/{archive}.tar.xz") as packed:
        packed.extractall("theirs")
    inputs = real_file(shared, "C") if archive.startswith("real") else shared / "data/titipy/input"
    ionturb.run(inputs, "--compat", "titipy", "--out", "ours")
    found = list(Path("theirs").rglob("*"))
    assert len(found) > 10
    for theirs in found:
        ours = Path("ours", *theirs.parts[1:])
        if theirs.is_dir():
            assert ours.is_dir()
        elif "run_info" in theirs.name:
            assert ours.read_text() == theirs.read_text()
        else:
            assert_same_fields(ours, theirs, tools)


def test_real_files_of_other_products_are_named_as_such(ionturb, shared):
    for path in [*shared.glob("data/vires/*MAG*"), *shared.glob("data/esa/*EEFA*")]:
        assert "another product" in ionturb.refuses("run", path)
