"""What earlier releases stored must open, whole. The samples hold 30 s of simulated data."""

import tarfile
from pathlib import Path

import pandas as pd
import pytest

from support import expected, outputs, swarm_files
from support.outputs import assert_close

LP, DAY = swarm_files.lp(seconds=30), "days/20150317A"


@pytest.fixture(
    autouse=True,
    params=sorted(Path(__file__).with_name("stored").glob("format-*")),
    ids=lambda p: p.name,
)
def stored(request, isolated):
    with tarfile.open(request.param) as packed:
        packed.extractall()


def test_a_day_folder(ionturb):
    ionturb("panel", DAY, "-o", "panel.pdf")
    assert "No data" not in outputs.words_of("panel.pdf")
    tec = outputs.digest(f"{DAY}/Output/data/TEC")
    assert "kept the TEC results" in ionturb.run(
        swarm_files.save("in", swarm_files.lp()), "--out", "days"
    )
    assert outputs.digest(f"{DAY}/Output/data/TEC") == tec
    assert outputs.bins(DAY).query("quantity == 'TEC'")["count"].sum() == 60


@pytest.mark.parametrize("source", ["https", "vires"])
def test_a_cache(ionturb, source):
    ionturb.run("20150317A", "--cache", "cache", "--offline", "--source", source)
    assert_close(
        outputs.lp().RODI, expected.windowed(LP["Timestamp"], LP["N_ion"], 500, 10).spread, 0.0051
    )


def test_a_shard(ionturb):
    later = swarm_files.save("in", swarm_files.lp("2015-07-01", 30))
    ionturb("climatology", later, "--by", "season", "--out", "later", "--figures", "none")
    ionturb("merge", "shard", "later", "--figures", "none")
    bins = pd.read_csv("bins.csv").query("quantity == 'Ne' and group == 'march-equinox'")
    assert bins["count"].sum() == 60
    assert (bins["count"] @ bins["mean"]) == pytest.approx(LP["N_ion"].sum())


def test_newer_formats_are_refused_and_left_alone(ionturb):
    for name, old in (
        (f"{DAY}/run.json", b'"format_version": '),
        ("shard/climatology.shard", b"shard "),
    ):
        Path(name).write_bytes(Path(name).read_bytes().replace(old, old + b"99", 1))
    before = outputs.digest(DAY)
    assert "newer ionturb" in ionturb.refuses("run", swarm_files.save("in", LP), "--out", "days")
    assert "newer ionturb" in ionturb.refuses("merge", "shard")
    assert outputs.digest(DAY) == before
