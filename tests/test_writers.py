"""Tables of many chunks and pieces, brief files, and disks without locks."""

import subprocess
import zlib
from pathlib import Path

import cdflib
import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from support import outputs, standards, swarm_files

STEM = "20150317A/Output/data/{0}/Swarm_{0}_A_2015_03_17_output"


def test_long_tables_keep_their_values_and_bytes_on_any_number_of_threads(release):
    """70,001 rows are two chunks, the last not full, and many pieces of CSV."""
    c = swarm_files.rows(swarm_files.lp(seconds=35_001), slice(70_001))
    c["Flags_N_ion"][100:60_000:7] = 40
    path = swarm_files.save("in", c)
    for threads in 1, 5:
        release.run(path, "--format", "csv,cdf,netcdf", "--threads", threads, "--out", threads)
    assert outputs.data_digest("1/20150317A") == outputs.data_digest("5/20150317A")
    stem, wanted = "5/" + STEM.format("LP"), np.where(c["Flags_N_ion"] == 40, np.nan, c["N_ion"])
    with xr.open_dataset(f"{stem}.nc") as got:
        np.testing.assert_array_equal(got.Ne, wanted)
        np.testing.assert_array_equal(got.Flag_Ne, c["Flags_N_ion"])
        np.testing.assert_array_equal(got.time, c["Timestamp"].astype("M8[ms]"))
    np.testing.assert_array_equal(cdflib.CDF(f"{stem}.cdf").varget("Te"), c["T_elec"])
    text = pd.read_csv(f"{stem}.csv")
    outputs.assert_close(text.Ne, wanted, 0.0051)
    assert list(text.time) == [f"{t}Z" for t in c["Timestamp"].astype("M8[ms]")]


def test_links_keep_their_values_in_netcdf_files_that_are_written_side_by_side(release):
    """Links come and go, so an epoch's runs differ in length. A day has two chunks."""
    rng, days = np.random.default_rng(5), {}
    for day in "17", "18", "19":
        c = swarm_files.tec(f"2015-03-{day}T00:00", seconds=11_000, prns=range(1, 9))
        days[day] = swarm_files.rows(c, rng.random(88_000) < 0.8)
        swarm_files.save("in", days[day])
    for threads in 1, 5:
        release.run("in", "--format", "netcdf", "--threads", threads, "--out", threads)
    for day, c in days.items():
        assert outputs.data_digest(f"1/201503{day}A") == outputs.data_digest(f"5/201503{day}A")
        (name,) = Path(f"5/201503{day}A").rglob("*.nc")
        with xr.open_dataset(name, decode_timedelta=False) as got:
            np.testing.assert_array_equal(got.LatGeo, c["Latitude"])
            np.testing.assert_array_equal(got.sec, c["Timestamp"] // 1000 % 60)
            np.testing.assert_array_equal(got.PRN, c["PRN"])
            np.testing.assert_array_equal(got.Abs_STEC, c["Absolute_STEC"])


def test_a_netcdf_file_is_closed_and_can_be_added_to(ionturb, day_files):
    ionturb.run(*day_files, "--format", "netcdf")
    name = Path(STEM.format("LP") + ".nc")
    start = name.read_bytes()[:24]
    flags = start[11:12] if start[8] >= 2 else start[20:24]  # by the superblock's version
    assert not any(flags)
    with netCDF4.Dataset(name, "a") as file:
        file.createVariable("mine", "f8", ["time"])[:] = 2 * file["Ne"][:]
    with xr.open_dataset(name) as got:
        np.testing.assert_array_equal(got.mine, 2 * got.Ne)


@pytest.mark.parametrize("kind", ["LP", "TEC"])
def test_brief_files_keep_each_sample_in_its_bin(ionturb, day_files, kind):
    ionturb.run(*day_files, "--format", "netcdf", "--out", "whole")
    ionturb.run(*day_files, "--format", "netcdf", "--columns", "brief")
    name = STEM.format(kind) + ".nc"
    index, place = ("RODI", "") if kind == "LP" else ("ROTI", "_IPP")
    with (
        xr.open_dataset(name, decode_timedelta=False) as brief,
        xr.open_dataset(f"whole/{name}", decode_timedelta=False) as whole,
    ):
        assert "ROD" not in brief
        assert brief[index].dtype == "f4"
        np.testing.assert_allclose(brief[index], whole[index], rtol=2**-13)
        for coordinate, width in ("LatMag_QD", 2), ("MLT", 0.25), ("LonGeo", 2**-9):
            got, wanted = brief[coordinate + place], whole[coordinate + place]
            np.testing.assert_allclose(got, wanted, rtol=0, atol=2**-11)
            np.testing.assert_array_equal(got // width, wanted // width)
    assert standards.cf_errors(name) == []


@pytest.mark.parametrize("cause", ["ENOLCK", "524"], ids=["NFS", "Cray"])
def test_netcdf_is_written_where_there_are_no_locks(release, day_files, cause):
    source = f"#include <errno.h>\nint flock(int f, int how) {{ errno = {cause}; return -1; }}"
    subprocess.run(
        ["cc", "-shared", "-fPIC", "-xc", "-", "-o", "no_locks.so"],
        input=source,
        text=True,
        check=True,
    )
    without = {"env": {"LD_PRELOAD": str(Path("no_locks.so").resolve())}}
    release.run(*day_files, "--format", "netcdf", **without)
    release("climatology", *day_files, "--figures", "none", "--out", "all", **without)
    with (
        xr.open_dataset(STEM.format("LP") + ".nc") as day,
        xr.open_dataset("all/climatology.nc") as bins,
    ):
        assert day.Ne.count() == bins.Ne_count.sum() == 240


@pytest.mark.parametrize("chunk", [7, 50])
@pytest.mark.parametrize("kind", ["<f4", "<f8", "<i4", "<i2", ">f8"])
def test_chunks_are_read_as_the_library_reads_them(ionturb, kind, chunk):
    """With a short last chunk; with a chunk that was never written; without the shuffle."""
    values = np.random.default_rng(1).normal(0, 1e3, 50).astype(kind)
    endian = "big" if kind[0] == ">" else "little"
    with netCDF4.Dataset("chunks.nc", "w") as file:
        file.createDimension("row", 50)
        for name, first, shuffle in ("whole", 0, True), ("holed", 14, True), ("plain", 0, False):
            layout = {
                "shuffle": shuffle,
                "chunksizes": [chunk],
                "endian": endian,
                "fill_value": -9999,
            }
            file.createVariable(name, kind, "row", zlib=True, **layout)[first:] = values[first:]
    for name, first in ("whole", 0), ("holed", 14), ("plain", 0):
        got = np.array(ionturb("dump", "chunks.nc", name).stdout.split(), float)
        np.testing.assert_array_equal(got[first:].astype(kind), values[first:])
        assert np.isnan(got[:first]).all()


def test_the_recorded_checksums_are_those_of_the_files(ionturb, day_files):
    """A CDF's header is written twice, so its checksum cannot be taken on the way."""
    ionturb.run(*day_files, "--format", "text,csv,cdf,netcdf")
    recorded = outputs.record()["checksums"]
    assert len(recorded) == 10
    for name, checksum in recorded.items():
        assert checksum == f"crc32:{zlib.crc32(Path('20150317A', name).read_bytes()):08x}"
