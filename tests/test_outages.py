"""A long run against servers on loopback that go away, or will not give what they have."""

import os
import shutil
import signal
import subprocess
from pathlib import Path

import pytest

from support.command import ROOT, Command
from support.servers import Archive, Authority, EsaServer, cached, served
from support.swarm_files import lp

DAY, DAYS = ("2015-03-17", "A"), ("2015-03-17..2015-03-20", "A")
WAITING = "waiting for up to 15 minutes"


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "server")


@pytest.fixture
def files(archive):
    return [archive.add(lp(f"2015-03-{day}", 5)) for day in range(17, 21)]


def read_until(process, words):
    seen = ""
    while words not in seen:
        line = process.stderr.readline()
        assert line, f"it ended without saying '{words}':\n{seen}"
        seen += line
    return seen


def test_a_server_that_goes_away_is_waited_for(ionturb, archive, files):
    esa = EsaServer(archive)
    esa.keeps_alive, esa.faults["download"] = False, ["cut"] * 3
    with ionturb.start("fetch", *DAYS, *esa.options, "--retries", 1) as process:
        read_until(process, "trying again")
        esa.server_close()
        seen = read_until(process, WAITING)
        with EsaServer(archive, port=esa.server_port):
            seen += process.stderr.read()
    assert process.returncode == 0, seen
    assert (seen.count(WAITING), seen.count("is back after")) == (1, 1)
    assert cached() == served(*files)


@pytest.mark.parametrize("fault", [503, "page"])
def test_maintenance_is_waited_out(ionturb, archive, files, fault):
    with EsaServer(archive) as esa:
        esa.every_fault = fault
        with ionturb.start("fetch", *DAYS, *esa.options, "--retries", 1) as process:
            read_until(process, WAITING)
            esa.every_fault = None
            seen = process.stderr.read()
    assert process.returncode == 0, seen
    assert cached() == served(*files)


def test_the_wait_has_an_end_and_can_be_interrupted(ionturb, archive, files):
    with EsaServer(archive) as esa:
        esa.every_fault = 503
        options = *DAYS, *esa.options, "--retries", 0
        messages = ionturb("fetch", *options, "--wait", 0.6, status=1).stderr
        assert messages.count("gave up after waiting") == 1
        with ionturb.start("fetch", *options, "--wait", 900) as process:
            read_until(process, WAITING)
            process.send_signal(signal.SIGINT)
            assert process.wait(20) == -signal.SIGINT


def test_one_bad_file_is_no_outage(ionturb, archive, files):
    files[1].write_bytes(files[1].read_bytes()[:-99])
    with EsaServer(archive) as esa:
        messages = ionturb("fetch", *DAYS, *esa.options, "--retries", 1, status=1).stderr
    assert "waiting" not in messages
    assert cached() == served(files[0], *files[2:])


def test_a_server_that_never_answered_is_not_waited_for(ionturb):
    options = "--server", "http://127.0.0.1:1", "--retries", 1
    assert "waiting" not in ionturb("fetch", *DAYS, *options, status=1).stderr


@pytest.mark.parametrize("scheme", ["http", "json"])
def test_a_denied_folder_is_a_failure_and_not_an_absence(ionturb, archive, files, scheme):
    with EsaServer(archive) as esa:
        if scheme == "http":
            esa.faults["list"] = [403]
        else:
            esa.denied = ["Latest_baselines/EFIx_LP"]
        message = ionturb.refuses("fetch", *DAY, *esa.options)
    assert "access is denied to the listing of Level1b/Latest_baselines" in message


def test_a_denied_fallback_costs_no_day(ionturb, archive, files):
    with EsaServer(archive) as esa:
        esa.denied = ["Entire_mission_data"]
        assert "403 Forbidden" in ionturb("fetch", *DAY, *esa.options).stderr
    assert cached() == served(files[0])


def test_ca_file_replaces_the_systems_roots(release, archive, files, tmp_path):
    """In a mount namespace of the test's own, the system trusts the test's server."""
    if not shutil.which("unshare") or subprocess.run(["unshare", "-m", "true"]).returncode:
        pytest.skip("needs a mount namespace")
    for folder in "system", "other":
        Path(folder).mkdir()
    ours, other = Authority(tmp_path / "system"), Authority(tmp_path / "other")
    ours.identity = ours.identity.rename(tmp_path / "identity.pem")
    subprocess.run(["openssl", "rehash", "system"], check=True)
    shutil.copy(ours.roots, "system/ca-certificates.crt")
    script = 'mount --bind system /etc/ssl/certs && exec "$@"'
    env = {"CURL_CA_BUNDLE": "", "SSL_CERT_FILE": ""}
    with EsaServer(archive, ours) as esa:
        inside = "-m", "sh", "-c", script, "sh", release.program, "fetch", *DAY, "--server", esa.url
        unshare = Command(Path(shutil.which("unshare")))
        assert "certificate" in unshare.refuses(*inside, "--ca-file", other.roots, env=env)
        unshare(*inside, env=env)


def test_a_slurm_shard_fails_if_a_day_does(release, archive, files):
    def run_shard(*options):
        script = ROOT / "scripts/slurm-climatology.sh"
        task = {"SLURM_ARRAY_TASK_ID": "0", "SLURM_CPUS_PER_TASK": "1"}
        words = "--as-shard", release.program, "2", "out", "2015-03-15..2015-03-20", "A", *options
        return subprocess.run([script, *words, "--retries", "0"], env=os.environ | task).returncode

    with EsaServer(archive) as esa:
        esa.faults["download"] = [500]
        assert run_shard(*esa.options) == 1
        assert run_shard(*esa.options) == 0  # though the server lacks the 15th
