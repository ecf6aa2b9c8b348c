"""Whatever happened to a folder before, a run ends as a fresh one would, and nothing is lost."""

import itertools
import json
import random
import re
import shutil
import signal
import subprocess
import zlib
from pathlib import Path

import pytest

from support import outputs, swarm_files

DAYS = "2015-03-17", "2015-03-18"
PRODUCTS = {"LP": swarm_files.lp, "TEC": swarm_files.tec}
SETTINGS = [(), ("--window", 4), ("--shell-height", 350 + 1 / 3), ("--tec", "rel-slant")]
NO_FIGURES = "--figures", "none"


@pytest.fixture(scope="module")
def mishaps(tmp_path_factory):
    library = tmp_path_factory.mktemp("mishaps") / "mishaps.so"
    source = Path(__file__).parent / "support" / "mishaps.c"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-D_GNU_SOURCE", source, "-o", library, "-ldl"], check=True
    )
    return {"LD_PRELOAD": str(library)}


def attempt(command, *arguments, env):
    """The exit status and the messages."""
    with command.start(*arguments, *NO_FIGURES, "--threads", 1, env=env) as process:
        messages = process.communicate()[1]
    return process.returncode, messages


def stored_records(folder, spoilt):
    """Product, link, date and time of every row in every table, below Previous/ too."""
    tables = (p for p in Path(folder).rglob("*_output.txt") if ".new" not in str(p))
    return {
        (table.name, *line.split("\t")[:7])
        for table in tables
        if (content := table.read_bytes()) not in spoilt
        for line in content.decode().splitlines()[1:]
    }


class History:
    """Random events in the life of a folder of results, `out`. A subclass runs the command."""

    def __init__(self, command, mishaps, seed):
        self.command, self.random = command, random.Random(seed)
        self.env = mishaps | ({"PLAIN_DISK": "1"} if seed % 3 == 2 else {})
        self.settings, self.inputs, self.versions = (), {}, itertools.count(1)
        self.own_files, self.spoilt = {}, set()
        for day, product in itertools.product(DAYS, PRODUCTS):
            self.deliver(day, product)

    def deliver(self, day, product):
        if (day, product) in self.inputs:
            self.inputs[day, product].unlink()
        number = next(self.versions)
        start = f"{day}T00:00:{self.random.choice([0, 0, 10]):02}"
        columns = PRODUCTS[product](start, self.random.choice([15, 20, 30]), seed=number)
        self.inputs[day, product] = swarm_files.save("in", columns, version=f"07{number:02}")

    def newer_input(self):
        self.deliver(self.random.choice(DAYS), self.random.choice(list(PRODUCTS)))

    def change_setting(self):
        self.settings = self.random.choice(SETTINGS)

    def damage_output(self):
        results = [p for p in sorted(Path("out").glob(self.results)) if self.is_result(p)]
        if not results:
            return
        victim = self.random.choice(results)
        sound = victim.read_bytes()
        at = self.random.randrange(len(sound) + 1)
        damaged = self.random.choice([None, sound[:at], sound[:at] + b"#" + sound[at + 1 :]])
        victim.unlink()
        if damaged is not None:
            victim.write_bytes(damaged)
            self.spoilt.add(damaged)

    def add_own_file(self):
        folders = sorted(p for p in Path("out").glob("2015*/**") if "Previous" not in p.parts)
        path = self.random.choice([Path("out"), *folders]) / f"own{len(self.own_files)}/notes.md"
        path.parent.mkdir(parents=True)
        path.write_text(str(path))
        self.own_files[path] = str(path)

    def is_result(self, path):
        return path.is_file() and "Previous" not in path.parts and path not in self.own_files

    def some_inputs(self):
        return self.random.sample(list(self.inputs.values()), self.random.randint(1, 4))

    def run(self):
        self.run_on(self.some_inputs())

    def kill(self):
        self.run_on(self.some_inputs(), {"KILL_AT": str(self.random.randint(1, self.most_steps))})

    def unfold(self, length):
        events = [self.newer_input, self.change_setting, self.damage_output, self.add_own_file]
        self.run()
        for _ in range(length):
            self.random.choice([*events, self.kill, self.run, self.run])()

    def assert_ends_as(self, fresh):
        found = {k: v for k, v in outputs.digest("out").items() if self.is_result(Path("out", k))}
        assert found == outputs.digest(fresh)
        assert {path: path.read_text() for path in self.own_files} == self.own_files


class HistoryOfDays(History):
    results = "[!.]*/**/*.*"
    most_steps = 50

    def run_on(self, inputs, env=None):
        before = stored_records("out", self.spoilt)
        arguments = "run", *inputs, *self.settings, "--out", "out"
        status, messages = attempt(self.command, *arguments, env=self.env | (env or {}))
        if status == 1:
            self.follow_refusal(messages, inputs)
        else:
            assert status == 0 or (env and status == -signal.SIGKILL), messages
        assert before <= stored_records("out", self.spoilt)

    def follow_refusal(self, messages, inputs):
        """The only cause to refuse is a record that cannot be read. Its day is then forced."""
        errors = [line for line in messages.splitlines() if "error" in line]
        assert errors
        for error in errors:
            assert "run.json" in error
            assert "--force" in error
            day = error.split("/run.json")[0][-9:-1]
            chosen = [path for path in inputs if day in path.name]
            self.command.run(*chosen, *self.settings, "--out", "out", "--force", env=self.env)


class HistoryOfAClimatology(History):
    results = "[!.]*.*"
    most_steps = 12

    def run_on(self, inputs, env=None):
        """A refusal must change nothing, and its advice must work."""
        before = outputs.digest("out")
        arguments = "climatology", *inputs, *self.settings, "--out", "out"
        status, messages = attempt(self.command, *arguments, env=self.env | (env or {}))
        if status != 1:
            assert status == 0 or (env and status == -signal.SIGKILL), messages
            return
        assert outputs.digest("out").items() <= before.items()
        if in_the_way := re.search(r"error: (out/\S+): it was changed.*move it away", messages):
            damaged = Path(in_the_way[1])
            assert damaged.read_bytes() in self.spoilt
            damaged.unlink()
            self.run_on(inputs)
        else:
            assert "--force" in messages
            self.command(*arguments, *NO_FIGURES, "--force", env=self.env)


def assert_record_is_true(folder):
    record = json.loads((folder / "run.json").read_text())
    assert record["format_version"] == 2
    for name, checksum in record["checksums"].items():
        assert checksum == f"crc32:{zlib.crc32((folder / name).read_bytes()):08x}"


def seeds(quick, thorough):
    slow = (pytest.param(n, marks=pytest.mark.thorough) for n in range(quick, thorough))
    return [*range(quick), *slow]


@pytest.mark.parametrize("seed", seeds(3, 60))
def test_any_history_of_days_ends_as_a_fresh_run(release, mishaps, seed):
    history = HistoryOfDays(release, mishaps, seed)
    history.unfold(25)
    history.run_on(history.inputs.values())
    release.run("in", *history.settings, "--out", "fresh")
    history.assert_ends_as("fresh")
    for folder in Path("out").glob("2015*"):
        assert_record_is_true(folder)


@pytest.mark.parametrize("seed", seeds(1, 20))
def test_any_history_of_a_climatology_ends_as_a_fresh_run(release, mishaps, seed):
    history = HistoryOfAClimatology(release, mishaps, seed)
    for round_ in range(3):  # short ones, or nearly all would end in a refusal
        history.unfold(3)
        history.run_on(history.inputs.values())
        release("climatology", "in", *history.settings, "--out", round_, *NO_FIGURES)
        history.assert_ends_as(str(round_))


@pytest.mark.thorough
@pytest.mark.parametrize("disk", [{}, {"PLAIN_DISK": "1"}], ids=["usual disk", "plain disk"])
def test_a_kill_at_any_step_leaves_the_old_day_or_the_new(release, mishaps, disk):
    day = Path("out/20150317A")
    release.run(*swarm_files.save_day("in", seconds=20), "--out", "old")
    Path("old/20150317A/notes.txt").write_text("mine")
    Path("old/20150317A/notes.txt").chmod(0o640)
    Path("old/20150317A/link").symlink_to("notes.txt")
    arguments = "run", swarm_files.save("less", swarm_files.lp(seconds=10)), "--out"
    shutil.copytree("old", "new", symlinks=True)
    release(*arguments, "new", *NO_FIGURES)
    old, new = (outputs.digest(Path(name, day.name)) for name in ("old", "new"))
    for step in itertools.count(1):
        shutil.rmtree("out", ignore_errors=True)
        shutil.copytree("old", "out", symlinks=True)
        env = mishaps | disk | {"KILL_AT": str(step)}
        if attempt(release, *arguments, "out", env=env)[0] == 0:
            break
        assert outputs.digest(day if day.exists() else "out/.20150317A.old") in (old, new)
        release(*arguments, "out", *NO_FIGURES, env=mishaps | disk)
        assert outputs.digest("out") == outputs.digest("new")
    assert step > 20
    assert (day / "link").readlink() == Path("notes.txt")
    assert (day / "notes.txt").stat().st_mode & 0o777 == 0o640
