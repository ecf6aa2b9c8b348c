"""Fits a wheel from Debian 11 (glibc 2.31) to glibc 2.28, and adds its libraries' licences.

usage: finish_wheel.py WHEEL OUT_FOLDER

All that those libraries take from a later glibc than 2.28 is a few functions of libm. They are as
old as glibc: version 2.29 only dropped a wrapper for System V's error handling from around them.
So the wheel is made to ask for their first version. Any other new symbol stops this script.
"""

from __future__ import annotations

import platform
import re
import shutil
import struct
import subprocess
import sys
import tempfile
from pathlib import Path

from elftools.elf.elffile import ELFFile

OLDEST_GLIBC = (2, 28)
FIRST_VERSIONS = {"x86_64": "GLIBC_2.2.5", "aarch64": "GLIBC_2.17"}
ONLY_UNWRAPPED = {"exp", "exp2", "log", "log2", "pow"}

# Elf64_Vernaux, from the Linux Standard Base, "Symbol Versioning": one version that a file needs.
VERSION_NEED = struct.Struct("<IHHII")  # hash, flags, index, name, next


def is_too_new(version: str) -> bool:
    numbers = re.fullmatch(r"GLIBC_(\d+)\.(\d+).*", version)
    return numbers is not None and (int(numbers[1]), int(numbers[2])) > OLDEST_GLIBC


def needed_versions(elf: ELFFile) -> list[tuple[str, int]]:
    """The name of each, and where its record stands in the file."""
    section = elf.get_section_by_name(".gnu.version_r")
    found = []
    library_at = section["sh_offset"] if section else 0
    for library, versions in section.iter_versions() if section else ():
        version_at = library_at + library["vn_aux"]
        for version in versions:
            found.append((version.name, version_at))
            version_at += version["vna_next"]
        library_at += library["vn_next"]
    return found


def symbols_of_version(elf: ELFFile, index: int) -> set[str]:
    indices = elf.get_section_by_name(".gnu.version").iter_symbols()
    return {symbol.name for symbol in indices if symbol["ndx"] == index}


def ask_for_first_versions(path: Path) -> None:
    content = bytearray(path.read_bytes())
    with path.open("rb") as file:
        elf = ELFFile(file)
        needed = needed_versions(elf)
        for version, at in needed:
            if not is_too_new(version):
                continue
            _, flags, index, _, next_at = VERSION_NEED.unpack_from(content, at)
            if new := symbols_of_version(elf, index) - ONLY_UNWRAPPED:
                sys.exit(f"{path.name} needs {version} for {', '.join(sorted(new))}")
            first_at = dict(needed)[FIRST_VERSIONS[platform.machine()]]
            name_hash, _, _, name, _ = VERSION_NEED.unpack_from(content, first_at)
            VERSION_NEED.pack_into(content, at, name_hash, flags, index, name, next_at)
    path.write_bytes(content)


def add_licence(library: Path, folder: Path) -> None:
    """auditwheel has put a hash into the library's name."""
    original = re.sub(r"-[0-9a-f]{8}(?=\.)", "", library.name)
    owner = subprocess.check_output(["dpkg", "--search", f"*/{original}"], text=True)
    package = owner.split(":")[0]
    version = subprocess.check_output(["dpkg-query", "-Wf", "${Version}", package], text=True)
    name = f"{package}_{version.split(':')[-1]}.txt"
    shutil.copyfile(f"/usr/share/doc/{package}/copyright", folder / name)


def wheel_tool(*arguments: str | Path) -> None:
    subprocess.run([sys.executable, "-m", "wheel", *arguments], check=True)


def main() -> None:
    wheel, out = map(Path, sys.argv[1:])
    out.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        wheel_tool("unpack", "--dest", scratch, wheel)
        (root,) = Path(scratch).iterdir()
        licences = next(root.glob("*.dist-info")) / "licenses" / "libraries"
        shutil.copytree("/usr/share/common-licenses", licences / "common-licenses")
        for library in root.glob("ionturb.libs/*"):
            add_licence(library, licences)
        for binary in [*root.glob("ionturb.libs/*"), *root.glob("ionturb/_native/*")]:
            ask_for_first_versions(binary)
        wheel_tool("pack", "--dest-dir", out, root)
    tag = "manylinux_{}_{}_{}".format(*OLDEST_GLIBC, platform.machine())
    wheel_tool("tags", "--remove", "--platform-tag", tag, *out.glob("*.whl"))


if __name__ == "__main__":
    main()
