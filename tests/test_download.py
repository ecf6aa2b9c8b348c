"""ESA's server over HTTPS and FTPS, and the cache, against stand-ins on loopback."""

import os
import pty
import time
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support import outputs, swarm_files
from support.servers import Archive, Authority, EsaServer, FtpsServer, cached, served
from support.swarm_files import lp, ms, rows, tec

DAY = "2015-03-17", "A"


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path / "server")


@pytest.fixture
def authority(tmp_path):
    return Authority(tmp_path)


@pytest.fixture
def esa(archive, authority):
    with EsaServer(archive, authority) as server:
        yield server


@pytest.mark.parametrize("words", [DAY, ["20150317A"], ["2015/03/17", "a"]])
def test_a_date_is_enough(ionturb, archive, esa, words):
    files = archive.add_day()
    archive.add_day(satellite="B")
    ionturb.run(*words, *esa.options)
    ionturb.run(*files, "--out", "local")
    assert outputs.digest("20150317A") == outputs.digest("local/20150317A")
    assert cached() == served(*files)
    esa.requests.clear()
    assert "skipped" in ionturb.run(*words, *esa.options)
    assert esa.requests == []


def test_only_the_products_that_are_asked_for(ionturb, archive, esa):
    files = archive.add_day()
    assert "leaves out TEC" in ionturb.run(*DAY, "--products", "lp", *esa.options)
    assert cached() == served(files[0])
    assert "any of LP," in ionturb.refuses(
        "fetch", *DAY, "--products", "MAG", "--offline", status=2
    )


def test_paging(ionturb, archive, esa):
    files = archive.add_day()
    esa.listed_first = [{"name": f"other-{n}.txt", "size": 1} for n in range(20_000)]
    ionturb("fetch", *DAY, *esa.options)
    assert [query["pos"] for query in esa.asked("list")] == ["0", "10000", "20000"] * 2
    assert cached() == served(*files)


def test_the_highest_version_of_each_part_of_the_day(ionturb, archive, esa):
    morning, evening = lp("2015-03-17T03:00"), lp("2015-03-17T19:00")
    archive.add(morning, version="0602")
    archive.add(morning, version="0701")
    wanted = archive.add(morning, version="0702"), archive.add(evening, version="0701")
    assert "no TEC" in ionturb.run(*DAY, *esa.options)
    assert cached() == served(*wanted)
    assert len(outputs.lp()) == 480


def test_the_entire_mission_is_the_fallback(ionturb, archive, esa):
    latest = archive.add(lp())
    archive.add(lp(), "Entire_mission_data", version="0799")
    archive.add(tec("2015-03-18"))
    older = archive.add(tec(), "Entire_mission_data", version="0302")
    ionturb("fetch", *DAY, *esa.options)
    assert cached() == served(latest, older)


def test_a_range_goes_on_past_a_missing_day(ionturb, archive, esa):
    for day in 10, 11, 13, 14, 15, 16:
        archive.add_day(f"2015-03-{day}")
    esa.delay_s = 0.05
    messages = ionturb.run("2015-03-10..2015-03-16", "A", *esa.options, status=1)
    assert "2015-03-12 Swarm A: no data" in messages
    assert "6 of 7 satellite-days done" in messages
    assert len(list(Path().glob("2015*A"))) == 6
    assert 2 <= esa.most_at_once <= 3
    assert len(esa.asked("list")) == 4
    archive.add_day("2015-03-12")
    assert "6 skipped" in ionturb.run("2015-03-10..2015-03-16", "A", *esa.options)
    assert len(esa.asked("download")) == 14


def test_months_years_and_lists_of_satellites(ionturb, archive, esa):
    for words, count in (["2016-02", "A,C"], 58), (["2015", "abc"], 1095), (["2013", "B"], 40):
        archive.add_day(
            f"{words[0][:4]}-{'02' if '-' in words[0] else '12'}-20", satellite=words[1][0].upper()
        )
        assert (
            f"1 of {count} satellite-days"
            in ionturb("fetch", *words, *esa.options, status=1).stderr
        )


def test_a_recent_day_says_why_tec_is_missing(ionturb, archive, esa):
    day = str(np.datetime64("today") - 4)
    archive.add(lp(day))
    archive.add(tec())
    assert "about 5 days late" in ionturb.run(day, "A", *esa.options)
    archive.add(tec(day))
    assert "TEC 240 records" in ionturb.run(day, "A", *esa.options)


def test_listings_expire(ionturb, archive, esa):
    archive.add_day()
    ionturb.run(*DAY, *esa.options)
    archive.add(lp(), version="0702")
    assert "skipped" in ionturb.run(*DAY, *esa.options)
    for listing in Path("cache").rglob("listings/*"):
        os.utime(listing, (0, time.time() - 90_000))
    ionturb.run(*DAY, *esa.options)
    assert outputs.record()["inputs"][0]["version"] == "0702"


def test_a_file_made_again_under_its_name(ionturb, archive, esa):
    archive.add_day(), archive.add_day("2015-03-18")
    ionturb("fetch", "2015-03-18", "A", *esa.options)
    remade = archive.add(lp() | {"N_ion": np.ones(240)})
    ionturb("fetch", *DAY, *esa.options, "--retries", 0)
    assert served(remade).items() <= cached().items()


@pytest.mark.parametrize(
    ("action", "fault"),
    [("download", f) for f in ("page", "cut", "flip", "endless", "stall", 503)]
    + [("list", f) for f in ("page", "cut", 503)],
)
def test_faults_are_tried_again_and_leave_nothing_bad(ionturb, archive, esa, action, fault):
    files = archive.add_day()
    options = *DAY, *esa.options, "--timeout", 1
    esa.faults[action] = [fault]
    assert "gave up" in ionturb.refuses("fetch", *options, "--retries", 0)
    assert cached() == {}
    ionturb("cache", "clear")
    esa.faults[action] = [fault]
    assert "trying again" in ionturb("fetch", *options).stderr
    assert cached() == served(*files)


def test_pauses_grow_and_retry_after_is_respected(ionturb, archive, esa):
    archive.add_day()
    esa.faults["download"] = [429, 503, 503]
    ionturb("fetch", *DAY, *esa.options)
    times = [at for action, _, at in esa.requests if action == "download"]
    assert (np.diff(times)[:3] >= [2, 1, 2]).all()


@pytest.mark.parametrize("flaw", ["unknown issuer", "other host"])
def test_a_bad_certificate(ionturb, archive, tmp_path, flaw):
    archive.add_day()
    with EsaServer(
        archive, Authority(tmp_path, "localhost" if flaw == "unknown issuer" else "a.invalid")
    ) as esa:
        options = esa.options[:2] if flaw == "unknown issuer" else esa.options
        assert "certificate" in ionturb.refuses("fetch", "2015-03", "A", *options)
        assert esa.requests == []
    assert cached() == {}


def test_names_never_choose_a_path(ionturb, archive, esa, tmp_path):
    files = archive.add_day()
    better = swarm_files.stem(lp(), version="0799")
    names = (
        f"../../../../../{better}.ZIP",
        f"{better}/../../../../../../x.ZIP",
        f"/{better}.ZIP",
        f"{better}&a=.ZIP",
    )
    esa.listed_first = [{"name": name, "size": 9, "path": "swarm/" + name} for name in names]
    with zipfile.ZipFile(files[1]) as original:
        content = original.read(original.namelist()[1])
    with zipfile.ZipFile(files[1], "w") as hostile:
        hostile.writestr("../../../escaped.cdf", content)
    ionturb.run(*DAY, *esa.options, "--compat", "titipy", "--out", "a/b/c")
    assert len(esa.asked("download")) == 2
    assert cached() == served(*files)
    assert [str(p.parent) for p in Path().rglob("escaped.cdf")] == [
        "a/b/c/20150317A/Downloaded_data"
    ]


def test_a_proxy_is_used(ionturb, archive):
    files = archive.add_day()
    with EsaServer(archive) as proxy:  # it answers whatever host is asked for
        ionturb(
            "fetch",
            *DAY,
            "--server",
            "http://127.0.0.1:1",
            env={"http_proxy": proxy.url, "no_proxy": ""},
        )
    assert cached() == served(*files)


def test_a_server_that_is_down_is_reported_once(ionturb):
    message = ionturb.refuses(
        "run", "2015-03", "A", "--server", "http://127.0.0.1:1", "--retries", 0
    )
    assert "--offline" in message


def test_fast_segments_are_joined_into_days(ionturb, archive, esa):
    c = lp("2015-03-16T23:59", 300)
    for part in slice(300), slice(280, None):
        archive.add(rows(c, part), kind="FAST", version="0702")
    archive.add(lp(seed=5))
    ionturb.run(*DAY, "--fast", *esa.options)
    ionturb.run(
        swarm_files.save("in", rows(c, c["Timestamp"] >= ms("2015-03-17"))), "--out", "whole"
    )
    assert outputs.data_digest("20150317A") == outputs.data_digest("whole/20150317A")
    archive.add(lp("2015-03-17T09:00"), kind="FAST", version="0702")
    ionturb.run(*DAY, "--fast", *esa.options)
    assert len(outputs.lp()) == 720


def test_offline_and_the_cache_command(ionturb, archive, esa):
    archive.add_day()
    assert "--offline" in ionturb.refuses("run", *DAY, "--offline", *esa.options)
    ionturb("fetch", *DAY, *esa.options)
    esa.requests.clear()
    ionturb.run(*DAY, "--offline", *esa.options)
    assert esa.requests == []
    assert ionturb("cache").stdout.split("\n")[1].split()[:2] == ["esa", "2"]
    Path("cache/ionturb/mine.txt").touch()
    ionturb("cache", "clear")
    assert list(cached()) == ["mine.txt"]


def test_a_damaged_file_in_the_cache_heals(ionturb, archive, esa):
    files = archive.add_day()
    ionturb("fetch", *DAY, *esa.options)
    path = next(Path("cache").rglob(files[0].name))
    before = path.stat()
    path.write_bytes(path.read_bytes()[:500] + bytes(9) + path.read_bytes()[509:])
    os.utime(path, (0, before.st_mtime))
    assert "run again" in ionturb.refuses("run", *DAY, *esa.options)
    ionturb.run(*DAY, *esa.options)
    assert cached() == served(*files)


def test_several_processes_share_the_cache(ionturb, archive, esa):
    files = archive.add_day()
    esa.delay_s = 0.2
    processes = [ionturb.start("fetch", *DAY, *esa.options) for _ in range(4)]
    assert [(p.communicate(), p.returncode)[1] for p in processes] == [0] * 4
    assert len(esa.asked("download")) == 2
    assert cached() == served(*files)


@pytest.mark.parametrize("command", ["run", "climatology"])
def test_downloads_can_be_dropped(ionturb, archive, esa, command):
    archive.add_day()
    ionturb(command, *DAY, *esa.options, "--drop-downloads", "--figures", "none", "--out", "out")
    assert list(Path("out").rglob("*bins.csv"))
    assert cached() == {}


def test_a_bar_shows_only_on_a_terminal(ionturb, archive, esa):
    archive.add_day(), archive.add_day("2015-03-18")
    arguments = "fetch", "2015-03-17..2015-03-18", "A", *esa.options
    screen, terminal = pty.openpty()
    ionturb(*arguments, stderr=terminal)
    shown = os.read(screen, 9999).decode()
    os.close(screen), os.close(terminal)
    assert "] 1/2 days, 0:00:" in shown
    assert "1/2" not in ionturb(*arguments).stderr


@pytest.mark.parametrize("origin", ["file", "environment", "netrc", "file, without MLSD"])
def test_ftps(ionturb, archive, authority, origin):
    files = archive.add(lp()), archive.add(tec(), "Entire_mission_data")
    user, password, env = FtpsServer.USER, FtpsServer.PASSWORD, {}
    if origin == "environment":
        env = {"IONTURB_USER": user, "IONTURB_PASSWORD": password}
    elif origin == "netrc":
        Path(".netrc").write_text(f"machine localhost login {user} password {password}\n")
    else:
        Path("User_credentials.txt").write_bytes(f"{user} \r\n\r\n{password}".encode("utf-16"))
    with FtpsServer(archive, authority, with_mlsd="MLSD" not in origin) as ftps:
        messages = ionturb.run(*DAY, *ftps.options, env=env)
    assert cached() == served(*files)
    written = [
        p.read_bytes() for d in ("cache", "20150317A") for p in Path(d).rglob("*") if p.is_file()
    ]
    assert not any(
        s.encode() in text for s in (user, password) for text in [messages.encode(), *written]
    )


def test_a_wrong_password_is_sent_once_and_never_shown(ionturb, archive, authority):
    archive.add_day()
    Path("User_credentials.txt").write_text("scientist\nguess-123\n")
    with FtpsServer(archive, authority) as ftps:
        message = ionturb.refuses("fetch", "2015-03", "AC", *ftps.options, "--quiet")
        assert len(ftps.failed_logins) == 1
        assert "refused the login" in message
        assert "guess-123" not in message
        assert "certificate" in ionturb.refuses(
            "fetch", *DAY, *ftps.options[:2], *ftps.options[4:], "-q"
        )
        Path("User_credentials.txt").write_text("title\nscientist\nguess-123\n")
        assert "needs two" in ionturb.refuses("fetch", *DAY, *ftps.options)
    assert cached() == {}
    assert "guess" not in ionturb.refuses(
        "fetch", *DAY, "--server", "https://me:guess@localhost:1", status=2
    )
