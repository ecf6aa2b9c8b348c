"""Builds ionturb, with its own CMake files, for systems that are not this one.

zig brings the headers and symbols of macOS and musl. Our libraries' headers come from Debian's
arm64 packages, and empty functions of the same names stand in for their code. So such a build
shows that everything compiles and links; it cannot be run.
"""

import importlib.util
import os
import re
import shlex
import subprocess
from pathlib import Path

from support.command import BUILD, ROOT

ARM64 = BUILD / "systems" / "arm64"
ARM64_LIBRARIES = ARM64 / "usr/lib/aarch64-linux-gnu"
LIBRARIES = {
    "cairo": "cairo",
    "cairo-ft": "freetype",
    "erfa": "erfa",
    "hdf5-serial": "hdf5_serial",
    "jansson": "jansson",
    "libcurl": "curl",
    "libdeflate": "deflate",
    "libzip": "zip",
    "netcdf": "netcdf",
    "zlib": "z",
}
HEADERS = "aarch64-linux-gnu/curl cairo/* erfa* fontconfig freetype2/* hdf5/serial/* jansson*"
HEADERS += " libdeflate.h netcdf* zip*.h zlib.h zconf.h"


def _write_program(path, *words):
    path.write_text(f'#!/bin/sh\nexec {shlex.join(map(str, words))} "$@"\n')
    path.chmod(0o755)
    return path


def _gather_headers(folder):
    """Without glibc's, which would make up for what the other system lacks."""
    folder.mkdir()
    for pattern in HEADERS.split():
        for header in (ARM64 / "usr/include").glob(pattern):
            subprocess.run(["cp", "-rL", header, folder], check=True)
    # Debian's HDF5 was configured for glibc.
    settings = folder / "H5pubconf.h"
    settings.write_text(settings.read_text().replace("#define H5_HAVE_FEATURES_H 1", ""))


def _make_stand_in(compiler, name, file):
    listing = ["llvm-nm", "-D", "--defined-only", ARM64_LIBRARIES / f"lib{name}.so"]
    symbols = re.findall(r" ([TDBR]) ([A-Za-z]\w*)", subprocess.check_output(listing, text=True))
    lines = {f"void {s}(void) {{}}" if kind == "T" else f"long {s} = 1;" for kind, s in symbols}
    source = file.with_suffix(".c")
    source.write_text("\n".join(sorted(lines)))
    subprocess.run([compiler, "-w", "-g0", "-shared", "-fPIC", source, "-o", file], check=True)


def _prepare_zig(folder, target):
    zig = Path(importlib.util.find_spec("ziglang").origin).with_name("zig")
    (folder / "lib/pkgconfig").mkdir(parents=True)
    cache = BUILD / "portable" / "zig-cache"
    caches = [f"ZIG_GLOBAL_CACHE_DIR={cache}", f"ZIG_LOCAL_CACHE_DIR={cache}"]
    compiler = _write_program(folder / "cc", "env", *caches, zig, "cc", "-target", target)
    _gather_headers(folder / "include")
    for module, name in LIBRARIES.items():
        ending = "dylib" if "macos" in target else "so"
        _make_stand_in(compiler, name, folder / f"lib/lib{name}.{ending}")
        (folder / f"lib/pkgconfig/{module}.pc").write_text(
            f"Name: {module}\nDescription: a stand-in\nVersion: 99\n"
            f"Libs: -L{folder}/lib -l{name}\nCflags: -I{folder}/include\n"
        )


def _build(folder, options, env, targets):
    configure = ["cmake", "-S", ROOT, "-B", folder, "-DIONTURB_WERROR=ON", *options]
    subprocess.run(configure, check=True, env=os.environ | env)
    jobs = os.environ.get("JOBS", str(os.cpu_count()))
    build = ["cmake", "--build", folder, "-j", jobs, "--target", *targets, "--", "-k"]
    subprocess.run(build, check=True, stdout=subprocess.DEVNULL)
    return folder


def build_with_zig(target, system_name, *options):
    tools = BUILD / "portable" / f"{target}-tools"
    if not (tools / "ready").exists():
        subprocess.run(["rm", "-rf", tools], check=True)
        _prepare_zig(tools, target)
        (tools / "ready").touch()
    settings = [
        f"-DCMAKE_SYSTEM_NAME={system_name}",
        f"-DCMAKE_C_COMPILER={tools / 'cc'}",
        "-DCMAKE_C_FLAGS_RELEASE=-O0 -g0 -fno-sanitize=undefined",
    ]
    _write_program(tools / "sw_vers", "sh", "-c", "echo 13.0")  # CMake asks a Mac for its version
    env = {
        "PKG_CONFIG_LIBDIR": str(tools / "lib/pkgconfig"),
        "PATH": f"{os.environ['PATH']}:{tools}",
    }
    return _build(BUILD / "portable" / target, [*settings, *options], env, ["ionturb_cli"])


def build_for_arm64():
    """Against the real libraries, with the unit tests."""
    search = f"{ARM64_LIBRARIES}:{ARM64}/lib/aarch64-linux-gnu"
    options = [
        "-DCMAKE_SYSTEM_NAME=Linux",
        "-DCMAKE_SYSTEM_PROCESSOR=aarch64",
        "-DCMAKE_C_COMPILER=aarch64-linux-gnu-gcc",
        f"-DCMAKE_SYSROOT={ARM64}",
        f"-DCMAKE_EXE_LINKER_FLAGS=-Wl,-rpath-link,{search}",
        "-DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER",
        "-DIONTURB_TESTS=ON",
    ]
    env = {
        "PKG_CONFIG_LIBDIR": f"{ARM64_LIBRARIES}/pkgconfig:{ARM64}/usr/share/pkgconfig",
        "PKG_CONFIG_SYSROOT_DIR": str(ARM64),
    }
    return _build(BUILD / "portable" / "arm64", options, env, ["ionturb_cli", "unit_tests"])


def under_qemu(program, page_size):
    """A program that runs the arm64 one, and tells it that pages have that size."""
    emulator = ["qemu-aarch64", "-L", ARM64, "-p", page_size]
    return _write_program(Path(f"{program.name}-{page_size}").absolute(), *emulator, program)
