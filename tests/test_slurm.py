"""The job-array script on a real one-node Slurm of the test's own. Needs root."""

import os
import socket
import subprocess
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from support import swarm_files
from support.command import ROOT

pytestmark = pytest.mark.slurm

SETTINGS = """
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket={home}/munge.socket
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=all Nodes=ALL Default=YES State=UP
"""


def wait_until(condition):
    for _ in range(900):
        if condition():
            return
        time.sleep(0.2)
    pytest.fail("Slurm did not get there in three minutes")


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True).stdout.strip()


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture
def slurm(monkeypatch):
    assert os.geteuid() == 0, "slurmd needs root"
    assert socket.gethostname() == "localhost", "make test-slurm keeps Slurm on loopback"
    with ExitStack() as stack:

        def start(*command):
            stack.callback(stack.enter_context(subprocess.Popen(command)).terminate)

        home = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        home.chmod(0o755)
        (home / "key").write_bytes(os.urandom(128))
        (home / "key").chmod(0o600)
        ports = free_port(), free_port()
        (home / "slurm.conf").write_text(SETTINGS.format(ports=ports, home=home))
        monkeypatch.setenv("SLURM_CONF", str(home / "slurm.conf"))
        places = {
            "socket": "munge.socket",
            "key-file": "key",
            "pid-file": "pid",
            "seed-file": "seed",
        }
        start("/usr/sbin/munged", "--foreground", *(f"--{k}={home / v}" for k, v in places.items()))
        wait_until((home / "munge.socket").exists)
        start("/usr/sbin/slurmctld", "-D")
        start("/usr/sbin/slurmd", "-D")
        wait_until(lambda: ask("sinfo", "-h", "-o", "%t") == "idle")
        yield


def test_an_array_and_its_merge(release, slurm):
    def submit(out, *options):
        script = ROOT / "scripts/slurm-climatology.sh"
        env = os.environ | {"IONTURB": str(release.program), "MERGE_OPTIONS": "--figure-format svg"}
        subprocess.run([script, "3", out, "my days", *options], env=env, check=True)
        wait_until(lambda: not ask("squeue", "-h"))

    for day in range(10, 17):
        last = swarm_files.save_day("my days", f"2015-03-{day}", seed=day)[0]
    release("climatology", "my days", "--by", "season", "--out", "whole", "--figures", "none")
    content = last.read_bytes()
    last.write_text("a day that fails must stop the merge")
    submit("the 100% mission", "--by", "season")
    assert not Path("the 100% mission/logs/merge.log").exists()
    assert any("unfinished" in log.read_text() for log in Path("the 100% mission/logs").iterdir())

    last.write_bytes(content)
    submit("the 100% mission", "--by", "season")
    assert Path("the 100% mission/bins.csv").read_bytes() == Path("whole/bins.csv").read_bytes()
    assert "7 satellite-days used" in Path("the 100% mission/logs/merge.log").read_text()
    assert list(Path("the 100% mission/figures").glob("*.svg"))

    submit("failed", "--window", "0")
    assert "--window 0" in Path("failed/logs/shard-2.log").read_text()
    assert not Path("failed/logs/merge.log").exists()
