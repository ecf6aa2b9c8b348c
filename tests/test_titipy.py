"""TITIPy's habits. Its numbers are checked in test_reference.py, and in closed form here."""

from pathlib import Path

import numpy as np
import pytest

import ionturb as package
from support import expected, outputs, swarm_files
from support.servers import Archive, EsaServer

BANNER = "*" * 40 + "\n****Settings****\n" + "*" * 40 + "\n"
SETTINGS = BANNER + "N\t\tFigures: Y or N\n14\t\tWindow (s)\n3\t\tTEC: 1, 2 or 3\n"
NAME = Path("TITIPy_input_parameters.txt")


def test_the_four_questions(ionturb, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day("2016-02-29", satellite="B")
    NAME.write_text(SETTINGS)
    with EsaServer(archive) as esa:
        done = ionturb(*esa.options, answers="1999\n\n2016\n13\n02\r\n30\nx\n 29\nD\nb")
        assert "ended before" in ionturb(*esa.options, answers="2016\n2\n", status=2).stderr
    assert done.stderr.count("answer again") == 6
    assert outputs.record("20160229B")["settings"]["window_s"] == 14


@pytest.mark.parametrize(
    "content",
    [
        SETTINGS.encode(),
        SETTINGS.replace("\n", "\r\n").encode("utf-16"),
        SETTINGS.replace("\n", "\r").lower().encode("utf-8-sig"),
        ("My settings\n\n" + SETTINGS.replace("\n", "\n\n")).encode(),
        SETTINGS.replace("\t", ";").replace("14", '"14,0"').encode(),
        SETTINGS.replace("\t\t", ",").encode(),
    ],
    ids=range(6),
)
def test_the_settings_file_however_it_was_saved(ionturb, day_files, content):
    NAME.write_bytes(content)
    assert f"read the settings in {NAME}" in ionturb("run", "in").stderr
    found = outputs.record()["settings"]
    assert (found["figures"], found["window_s"], found["tec"]) == ("none", 14, "rel-slant")


def test_options_beat_the_file(ionturb, day_files):
    NAME.write_text("unread")
    Path("mine.txt").write_text(SETTINGS)
    ionturb("run", "in", "--window", 6, "--params", "mine.txt")
    found = outputs.record()["settings"]
    assert (found["window_s"], found["tec"]) == (6, "rel-slant")


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("N\t", "maybe\t", "Y or N"),
        ("14", "ten", "line 5: 'ten'"),
        ("14", "1,000", "line 5"),
        ("3\t", "4\t", "line 6: '4'"),
    ],
)
def test_a_bad_settings_file(ionturb, day_files, old, new, cause):
    NAME.write_text(SETTINGS.replace(old, new))
    message = ionturb.refuses("run", "in", status=2)
    assert NAME.name in message
    assert cause in message


def test_a_folder_that_titipy_made_is_input_and_loses_nothing(ionturb):
    swarm_files.save_day("20150317A/Downloaded_data")
    theirs = Path("20150317A/Output/data/LP/Swarm_LP_A_2015_03_17_output.txt")
    theirs.parent.mkdir(parents=True)
    theirs.write_text("published results")
    downloads = outputs.digest("20150317A/Downloaded_data")
    assert "Previous/" in ionturb.run("20150317A", "--compat", "titipy")
    assert len(list(Path("20150317A/Organized_data/TEC").iterdir())) == 32
    assert len(list(Path("20150317A").rglob("Swarm_TEC_2Hz_A_2015_03_17_PRN*_output.txt"))) == 2
    assert outputs.record()["settings"]["colormap"] == "jet"
    ionturb.run("20150317A")
    assert not Path("20150317A/Organized_data").exists()
    assert outputs.digest("20150317A/Downloaded_data") == downloads
    assert Path("20150317A/Previous", *theirs.parts[1:]).read_text() == "published results"


def test_titipys_window_and_bins(ionturb):
    c = swarm_files.lp(seconds=600)
    path = swarm_files.save("in", c)
    day = package.open(path, compat="titipy")
    rates = 2 * np.diff(np.trunc(c["N_ion"]))
    wanted = (
        [np.nan] * 10
        + [rates[k - 10 : k + 10].std(ddof=1) for k in range(10, 1190)]
        + [np.nan] * 10
    )
    outputs.assert_close(day.lp.RODI, wanted, 1e-8)

    ionturb.run(path, "--compat", "titipy")
    samples = expected.samples_of(day, "Ne")
    got = outputs.bins().query("quantity == 'Ne'")
    groups = samples.v.groupby([samples.qd_lat // 2, samples.mlt // 0.25])
    away = groups.transform(
        lambda v: (v - v.median()).abs() <= 1.4826 * (v - v.median()).abs().median()
    )
    wanted = samples.v[away.astype(bool)].groupby([samples.qd_lat // 2, samples.mlt // 0.25]).mean()
    np.testing.assert_allclose(got.titipy_mean, wanted, rtol=1e-9)


def test_a_file_of_many_days_is_not_copied_into_each(release):
    days = swarm_files.joined(*(swarm_files.lp(f"2015-03-1{n}", 20) for n in range(4)))
    assert "not copied" in release.run(swarm_files.save("in", days), "--compat", "titipy")
    assert len(list(Path().glob("2015*/Output/data/LP/*"))) == 4
    assert list(Path().glob("2015*/Downloaded_data/*")) == []


@pytest.mark.parametrize("force", [[], ["--force"]], ids=["plain", "forced"])
def test_data_that_arrives_later_is_used(release, tmp_path, force):
    archive = Archive(tmp_path / "server")
    archive.add(swarm_files.lp(baseline=6))
    command = "20150317A", "--compat", "titipy", "--offline"
    with EsaServer(archive) as esa:
        release("fetch", "20150317A", *esa.options)
        release.run(*command)
        archive.add_day()
        release("cache", "clear")
        release("fetch", "20150317A", *esa.options)
    release.run(*command, *force)
    assert [i["version"] for i in outputs.record()["inputs"]] == ["0701", "0502"]
    with_both = outputs.data_digest("20150317A")
    release("cache", "clear")
    release.run(*command, "--force")  # the copies serve where the source has nothing
    assert outputs.data_digest("20150317A") == with_both


def test_titipys_own_downloads_beat_the_source_which_fills_in_the_rest(ionturb, tmp_path):
    swarm_files.save("20150317A/Downloaded_data", swarm_files.lp(baseline=6))
    archive = Archive(tmp_path / "server")
    archive.add_day()
    with EsaServer(archive) as esa:
        ionturb("fetch", "20150317A", *esa.options)
    for _ in range(2):
        ionturb.run("20150317A", "--compat", "titipy", "--offline", "--force")
        assert [i["version"] for i in outputs.record()["inputs"]] == ["0602", "0502"]
