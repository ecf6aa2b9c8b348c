"""Quasi-Dipole coordinates and MLT, against closed forms, ppigrf and published positions."""

import datetime
from pathlib import Path

import numpy as np
import ppigrf
import pyproj
import pytest
from scipy.integrate import solve_ivp

import ionturb as package
from support import expected, swarm_files
from support.outputs import assert_close

MEAN_RADIUS_KM = 6371.009


def height_km(xyz_km):
    return pyproj.Transformer.from_crs(4978, 4979).transform(*(1e3 * xyz_km))[2] / 1e3


def qd_latitude(own_height_km, apex_height_km):
    ratio = (MEAN_RADIUS_KM + own_height_km) / (MEAN_RADIUS_KM + apex_height_km)
    return np.degrees(np.arccos(np.sqrt(ratio)))


def write_axial_dipole():
    rows = [(n, m) for n in range(1, 14) for m in range(-n, n + 1)]
    strengths = {(1, 0): -9e4, (1, 1): 1}  # longitude needs a tilt, however slight
    lines = [f"{n} {m}" + f" {strengths.get((n, m), 0)}" * 2 for n, m in rows]
    Path("dipole.shc").write_text("\n".join(["1 13 2 2 1", "2010 2040", *lines]))
    return "dipole.shc"


@pytest.mark.parametrize("count", [50, 100_000], ids=["traced", "from the table"])
def test_an_axial_dipole_in_closed_form(count):
    rng = np.random.default_rng(1)
    lat, lon = rng.uniform(-89, 89, count), rng.uniform(-180, 180, count)
    radius = rng.uniform(6671, 7671, count)
    got = package.magnetic("2036-01-01", lat, lon, radius, igrf=write_axial_dipole())
    own = height_km(radius * expected.unit_vectors(lat, lon).T)
    apex = radius / np.cos(np.radians(lat)) ** 2 - 6378.137
    assert_close(got.qd_lat, np.sign(lat) * qd_latitude(own, apex), 0.01)


def test_against_a_trace_through_ppigrf():
    when, rng, count = datetime.datetime(2024, 5, 11, 12), np.random.default_rng(2), 40
    lat, lon = rng.uniform(-40, 40, count), rng.uniform(-180, 180, count)
    radius = rng.uniform(6671, 7671, count)
    start = radius * expected.unit_vectors(lat, lon).T

    def field(xyz):
        at = swarm_files.place(xyz.T)
        lat, lon = at["Latitude"], at["Longitude"]
        up, south, east = (b[0] for b in ppigrf.igrf_gc(at["Radius"], 90 - lat, lon, when))
        axes = [
            expected.unit_vectors(a, b).T
            for a, b in [(lat, lon), (lat - 90, lon), (0 * lat, lon + 90)]
        ]
        b = up * axes[0] + south * axes[1] + east * axes[2]
        return b / np.linalg.norm(b, axis=0)

    # Up the line, for as far as a dipole's apex would be and half as far again.
    climb = height_km(start + field(start)) - height_km(start)
    reach = np.sign(climb) * 1.5 * radius * np.abs(climb) / (1.2 - np.abs(climb)) ** 0.7 * 0.6
    line = solve_ivp(
        lambda _, y: (reach * field(y.reshape(3, -1))).ravel(),
        (0, 1),
        start.ravel(),
        rtol=1e-7,
        dense_output=True,
    )
    points = line.sol(np.linspace(0, 1, 20_001)).reshape(3, count, -1)
    heights = height_km(points)
    top = heights.argmax(axis=1)
    assert (top < 20_000).all()
    apex = points[:, np.arange(count), top].T

    g, h = (table.loc["2020":"2025"] for table in ppigrf.ppigrf.read_shc())
    share = (2024.36 - 2020) / 5
    pole = -np.array([1 - share, share]) @ np.column_stack([g[1, 1], h[1, 1], g[1, 0]])
    east = np.cross([0, 0, 1], pole)
    east /= np.linalg.norm(east)
    wanted_lon = np.degrees(
        np.arctan2(apex @ east, apex @ np.cross(east, pole / np.linalg.norm(pole)))
    )
    wanted_lat = -np.sign(climb) * qd_latitude(height_km(start), heights.max(axis=1))

    got = package.magnetic(when, lat, lon, radius)
    assert expected.degrees_apart(got[:2], (wanted_lat, wanted_lon)).max() < 0.01


def test_positions_that_titipy_gave_for_the_storm_of_may_2024():
    """From a published run. TITIPy's own coordinates are up to 0.35 degrees off."""
    time = ["2024-05-11T11:18:14", "2024-05-11T09:27:10"]
    got = package.magnetic(time, [-12.91, 52.16], [117.63, 141.47], 6371 + 480)
    assert_close(got.qd_lat, [-21.56, 46.01], 0.45)
    assert_close(got.mlt, [18.99, 18.77], 0.05)


def test_the_years_after_igrf_14(ionturb):
    def run(year, **more):
        return ionturb.run(swarm_files.save(str(year), swarm_files.lp(f"{year}-06-01")), **more)

    assert "warning" not in run(2029)
    assert "warning" in run(2034)
    assert "--igrf" in run(2035, status=1)
    assert "warning" not in ionturb.run("2035", "--igrf", write_axial_dipole())
