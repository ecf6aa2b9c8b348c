"""`ionturb COMMAND --help` shows what that command takes, and the header explains each function."""

import re
import shlex

import pytest

from support.command import ROOT


def options_in(text):
    return set(re.findall(r"^  (--[\w-]+)", text, re.MULTILINE))


def test_each_command_has_an_example_that_uses_its_own_options(release):
    whole = release("--help").stdout
    commands = set(re.findall(r"^  ([a-z]+)", whole, re.MULTILINE))
    assert {"run", "merge", "info", "cache"} <= commands
    for command in commands:
        text = release(command, "--help").stdout
        assert text == release("help", command).stdout
        example = shlex.split(re.search(r"Example:\n  (.*)", text)[1])
        assert example[:2] == ["ionturb", command]
        assert {word for word in example if word.startswith("--")} <= options_in(text)
        assert options_in(text) < options_in(whole)


@pytest.mark.parametrize(
    ("command", "has", "lacks"),
    [
        ("run", "--format", "--season"),
        ("climatology", "--season", "--format"),
        ("fetch", "--server", "--window"),
        ("merge", "--min-count", "--server"),
        ("panel", "--hemisphere", "--out"),
        ("cache", "--cache", "--threads"),
    ],
)
def test_only_its_options_are_shown(release, command, has, lacks):
    shown = options_in(release(command, "--help").stdout)
    assert has in shown
    assert lacks not in shown


def test_every_public_function_has_a_comment():
    lines = (ROOT / "include/ionturb.h").read_text().splitlines()
    declarations = [i for i, line in enumerate(lines) if line.startswith("IONTURB_API")]
    assert len(declarations) > 40
    assert [lines[i] for i in declarations if not lines[i - 1].endswith("*/")] == []
