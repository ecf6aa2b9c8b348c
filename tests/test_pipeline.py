"""How many days are worked on at once."""

import fcntl
import resource
import time
from pathlib import Path

from support import swarm_files
from support.command import limited


def second_day_overtakes(release, out, patience_s, **more):
    """While the first day's folder is locked, as by another run."""
    Path(out).mkdir()
    command = "run", "in", "--out", out, "--threads", 2, "--figures", "none"
    with Path(out, ".20150317A.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        process = release.start(*command, **more)
        deadline = time.monotonic() + patience_s
        while not (done := Path(out, "20150318A").exists()) and time.monotonic() < deadline:
            time.sleep(0.01)
    assert process.communicate()[1].count("Swarm A") >= 2
    assert process.returncode == 0
    return done


def test_days_at_once_follow_the_memory_that_the_process_may_use(release):
    for day in "2015-03-17", "2015-03-18":
        swarm_files.save("in", swarm_files.lp(day, 10))
    start = time.monotonic()
    assert second_day_overtakes(release, "free", 60)
    patience_s = 0.5 + 2 * (time.monotonic() - start)
    tight = limited({resource.RLIMIT_AS: 1200 << 20})
    assert not second_day_overtakes(release, "tight", patience_s, preexec_fn=tight)
