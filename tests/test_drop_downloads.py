"""--drop-downloads removes only what is ours, and a run that resumes does not fetch it again."""

import os
import shutil
from pathlib import Path

import numpy as np
import pytest

from support import outputs
from support.servers import Archive, EsaServer
from support.swarm_files import lp

DAYS = "2015-03-17..2015-03-18", "A", "--drop-downloads"
LP_FOLDER = "format-1/esa/SW_OPER_EFIA_LP_1B/2015"


@pytest.fixture
def esa(tmp_path):
    with EsaServer(Archive(tmp_path / "server")) as server:
        yield server


@pytest.mark.parametrize("link", [LP_FOLDER, "format-1/esa", "."])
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
