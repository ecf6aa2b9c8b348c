"""FTPS against the real Pure-FTPd, on loopback."""

import ftplib
from pathlib import Path

import pytest

from support import swarm_files
from support.pure_ftpd import PureFtpd
from support.servers import cached, served
from support.swarm_files import lp, tec

DAY = "2015-03-17", "A"


@pytest.fixture
def ftpd():
    with PureFtpd() as server:
        yield server


def add_days(ftpd):
    return [ftpd.archive.add(lp(f"2015-03-{day}", 5)) for day in range(10, 16)]


@pytest.mark.parametrize(
    "limit",
    [["--maxclientsperip", 1], pytest.param(["--maxclientsnumber", 2], marks=pytest.mark.thorough)],
)
def test_too_many_connections_cost_no_day(ionturb, ftpd, limit):
    files = add_days(ftpd)
    ftpd.start(*limit)
    done = ionturb("fetch", "2015-03-10..2015-03-15", "A", *ftpd.options, "--retries", 0)
    assert done.stderr.count("going on with fewer connections") == 1
    assert '"421 ' in done.stderr
    assert cached() == served(*files)


def test_a_server_full_of_others_and_a_restart_are_waited_for(ionturb, ftpd):
    files = add_days(ftpd)
    ftpd.start("--maxclientsperip", 1)
    rival = ftplib.FTP()
    rival.connect("127.0.0.1", ftpd.port)
    days = "2015-03-10..2015-03-15", "A"
    with ionturb.start("fetch", *days, *ftpd.options, "--retries", 1) as process:
        waiting = next(line for line in process.stderr if "waiting" in line)
        ftpd.stop()
        rival.close()
        ftpd.start()
        seen = process.stderr.read()
    assert "421 Too many connections" in waiting
    assert process.returncode == 0, seen
    assert cached() == served(*files)


def crowd(ftpd, days):
    """Each day has baseline 06 and 07. Returns the newer files; the older are empty."""
    newer = []
    for day in days:
        columns = lp(str(day), 5)
        newer.append(ftpd.archive.add(columns))
        (newer[-1].parent / f"{swarm_files.stem(columns, version='0602')}.CDF.ZIP").touch()
    return newer


@pytest.mark.parametrize("limit", [9, pytest.param(10_000, marks=pytest.mark.thorough)])
def test_a_listing_that_is_cut_short_is_completed(ionturb, ftpd, limit):
    newer = crowd(ftpd, [f"2015-03-{day}" for day in range(10, 16)])
    for n in range(limit - 6):
        (newer[0].parent / f"SW_OPER_EFIA_LP_1B_201{4 + n % 2 * 2}_{n}.HDR").touch()
    ftpd.start("--limitrecursion", f"{limit}:5")
    ionturb("fetch", "2015-03-10..2015-03-15", "A", *ftpd.options, "--retries", 0)
    assert cached() == served(*newer)


def test_days_that_no_listing_shows_are_refused(ionturb, ftpd):
    newer = crowd(ftpd, [f"2015-03-{day}" for day in (10, 13, 16, 19, 22)])
    ftpd.start("--limitrecursion", "3:5")
    ionturb("fetch", "2015-03-10,2015-03-22", "A", *ftpd.options)
    for day in "20150313A", "20150316A":
        assert "--source https" in ionturb.refuses("fetch", day, *ftpd.options, "--quiet")
    assert cached() == served(newer[0], newer[-1])


def test_files_that_are_symbolic_links(ionturb, ftpd):
    real = ftpd.archive.add(lp(), "Entire_mission_data")
    link = Path(str(real).replace("Entire_mission_data", "Latest_baselines"))
    link.parent.mkdir(parents=True)
    link.symlink_to(f"../../../Entire_mission_data/EFIx_LP/Sat_A/{real.name}")
    ftpd.start()
    ionturb("fetch", *DAY, *ftpd.options, "--retries", 0)
    assert cached() == served(real)


@pytest.mark.parametrize("mode", [0o700, 0o711], ids=["no entry", "no listing"])
def test_a_denied_folder_is_called_that(ionturb, ftpd, mode):
    ftpd.archive.add(lp())
    ftpd.archive.add(tec()).parent.chmod(mode)
    ftpd.start()
    message = ionturb.refuses("fetch", *DAY, *ftpd.options, "--quiet")
    assert "access is denied to the listing of Level2daily/Latest_baselines" in message
    assert '"550 ' in message
    ftpd.archive.add(tec(), "Entire_mission_data", version="0302")
    assert "may be older" in ionturb("fetch", *DAY, *ftpd.options, "--quiet").stderr


def test_a_folder_that_is_not_there_is_an_absence(ionturb, ftpd):
    ftpd.archive.add(lp())
    ftpd.start()
    assert "the server has no TEC file" in ionturb("fetch", *DAY, *ftpd.options).stderr
