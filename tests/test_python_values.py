"""Times, durations, paths and lists, in the forms that Python users have them."""

import datetime
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ionturb
from ionturb import _progress, _times
from ionturb._library import OPTIONS
from ionturb._spelling import spell
from support import outputs, swarm_files
from support.command import ROOT
from support.servers import Archive, EsaServer

NOON_US = 1_426_593_600_000_000  # date -u -d 2015-03-17T12:00 +%s
OSLO = datetime.timezone(datetime.timedelta(hours=1))


def test_byte_strings_from_hapiclient_do_not_crash_the_interpreter():
    program = """if True:
        import ionturb, numpy as np
        time = np.datetime64("2015-03-17T12:00:00.000") + np.arange(20000) * 500
        as_hapi_has_it = np.char.add(time.astype("U23"), "Z").astype("S24")
        print(ionturb.rate(as_hapi_has_it, np.arange(20000))[:-1].mean())"""
    env = os.environ | {"PYTHONPATH": str(ROOT / "python")}
    assert subprocess.check_output([sys.executable, "-Werror", "-c", program], env=env) == b"2.0\n"


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    "noon",
    [
        "2015-03-17T12:00:00.25",
        "2015-03-17 12:00:00.250Z",
        "2015-03-17T12:00:00.2499999999Z",
        b"2015-03-17T13:30:00.25+01:30",
        "2015-03-16T23:00:00.25-1300",
        "20150317T120000.25",
        b"2015-076T12:00:00.25Z",
        datetime.datetime(2015, 3, 17, 12, 0, 0, 250000),
        datetime.datetime(2015, 3, 17, 13, 0, 0, 250000, OSLO),
        pd.Timestamp("2015-03-17T08:00:00.25", tz="America/New_York"),
        np.datetime64("2015-03-17T12:00:00.249999600"),
        1_426_593_600.25,
    ],
    ids=repr,
)
def test_every_form_of_a_time(noon):
    for form in noon, [noon], np.array([noon]), pd.Series([noon]):
        assert _times.dated_unix_us(form).item() == NOON_US + 250_000


def test_missing_times():
    for times in (
        [None, "2015-03-17T12"],
        ["NaT", "2015-03-17T12:00"],
        [pd.NaT, pd.Timestamp("2015-03-17T12")],
        [np.nan, NOON_US / 1e6],
        pd.to_datetime([None, "2015-03-17T12:00Z"], utc=True),
        np.ma.array(np.array(["2000", "2015-03-17T12"], "M8[s]"), mask=[1, 0]),
    ):
        assert _times.dated_unix_us(times).tolist() == [_times.MISSING, NOON_US]


@pytest.mark.parametrize(
    "time",
    ["noon", "now", "2015-02-30T00:00:00", "2015-366", "2016-12-31T23:59:60Z", [object()], 1.4e18],
    ids=lambda time: str(time)[:8],
)
def test_what_is_no_time_is_refused(time):
    with pytest.raises(ionturb.UsageError, match=r"is no|too large"):
        ionturb.magnetic(time, 60, 0, 6800)


@pytest.mark.parametrize("time", [2015.2, 2015, 57098.5, 2457099.0, 20150317, [NOON_US / 1e6, 76]])
def test_years_and_day_counts_are_not_taken_for_1970(time):
    with pytest.raises(ionturb.UsageError, match="around 1970"):
        ionturb.magnetic(time, 60, 0, 6800)


def test_durations_serve_as_steps_but_not_as_dates():
    elapsed = pd.to_timedelta(np.arange(4) / 2, unit="s")
    np.testing.assert_array_equal(ionturb.rate(elapsed, range(4)), [2, 2, 2, np.nan])
    with pytest.raises(ionturb.UsageError, match="durations"):
        ionturb.magnetic(elapsed, 60, 0, 6800)


def test_times_with_a_zone_are_converted_whole(monkeypatch):
    """One by one, a day of them takes seconds."""
    monkeypatch.delattr(_times, "_one_by_one")
    index = pd.date_range("2015-03-17T13:00", periods=3, freq="500ms", tz="Europe/Oslo")
    for times in index, index.array, pd.Series(index), xr.DataArray(index):
        assert (_times.unix_us(times) - NOON_US).tolist() == [0, 500_000, 1_000_000]


def test_a_tilde_is_the_home_folder(day_files, tmp_path, monkeypatch):
    Path("elsewhere").mkdir()
    monkeypatch.chdir("elsewhere")
    ionturb.run("~/in", out="~/results", figures="none")
    assert (tmp_path / "results/20150317A/run.json").is_file()
    assert ionturb.open(Path("~/in")).name == "20150317A"
    assert os.listdir() == []


def test_options_in_python_s_own_types(day_files):
    for window in pd.Timedelta("20s"), datetime.timedelta(seconds=20), np.timedelta64(20, "s"):
        settings = ionturb.open(day_files[0], window=window).provenance["settings"]
        assert settings["window_s"] == 20
        noise = np.random.default_rng(1).normal(size=99)
        np.testing.assert_array_equal(
            ionturb.index(range(99), noise, window), ionturb.index(range(99), noise, 20)
        )
    for flags in np.array([10, 20]), range(10, 21, 10), pd.Series([10, 20]):
        assert ionturb.open(day_files[0], te_flags=flags).provenance["settings"]["te_flags"] == [
            10,
            20,
        ]
    assert spell([pd.Timedelta("1s"), 40], OPTIONS["lags"].placeholder) == "1.0..40"
    with pytest.raises(ionturb.UsageError, match="shell_height: takes no duration"):
        ionturb.open(day_files, shell_height=pd.Timedelta("400s"))
    with pytest.raises(ionturb.UsageError, match="window must be seconds or a timedelta"):
        ionturb.index(range(9), range(9), window=[10])
    with pytest.raises(ionturb.UsageError, match="path of a file or folder, not float"):
        ionturb.open([1.5])


def test_pairs_and_clock_times_are_what_the_command_takes(day_files):
    common = {"figures": "summary", "format": "none"}
    ionturb.run(day_files[:1], out="a", range="RODI=2..5", from_="00:01", to="00:02", **common)
    start, end = datetime.time(0, 1), pd.Timestamp("2015-03-17T01:02", tz=OSLO)
    ionturb.run(day_files[:1], out="b", range={"RODI": (2, 5)}, from_=start, to=end, **common)
    assert outputs.digest("a/20150317A/Output") == outputs.digest("b/20150317A/Output")


def test_dates_and_lists_as_inputs(tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day()
    with EsaServer(archive) as esa:
        ionturb.run([datetime.date(2015, 3, 17)], ["A"], server=esa.url, figures="none")
        late_in_utc = pd.Timestamp("2015-03-18T00:30", tz=OSLO)
        assert ionturb.load(late_in_utc, "A", server=esa.url).name == "20150317A"
    assert outputs.record()["day"] == "2015-03-17"


def test_warnings_point_at_the_caller():
    with pytest.warns(ionturb.IonturbWarning) as caught:
        ionturb.magnetic("2032-01-01", 60, 0, 6800)
        ionturb.open(swarm_files.save("in", swarm_files.tec(seconds=600, step_s=10)))
    assert len(caught) >= 2
    assert {warning.filename for warning in caught} == {__file__}


def test_progress(capsys, monkeypatch):
    for day in "2015-03-17", "2015-03-18":
        swarm_files.save("in", swarm_files.lp(day, seconds=20))
    counts = []
    options = {"figures": "none", "force": True}
    ionturb.run("in", progress=lambda *count: counts.append(count), **options)
    assert counts[-2:] == [(1, 2), (2, 2)]

    monkeypatch.setattr(_progress, "QUIET_AT_FIRST_S", 0)
    monkeypatch.delitem(sys.modules, "ipykernel", raising=False)
    ionturb.run("in", **options)
    assert capsys.readouterr().err == ""  # a log file gets no bar
    monkeypatch.setitem(sys.modules, "ipykernel", None)
    ionturb.run("in", **options)
    assert "[##########..........] 1 of 2 days" in capsys.readouterr().err
    ionturb.run("in", progress=False, **options)
    assert capsys.readouterr().err == ""
