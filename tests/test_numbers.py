"""Options and columns that are easily lost on the way, against closed forms and NumPy."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyproj
import pytest

from support import expected, outputs, swarm_files
from support.outputs import assert_close
from support.swarm_files import ms, rows, save

NO_FIGURES = "--figures", "none"
TEC_KINDS = {
    "abs-slant": "Absolute_STEC",
    "abs-vertical": "Absolute_VTEC",
    "rel-slant": "Relative_STEC",
}


def assert_pooled(bins, quantity, values):
    """The bins of a quantity, taken together, hold just these values."""
    chosen, values = bins[bins.quantity == quantity], np.asarray(values)
    assert chosen["count"].sum() == np.isfinite(values).sum() > 0
    assert chosen["count"] @ chosen["mean"] == pytest.approx(np.nansum(values), rel=1e-6)


def roti(link, values, step_ms=1000, window_s=10):
    return expected.windowed(link["Timestamp"], values, step_ms, window_s).spread


def bins_of_day_and_climatology(command, *arguments):
    command.run(*arguments)
    command("climatology", *arguments, "--out", "climate", *NO_FIGURES)
    return outputs.bins(), pd.read_csv("climate/bins.csv")


@pytest.mark.parametrize("kind", TEC_KINDS)
def test_bins_hold_the_chosen_kind_of_tec(release, kind):
    link = swarm_files.tec(prns=(3,))
    for bins in bins_of_day_and_climatology(release, save("in", link), "--tec", kind):
        assert_pooled(bins, "TEC", link[TEC_KINDS[kind]])
        assert_pooled(bins, "ROTI", roti(link, link[TEC_KINDS[kind]]))


def test_bins_leave_out_low_elevations(release):
    link = swarm_files.tec(prns=(3,))
    elevation = expected.look_angles(link["LEO_Position"], link["GPS_Position"])[1]
    limit = round(np.median(elevation), 6)
    kept = np.where(elevation < limit, np.nan, link["Absolute_STEC"])
    for bins in bins_of_day_and_climatology(release, save("in", link), "--min-elevation", limit):
        assert_pooled(bins, "TEC", kept)
        assert_pooled(bins, "ROTI", roti(link, kept))


def test_bins_follow_the_windows_and_the_flags(release):
    track, link = swarm_files.lp(), swarm_files.tec(prns=(3,))
    track["Flags_N_ion"][:50], track["Flags_T_elec"][200:] = 10, 10
    save("in", track), save("in", link)
    options = "--window", 6, "--tec-window", 30, "--ne-flags", 20, "--te-flags", 10
    density = np.where(track["Flags_N_ion"] == 20, track["N_ion"], np.nan)
    for bins in bins_of_day_and_climatology(release, "in", *options):
        assert_pooled(bins, "Ne", density)
        assert_pooled(bins, "Te", track["T_elec"][200:])
        assert_pooled(bins, "RODI", expected.windowed(track["Timestamp"], density, 500, 6).spread)
        assert_pooled(bins, "ROTI", roti(link, link["Absolute_STEC"], window_s=30))


def test_a_climatology_places_tec_on_the_chosen_shell(release):
    link = swarm_files.tec(prns=(17,))
    release("climatology", save("in", link), "--shell-height", 3000, *NO_FIGURES)
    at = swarm_files.place(
        expected.pierce_points_m(link["LEO_Position"], link["GPS_Position"], 3000)
    )
    wanted = expected.binned(link["Absolute_STEC"], at["Latitude"], at["Longitude"], 5)
    got = pd.read_csv("bins_geographic.csv").query("quantity == 'TEC'")
    assert got.set_index(["lat_low", "lon_low"])["count"].to_dict() == wanted["count"].to_dict()


@pytest.mark.parametrize("steps_s", [(10, 1), (1, 10), (1, 10, 1)], ids=str)
def test_a_climatology_leaves_out_only_the_roti_of_10_s_stretches(release, steps_s):
    stretches = [
        swarm_files.tec(f"2014-07-15T0{hour}:00", 40 * step_s, step_s, prns=(3,), seed=hour)
        for hour, step_s in enumerate(steps_s)
    ]
    whole = swarm_files.joined(*stretches)
    release("climatology", save("in", whole), *NO_FIGURES)
    bins = pd.read_csv("bins.csv")
    fast = [part for part, step_s in zip(stretches, steps_s) if step_s == 1]
    assert_pooled(bins, "ROTI", np.concatenate([roti(s, s["Absolute_STEC"]) for s in fast]))
    assert_pooled(bins, "TEC", whole["Absolute_STEC"])


def test_samples_are_consecutive_only_within_a_tenth_of_the_step(ionturb):
    errors = {20: 0.08, 40: -0.08, 60: 0.12, 80: -0.12, 100: 0.4, 120: -0.4}
    shift = np.zeros(240)
    for row, share in errors.items():
        shift[row + 1 :] += share
    track, link = swarm_files.lp(), swarm_files.tec(seconds=240, prns=(3,))
    track["Timestamp"] += np.round(500 * shift).astype(int)
    link["Timestamp"] += np.round(1000 * shift).astype(int)
    ionturb.run(save("in", track), save("in", link))
    for rate in outputs.lp().ROD, outputs.lp().ROTE, outputs.tec().ROT:
        assert np.flatnonzero(rate.isna()).tolist() == [60, 80, 100, 120, 239]


def activity_file(days):
    """GFZ's form, from {day: (Kp, observed F10.7, adjusted F10.7)}."""
    lines = ["# SIMULATED activity, in the form of GFZ's file"]
    for day, (kp, observed, adjusted) in days.items():
        fields = *day.split("-"), 0, 0.5, 2477, 1, *[f"{kp:.3f}"] * 8, *[5] * 9, 40
        lines.append(" ".join(map(str, [*fields, observed, adjusted, 2])))
    Path("kp.txt").write_text("\n".join(lines) + "\n")
    return "--kp-file", "kp.txt"


def test_activity_classes_change_at_their_edges_by_the_observed_flux(release):
    days = {
        "2015-03-01": (1.667, 99.9, 152.0),
        "2015-03-02": (2.0, 100.0, 97.0),
        "2015-03-03": (3.667, 149.9, 153.0),
        "2015-03-04": (4.0, 150.0, 120.0),
    }
    for n, day in enumerate(days):  # 10, 20, 40 and 80 samples, so that a sum names its days
        save("in", swarm_files.lp(day, 5 * 2**n))
    for n, (options, wanted) in enumerate(
        [
            (("--by", "f107"), {"F10.7<100": 10, "100<=F10.7<150": 60, "F10.7>=150": 80}),
            (("--by", "kp"), {"Kp<2": 10, "2<=Kp<4": 60, "Kp>=4": 80}),
            (("--f107", "100..149.9"), {"all": 60}),
        ]
    ):
        release("climatology", "in", *options, *activity_file(days), "--out", n, *NO_FIGURES)
        bins = pd.read_csv(f"{n}/bins.csv").query("quantity == 'Ne'")
        assert bins.groupby("group")["count"].sum().to_dict() == wanted


def test_gradients_of_ramps_along_the_orbit(ionturb):
    track = swarm_files.lp()
    track["Latitude"], track["Longitude"] = 0.03 * np.arange(240.0), np.full(240, 20.0)
    distance_km = np.radians(track["Latitude"]) * swarm_files.RADIUS_M / 1e3
    track["N_ion"], track["T_elec"] = 1e5 + 70 * distance_km, 4000 - 3 * distance_km
    ionturb.run(save("in", track))
    assert_close(outputs.lp().Ne_grad[:-1], 70, 0.0051)
    assert_close(outputs.lp().Te_grad[:-1], -3, 0.0051)


def axial_dipole():
    """An IGRF table in which magnetic and geographic meridians agree."""
    terms = [(n, m) for n in range(1, 14) for m in range(-n, n + 1)]
    strengths = {(1, 0): -9e4, (1, 1): 1}  # longitude needs a tilt, however slight
    lines = [f"{n} {m}" + f" {strengths.get((n, m), 0)}" * 2 for n, m in terms]
    Path("dipole.shc").write_text("\n".join(["1 13 2 2 1", "2010 2040", *lines]))
    return "--igrf", "dipole.shc"


def qd_latitude_in_a_dipole(xyz_m):
    """A field line is r = L cos^2(latitude), with its apex over the equator."""
    at = swarm_files.place(xyz_m)
    height_m = pyproj.Transformer.from_crs(4978, 4979).transform(*xyz_m.T)[2]
    apex_m = at["Radius"] / np.cos(np.radians(at["Latitude"])) ** 2 - 6_378_137
    ratio = (6_371_009 + height_m) / (6_371_009 + apex_m)
    return np.sign(at["Latitude"]) * np.degrees(np.arccos(np.sqrt(ratio)))


def apparent_solar_time_h(unix_ms, xyz_m):
    """With the Astronomical Almanac's low-precision Sun, which is good to 0.01 degrees."""
    days = (unix_ms - ms("2000-01-01T12:00")) / 86_400_000
    mean_deg, anomaly = 280.460 + 0.9856474 * days, np.radians(357.528 + 0.9856003 * days)
    ecliptic = np.radians(mean_deg + 1.915 * np.sin(anomaly) + 0.020 * np.sin(2 * anomaly))
    ascension = np.arctan2(np.cos(np.radians(23.437)) * np.sin(ecliptic), np.cos(ecliptic))
    ahead_deg = swarm_files.place(xyz_m)["Longitude"] + mean_deg - np.degrees(ascension)
    return (unix_ms / 3_600_000 + ahead_deg / 15) % 24


def test_magnetic_coordinates_of_satellite_and_pierce_point_in_a_dipole(release):
    epochs = ms("2015-03-17T00:30") + 1000 * (np.arange(200) + 3000 * (np.arange(200) // 50))
    link = swarm_files.tec(epochs=epochs, prns=(17,))
    track = swarm_files.lp("2015-03-17T05:00", 60)
    save("in", link), save("in", track)
    pierce_m = expected.pierce_points_m(link["LEO_Position"], link["GPS_Position"], 400)
    all_bins = bins_of_day_and_climatology(release, "in", *axial_dipole())
    for table, ending, time, xyz_m in (
        (outputs.lp(), "", track["Timestamp"], swarm_files.orbit_m(track["Timestamp"])),
        (outputs.tec(), "", epochs, link["LEO_Position"]),
        (outputs.tec(), "_IPP", epochs, pierce_m),
    ):
        assert_close(table["LatMag_QD" + ending], qd_latitude_in_a_dipole(xyz_m), 0.01)
        assert_close(table["MLT" + ending], apparent_solar_time_h(time, xyz_m), 0.003, period=24)
    table = outputs.tec()
    wanted = expected.binned(link["Absolute_STEC"], table.LatMag_QD_IPP, table.MLT_IPP, 0.25)
    for bins in all_bins:
        got = bins[bins.quantity == "TEC"].set_index(["qd_lat_low", "mlt_low"])
        assert got["count"].to_dict() == wanted["count"].to_dict()


def test_the_pierce_points_qd_latitude_belongs_to_its_own_height(release):
    """In a dipole the height hardly matters, so this is IGRF: a satellite that flies through
    the pierce points must get their coordinates."""
    link = swarm_files.tec("2015-03-17T00:35", 60, prns=(17,))
    pierce_m = expected.pierce_points_m(link["LEO_Position"], link["GPS_Position"], 400)
    track = rows(swarm_files.lp(), slice(60)) | swarm_files.place(pierce_m)
    track["Timestamp"] = link["Timestamp"]
    release.run(save("in", link), save("in", track))
    for name in "LatMag_QD", "LonMag_QD", "MLT":
        assert_close(outputs.tec()[name + "_IPP"], outputs.lp()[name], 2e-5)


def test_titipys_geometry_over_the_pole(ionturb):
    """Equation 16 of the paper, whose arcsine cannot cross the pole."""
    link = swarm_files.tec("2015-03-17T00:08", seconds=240, prns=(19,))
    ionturb.run(save("in", link), "--compat", "titipy", "--shell-height", 1500)
    (path,) = Path("20150317A/Output/data/TEC").glob("*PRN19_output.txt")
    table = outputs.text_table(path)
    true = swarm_files.place(
        expected.pierce_points_m(link["LEO_Position"], link["GPS_Position"], 1500)
    )
    turn = np.radians(true["Longitude"] - link["Longitude"])
    assert (np.cos(turn) < 0).any()
    assert (np.cos(turn) > 0).any()
    wanted_deg = link["Longitude"] + np.degrees(np.arcsin(np.sin(turn)))
    assert_close(table.LonGeo_IPP, wanted_deg, 1e-4, period=360)
    assert_close(table.LatGeo_IPP, true["Latitude"], 1e-4)
    assert_close(table.Elev_Angle, np.radians(link["Elevation_Angle"]), 1e-4)
