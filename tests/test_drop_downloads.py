"""--drop-downloads removes only what is ours, and a run that resumes does not fetch it again."""

import os
import shutil
import tarfile
from pathlib import Path

import numpy as np
import pytest

from support import outputs
from support.servers import Archive, EsaServer, HapiServer, cached
from support.swarm_files import joined, lp

DAYS = "2015-03-17..2015-03-18", "A", "--drop-downloads"
LP_FOLDER = "format-1/esa/SW_OPER_EFIA_LP_1B/2015"


@pytest.fixture
def esa(tmp_path):
    with EsaServer(Archive(tmp_path / "server")) as server:
        yield server


def downloads(release, esa, *more):
    esa.requests.clear()
    shutil.rmtree("stale", ignore_errors=True)
    for listing in Path("cache").rglob("listings/*"):
        os.utime(listing, (0, 0))
    release.run(*DAYS, *esa.options, *more)
    assert cached() == {}
    return sorted(query["file"].split("_")[-3][:8] for query in esa.asked("download"))


def test_only_days_that_need_work_are_downloaded_again(release, esa):
    esa.archive.add_day()
    esa.archive.add(lp("2015-03-18"))
    assert len(downloads(release, esa)) == 3
    assert downloads(release, esa) == []
    assert "2 skipped" in release.run(*DAYS, *esa.options, "--offline")

    esa.archive.add(lp("2015-03-18") | {"N_ion": np.ones(240)})  # under the same name
    assert downloads(release, esa, "--out", "stale") == ["20150317"] * 2 + ["20150318"]
    assert downloads(release, esa) == ["20150318"]
    assert set(outputs.lp("20150318A").Ne) == {1}

    esa.archive.add(lp("2015-03-18") | {"N_ion": np.arange(240.0)})
    assert downloads(release, esa) == ["20150318"]
    next(Path("20150317A/Output/data/LP").iterdir()).unlink()
    assert downloads(release, esa) == ["20150317"] * 2
    assert len(downloads(release, esa, "--window", 20)) == 3
    assert len(downloads(release, esa, "--window", 20, "--force")) == 3


@pytest.mark.thorough
def test_a_dropped_day_from_vires_is_fetched_again_only_if_it_grew(ionturb):
    name, after = "SW_OPER_EFIA_LP_1B", lp("2015-03-19", 5)
    with HapiServer({name: joined(lp(), after)}) as hapi:
        command = "20150317A", "--drop-downloads", *hapi.options
        ionturb.run(*command)
        assert "Downloaded" not in (messages := ionturb.run(*command))
        assert "skipped" in messages
        assert all(q["start"] > "2015-03-17T00:01:59" for q in hapi.asked("data")[1:])
        hapi.datasets[name] = joined(lp(), lp("2015-03-17T12:00"), after)
        ionturb.run(*command)
    assert len(outputs.lp()) == 480
    assert cached() == {}


@pytest.mark.parametrize(
    "link",
    [LP_FOLDER, *(pytest.param(p, marks=pytest.mark.thorough) for p in ("format-1/esa", "."))],
)
def test_a_linked_archive_is_left_alone(ionturb, esa, link):
    mine, _ = esa.archive.add(lp()), esa.archive.add(lp("2015-03-18"))
    os.utime(mine, (1e9, 1e9))
    archive = Path("archive", LP_FOLDER)
    archive.mkdir(parents=True)
    shutil.copy(mine, archive)
    before = outputs.digest(archive)
    Path("linked", link).parent.mkdir(parents=True, exist_ok=True)
    Path("linked", link).symlink_to(Path("archive", link).resolve())
    for command in "run", "climatology":
        done = ionturb(command, *DAYS, *esa.options, "--cache", "linked/", "--figures", "none")
        assert outputs.digest(archive) == before
        assert "behind a link" in done.stderr
    assert not any(mine.name in query["file"] for query in esa.asked("download"))


def test_a_linked_archive_keeps_its_own_editions_and_its_damaged_files(ionturb, esa):
    Path("archive").mkdir()
    Path("cache/ionturb", LP_FOLDER).parent.mkdir(parents=True)
    Path("cache/ionturb", LP_FOLDER).symlink_to(Path("archive").resolve())
    mine = Path(shutil.copy(esa.archive.add(lp()), "archive"))
    edition = mine.read_bytes()
    mine.write_bytes(edition[:500] + bytes(9) + edition[509:])
    assert "left alone" in ionturb.refuses("run", "20150317A", *esa.options, "--offline")
    mine.write_bytes(edition)
    remade = esa.archive.add(lp() | {"N_ion": np.ones(240)})
    ionturb.run("20150317A", *esa.options, "--drop-downloads")
    assert mine.read_bytes() == remade.read_bytes()
    assert Path(f"{mine}.old").read_bytes() == edition


@pytest.mark.parametrize("source", ["https", "vires"])
@pytest.mark.parametrize(
    "sample", sorted(Path(__file__).with_name("stored").glob("receipts-*")), ids=lambda p: p.name
)
def test_stored_receipts_still_open(ionturb, sample, source):
    """The sample holds one cache of simulated data, before and after its files were dropped."""
    with tarfile.open(sample) as packed:
        packed.extractall()
    command = "20150317A", "--offline", "--source", source, "--cache"
    assert "no data" in ionturb.refuses("run", *command, "dropped")
    ionturb.run(*command, "full")
    assert "skipped" in ionturb.run(*command, "dropped")
