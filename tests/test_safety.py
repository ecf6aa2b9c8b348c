"""ionturb removes and overwrites only what it made, and believes no damaged state."""

import shutil
from pathlib import Path

import pandas as pd
import pytest

from support import outputs, swarm_files
from support.servers import Archive, EsaServer

NO_FIGURES = "--figures", "none"
DAY = Path("20150317A")


@pytest.fixture
def precious():
    """A folder of the user's, and a check that it is as it was."""
    folder = Path("precious").absolute()
    (folder / "below").mkdir(parents=True)
    (folder / "thesis.txt").write_text("mine")
    (folder / "below" / "data.txt").write_text("mine too")
    before = outputs.digest(folder)
    yield folder
    assert outputs.digest(folder) == before


@pytest.mark.parametrize("command", ["run", "climatology"])
def test_drop_downloads_spares_the_users_inputs(release, command):
    for folder, day in ("in", "2015-03-17"), ("cache/ionturb/format-1/esa/mine", "2015-03-18"):
        swarm_files.save_day(folder, day, seconds=20, zipped=True)
    before = outputs.digest("in"), outputs.digest("cache")
    release(command, "in", "cache", "--drop-downloads", "--out", "out", *NO_FIGURES)
    assert (outputs.digest("in"), outputs.digest("cache")) == before


@pytest.mark.parametrize("command", ["run", "climatology"])
def test_drop_downloads_removes_just_the_downloads_that_were_used(release, tmp_path, command):
    archive = Archive(tmp_path / "server")
    archive.add_day("2015-03-17")
    unused = archive.add_day("2015-03-20")
    with EsaServer(archive) as esa:
        release("fetch", "20150320A", *esa.options)
        release(command, "20150317A", *esa.options, "--drop-downloads", *NO_FIGURES)
    assert {p.name for p in Path("cache").rglob("*.ZIP")} == {p.name for p in unused}


def damaged_zip(folder, day="2015-03-17"):
    """Its name and its list of members are sound, so the damage shows only when it is read."""
    path = swarm_files.save(folder, swarm_files.lp(day), zipped=True)
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 0xFF
    path.write_bytes(content)
    return path


def test_a_damaged_input_of_the_users_is_not_removed(ionturb):
    path = damaged_zip("in")
    before = path.read_bytes()
    assert path.name in ionturb.refuses("run", path, "--drop-downloads")
    assert path.read_bytes() == before


def test_replacing_a_day_follows_no_link(ionturb, day_files, precious):
    ionturb.run("in")
    (DAY / "folder").symlink_to(precious)
    (DAY / "Output" / "file").symlink_to(precious / "thesis.txt")
    (DAY / "dangling").symlink_to("nowhere")
    ionturb.run("in", "--window", 20)
    assert (DAY / "folder").readlink() == precious
    assert (DAY / "Output" / "file").readlink() == precious / "thesis.txt"
    assert (DAY / "dangling").readlink() == Path("nowhere")


def test_a_result_that_became_a_link_is_not_written_through(release, day_files, precious):
    release.run("in")
    (table,) = DAY.glob("Output/data/LP/*")
    table.unlink()
    table.symlink_to(precious / "thesis.txt")
    release.run("in")
    assert len(outputs.lp()) == 240


def test_clearing_up_after_a_killed_run_follows_no_link(ionturb, day_files, precious):
    ionturb.run("in")
    Path(".20150317A.new").mkdir()
    Path(".20150317A.new/link").symlink_to(precious)
    Path(".20150317A.old").symlink_to(precious)
    ionturb.run("in", "--window", 20)
    assert not list(Path().glob(".2015*"))


def test_clearing_the_cache_follows_no_link_and_spares_other_files(ionturb, precious):
    downloads = Path("store/format-1/esa/SW_OPER_EFIA_LP_1B/2015")
    download = swarm_files.save(downloads, swarm_files.lp(seconds=5), zipped=True)
    (downloads.parent / "2016").symlink_to(precious)
    Path("store/notes.txt").write_text("mine")
    ionturb("cache", "clear", "--cache", "store")
    assert not download.exists()
    assert Path("store/notes.txt").read_text() == "mine"


def test_a_day_that_is_a_link_stays_one(release, day_files):
    release.run("in", "--out", "disk")
    DAY.symlink_to("disk/20150317A")
    release.run("in", "--window", 20)
    assert DAY.is_symlink()
    assert outputs.record("disk/20150317A")["settings"]["window_s"] == 20


@pytest.mark.parametrize("page", ["", "<html>My home page, about ionturb</html>"])
def test_a_users_index_page_is_not_overwritten(release, day_files, page):
    swarm_files.save_day("in", "2015-03-18", seconds=20)
    Path("index.html").write_text(page)
    assert "ionturb-index.html" in release.run("in")
    assert Path("index.html").read_text() == page
    assert "20150318A/report.html" in Path("ionturb-index.html").read_text()


def test_a_users_file_under_the_name_of_a_result_is_set_aside(release, day_files):
    DAY.mkdir()
    (DAY / "report.html").write_text("my report")
    assert "Previous/" in release.run("in")
    release.run("in", "--force")
    assert (DAY / "Previous" / "report.html").read_text() == "my report"


def test_a_day_that_was_killed_between_two_renames_is_restored(ionturb, day_files):
    """Where folders cannot change places in one step, the old one is first moved aside."""
    ionturb.run("in")
    (DAY / "notes.txt").write_text("mine")
    before = outputs.digest(DAY)
    shutil.copytree(DAY / "Output", ".20150317A.new/Output")
    DAY.rename(".20150317A.old")
    assert "skipped" in ionturb.run("in")
    assert outputs.digest(DAY) == before
    assert not list(Path().glob(".2015*"))


def test_a_shard_with_one_wrong_byte_is_refused(release, day_files):
    release("climatology", "in", "--out", "shard", *NO_FIGURES)
    shard = Path("shard/climatology.shard")
    sound = shard.read_bytes()
    # Two of these leave a file that parses: only the checksum can tell.
    for at in sound.index(b"20150317A") + 7, len(sound) // 2, len(sound) - 1:
        damaged = bytearray(sound)
        damaged[at] ^= 1
        shard.write_bytes(damaged)
        assert "damaged" in release.refuses("merge", "shard", "--out", "merged", *NO_FIGURES)
        assert "damaged" in release.refuses("climatology", "in", "--out", "shard", *NO_FIGURES)
        assert shard.read_bytes() == damaged
    assert outputs.digest("merged") == {}


def test_a_file_name_never_becomes_a_formula_in_the_list_of_days(release, day_files):
    folders = "=1+1", "+1", "@SUM(1)", '=A1&","&B1'
    for n, folder in enumerate(folders):
        damaged_zip(folder, f"2015-04-0{n + 1}")
    release("climatology", "in", *folders, "--out", "out", *NO_FIGURES, status=1)
    days = pd.read_csv("out/days.csv").query("product == 'LP' and status != 'used'")
    assert len(days) == len(folders)
    for folder, reason in zip(folders, days.reason):
        assert folder in reason
        assert reason[0] not in "=+-@"
