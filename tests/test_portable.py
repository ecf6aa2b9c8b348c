"""macOS and musl are compiled and linked; arm64 Linux is also run, under qemu."""

import subprocess
from pathlib import Path

import pytest

from support import cross, outputs, swarm_files
from support.command import Command

pytestmark = pytest.mark.portable


def output_of(*command):
    return subprocess.check_output(command, text=True)


def test_macos_compiles_and_links():
    build = cross.build_with_zig(
        "aarch64-macos",
        "Darwin",
        "-DCMAKE_INSTALL_NAME_TOOL=llvm-install-name-tool",
        "-DCMAKE_BUILD_WITH_INSTALL_RPATH=ON",
    )
    assert "ARM64" in output_of("llvm-objdump", "--macho", "--private-header", build / "ionturb")
    commands = output_of("llvm-objdump", "--macho", "--private-headers", build / "ionturb")
    assert "@rpath/libionturb.1.dylib" in commands
    assert "@loader_path/../lib" in commands
    # A symbol that nothing defines would be left to be looked up when the library loads.
    wanted = output_of("llvm-nm", "-mu", build / "libionturb.dylib").splitlines()
    assert [line for line in wanted if "(from " not in line] == []
    assert any("_renamex_np (from libSystem)" in line for line in wanted)


def test_musl_compiles_and_links():
    build = cross.build_with_zig(
        "x86_64-linux-musl", "Linux", "-DCMAKE_SHARED_LINKER_FLAGS=-Wl,-z,defs"
    )
    assert "ld-musl" in output_of("llvm-readelf", "--program-headers", build / "ionturb")


@pytest.fixture(scope="module")
def arm64():
    return cross.build_for_arm64()


def test_unit_tests_on_arm64(arm64):
    subprocess.run([cross.under_qemu(arm64 / "unit_tests", 16384)], check=True)


def test_the_real_day_on_arm64(arm64, release, shared):
    (day,) = shared.glob("data/esa/*EFIC*/*.cdf")
    Command(cross.under_qemu(arm64 / "ionturb", 65536)).run(day, "--out", "arm64")
    release.run(day, "--out", "here")
    (folder,) = Path("arm64").glob("*C")
    assert outputs.lp(folder).RODI.median() == pytest.approx(1246.05, abs=0.0051)
    assert outputs.data_digest(folder) == outputs.data_digest(Path("here", folder.name))


def test_every_format_and_figure_on_arm64(arm64, release):
    swarm_files.save_day("in", zipped=True)
    options = ["in", "--format", "text,csv,netcdf,cdf"]
    Command(cross.under_qemu(arm64 / "ionturb", 16384))("run", *options, "--out", "arm64")
    release("run", *options, "--out", "here")
    there, here = outputs.digest("arm64/20150317A/Output"), outputs.digest("here/20150317A/Output")
    assert there.keys() == here.keys()
    tables = [name for name in here if name.endswith((".txt", ".csv"))]
    assert len(tables) >= 5
    assert [there[name] for name in tables] == [here[name] for name in tables]
