"""What a run says about its days as a whole: totals, the index page and the panels."""

import shutil
from pathlib import Path

import pytest

from support import driver_files, outputs, swarm_files
from support.servers import Archive, EsaServer
from support.swarm_files import lp, save

VARIABLES = "time=Timestamp,lat=Latitude,lon=Longitude,radius=Radius,Ne=N_ion"


def two_days():
    return [save("in", lp(day, 20)) for day in ("2015-03-17", "2015-03-18")]


def test_a_run_of_one_day_brings_the_index_page_up_to_date(release):
    days = two_days()
    release.run(days[0])
    assert not Path("index.html").exists()
    release.run(*days)
    shutil.rmtree("20150318A")
    release.run(days[0], "--window", 4)
    later = save("in", lp("2015-03-19", 20))
    release.run(later)
    release.run(days[0], later, "--window", 4, "--out", "fresh")
    release.run(later, "--out", "fresh")
    assert "20150319A" in Path("index.html").read_text()
    assert Path("index.html").read_text() == Path("fresh/index.html").read_text()


def test_a_panel_is_drawn_again_when_one_of_its_days_changes(release):
    days, panel = two_days(), "Panel_Swarm_A_2015_03_17_to_2015_03_18_North_Pole.pdf"
    release.run(*days)
    release("panel", "20150317A", "20150318A", "-o", panel)
    assert "window 4 s" not in outputs.words_of(panel)
    release.run(days[1], "--window", 4)
    assert "window 4 s" in outputs.words_of(panel)
    assert "Panel" not in release.run(days[1], "--window", 4)


def test_days_that_failed_are_told_from_days_without_data(ionturb, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day("2015-03-17")
    archive.add_day("2015-03-19")[1].write_bytes(b"PK damaged")
    with EsaServer(archive) as esa:
        messages = ionturb.run(
            "2015-03-17..2015-03-19", "A", *esa.options, "--retries", 0, status=1
        )
    assert "1 of 3 satellite-days done, 1 failed, 1 without data" in messages
    page = Path("index.html").read_text()
    assert "<td>20150318A</td><td>no data</td>" in page
    assert "<td>20150319A</td><td>failed</td>" in page


def test_a_day_whose_file_cannot_be_read_counts_as_failed(release):
    save("in", swarm_files.tec("2015-03-18", 20))
    two_days()[1].write_bytes(b"damaged")
    assert "1 of 2 satellite-days done, 1 failed" in release.run("in", status=1)


def test_a_product_is_not_called_absent_when_an_input_could_not_be_read(release):
    Path("tec.csv").write_bytes(b"\0" * 100)
    release.run(save("in", lp(seconds=20)), "tec.csv", status=1)
    assert "could not be read" in outputs.record()["absent"]["TEC"]


def test_a_resumed_run_does_not_download_finished_days_again(release, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day("2015-03-17"), archive.add_day("2015-03-18")
    with EsaServer(archive) as esa:

        def downloads(*more):
            esa.requests.clear()
            release.run("2015-03-17..2015-03-18", "A", *esa.options, "--drop-downloads", *more)
            return len(esa.asked("download"))

        assert downloads() == 4
        assert downloads() == 0
        next(Path("20150318A").rglob("*PRN03*")).unlink()
        assert downloads() == 2
        assert downloads("--window", 20) == 4
        assert downloads("--window", 20, "--force") == 4
    assert len(outputs.tec("20150318A")) == len(swarm_files.tec()["PRN"])


def test_a_list_of_events_is_made_again_when_its_drivers_change(release):
    day = save("in", lp(seconds=20))
    Path("omni.dat").write_text(driver_files.omni_text({"2015-03-17T00": {"Dst": -20}}))

    def skips(kp, *drivers):
        Path("kp.txt").write_text(swarm_files.kp_text({"2015-03-17": ([kp] * 8, 100)}))
        return "skipped" in release.run(day, "--with", "events", *drivers)

    drivers = "--drivers", "--kp-file", "kp.txt", "--omni-file", "omni.dat", "--offline"
    assert [skips(2), skips(2)] == [False, True]
    assert [skips(2, *drivers), skips(2, *drivers), skips(3, *drivers)] == [False, True, False]
    assert not skips(3)
    assert Path("20150317A/Output/events.csv").exists()
    release.run(day)
    assert not Path("20150317A/Output/events.csv").exists()


@pytest.mark.thorough
def test_a_range_gets_a_timeline_which_is_not_shown_once_it_is_out_of_date(release):
    days = [save("in", swarm_files.tec(day, prns=(3,))) for day in ("2015-03-17", "2015-03-18")]
    timeline = "Timeline_Swarm_A_2015_03_17_to_2015_03_18.png"
    release("run", *days, "--figures", "summary")
    page = Path("index.html").read_text()
    assert page.index(f'src="{timeline}"') < page.index('src="Panel_')
    assert f"{timeline} is out of date" in release.run(*days, "--window", 4)
    assert timeline not in Path("index.html").read_text()


def test_days_of_a_freely_named_satellite_are_skipped_listed_and_drawn(release):
    for day in "2015-03-17", "2015-03-18":
        rows = [row[1:] for row in swarm_files.vires_rows(lp(day, 20))]
        Path(f"{day}.csv").write_text(swarm_files.csv_text(rows))
    arguments = *Path().glob("*.csv"), "--satellite", "CUBE-7", "--vars", VARIABLES
    release.run(*arguments)
    assert "2 skipped" in release.run(*arguments)
    assert "20150318_CUBE-7/report.html" in Path("index.html").read_text()
    panel = "Panel_CUBE-7_2015_03_17_to_2015_03_18_North_Pole.pdf"
    release("panel", "20150317_CUBE-7", "20150318_CUBE-7", "-o", panel)
    assert "version" not in outputs.words_of(panel)
    assert panel in release.run(*arguments[:-1], VARIABLES + ",Te=T_elec")
