"""Any columns and events on any grid, against pandas. All data is simulated, but for one test."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from PIL import Image

import ionturb as package
from support import driver_files, expected, outputs, planted, standards, swarm_files
from support.command import ROOT
from support.servers import Archive, EsaServer
from test_report import assert_nothing_is_broken, browser, cells  # noqa: F401

DAYS = "2015-01-31", "2015-02-01", "2015-06-20", "2015-12-31", "2016-02-29", "2016-12-31"
PLAIN = "--figures", "none", "--out", "out"
FIRST_EDGES = {"qd_lat": -90, "lat": -90, "lon": -180, "mlt": 0, "lt": 0, "month": 1, "doy": 1}


@pytest.fixture(scope="module")
def days(tmp_path_factory):
    folder = tmp_path_factory.mktemp("days")
    for n, day in enumerate(DAYS):
        start = f"{day}T{3 * n + 1:02}:50"  # each crosses from one hour to the next
        swarm_files.save(folder / day, swarm_files.lp(start, 1200, seed=n))
        swarm_files.save(folder / day, swarm_files.tec(start, 1200, seed=n))
    return folder


@pytest.fixture(scope="module")
def samples(days):
    parts = []
    for day in map(pd.Timestamp, DAYS):
        computed = package.open(days / f"{day:%F}")
        for quantity in "RODI", "ROTI":
            part = expected.samples_of(computed, quantity).dropna()
            parts.append(part.assign(quantity=quantity, date=day, doy=day.day_of_year))
    found = pd.concat(parts, ignore_index=True)
    return found.assign(lt=(found.ut + found.lon / 15) % 24)


def lower_edges(samples, axis, step):
    if axis == "date":
        return samples.date.dt.floor(f"{step}D").dt.strftime("%Y-%m-%d")
    return (FIRST_EDGES[axis] + (samples[axis] - FIRST_EDGES[axis]) // step * step).round(6)


def assert_grid(samples, steps, folder="out"):
    table = pd.read_csv(f"{folder}/bins_{'_'.join(steps)}.csv")
    keys = [samples.quantity, *(lower_edges(samples, *axis) for axis in steps.items())]
    wanted = samples.v.groupby(keys).agg(["count", "median", "mean"])
    assert len(wanted) > 2
    assert table.iloc[:, :3].values.tolist() == [list(key) for key in wanted.index]
    assert table["count"].tolist() == wanted["count"].tolist()
    np.testing.assert_allclose(table["median"], wanted["median"], rtol=0.008)
    np.testing.assert_allclose(table["mean"], wanted["mean"], rtol=1e-8)


GRIDS = {
    "lon:30,month": {"lon": 30, "month": 1},
    "qd-lat:5,date:7": {"qd_lat": 5, "date": 7},
    "doy:10,lt": {"doy": 10, "lt": 1},
    "mlt:0.7,lat:7": {"mlt": 0.7, "lat": 7},
}
CHOICES = "--of", "rodi,ROTI", *(f"--grid={grid}" for grid in GRIDS), "--figures", "none"


def test_each_kind_of_axis_equals_pandas_and_shards_merge_to_the_same_bytes(
    ionturb, release, days, samples
):
    release("climatology", days, *CHOICES, "--out", "out")
    for steps in GRIDS.values():
        assert_grid(samples, steps)
    header = Path("out/bins_lon_month.csv").read_text().split("\n")[0]
    assert header == "quantity,lon_low,month,count,median,mean,p25,p75,share_above,threshold,group"
    with xr.open_dataset("out/climatology_qd_lat_date.nc") as data:
        weeks = data.RODI_count.sum(["group", "qd_lat"]).to_series()
    rodi = samples.query("quantity == 'RODI'")
    assert weeks[weeks > 0].to_dict() == rodi.groupby(rodi.date.dt.floor("7D")).size().to_dict()
    with xr.open_dataset("out/climatology_lon_month.nc") as data:
        counts = data.RODI_count.sum("group").to_series().reorder_levels(["lon", "month"])
    by_middle = rodi.groupby([rodi.lon // 30 * 30 + 15, rodi.month]).size()
    assert counts[counts > 0].to_dict() == by_middle.to_dict()

    for n in range(2):
        release("climatology", days, *CHOICES, "--out", n, "--shard", f"{n}/2")
    ionturb("merge", 1, 0, "--figures", "none", "--out", "merged")
    assert outputs.digest("merged") == outputs.digest("out")
    release("climatology", days / DAYS[0], *CHOICES[:3], *PLAIN[:3], "other")
    assert "(grids)" in release.refuses("merge", 1, "other", "--out", "x")


@pytest.mark.thorough
def test_the_netcdf_file_of_each_grid_follows_cf(release, days):
    release("climatology", days, *CHOICES, "--of", "ROD", "--out", "out")
    for steps in GRIDS.values():
        assert standards.cf_errors(f"out/climatology_{'_'.join(steps)}.nc") == []


def drivers_at(hour):
    """Each has values on the very ends of the ranges below. Bz has a gap."""
    values = {"Dst": -50 - hour % 3 * 10, "AE": 100 * (hour % 5), "By": hour % 4 / 10 - 0.2}
    return values if hour == 8 else values | {"Bz": hour % 7 - 3.0}


@pytest.mark.parametrize(
    ("options", "condition"),
    [
        ("--lat -60..70 --abs-qd-lat 20..65", "-60 <= lat <= 70 and 20 <= abs(qd_lat) <= 65"),
        ("--qd-lat ..10 --dst ..-60", "qd_lat <= 10 and Dst <= -60"),
        ("--ae 100.. --imf-by -0.1..0", "AE >= 100 and -0.11 < By <= 0"),
        ("--imf-bz -2..1", "-2 <= Bz <= 1"),
    ],
)
def test_selections_by_latitude_and_drivers(release, days, samples, options, condition):
    Path("omni.dat").write_text("".join(driver_files.omni_days(d, 1, drivers_at) for d in DAYS))
    drivers = pd.DataFrame(map(drivers_at, range(24)))
    chosen = samples.assign(hour=samples.ut.astype(int)).join(drivers, "hour").query(condition)
    assert 0 < len(chosen) < len(samples)
    release("climatology", days, *CHOICES[:3], *options.split(), "--omni-file", "omni.dat", *PLAIN)
    assert_grid(chosen, GRIDS["lon:30,month"])
    notices = json.loads(Path("out/climatology.json").read_text())["notices"]
    assert ("hours without a value of IMF Bz were left out" in notices) == ("bz" in options)


@pytest.mark.thorough
def test_a_split_by_the_sign_of_bz(release, days, samples):
    Path("omni.dat").write_text("".join(driver_files.omni_days(d, 1, drivers_at) for d in DAYS))
    release("climatology", days, "--by", "imf-bz", "--omni-file", "omni.dat", *PLAIN)
    rodi = samples.query("quantity == 'RODI'")
    bz = rodi.ut.astype(int).map(lambda hour: drivers_at(hour).get("Bz", np.nan))
    counts = pd.read_csv("out/bins.csv").query("quantity == 'RODI'").groupby("group")["count"].sum()
    assert counts.to_dict() == {"Bz<0": (bz < 0).sum(), "Bz>=0": (bz >= 0).sum()}


def test_the_hour_of_the_bastille_day_storm_in_the_real_omni_file(release, shared):
    swarm_files.save("in", swarm_files.lp("2000-07-15T21:59", 120))
    (omni,) = shared.glob("data/drivers/omni2_2000*")
    release("climatology", "in", "--dst", "-289..-289", "--omni-file", omni, *PLAIN)
    assert pd.read_csv("out/bins.csv").query("quantity == 'Ne'")["count"].sum() == 120


@pytest.mark.thorough
def test_further_columns(ionturb, release, days):
    path = next((days / DAYS[0]).glob("*EFI*"))
    ionturb("climatology", path, "--of", "gamma2,N_ROD", "--grid", "month,lt:24", *PLAIN)
    release.run(path, "--with", "scaling")
    table, bins = outputs.lp("20150131A"), pd.read_csv("out/bins_month_lt.csv", index_col=0)
    assert bins["count"].to_dict() == table[["gamma2", "N_ROD"]].count().to_dict()
    assert bins["mean"]["gamma2"] == pytest.approx(table.gamma2.mean(), abs=1e-4)
    assert bins["median"]["N_ROD"] == 21
    assert bins[["share_above", "threshold"]].isna().all(axis=None)


def test_the_manuals_occurrence_of_bubbles(ionturb, tmp_path):
    (options,) = re.findall(r"ABC (--of bubble .*)", (ROOT / "docs/climatology.md").read_text())
    options = options.split()
    archive = Archive(tmp_path / "server")
    bubble, quiet = planted.boxes((-10, 10, 0.4), level=1e6), planted.boxes(level=1e6)
    for day, density, local_time_h in (
        ("03-30", bubble, 21),
        ("03-31", quiet, 21),
        ("04-01", quiet, 21),
        ("04-02", bubble, 17),
    ):
        archive.add(planted.equatorial_pass(f"2015-{day}T22:00", density, local_time_h, half_s=200))
        archive.add(swarm_files.tec(f"2015-{day}T22:00", 30))
    with EsaServer(archive) as esa:
        ionturb("climatology", "2015-03-30..2015-04-02", "A", *esa.options, *options)
        assert "TEC" not in str(esa.requests)
    # The window of 10 s feels each wall from 5 s away, so the bubble has 61 samples of 2 Hz.
    bins = pd.read_csv("bubbles/bins_lon_month.csv")
    assert Path("bubbles/figures/bubble_occurrence_lon_month.png").exists()
    assert bins[["lon_low", "month", "count", "median"]].values.tolist() == [
        [-30, 3, 1600, 0],
        [-30, 4, 800, 0],
    ]
    assert bins.share_above.tolist() == bins["mean"].tolist() == [61 / 1600, 0]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--of RODI,nonsense", "no nonsense"),
        ("--grid lon", "two of qd-lat"),
        ("--grid lon,lon:3", "different axes"),
        ("--grid lon:0,month", "step from 0.25 to 360"),
        ("--grid lon,month:1.5", "whole step"),
        ("--grid lon,month --grid lon:10,month", "once"),
        ("--grid lon:0.25,lat:0.125", "limit of 2,000,000"),
        ("--of RODI --threshold Ne=1", "add it to --of"),
    ],
)
def test_what_cannot_be_counted_is_refused(release, days, options, words):
    assert words in release.refuses("climatology", days / DAYS[0], *options.split(), status=2)


def test_the_figures_of_a_grid(release, days):
    options = "--of", "RODI", "--grid", "lon:30,month", "--threshold", "RODI=4000"
    release("climatology", days, *options, "--abs-qd-lat", "0..80", "--figure-format", "pdf")
    words = outputs.words_of("figures/RODI_share_lon_month.pdf")
    for wanted in (
        "share above 4000",
        "30° of longitude by month",
        "|QD latitude| 0\u201380°",
        "Dec",
    ):
        assert wanted in words
    assert len(outputs.digest("figures")) == 12  # the passes leave the southern dials empty


def test_a_full_dial_has_no_labels_on_its_bins(release):
    """Passes over the magnetic pole at every hour leave no room between them."""
    columns = [
        planted.polar_pass(f"2015-03-17T{hour:02}:30", planted.boxes(), half_s=300, step_ms=1000)
        for hour in range(24)
    ]
    options = "--of", "Ne", "--min-count", 1, "--figure-format", "pdf"
    for folder, passes in ("one", columns[:1]), ("all", columns):
        path = swarm_files.save(f"in-{folder}", swarm_files.joined(*passes))
        release("climatology", path, *options, "--out", folder)
        words = outputs.words_of(f"{folder}/figures/Ne_median_North_Pole_magnetic_polar_plot.pdf")
        assert ("70°" in words, "circles at" in words) == (folder == "one", folder == "all")


@pytest.mark.thorough
def test_the_page(release, browser, samples, days):  # noqa: F811
    odd = Path("<img src=x onerror=alert(1)>")
    broken = swarm_files.save(odd, swarm_files.lp(), zipped=True)
    content = bytearray(broken.read_bytes())
    content[len(content) // 2] ^= 1
    broken.write_bytes(content)
    options = "--of", "RODI", "--grid", "lon:30,month", "--threshold", "RODI=4000", "--out", "out"
    release("climatology", days, odd, *options, status=1)
    browser.get(Path("out/climatology.html").resolve().as_uri())
    browser.execute_script("for (const i of document.images) i.loading = 'eager'")
    assert_nothing_is_broken(browser)
    rodi = samples.query("quantity == 'RODI'").v
    row = ["RODI", f"{len(rodi):,}", f"{rodi.mean():.0f}", "4000", "cm\u22123 s\u22121"]
    assert cells(browser, "summary") == [[*row, f"{100 * (rodi > 4000).mean():.2f}"]]
    assert str(odd) in cells(browser, "lacking")[0][3]
    assert len(browser.find_elements("tag name", "img")) == 12
    assert "unfinished" in browser.find_element("class name", "notices").text


@pytest.mark.thorough
def test_a_png_has_each_bin_in_its_place_and_no_seams(release):
    """A ring of one density between 60 and 70 degrees of QD latitude, from passes at all hours."""
    passes = [
        planted.polar_pass(str(start), planted.boxes(), half_s=480, step_ms=2000)
        for start in np.datetime64("2015-03-17T00:10") + np.arange(0, 1420, 20)
    ]
    joined = swarm_files.joined(*passes)
    for day, later_s in enumerate((0, 600, 1200)):
        shift_ms = 1000 * (86_400 * day + later_s)
        swarm_files.save("in", joined | {"Timestamp": joined["Timestamp"] + shift_ms})
    release("climatology", "in", "--of", "Ne", "--qd-lat", "60..70", "--min-count", 1)
    assert len(pd.read_csv("bins.csv")) == 5 * 96
    with Image.open("figures/Ne_median_North_Pole_magnetic_polar_plot.png") as figure:
        rgb = np.asarray(figure.convert("RGB"))[: 3 * 600].astype(int)  # above the colour bar
    y, x = np.indices(rgb.shape[:2]) + 0.5
    rim = 3 * (260 - 1.7 * 13)
    lat_deg = 90 - 50 * np.hypot(x - 3 * 300, y - 3 * (78 + 260)) / rim
    coloured = np.ptp(rgb, axis=2) > 0
    assert 59.99 < lat_deg[coloured].min() < lat_deg[coloured].max() < 70.02
    off_spokes = abs(np.degrees(np.arctan2(y - 3 * (78 + 260), x - 3 * 300)) % 45 - 22.5) < 22
    assert coloured[(lat_deg > 60.2) & (lat_deg < 69.8) & off_spokes].all()


def test_a_products_own_quantities_come_with_its_data_and_merge_with_other_shards(release):
    swarm_files.save("in/a", swarm_files.lp())
    swarm_files.save("in/c", swarm_files.lp(), satellite="C")
    slow = swarm_files.rows(swarm_files.lp(seed=5), slice(None, None, 2))
    name = "SW_OPER_EFICLPI_1B_20150317T000000_20150317T235959_0701_MDR_EFILPI.cdf"
    swarm_files.write_cdf(f"in/c/{name}", slow)
    for inputs, folder in ("in/a", "a"), ("in/c", "c"), ("in", "whole"):
        release("climatology", inputs, *PLAIN[:3], folder)
    release("merge", "a", "c", *PLAIN)
    assert outputs.digest("out") == outputs.digest("whole")
    counts = pd.read_csv("out/bins.csv").groupby("quantity")["count"].sum()
    assert (counts["Ne"], counts["Ne_LPI"]) == (480, 120)
    with xr.open_dataset("a/climatology.nc", decode_timedelta=False) as data:
        assert not [name for name in data if "LPI" in name]
