"""The numbers in the text files, against the obvious arithmetic."""

import cdflib
import numpy as np
import pytest

import ionturb as package
from support import expected, outputs, raw_cdf, swarm_files
from support.outputs import assert_close
from support.raw_cdf import Variable
from support.swarm_files import ms, rows, save, without

NE = "ROD", "RODI", "mean_ROD", "mean_Ne", "N_ROD"
TE = "ROTE", "ROTEI", "mean_ROTE", "mean_Te", "N_ROTE"
TEC = "ROT", "ROTI", "ROT_mean", "mean_TEC", "N_ROT"


def assert_indices(table, names, time_ms, values, step_ms, window_s):
    wanted = expected.windowed(time_ms, values, step_ms, window_s)
    for name, column in zip(names, wanted):
        tolerance = 0.0051 if names is not TEC else 5.1e-5 if name == "mean_TEC" else 5.1e-7
        assert_close(table[name], wanted[column], tolerance)


def assert_roti(table, columns, prn, step_ms, window_s, source="Absolute_STEC"):
    link = rows(columns, columns["PRN"] == prn)
    assert_indices(table, TEC, link["Timestamp"], link[source], step_ms, window_s)


@pytest.mark.parametrize("window", [10, 1, 7.5, 60])
def test_lp_with_gaps(ionturb, window):
    c = swarm_files.lp()
    c = rows(c, ~np.isin(np.arange(240), [20, *range(50, 57), *range(100, 140)]))
    ionturb.run(save("in", c), "--window", window)
    table = outputs.lp()
    assert_indices(table, NE, c["Timestamp"], c["N_ion"], 500, window)
    assert_indices(table, TE, c["Timestamp"], c["T_elec"], 500, window)
    slope = expected.gradient(c["N_ion"], c["Latitude"], c["Longitude"], c["Radius"] / 1e3)
    assert_close(table.Ne_grad, np.where(table.ROD.isna(), np.nan, slope), 0.0051)


def test_time_and_place(ionturb):
    c = swarm_files.lp("2016-12-31T13:58")
    ionturb.run(save("in", c, satellite="B"))
    table, ut = outputs.lp("20161231B"), c["Timestamp"] % 86_400_000
    assert table.iloc[0, :8].tolist() == [2016, 12, 31, 13, 58, 0, 197, 366]
    assert (outputs.ms_of_day(table) == ut).all()
    assert_close(table.hourLT, ut / 3.6e6 + c["Longitude"] / 15, 5.1e-6, period=24)
    assert_close(table.Height, 459.993, 1e-9)


@pytest.mark.parametrize(
    ("baseline", "options", "density", "temperature"),
    [
        (7, [], [10, 19, 20, 21], [10, 19, 20, 21]),
        (6, [], [10, 19, 20, 21, 22, 29], [10, 20]),
        (
            7,
            ["--ne-flags", "22,30", "--te-flags", "any"],
            [22, 30],
            [10, 19, 20, 21, 22, 29, 30, 40],
        ),
    ],
)
def test_flags(ionturb, baseline, options, density, temperature):
    c = swarm_files.lp(baseline=baseline)
    codes = np.repeat([10, 19, 20, 21, 22, 29, 30, 40], 30).astype("u1")
    for name in [name for name in c if name.startswith("Flags_")]:
        c[name] = codes
    c["Flags_LP"] = np.where(np.arange(240) % 30 == 0, 9, 1).astype("u1")
    messages = ionturb.run(save("in", c), *options)
    table, kept = outputs.lp(), outputs.record()["products"]["LP"]["shares_kept"]
    for name, good in ("Ne", density), ("Te", temperature):
        wanted = np.isin(codes, good) & (c["Flags_LP"] == 1)
        assert (table[name].notna() == wanted).all()
        assert kept[name] == pytest.approx(wanted.mean())
        assert f"{100 * wanted.mean():.1f} % of {name}" in messages
    assert (table.Flag_Te == codes).all()


def test_a_spike_of_a_million_kelvin_leaves_no_trace(tmp_path):
    c = swarm_files.lp()
    c["T_elec"] = 2000 + 1e-3 * (np.arange(240) % 2)
    c["T_elec"][50] = 1e6
    index = package.open(save(tmp_path, c)).lp.ROTEI.values
    assert index[50] > 1e5
    # 21 rates of alternating sign, 0.002 K/s in size
    np.testing.assert_allclose(index[61:-11], 0.002 * np.sqrt(22 / 21), rtol=1e-9)


def test_fill_values_are_missing(ionturb):
    c = swarm_files.lp()
    c["N_ion"][[10, 60, 110, 160, 210]] = 9.99999e9, -1e31, np.inf, np.nan, -999
    c["Latitude"][30] = np.nan
    name = swarm_files.stem(c) + ".cdf"
    ionturb.run(swarm_files.write_cdf(name, c, fill={"N_ion": -999.0}))
    table = outputs.lp()
    assert np.flatnonzero(table.Ne.isna()).tolist() == [10, 60, 110, 160, 210]
    assert np.flatnonzero(table.LatMag_QD.isna()).tolist() == [30]
    assert table.RODI.notna()[30]


@pytest.mark.parametrize(
    ("option", "source"),
    [("abs-slant", "Absolute_STEC"), ("2", "Absolute_VTEC"), ("rel-slant", "Relative_STEC")],
)
def test_each_kind_of_tec(ionturb, option, source):
    c = swarm_files.tec()
    c = rows(c, ~np.isin(np.arange(240), [41, 43, 100]))
    ionturb.run(save("in", c), "--tec", option, "--window", 4, "--tec-window", 15)
    for prn in 3, 17:
        assert_roti(outputs.tec(prn=prn), c, prn, 1000, 15, source)


@pytest.mark.parametrize("unit_m", [1, 1000])
def test_geometry_over_the_pole(ionturb, unit_m):
    c = swarm_files.tec("2015-03-17T00:08", seconds=240, prns=(3,))
    scaled = {k: c[k] / unit_m for k in ("Radius", "GPS_Position", "LEO_Position")}
    ionturb.run(save("in", c | scaled), "--shell-height", 350)
    table = outputs.tec()
    azimuth, elevation = expected.look_angles(c["LEO_Position"], c["GPS_Position"])
    pierce = swarm_files.place(expected.pierce_points_m(c["LEO_Position"], c["GPS_Position"], 350))
    assert_close(table.Azimuth, azimuth, 6e-5, period=360)
    assert_close(table.Elev_Angle, elevation, 6e-5)
    assert_close(table.LatGeo_IPP, pierce["Latitude"], 6e-6)
    assert_close(table.LonGeo_IPP, pierce["Longitude"], 6e-6, period=360)
    assert_close(table.Height_IPP, 809.993, 1e-9)
    assert_close(table.Radius, 6_831_000, 1e-9)
    slope = expected.gradient(
        c["Absolute_STEC"], pierce["Latitude"], pierce["Longitude"], pierce["Radius"] / 1e3
    )
    assert_close(table.TEC_grad, slope, 5.1e-7)


def test_low_elevations_are_rejected_but_keep_their_rows(ionturb):
    c = swarm_files.tec(prns=(3,))
    elevation = expected.look_angles(c["LEO_Position"], c["GPS_Position"])[1]
    limit = round(np.median(elevation), 6)
    ionturb.run(save("in", c), "--min-elevation", limit)
    c["Absolute_STEC"][elevation < limit] = np.nan
    assert_roti(outputs.tec(), c, 3, 1000, 10)


def test_the_day_with_both_cadences(ionturb):
    change = ms("2014-07-14T06:42:59")
    slow, fast = change - 5000 - 10_000 * np.arange(60)[::-1], change + 1000 * np.arange(60)
    c = swarm_files.tec(epochs=np.concatenate([slow, fast]))
    messages = ionturb.run(save("in", c))
    table = outputs.tec("20140714A", 17)
    assert_roti(table[:60], rows(c, c["Timestamp"] < change), 17, 10_000, 100)
    assert_roti(table[60:], rows(c, c["Timestamp"] >= change), 17, 1000, 10)
    assert "changes to 1 s at 06:42:59" in messages
    assert "every 10 s" in messages


def test_windows_on_slow_data(ionturb):
    c = swarm_files.tec("2014-01-01T00:00:04", 900, step_s=10)
    path = save("in", c)
    assert "too short" in ionturb.refuses("run", path, "--tec-window", 10)
    ionturb.run(path, "--tec-window", 60)
    assert_roti(outputs.tec("20140101A", 3), c, 3, 10_000, 60)


@pytest.mark.parametrize("step_s", [1, 10])
def test_tec_times_a_few_ms_off_the_second(ionturb, step_s):
    off_ms = np.random.default_rng(5).integers(-25, 2, 100)
    c = swarm_files.tec(epochs=ms("2015-03-17T01:00") + 1000 * step_s * np.arange(100) + off_ms)
    ionturb.run(save("in", c))
    table = outputs.tec(prn=3)
    assert_roti(table, c, 3, 1000 * step_s, 10 * step_s)
    assert table.ROT.count() == 99
    assert (table.msec == off_ms % 1000).all()


def test_a_thinned_series_has_its_own_step(ionturb):
    c = rows(swarm_files.lp(), slice(None, None, 4))
    assert "every 2 s" in ionturb.run(save("in", c))
    assert_indices(outputs.lp(), NE, c["Timestamp"], c["N_ion"], 2000, 10)


@pytest.mark.parametrize("kind", ["EPOCH", "EPOCH16"])
def test_times_are_rounded_not_cut(ionturb, tmp_path, kind):
    c = swarm_files.lp()
    since_year_0 = c["Timestamp"] + swarm_files.EPOCH_OF_1970_MS
    time = Variable("Timestamp", since_year_0 - 0.008, type_code=31)
    if kind == "EPOCH16":
        picoseconds = (since_year_0 % 1000 - 0.008) * 1e9
        time = Variable("Timestamp", since_year_0 // 1000 + 1j * picoseconds, type_code=32)
    others = [Variable(*column) for column in without(c, "Timestamp").items()]
    (tmp_path / f"{swarm_files.stem(c)}.cdf").write_bytes(raw_cdf.build([time, *others]))
    ionturb.run(".")
    assert (outputs.ms_of_day(outputs.lp()) == c["Timestamp"] % 86_400_000).all()


@pytest.mark.parametrize("kind", ["tt2000", "epoch", "csv"])
def test_a_leap_second(ionturb, tmp_path, kind):
    c = swarm_files.lp("2015-06-30T23:59", 61)
    c["N_ion"] = c["N_ion"].round(3)  # a CSV has nine digits
    name = swarm_files.stem(c, span=(ms("2015-06-30"), ms("2015-06-30T23:59:59")))
    if kind == "csv":
        text = swarm_files.csv_text(swarm_files.vires_rows(c))
        (tmp_path / "a.csv").write_text(text.replace("2015-07-01T00:00:00", "2015-06-30T23:59:60"))
    else:
        start_ns = int(cdflib.cdfepoch.compute_tt2000([2015, 6, 30, 23, 59, 0, 0, 0, 0]))
        tt2000 = 33, start_ns + (c["Timestamp"] - ms("2015-06-30T23:59")) * 1_000_000
        swarm_files.write_cdf(name + ".cdf", c, tt2000 if kind == "tt2000" else None)
    assert "2 records inside the leap second" in ionturb.run(".", "--out", "out")
    assert [p.name for p in (tmp_path / "out").iterdir()] == ["20150630A"]
    assert_indices(outputs.lp("out/20150630A"), NE, c["Timestamp"][:120], c["N_ion"][:120], 500, 10)


def test_bins_equal_numpy(ionturb):
    paths = swarm_files.save_day("in", seconds=6000)
    ionturb.run(*paths, "--format", "none")
    day, table = package.open(paths), outputs.bins()
    assert ",".join(table) == "quantity,qd_lat_low,mlt_low,count,median,mean,p25,p75"
    for quantity in expected.QUANTITIES:
        samples = expected.samples_of(day, quantity)
        wanted = expected.binned(samples.v, samples.qd_lat, samples.mlt, 0.25)
        got = table[table.quantity == quantity].set_index(["qd_lat_low", "mlt_low"])
        assert got.index.tolist() == wanted.index.tolist()
        for name in "count", "median", "mean", "p25", "p75":
            np.testing.assert_allclose(got[name], wanted[name], rtol=1e-9)


def test_the_strongest_intervals(ionturb):
    c = swarm_files.lp(seconds=3000)
    bursts = 200 + 450 * np.arange(12)
    for strength, first in enumerate(bursts, 1):
        c["N_ion"][first : first + 60] += strength * 1e5 * (np.arange(60) % 2)
    ionturb.run(save("in", c))
    table = outputs.lp()
    strongest = outputs.record()["products"]["LP"]["indices"]["RODI"]["strongest"]
    assert len(strongest) == 10
    for interval, first in zip(strongest, bursts[::-1]):
        row = table.RODI[first : first + 60].idxmax()
        assert ms(interval["time"][:-1]) == c["Timestamp"][row]
        assert interval["peak"] == pytest.approx(table.RODI[row], abs=0.006)
        assert interval["qd_lat"] == pytest.approx(table.LatMag_QD[row], abs=1e-5)
        assert 30_000 <= ms(interval["end"][:-1]) - ms(interval["start"][:-1]) <= 40_000
