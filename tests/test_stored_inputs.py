"""Day folders as the input of a climatology or a timeline."""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from support import outputs, swarm_files

QUIET = "--figures", "none"


def bins_of(program, *inputs, out="all", name="bins.csv"):
    program("climatology", *inputs, *QUIET, "--out", out)
    return pd.read_csv(f"{out}/{name}")


@pytest.fixture
def two_days():
    return [
        path for day in (17, 18) for path in swarm_files.save_day("in", f"2015-03-{day}", seed=day)
    ]


@pytest.mark.parametrize(
    ("options", "tolerance"),
    [
        ("--format netcdf", 1e-9),
        ("--format cdf", 1e-9),
        ("--format netcdf --columns brief", 2**-13),
        ("--format csv", 1e-4),
        ("--format text", 1e-4),
    ],
)
def test_any_format_gives_the_climatology_of_its_sources(ionturb, two_days, options, tolerance):
    ionturb.run(*two_days, *options.split(), "--out", "days")
    got, wanted = bins_of(ionturb, "days"), bins_of(ionturb, *two_days, out="direct")
    keys = ["quantity", "qd_lat_low", "mlt_low", "count"]
    assert got[keys].equals(wanted[keys])
    assert set(got.quantity) == {"RODI", "ROTEI", "ROTI", "Ne", "Te", "TEC"}
    assert list(got["mean"]) == pytest.approx(list(wanted["mean"]), rel=tolerance)
    if "netcdf" in options:
        assert got["median"].equals(wanted["median"])
    assert json.loads(Path("all/climatology.json").read_text())["simulated"]


def test_a_day_counts_once_beside_its_source_and_its_copy(ionturb, two_days):
    ionturb.run(*two_days, "--format", "csv", "--out", "in")
    shutil.copytree("in/20150318A", "in/copy/20150318A")
    for path in two_days[2:]:
        path.unlink()
    assert bins_of(ionturb, "in").query("quantity == 'Ne'")["count"].sum() == 2 * 240


def test_a_lesser_source_beside_the_results_is_named(ionturb, two_days):
    ionturb.run(two_days[0], "--out", "days")
    swarm_files.save("days", swarm_files.lp(seconds=30), kind="FAST")
    assert two_days[0].name in ionturb("climatology", "days", *QUIET, "--out", "all").stderr


@pytest.mark.parametrize(
    ("made_with", "asked_with", "cause"),
    [
        ("--window 20", "", "window_s: 20"),
        ("", "--min-elevation 30", "min_elevation_deg"),
        ("--reject-steps", "", "lone_steps"),
        ("--format none", "", "--format netcdf"),
        ("--columns Ne,Te", "", "lacks the column"),
        ("--format netcdf --columns brief", "--of Ne_rms", "lacks the column Ne_rms"),
    ],
)
def test_results_that_do_not_answer_the_question_are_refused(
    ionturb, day_files, made_with, asked_with, cause
):
    ionturb.run(*day_files, *made_with.split(), "--out", "days")
    done = ionturb("climatology", "days", *QUIET, *asked_with.split(), "--out", "all", status=1)
    assert cause in done.stderr
    assert not Path("all/bins.csv").exists()


def test_a_changed_table_is_refused(ionturb, day_files):
    ionturb.run(*day_files, "--out", "days")
    (table,) = Path("days").rglob("*PRN17*")
    table.write_text(table.read_text().replace("\t25.", "\t35.", 1))
    assert table.name in ionturb("climatology", "days", *QUIET, "--out", "all", status=1).stderr


def test_more_is_worked_out_from_a_whole_track(ionturb, day_files):
    ionturb.run(*day_files, "--format", "cdf", "--out", "days")
    wanted = bins_of(ionturb, *day_files, "--of", "Ne_rms", out="direct")
    assert len(wanted)
    assert bins_of(ionturb, "days", "--of", "Ne_rms").equals(wanted)


def test_a_days_warnings_reach_the_climatology(ionturb):
    rows = swarm_files.vires_rows(swarm_files.without(swarm_files.lp(), "Flags_N_ion"))
    Path("export.csv").write_text(swarm_files.csv_text(rows))
    ionturb.run("export.csv", "--out", "days")
    bins_of(ionturb, "days")
    assert "lacks flags" in Path("all/climatology.json").read_text()


def test_a_timeline_from_day_folders(release, two_days):
    release.run(*two_days, "--format", "netcdf", "--out", "days")
    release.run(*two_days, "--format", "netcdf", "--columns", "brief", "--out", "brief")
    release("timeline", "in", "-o", "direct.png")
    release("timeline", "days", "-o", "stored.png")
    release("timeline", "brief", "-o", "brief.pdf")
    assert Path("stored.png").read_bytes() == Path("direct.png").read_bytes()
    assert "ROTI" in outputs.words_of("brief.pdf")


def test_results_are_no_input_of_a_run(ionturb, day_files):
    ionturb.run(*day_files, "--format", "csv", "--out", "days")
    ionturb.refuses("run", "days", "--out", "again")
