"""Day folders of every format open, whole. The samples hold 30 s of simulated data."""

import tarfile
from pathlib import Path

import pytest

from support import outputs, swarm_files

DAY = Path("days/20150317A")


@pytest.fixture(autouse=True, params=["format-1", "day-folder-2"])
def stored(request, isolated):
    with tarfile.open(Path(__file__).with_name("stored") / f"{request.param}.tar.xz") as packed:
        packed.extractall()


def test_a_product_is_kept_with_all_that_is_known_of_it(ionturb):
    tables, record, bins = outputs.data_digest(DAY), outputs.record(DAY), outputs.bins(DAY)
    ionturb.run(swarm_files.save("in", swarm_files.lp()), "--out", "days", "--window", 4)
    for name in (name for name in tables if name.startswith("TEC/")):
        assert outputs.data_digest(DAY)[name] == tables[name]
    kept = outputs.record(DAY)["products"]["TEC"]
    assert kept.items() >= record["products"]["TEC"].items()
    assert kept["program_version"] == record["program_version"]
    assert kept["settings"] == record["settings"]
    assert record["inputs"][1] in outputs.record(DAY)["inputs"]
    of_links = "quantity in ('TEC', 'ROTI')"
    assert outputs.bins(DAY).query(of_links).values.tolist() == bins.query(of_links).values.tolist()
    assert not (DAY / "Previous").exists()


@pytest.mark.parametrize(("start", "seconds"), [("00:00", 20), ("00:00:10", 60)])
def test_results_with_more_data_are_set_aside(release, start, seconds):
    before = outputs.digest(DAY)
    less = swarm_files.save("in", swarm_files.lp(f"2015-03-17T{start}", seconds))
    release.run(less, "--out", "days")
    assert outputs.digest(DAY / "Previous/results-1") == before


def test_the_index_page_and_a_panel_show_it_beside_a_new_day(release):
    later = [swarm_files.save("in", swarm_files.lp(f"2015-03-{day}", 20)) for day in (18, 19)]
    release.run(*later, "--out", "days")
    assert "20150317A/report.html" in Path("days/index.html").read_text()
    assert "warning" not in release("panel", DAY, "-o", "panel.pdf").stderr
    (bins,) = DAY.glob("Output/data/*_bins.csv")
    bins.write_text("".join(bins.read_text().splitlines(keepends=True)[:-1]))
    assert "not as ionturb wrote it" in release("panel", DAY, "-o", "panel.pdf").stderr
