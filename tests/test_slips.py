"""Slips of the hand get what was meant, or a suggestion, before any work is done."""

from pathlib import Path

import numpy as np
import pytest

from support.servers import Archive, EsaServer
from support.swarm_files import lp

TODAY = np.datetime64("now").astype("M8[D]")  # in UT


@pytest.fixture
def esa(tmp_path):
    with EsaServer(Archive(tmp_path / "server")) as server:
        yield server


def test_the_satellite_as_an_option(ionturb, esa):
    esa.archive.add(lp(), satellite="B")
    ionturb("fetch", "2015-03-17", "--satellite", "B", *esa.options)
    ionturb("2015-03-17", "--satellite", "b", "--offline", "--figures", "none")
    assert Path("20150317B/run.json").exists()


def test_today_and_yesterday(ionturb, esa):
    for day in TODAY - 1, TODAY:
        esa.archive.add(lp(str(day), 10), kind="FAST")
    ionturb.run("yesterday", "A", "--fast", *esa.options)
    assert [p.name for p in Path().glob("2*")] == [f"{TODAY - 1}A".replace("-", "")]
    for days in "yesterday..Today", f"{TODAY - 1}..{TODAY + 9}", "today,yesterday":
        assert "2 of 2" in ionturb("fetch", days, "A", "--fast", *esa.options).stderr


def test_a_tilde_is_the_home_folder(ionturb, day_files, tmp_path):
    Path("elsewhere").mkdir()
    ionturb.run("~/in", "--out=~/results", cwd="elsewhere")
    assert Path("results/20150317A/run.json").exists()
    assert list(Path("elsewhere").iterdir()) == []
    assert ionturb("cache", "--cache", "~").stdout.startswith(f"{tmp_path}\n")


def test_formats_add_up(ionturb, day_files):
    ionturb.run("in", "--format", "csv", "--format", "cdf")
    assert {p.suffix for p in Path("20150317A/Output/data/LP").iterdir()} == {".csv", ".cdf"}


def test_a_mistyped_date_gets_a_suggestion(release):
    spellings = {
        "2015-03-17": "17/03/2015 17.03.2015 03/17/2015 2015-17-03 2015.03.17 2015_03_17 15-03-17"
        " 150317 17032015 2015-076 2015076 2015-O3-17 17Mar2015 Mar-17-2015 2015\u201303\u201317"
        " 2015-03-17T04:05 2015-03-01..17/03/2015",
        "2015-02-28": "2015-02-30",
        "2015-03": "03/2015 2015.03",
        "2015-03-16..2015-03-19": "2015-03-16-2015-03-19 2015-03-16:2015-03-19"
        " 2015-03-16...2015-03-19",
        "2014..2016": "2014-2016",
        "yesterday": "yesteday",
    }
    for meant, typed in spellings.items():
        for word in typed.split():
            message = release.refuses("run", word, "A", "--offline", status=2)
            assert f"not a date; did you mean {meant}?" in message


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("2099-01-01 A --offline", "in the future"),
        ("tomorrow A --offline", "in the future"),
        ("2015-33-33 A --offline", "not a date; write 2015-03-17"),
        ("in --te-flags 20 10", "stray word '10'"),
        ("in --format csv netcdf", "stray word 'netcdf'"),
        ("in --window 10 0.5", "stray word '0.5'"),
        ("in A", "--satellite A"),
        ("2015-03-17 A --te-flags 20 10 --offline", "10: not a date"),
        ("in --format netcfd", "did you mean netcdf?"),
        ("in --widnow 20", "unknown option --widnow; did you mean --window?"),
        ("in --min_elevation 20", "did you mean --min-elevation?"),
        ("in --thread 2", "did you mean --threads?"),
        ("in --drop", "did you mean --drop-downloads?"),
        ("in --frobnicate", "see ionturb --help"),
        ("in -window 20", "two dashes, as in --window"),
        ("in --source veres", "did you mean vires?"),
    ],
)
def test_a_slip_stops_the_run_before_any_work(release, day_files, words, cause):
    assert cause in release.refuses("run", *words.split(), status=2)
    assert [p.name for p in Path().iterdir()] == ["in"]
