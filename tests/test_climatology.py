"""Climatologies of 30 short simulated days, against NumPy."""

import json
import signal
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ionturb as package
from support import expected, outputs, standards, swarm_files
from support.servers import Archive, EsaServer, FileServer

DAYS = [str(np.datetime64("2015-01-05") + 12 * n) for n in range(30)]
KP = {day: (np.round((np.arange(8) + n) % 19 / 3, 3), 80 + 4 * n) for n, day in enumerate(DAYS)}
THRESHOLDS = {"RODI": 4000, "ROTEI": 16, "ROTI": 0.03, "Ne": 2e5, "Te": 2000, "TEC": 25}
PLAIN = "--figures", "none", "--threshold", ",".join(f"{k}={v}" for k, v in THRESHOLDS.items())


@pytest.fixture(scope="module")
def days(tmp_path_factory):
    folder = tmp_path_factory.mktemp("days")
    for n, day in enumerate(DAYS):
        start = f"{day}T{n % 3 * 3 + 2:02}:55"  # each crosses from one Kp to the next
        swarm_files.save(folder / day, swarm_files.lp(start, 600, seed=n))
        swarm_files.save(folder / day, swarm_files.tec(start, 600, seed=n))
    return folder


@pytest.fixture(scope="module")
def samples(days):
    found = {quantity: [] for quantity in expected.QUANTITIES}
    for day, (kp, f107) in KP.items():
        computed = package.open(days / day)
        for quantity, parts in found.items():
            part = expected.samples_of(computed, quantity)
            parts.append(part.assign(kp=kp[(part.ut // 3).astype(int)], f107=f107))
    return {quantity: pd.concat(parts, ignore_index=True) for quantity, parts in found.items()}


def assert_bins(samples, condition="v == v", group="all", folder="."):
    grids = ("bins.csv", "qd_lat", "mlt", 0.25), ("bins_geographic.csv", "lat", "lon", 5)
    for name, lat, across, width in grids:
        table = pd.read_csv(Path(folder, name))
        for quantity, every in samples.items():
            chosen = every.assign(lt=(every.ut + every.lon / 15) % 24).query(condition)
            wanted = expected.binned(
                chosen.v, chosen[lat], chosen[across], width, THRESHOLDS[quantity]
            )
            got = table[(table.quantity == quantity) & (table.group == group)].set_index(
                [f"{lat}_low", f"{across}_low"]
            )
            assert len(wanted) > 0
            assert got.index.tolist() == wanted.index.tolist()
            assert got["count"].tolist() == wanted["count"].tolist()
            for column in "median", "p25", "p75":
                np.testing.assert_allclose(got[column], wanted[column], rtol=0.01)
            for column in "mean", "share_above":
                np.testing.assert_allclose(got[column], wanted[column], rtol=1e-6)


def test_thirty_days_equal_numpy(release, days, samples):
    release("climatology", days, *PLAIN[2:], "--out", "out")
    assert_bins(samples, folder="out")
    table = pd.read_csv("out/bins.csv")
    assert ",".join(table).startswith("quantity,qd_lat_low,mlt_low,count,median,mean,p25,p75,")
    assert pd.read_csv("out/days.csv").status.tolist() == ["used"] * 60
    assert len(outputs.digest("out/figures")) == 48 + 18  # no shares are drawn of the empty south
    assert not list(Path("out").glob("2015*"))
    with xr.open_dataset("out/climatology.nc", decode_timedelta=False) as data:
        rodi = table[table.quantity == "RODI"]
        at = {
            "qd_lat": xr.DataArray(rodi.qd_lat_low + 1),
            "mlt": xr.DataArray(rodi.mlt_low + 0.125),
        }
        np.testing.assert_allclose(data.RODI_median[0].sel(at), rodi["median"], rtol=1e-9)
        assert data.RODI_median.count() == len(rodi)
        assert data.RODI_count_geographic.sum() == samples["RODI"].v.count()
    assert standards.cf_errors("out/climatology.nc") == []


@pytest.mark.parametrize(
    ("options", "conditions"),
    [
        (
            ["--month", "11..2", "--local-time", "23..5"],
            {"all": "(month >= 11 or month <= 2) and (lt >= 23 or lt < 5)"},
        ),
        (
            ["--season", "june-solstice", "--kp", "1.3..3.7"],
            {"all": "5 <= month <= 7 and 1.3 < kp < 3.7"},
        ),
        (
            ["--by", "kp", "--f107", "100..160"],
            {
                "Kp<2": "100 <= f107 <= 160 and kp < 2",
                "2<=Kp<4": "100 <= f107 <= 160 and 2 <= kp < 4",
                "Kp>=4": "100 <= f107 <= 160 and kp >= 4",
            },
        ),
        (
            ["--by", "season"],
            {"march-equinox": "2 <= month <= 4", "december-solstice": "month in (11, 12, 1)"},
        ),
    ],
    ids=["month and hour", "season and Kp", "by Kp", "by season"],
)
def test_selections_and_splits(release, days, samples, options, conditions):
    Path("kp.txt").write_text(swarm_files.kp_text(KP))
    release("climatology", days, *PLAIN, *options, "--kp-file", "kp.txt")
    for group, condition in conditions.items():
        assert_bins(samples, condition, group)


def test_the_kp_file_is_downloaded_once_and_its_gaps_are_told(ionturb, days):
    inputs = days / DAYS[0], days / DAYS[1]
    with FileServer(swarm_files.kp_text({DAYS[0]: KP[DAYS[0]]}).encode()) as gfz:
        gfz.faults["kp.txt"] = ["page"]
        options = *PLAIN, "--by", "f107", "--kp-file", f"{gfz.url}/kp.txt"
        for _ in range(2):
            assert (
                "no values for that day"
                in ionturb("climatology", *inputs, *options, status=1).stderr
            )
        assert len(gfz.requests) == 2
    assert pd.read_csv("days.csv").status.tolist() == ["used", "used", "missed", "missed"]


def test_roti_from_10_s_data_is_left_out(ionturb):
    path = swarm_files.save("in", swarm_files.tec("2014-01-01", 900, step_s=10))
    assert "--include-10s" in ionturb("climatology", path, *PLAIN).stderr
    assert set(pd.read_csv("bins.csv").quantity) == {"TEC"}
    assert "other settings" in ionturb.refuses("climatology", path, *PLAIN, "--include-10s")
    ionturb("climatology", path, *PLAIN, "--include-10s", "--force")
    assert set(pd.read_csv("bins.csv").quantity) == {"ROTI", "TEC"}


def test_bins_with_too_few_samples_are_blank(release, days):
    for fewest, blank in (1, False), (100_000, True):
        release("climatology", days / DAYS[0], "--min-count", fewest, "--figure-format", "pdf")
        assert (
            "No data" in outputs.words_of("figures/RODI_median_Global_magnetic_coordinates.pdf")
        ) == blank
        assert "No data" not in outputs.words_of(
            "figures/RODI_count_Global_magnetic_coordinates.pdf"
        )


def tables(folder):
    return [
        Path(folder, name).read_bytes() for name in ("bins.csv", "bins_geographic.csv", "days.csv")
    ]


def test_shards_merge_in_any_order(ionturb, release, days):
    release("climatology", days, *PLAIN, "--out", "whole")
    for n in range(3):
        release("climatology", days, *PLAIN, "--out", n, "--shard", f"{n}/3", "--threads", n + 1)
    for order in "012", "201":
        ionturb("merge", *order, "--out", order, "--figures", "none")
        assert tables(order) == tables("whole")
    assert "only 2 of 3" in release("merge", 1, 0, "--out", "part", "--figures", "none").stderr
    release("merge", 2, "part", "--out", "part", "--figures", "none")
    assert tables("part") == tables("whole")

    assert "20150105A in common" in ionturb.refuses("merge", 0, "whole", "--out", "x")
    release("climatology", days, *PLAIN, "--out", "wide", "--shard", "1/3", "--window", 20)
    assert "window_s" in ionturb.refuses("merge", 0, "wide", "--out", "x")
    assert "another climatology" in ionturb.refuses("merge", 0, "--out", "whole")
    shard = Path("1/climatology.shard")
    shard.write_bytes(shard.read_bytes()[:-1])
    assert "cut short" in ionturb.refuses("merge", 0, 1, "--out", "x")
    assert outputs.digest("x") == {}


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGINT])
def test_a_stopped_run_resumes(release, tmp_path, stop):
    archive = Archive(tmp_path / "server")
    for day in range(10, 20):
        archive.add_day(f"2015-03-{day}")
    with EsaServer(archive) as esa:
        arguments = (
            "climatology",
            "2015-03-10..2015-03-19",
            "A",
            *esa.options,
            *PLAIN,
            "--drop-downloads",
        )
        release(*arguments, "--out", "whole")
        esa.faults["download"] = [None] * 10 + ["stall"] * 10
        heeding = {
            "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
        }  # as at a terminal
        with release.start(*arguments, "--out", "out", **heeding) as process:
            while not Path("out/climatology.shard").exists() and process.poll() is None:
                time.sleep(0.01)
            process.send_signal(stop)
        assert process.returncode == -stop
        assert not Path("out/bins.csv").exists()
        assert "did not finish" in release.refuses("merge", "out", "--out", "x")
        esa.faults.clear()
        assert "resuming" in release(*arguments, "--out", "out").stderr
        assert tables("out") == tables("whole")
        esa.requests.clear()
        release(*arguments, "--out", "out")
        assert esa.requests == []
    assert tables("out") == tables("whole")
    assert json.loads(Path("out/climatology.json").read_text())["days_used"] == 10
