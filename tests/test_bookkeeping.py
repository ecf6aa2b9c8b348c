"""What is skipped, resumed and merged is what a fresh run would give."""

import json
import re
import zlib
from pathlib import Path

import pandas as pd
import pytest

from support import outputs, swarm_files

NO_FIGURES = "--figures", "none"
METHOD_CHANGES = [
    ("--window", 20),
    ("--tec-window", 20),
    ("--tec", "rel-slant"),
    ("--shell-height", 350),
    ("--min-elevation", 60),
    ("--lp-flags", 9),
    ("--ne-flags", 10),
    ("--te-flags", 10),
    ("--compat", "titipy"),
]


def counts(folder="."):
    return pd.read_csv(Path(folder, "bins.csv")).groupby("quantity")["count"].sum().to_dict()


def sealed(text):
    """With the checksum that belongs to it: the CRC-32 of the rest, written on one line."""
    rest, _, _ = text.rpartition(',\n  "checksum"')
    line = re.sub(r"\n *", "", re.sub(r",\n *", ", ", rest)) + "}"
    return f'{rest},\n  "checksum": "crc32:{zlib.crc32(line.encode()):08x}"\n}}\n'


def test_results_of_another_version_are_made_again(ionturb, day_files):
    ionturb.run("in")
    record = Path("20150317A/run.json")
    current = record.read_text()
    assert sealed(current) == current
    version = outputs.record()["program_version"]
    for old, new in (f'"{version}"', '"0.9.0"'), ('"format_version": 2', '"format_version": 1'):
        record.write_text(sealed(current.replace(old, new)))
        assert "skipped" not in ionturb.run("in")
        assert record.read_text() == current


@pytest.mark.parametrize("change", [*METHOD_CHANGES, ("--format", "csv")], ids=lambda c: c[0])
def test_a_changed_setting_makes_the_day_again(release, day_files, change):
    release.run("in", "--out", "out")
    before = outputs.data_digest("out/20150317A")
    assert "skipped" not in release.run("in", "--out", "out", *change)
    release.run("in", "--out", "fresh", *change)
    assert outputs.data_digest("out/20150317A") == outputs.data_digest("fresh/20150317A") != before


OTHER_VALUES = {
    "--tec-window": 20,
    "--min-elevation": 5,
    "--lp-flags": 9,
    "--ne-flags": 10,
    "--te-flags": 10,
    "--compat": "titipy",
    "--vars": "Ne=T_elec:cm^-3",
    "--format": "csv",
    "--columns": "brief",
    "--plot": "ROD",
    "--range": "RODI=1..2",
    "--from": "00:00:05",
    "--to": "00:00:10",
    "--residual-windows": "8,20,40",
    "--gradient-windows": "3,6,13",
    "--lags": "1..20",
    "--bubble-local-time": "19..6",
}
# These choose the inputs, the place or the pace of the work, or have tests of their own.
UNRECORDED_SECTIONS = "Downloads", "Drivers", "General"
UNRECORDED = "--out", "--force", "--params", "--satellite", "--igrf", "--with", "--figures"


def changes_for_each_option(help_text):
    """From the help, so that a new option cannot be forgotten."""
    for section, lines in re.findall(r"^([\w ]+):\n((?:  --.*\n)+)", help_text, re.M):
        for name, value, about in re.findall(r"^  (\S+) (\S*) +(.*)", lines, re.M):
            if section in UNRECORDED_SECTIONS or name in UNRECORDED:
                continue
            if name in OTHER_VALUES or not value:
                yield (name, OTHER_VALUES[name]) if value else (name,)
            elif "|" in value:
                yield name, value.split("|")[-1]
            else:
                yield name, 1.1 * float(re.search(r"\(([\d.e]+)[;)][^(]*$", about)[1])


def test_every_option_that_changes_results_is_recorded(release):
    arguments = swarm_files.save("in", swarm_files.lp(seconds=20)), "--with", "all", "--force"
    arguments += "--format", "none"
    release.run(*arguments)
    usual = outputs.record()["settings"]
    changes = list(changes_for_each_option(release("run", "--help").stdout))
    assert len(changes) > 40
    for change in changes:
        release.run(*arguments, *change)
        assert outputs.record()["settings"] != usual, change


@pytest.mark.parametrize("product", [0, 1], ids=["LP", "TEC"])
def test_a_changed_value_under_the_same_name_makes_the_day_again(release, product):
    columns = [swarm_files.lp(seconds=20), swarm_files.tec(seconds=20)]
    files = [Path("lp.csv"), Path("tec.csv")]
    for file, content in zip(files, columns):
        file.write_text(swarm_files.csv_text(swarm_files.vires_rows(content)))
    release.run(*files)
    before = outputs.data_digest("20150317A")
    changed = files[product]
    changed.write_bytes(changed.read_bytes().replace(b"6831000", b"6831001"))
    assert "skipped" not in release.run(*files)
    assert outputs.data_digest("20150317A") != before


def test_a_climatology_is_not_resumed_with_other_settings(release, day_files):
    release("climatology", "in", "--out", "out", *NO_FIGURES)
    before = outputs.digest("out")
    selections = [("--month", 3), ("--local-time", "0..12"), ("--by", "season")]
    for change in *METHOD_CHANGES, *selections, ("--threshold", "Ne=1"), ("--include-10s",):
        message = release.refuses("climatology", "in", "--out", "out", *NO_FIGURES, *change)
        assert "other settings" in message, change
    assert outputs.digest("out") == before


@pytest.mark.parametrize("first", [0, 1], ids=["LP first", "TEC first"])
def test_a_resume_counts_each_product_once(release, day_files, first):
    release("climatology", day_files[first], *NO_FIGURES)
    for _ in range(2):
        release("climatology", *day_files, *NO_FIGURES)
        found = counts()
        assert (found["Ne"], found["Te"], found["TEC"]) == (240, 240, 240)


@pytest.mark.parametrize(
    "other", [{"day": "2015-03-18"}, {"satellite": "B"}], ids=["day", "satellite"]
)
def test_a_resume_refuses_to_keep_days_that_were_not_asked_for(release, day_files, other):
    release("climatology", "in", "--out", "out", *NO_FIGURES)
    before = outputs.digest("out")
    swarm_files.save_day("other", seconds=20, **other)
    assert "does not ask for" in release.refuses("climatology", "other", "--out", "out")
    assert outputs.digest("out") == before
    release("climatology", "in", "other", "--out", "out", *NO_FIGURES)
    assert counts("out")["Ne"] == 240 + 40


def unlabelled(columns):
    """Simulated like the rest, but the file does not say so."""
    name = Path("plain", swarm_files.stem(columns) + ".cdf")
    return swarm_files.write_cdf(name, columns, attributes={"TITLE": {0: "No label"}})


def is_called_simulated(folder):
    return json.loads(Path(folder, "climatology.json").read_text())["simulated"]


def test_one_simulated_shard_or_day_marks_the_whole_climatology(release, day_files):
    plain = unlabelled(swarm_files.lp("2015-03-18", 20))
    release("climatology", plain, "--out", "a", *NO_FIGURES)
    release("climatology", "in", "--out", "b", *NO_FIGURES)
    assert not is_called_simulated("a")
    for order in "ab", "ba":
        assert "SIMULATED" in release("merge", *order, "--out", order, *NO_FIGURES).stderr
        assert is_called_simulated(order)
    for resumed in "ab":
        release("climatology", plain, "in", "--out", resumed, *NO_FIGURES)
        assert is_called_simulated(resumed)


def test_a_simulated_product_that_is_kept_marks_the_day(release, day_files):
    plain = unlabelled(swarm_files.lp())
    assert "SIMULATED" not in release.run(plain, "--out", "alone")
    release.run(day_files[1])
    assert "SIMULATED" in release.run(plain)
    assert outputs.record()["simulated"]
    assert "SIMULATED" in Path("20150317A/report.html").read_text()
