"""`ionturb` runs the build with ASan and UBSan; `release` the one that users get."""

import os
import subprocess
import sys

import pytest

from support import swarm_files
from support.command import BUILD, ROOT, SANITIZED, Command

os.environ.setdefault("IONTURB_LIBRARY", str(BUILD / "libionturb.so"))
os.environ["OPENBLAS_NUM_THREADS"] = "1"


@pytest.fixture(autouse=True)
def isolated(tmp_path, monkeypatch):
    """Each test has its own working folder and home. Only loopback can be reached."""
    monkeypatch.chdir(tmp_path)
    for name in list(os.environ):
        if name.lower().endswith("_proxy") or name in ("IONTURB_USER", "IONTURB_PASSWORD"):
            monkeypatch.delenv(name)
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    monkeypatch.setenv("all_proxy", "http://127.0.0.1:1")
    monkeypatch.setenv("no_proxy", "localhost,127.0.0.1")


@pytest.fixture(scope="session")
def ionturb():
    return Command(SANITIZED / "ionturb")


@pytest.fixture(scope="session")
def release():
    return Command(BUILD / "ionturb")


@pytest.fixture
def day_files(tmp_path):
    """Two minutes of LP and TEC from 2015-03-17, Swarm A."""
    return swarm_files.save_day(tmp_path / "in")


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "tools" / "check_output.py").is_file():
        pytest.skip("needs the reference material in ../shared")
    return folder


@pytest.fixture(scope="session")
def shared_tool(shared):
    def run(name, *arguments):
        command = [sys.executable, "-B", shared / "tools" / name, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run
