"""Full disks, missing permissions, signals, rival runs, and unusual surroundings."""

import os
import resource
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from support import outputs, swarm_files
from support.command import ROOT, limited
from support.permissions import without_privileges
from support.servers import Archive, EsaServer


@pytest.fixture
def earlier(release, day_files):
    """Results in `out` that must survive."""
    release.run("in", "--out", "out")
    return outputs.digest("out")


@pytest.mark.parametrize("format_", ["text", "csv", "cdf", "netcdf", "none"])
def test_a_write_that_fails_midway(ionturb, earlier, format_):
    small = limited({resource.RLIMIT_FSIZE: 20_000})
    arguments = "run", "in", "--out", "out", "--window", 20, "--format", format_
    assert "cannot write it: File too large" in ionturb.refuses(*arguments, preexec_fn=small)
    assert outputs.digest("out") == earlier


@pytest.mark.parametrize("command", ["run", "climatology", "fetch"])
def test_a_full_disk(release, tmp_path, command):
    """On a small file system of its own, which lives as long as its mount namespace."""
    script = """mount -t tmpfs -o size=60k none disk || exit 77
        "$@"; echo "status $?"
        find disk -type f -not -name climatology.shard -not -path '*/listings/*'
        mount -o remount,size=50m disk; "$@"; echo "status $?" """
    private = ["unshare", "--map-root-user", "--mount"] if os.geteuid() else ["unshare", "--mount"]
    Path("disk").mkdir()
    if subprocess.run([*private, "mount", "-t", "tmpfs", "none", "disk"], check=False).returncode:
        pytest.skip("needs a mount namespace")
    archive = Archive(tmp_path / "server")
    archive.add(swarm_files.lp(seconds=3000))
    with EsaServer(archive) as esa:
        where = (
            ["--cache", "disk"] if command == "fetch" else ["--out", "disk", "--figures", "none"]
        )
        arguments = release.program, command, "20150317A", *esa.options, *where
        done = subprocess.run(
            [*private, "sh", "-c", script, "sh", *arguments], capture_output=True, text=True
        )
    assert done.stdout == "status 1\nstatus 0\n"
    assert done.stderr.count("No space left on device") == 1


def test_a_read_only_folder(ionturb, earlier):
    for folder in "out", "out/20150317A":
        Path(folder).chmod(0o555)
        message = ionturb.refuses(
            "run", "in", "--out", "out", "--force", preexec_fn=without_privileges
        )
        Path(folder).chmod(0o755)
        assert f"{folder}: cannot write in this folder: Permission denied" in message
        assert outputs.digest("out") == earlier


def test_a_read_only_cache_serves_what_it_has(ionturb, tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add_day(), archive.add_day("2015-03-18")
    with EsaServer(archive) as esa:
        ionturb("fetch", "20150317A", *esa.options)
        subprocess.run(["chmod", "-R", "a-w", "cache"], check=True)
        ionturb.run("20150317A", *esa.options, preexec_fn=without_privileges)
        assert "Permission denied" in ionturb.refuses(
            "run", "20150318A", *esa.options, preexec_fn=without_privileges
        )
        subprocess.run(["chmod", "-R", "u+w", "cache"], check=True)
        ionturb.run("20150318A", *esa.options)


def wait_for(pattern, process):
    while not list(Path().glob(pattern)):
        assert process.poll() is None
        time.sleep(0.002)


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_run_that_is_stopped(release, earlier, stop):
    with release.start("run", "in", "--out", "out", "--window", 20, "--threads", 1) as process:
        wait_for("out/.*/Output/figures", process)
        process.send_signal(stop)
    assert process.returncode == -stop
    left = outputs.digest("out")
    assert {k: v for k, v in left.items() if k[0] != "." or stop != signal.SIGKILL} == earlier
    release.run("in", "--out", "out", "--window", 20)
    release.run("in", "--out", "fresh", "--window", 20)
    assert outputs.digest("out") == outputs.digest("fresh")


@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGKILL])
def test_a_download_that_is_stopped(release, tmp_path, stop):
    archive = Archive(tmp_path / "server")
    files = archive.add_day()
    with EsaServer(archive) as esa:
        esa.faults["download"] = ["stall"]
        with release.start("fetch", "20150317A", *esa.options) as process:
            wait_for("cache/*/*/esa/*/*/*.part", process)
            while not esa.asked("download"):
                time.sleep(0.01)
            process.send_signal(stop)
        assert process.returncode == -stop
        assert list(Path("cache").rglob("SW_*.ZIP")) == []
        release("fetch", "20150317A", *esa.options)
    assert {p.name for p in Path("cache").rglob("*.ZIP*")} == {p.name for p in files}


def test_rival_runs_into_one_folder(release, day_files):
    windows, wanted = (10, 20, 30, 40), []
    for window in windows:
        release.run("in", "--window", window, "--out", window)
        wanted.append(outputs.digest(str(window)))
    rivals = [
        release.start("run", "in", "--figures", "none", "--window", w, "--out", "out")
        for w in windows
    ]
    assert [(p.communicate(), p.returncode)[1] for p in rivals] == [0] * 4
    assert outputs.digest("out") in wanted


def test_locale_time_zone_and_odd_paths_change_nothing(release, day_files, tmp_path):
    options = {"format": "text,csv,cdf,netcdf", "window": 7.5, "figures": "summary"}
    words = [f"--{name}={value}" for name, value in options.items()]
    release("run", "in", *words, "--out", "plain")
    subprocess.run(
        ["localedef", "-i", "de_DE", "-f", "UTF-8", tmp_path / "de_DE.UTF-8"], check=True
    )
    env = {
        "LOCPATH": str(tmp_path),
        "LC_ALL": "de_DE.UTF-8",
        "TZ": "<+1345>-13:45",
        "PYTHONPATH": str(ROOT / "python"),
    }
    odd = Path("in").rename("données d'été 100% #1")
    release("run", odd, *words, "--out", odd / "résultats %s", env=env)
    assert outputs.digest(odd / "résultats %s") == outputs.digest("plain")
    # The command never adopts the locale, but a program that calls the library may have.
    program = f"""import locale, ionturb
locale.setlocale(locale.LC_ALL, "")
ionturb.run(*{[str(odd / p.name) for p in day_files]}, out="called", **{options})
assert locale.str(0.5) == "0,5"
"""
    subprocess.run([sys.executable, "-c", program], env=os.environ | env, check=True)
    assert outputs.digest("called") == outputs.digest("plain")
