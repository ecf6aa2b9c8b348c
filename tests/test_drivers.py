"""Dst, Kp, AE, the solar wind and F10.7, from files, folders and servers on loopback."""

import gzip
import io
import os
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_array_equal

from support.command import SANITIZED, Command
from support.driver_files import dst_text, kp_text, omni_days, omni_text
from support.servers import FileServer

HOURLY = "Dst,AE,By,Bz,speed"
DAY = "2015-03-17", "2015-03-17"
printer = Command(SANITIZED / "print_drivers")


def drivers(*arguments):
    """A row for each hour, and the messages. A value must hold for all of its hour."""
    done = printer(*arguments)
    table = pd.read_csv(io.StringIO(done.stdout), index_col="time")
    assert table[::2].reset_index(drop=True).equals(table[1::2].reset_index(drop=True))
    return table[::2], done.stderr


def storm(n):
    """Every seventh hour holds only fill values."""
    values = {"Dst": -9 * n, "AE": 50 * n, "By": n / 2, "Bz": -n / 4 * 2, "speed": 400 + n}
    return {} if n % 7 == 6 else values | {"Kp": round(n // 3 % 28 / 3, 3)}


def assert_is_storm(table, names=HOURLY):
    for name in names.split(","):
        assert_array_equal(table[name], [storm(n).get(name, np.nan) for n in range(len(table))])


@pytest.mark.thorough
def test_the_real_omni_year(shared):
    file = shared / "data/drivers/omni2_2000.dat.gz"
    table, _ = drivers("2000", "2000", f"{HOURLY},Kp", "--omni-file", file)
    assert table.Dst["2000-07-15T21:00:00.000Z"] == -289
    # By the columns of SPDF's Fortran format, where the program splits at blanks.
    widths = [4, 4, 3, 5, 3, 3, 4, 4, *[6] * 14, 9, 6, 6, 6, 6, 6, 6, 9, 6, 6, 6, 6, 6, 7, 7, 6]
    text = io.StringIO(gzip.decompress(file.read_bytes()).decode())
    real = pd.read_fwf(text, widths=[*widths, 3, 4, 6, 5], header=None)
    columns = {"By": (15, 999.9), "Bz": (16, 999.9), "speed": (24, 9999), "Dst": (40, 99999)}
    for name, (column, fill) in (columns | {"AE": (41, 9999)}).items():
        assert_array_equal(table[name], real[column].replace(fill, np.nan))
    assert table.speed.isna().any()
    assert_array_equal(table.Kp, [k // 10 + {0: 0, 3: 0.333, 7: 0.667}[k % 10] for k in real[38]])


@pytest.mark.thorough
def test_the_real_dst_and_kp_files(shared):
    folder = shared / "data/drivers"
    table, _ = drivers("2000", "2000", "Dst", "--dst-file", folder / "dst2000.txt")
    real = pd.read_fwf(folder / "dst2000.txt", widths=[20, *[4] * 24], header=None)
    assert_array_equal(table.Dst, real.iloc[:, 1:].to_numpy().ravel())

    file = folder / "Kp_ap_Ap_SN_F107_nowcast.txt"
    real = np.loadtxt(file)
    real[real == -1] = np.nan
    first, last = ("{:.0f}-{:.0f}-{:.0f}".format(*real[row, :3]) for row in (0, -1))
    table, _ = drivers(first, last, "Kp,F10.7", "--kp-file", file)
    assert_array_equal(table.Kp, real[:, 7:15].repeat(3))
    assert_array_equal(table.F107, real[:, 25].repeat(24))
    assert table.Kp.isna().sum() == 6


def test_plain_extended_gzipped_and_saved_on_windows():
    plain = omni_days(DAY[0], 1, storm)
    hours = {f"2015-03-17T{n:02}": storm(n) for n in range(24)}
    forms = (
        plain.encode(),
        omni_text(hours, extended=True).encode(),
        gzip.compress(plain.encode()),
        f"# mine\n\n{plain}".replace("\n", "\r\n").encode("utf-16"),
    )
    for content in forms:
        Path("omni").write_bytes(content)
        assert_is_storm(drivers(*DAY, HOURLY, "--omni-file", "omni")[0])


def test_a_folder_across_new_year_with_other_files_in_it():
    lines = omni_days("2016-12-31", 2, storm).splitlines(keepends=True)
    Path("d").mkdir()
    assert "no hourly" in printer.refuses(*DAY, "Dst", "--omni-file", "d")
    Path("d/omni2_2016.dat").write_text("".join(lines[:24]))
    Path("d/my copy.txt").write_text("".join(lines[24:]))
    Path("d/omni2_1999.dat").write_text("damaged, but not needed")
    Path("d/omni2.text").write_text("The format")
    Path("d/picture.png").write_bytes(bytes(99))
    assert_is_storm(drivers("2016-12-31", "2017-01-01", HOURLY, "--omni-file", "d")[0])
    table, messages = drivers(*DAY, "Dst,Bz", "--omni-file", "d")
    assert table.Dst.isna().all()
    assert "no Dst, IMF Bz from 2015-03-17" in messages
    assert "omni2_1999.dat: line 1" in printer.refuses("1999", "1999", "AE", "--omni-file", "d")


@pytest.mark.thorough
def test_whose_kp_and_dst_are_taken():
    Path("d").mkdir()
    Path("d/omni2_2015.dat").write_text(omni_days(DAY[0], 1, storm))
    Path("kp.txt").write_text(kp_text({DAY[0]: ([9, -1] * 4, 113.2)}))
    table, messages = drivers(*DAY, "Kp", "--omni-file", "d")
    assert_array_equal(table.Kp[::3], [0, 0.333, 0.667, 1, 1.333, 1.667, 2, 2.333])
    assert "Kp from OMNI" in messages
    table, messages = drivers(*DAY, "Kp,F107", "--omni-file", "d", "--kp-file", "kp.txt")
    assert_array_equal(table.Kp[::3], [9, np.nan] * 4)
    assert set(table.F107) == {113.2}
    assert "Kp from Kp and F10.7: GFZ" in messages
    for name in "a.txt", "z.txt":  # read before OMNI's file, and after it
        kyoto = Path("d", name)
        text = dst_text({DAY[0]: [-1100] * 23 + [None]}, base_nt=-1000) + "\n[Created at noon]"
        kyoto.write_text(text if name == "a.txt" else text.replace("RRX020", " " * 6))
        table, messages = drivers(*DAY, "Dst", "--omni-file", "d")
        assert_array_equal(table.Dst, [-1100] * 23 + [storm(23)["Dst"]])
        assert "Kyoto" in messages
        kyoto.unlink()


def test_the_checksum_follows_the_days_values():
    def checksums(changed_hour):
        text = omni_days(DAY[0], 2, lambda n: {"Bz": 0.1 * (n == changed_hour)})
        Path("omni").write_text(text)
        return drivers(DAY[0], "2015-03-18", "Bz", "--omni-file", "omni")[0].checksum[::24]

    assert list(checksums(None) == checksums(47)) == [True, False]


TWO_DAYS = omni_days(DAY[0], 2, storm)
DAMAGED = {
    "line 48 is not an hour": TWO_DAYS[:-90],
    "line 2 has 56 fields": TWO_DAYS.replace("  1   4.0", "  1 3 4.0", 1),
    "line 2: '-9x' in field 41 cannot be Dst": TWO_DAYS.replace("    -9 ", "   -9x ", 1),
    "line 1 is not an hour": TWO_DAYS.replace("2015  76", "2015 366"),
    "means of a day": "".join(TWO_DAYS.splitlines(keepends=True)[::24]),
    "no hours": "\n",
    "line 1 is not a day of Kyoto's": dst_text({DAY[0]: [1] * 23}),
}


@pytest.mark.parametrize("cause", DAMAGED)
def test_a_damaged_file_is_refused(cause):
    Path("x.dat").write_text(DAMAGED[cause])
    message = printer.refuses(*DAY, "Dst", "--omni-file", "x.dat")
    assert "x.dat: " in message
    assert cause in message


def age_the_cache():
    for file in Path("cache").rglob("*"):
        os.utime(file, (0, time.time() - 90_000))


def test_years_are_downloaded_once_and_outlast_their_server():
    files = {"omni2_2016.dat": omni_days("2016-12-31", 1, storm).encode()}
    with FileServer(files) as spdf:
        asked = "2016-12-31", "2017-01-01", HOURLY, "--omni-file", f"{spdf.url}/pub", "--retries", 0
        assert "fetch --drivers" in printer.refuses(*asked, "--offline", "yes")
        spdf.faults["omni2_2016.dat"] = ["page"]
        assert "is not an hour" in printer.refuses(*asked)
        for _ in range(2):
            table, messages = drivers(*asked)
            assert_is_storm(table[:24])
            assert table.Dst[24:].isna().all()
            assert "no OMNI data for 2017" in messages
        assert len(spdf.asked("omni2_2016.dat")) == 2
    age_the_cache()
    table, messages = drivers("2016-12-31", "2016-12-31", *asked[2:])
    assert_is_storm(table)
    assert "using the cached OMNI file of" in messages


def test_a_cached_kp_file_serves_when_its_refresh_fails(ionturb, day_files):
    with FileServer(kp_text({DAY[0]: ([2] * 8, 120)}).encode()) as gfz:
        command = "climatology", "in", "--by", "kp", "--figures", "none", "--retries", 0
        command += "--kp-file", f"{gfz.url}/kp.txt"
        ionturb(*command, "--out", "first")
    age_the_cache()
    assert "using the cached Kp file" in ionturb(*command, "--out", "second").stderr
    assert Path("second/bins.csv").read_bytes() == Path("first/bins.csv").read_bytes()


def test_fetch_gets_the_drivers_for_nodes_without_a_network(ionturb, day_files):
    files = {
        "kp.txt": kp_text({DAY[0]: ([2] * 8, 120)}).encode(),
        "omni2_2015.dat": omni_days(DAY[0], 1, storm).encode(),
    }
    with FileServer(files) as publisher:
        kp, omni = ("--kp-file", f"{publisher.url}/kp.txt"), ("--omni-file", publisher.url)
        ionturb("fetch", *kp)
        assert [name for name, *_ in publisher.requests] == ["kp.txt"]
        ionturb("fetch", "2015-03", "--drivers", *kp, *omni)
    age_the_cache()
    ionturb("climatology", "in", "--by", "kp", "--figures", "none", "--offline", *kp)
    assert_is_storm(drivers(*DAY, HOURLY, *omni, "--offline", "yes")[0])
