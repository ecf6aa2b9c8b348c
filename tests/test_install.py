"""What `cmake --install` gives, used from outside the checkout."""

import re
import subprocess
from pathlib import Path

import pytest

from support import expected, manual, swarm_files
from support.command import BUILD, ROOT, Command
from support.outputs import assert_close


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prefix")
    subprocess.run(["cmake", "--install", BUILD, "--prefix", folder], check=True)
    return folder


def output_of(*command):
    return subprocess.check_output(command, text=True)


def test_the_command_finds_its_library(prefix, day_files):
    assert "RODI  239 values" in Command(prefix / "bin/ionturb").run(*day_files)
    assert f"libionturb.so.1 => {prefix}/" in output_of("ldd", prefix / "bin/ionturb")


def test_a_c_program_builds_with_pkg_config(prefix):
    c = swarm_files.lp()
    rodi = manual.rodi_from_the_c_example(prefix, swarm_files.save("in", c))
    assert_close(rodi, expected.windowed(c["Timestamp"], c["N_ion"], 500, 10).spread, 0.0051)


def test_a_c_program_builds_with_cmake(prefix, day_files):
    Path("rodi.c").write_text(manual.examples(ROOT / "docs/c-api.md", "c")[0])
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.18)\nproject(rodi C)\nfind_package(ionturb 1 REQUIRED)\n"
        "add_executable(rodi rodi.c)\ntarget_link_libraries(rodi ionturb::ionturb)\n"
    )
    output_of("cmake", "-B", "b", f"-DCMAKE_PREFIX_PATH={prefix}")
    output_of("cmake", "--build", "b")
    assert len(output_of("b/rodi", "in").split()) == 240


def test_only_the_header_is_exported(prefix):
    declared = re.findall(
        r"\b(ionturb_\w+)\((?!void \*user)", (ROOT / "include/ionturb.h").read_text()
    )
    exported = output_of(
        "nm", "-Dj", "--defined-only", next(prefix.rglob("libionturb.so.1"))
    ).split()
    assert sorted(exported) == sorted(declared)


def test_the_man_page_has_every_option(prefix, release):
    shown = subprocess.run(
        ["man", "--warnings", "-l", prefix / "share/man/man1/ionturb.1"],
        capture_output=True,
        text=True,
    )
    assert shown.stderr == ""
    for option in re.findall(r"^  (--\S+)", release("--help").stdout, re.MULTILINE):
        assert f"\n       {option}" in shown.stdout


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("cl", "climatology"),
        ("run --fig", "--figures --figure-format"),
        ("run --colormap t", "turbo"),
    ],
)
def test_completion(prefix, typed, offered):
    script = f""". {prefix}/share/bash-completion/completions/ionturb
        COMP_WORDS=({prefix}/bin/ionturb {typed}) COMP_CWORD={len(typed.split())}
        _ionturb; echo "${{COMPREPLY[*]}}" """
    assert output_of("bash", "-c", script) == offered + "\n"
