"""Containers, formats and spellings of time, in any combination, give the clean file's result.

Each way of saving gets a few minutes of one day to itself, so that one run tries them all.
"""

import itertools
import tarfile
from pathlib import Path

import cdflib
import ncompress
import numpy as np
import pandas as pd
import pytest
from cdflib.xarray import cdf_to_xarray, xarray_to_cdf

from support import outputs, saved_files, swarm_files
from support.saved_files import dataset, frame, from_hapiclient, from_vires, gzipped, tarred, zipped
from support.swarm_files import EPOCH_OF_1970_MS, joined, lp, tec, write_cdf

pytestmark = pytest.mark.filterwarnings("ignore")
DAY_MS = 86_400_000


def csv(change=lambda table: table, **options):
    return lambda c, path: change(frame(c)).to_csv(path, **{"index": False} | options)


def times_as_text(spell, name="Timestamp"):
    return csv(
        lambda t: t.assign(Timestamp=t.Timestamp.map(spell)).rename(columns={"Timestamp": name})
    )


def times_as_numbers(count, name="Timestamp"):
    def save(c, path):
        table = frame(c).assign(Timestamp=count(c["Timestamp"]))
        table.rename(columns={"Timestamp": name}).to_csv(path, index=False)

    return save


def strftime(pattern, name="Timestamp"):
    return times_as_text(lambda t: t.strftime(pattern), name)


def cdf_times(kind, count):
    return lambda c, path: write_cdf(path, c, (kind, count(c["Timestamp"])))


def epoch16(unix_ms):
    return (unix_ms + EPOCH_OF_1970_MS) // 1000 + 1j * (unix_ms % 1000) * 1e9


def netcdf(form, **time_encoding):
    def save(c, path):
        signed = {k: v.astype("i4") if v.dtype.kind == "u" else v for k, v in c.items()}
        dataset(signed).to_netcdf(path, format=form, encoding={"Timestamp": time_encoding})

    return save


def through_cdflib_and_xarray(c, path):
    xarray_to_cdf(cdf_to_xarray(str(write_cdf("first.cdf", c))), "second.cdf", istp=False)
    Path("second.cdf").rename(path)


def with_hapiclient(c, path):
    data = from_hapiclient(c)
    pd.DataFrame({name: list(data[name]) for name in data.dtype.names}).to_csv(path)


def with_viresclient_as_netcdf(c, path):
    data = from_vires(c).as_xarray()
    data.assign(Spacecraft=data.Spacecraft.astype(str)).to_netcdf(path)


def spread(names):
    """A column for each part of a vector."""

    def change(table):
        for vector in {"GPS_Position", "LEO_Position"} & set(table):
            table[[name.format(vector) for name in names]] = np.stack(table.pop(vector))
        return table

    return change


def with_numpy(c, path):
    table = spread(["{}_0", "{}_1", "{}_2"])(frame(c).assign(Timestamp=c["Timestamp"] / 1e3))
    np.savetxt(path, table.to_numpy(float), header=" ".join(table))


def in_parts(table):
    t = table.pop("Timestamp").dt
    parts = {"year": t.year, "month": t.month, "day": t.day, "hour": t.hour, "minute": t.minute}
    return table.assign(**parts, second=t.second + t.microsecond / 1e6)


def vectors_as(spell):
    return csv(lambda t: t.map(lambda v: spell(v) if np.ndim(v) else v))


def hapi(form):
    return lambda c, path: Path(path).write_bytes(saved_files.hapi_reply(c, form))


WAYS = {
    "viresclient, DataFrame": lambda c, p: from_vires(c).as_dataframe().to_csv(p),
    "viresclient, expanded": lambda c, p: from_vires(c).as_dataframe(expand=True).to_csv(p),
    "viresclient, from CSV": lambda c, p: from_vires(c, "csv").as_dataframe().to_csv(p),
    "viresclient, netCDF": with_viresclient_as_netcdf,
    "hapiclient": with_hapiclient,
    "HAPI CSV": hapi("csv"),
    "HAPI JSON": hapi("json"),
    "HAPI binary": hapi("binary"),
    "pandas with an index": csv(index=True),
    "pandas, unnamed times": csv(lambda t: t.set_index("Timestamp").rename_axis(None), index=True),
    "pandas, with a zone": times_as_text(lambda t: t.tz_localize("UTC").tz_convert("Asia/Tokyo")),
    "pandas, blanks": csv(spread(["{}.1", "{}.2", "{}.3"]), sep=" "),
    "pandas, German": csv(spread(["{}_1", "{}_2", "{}_3"]), sep=";", decimal=","),
    "units in the header": csv(lambda t: t.rename(columns={"Radius": "Radius [m]"})),
    "blanks in the header": csv(lambda t: t.rename(columns=lambda name: name.replace("_", " "))),
    "numpy.savetxt": with_numpy,
    "lists": vectors_as(lambda v: str(v.tolist())),
    "tuples of NumPy numbers": vectors_as(lambda v: str(tuple(v))),
    "repr of an array": vectors_as(repr),
    "wrapped arrays": vectors_as(lambda v: np.array2string(v, max_line_width=20)),
    "day of the year": strftime("%Y-%jT%H:%M:%S.%fZ", "time"),
    "compact day of the year": strftime("%Y%jT%H%M%S.%f"),
    "SPEDAS text": strftime("%Y-%m-%d/%H:%M:%S.%f", "Time_UTC"),
    "MATLAB text": strftime("%d-%b-%Y %H:%M:%S.%f", "datetime"),
    "EPOCH16 text": times_as_text(
        lambda t: f"{t:%d-%b-%Y %H:%M:%S}.{t.microsecond // 1000:03}.000.000.000"
    ),
    "date and time": csv(
        lambda t: t.assign(Date=t.Timestamp.dt.date, Time=t.pop("Timestamp").dt.time)
    ),
    "year to second": csv(in_parts),
    "SPEDAS seconds": times_as_numbers(lambda t: t / 1e3, "time"),
    "Unix milliseconds": times_as_numbers(lambda t: t),
    "Unix microseconds": times_as_numbers(lambda t: t * 10**3),
    "Unix nanoseconds": times_as_numbers(lambda t: t * 10**6),
    "MATLAB datenum": times_as_numbers(lambda t: t / DAY_MS + 719_529),
    "Julian days": times_as_numbers(lambda t: t / DAY_MS + 2_440_587.5, "JD"),
    "MJD2000": times_as_numbers(lambda t: t / DAY_MS - 10_957, "MJD2000"),
    "GPS seconds": times_as_numbers(saved_files.gps_seconds, "GPS_time"),
    "EPOCH numbers": times_as_numbers(lambda t: t + float(EPOCH_OF_1970_MS), "Epoch"),
    "TT2000 numbers": times_as_numbers(saved_files.tt2000, "Epoch"),
    "EPOCH16 numbers": times_as_numbers(epoch16, "Epoch"),
    "CDF, EPOCH as DOUBLE": cdf_times(45, lambda t: t + float(EPOCH_OF_1970_MS)),
    "CDF, TT2000": cdf_times(33, saved_files.tt2000),
    "CDF, TT2000 as INT8": cdf_times(8, saved_files.tt2000),
    "cdflib and xarray": through_cdflib_and_xarray,
    "netCDF-4": netcdf("NETCDF4"),
    "netCDF classic": netcdf("NETCDF3_CLASSIC", units="days since 1990-1-1 0:0:0", dtype="f8"),
    "netCDF 64-bit": netcdf(
        "NETCDF3_64BIT", units="hours since 2015-03-17 02:00 +02:00", dtype="f8"
    ),
    "netCDF, vectors first": lambda c, p: dataset(c).transpose().to_netcdf(p),
}

LONG_NAME = "deep/" * 30 + "a" * 120
CONTAINERS = [
    lambda data: data,
    gzipped,
    lambda data: zipped({"README": b"text", "../../x": data}),
    lambda data: tarred({"/etc/x": data}, tarfile.USTAR_FORMAT),
    lambda data: gzipped(tarred({"._x": b"\0\5", LONG_NAME: data})),
    lambda data: tarred({LONG_NAME: gzipped(data)}, tarfile.GNU_FORMAT),
    lambda data: gzipped(tarred({"a": b"", "b.zip": zipped({"c": b"", "d": zipped({"x": data})})})),
    lambda data: gzipped(data[:99]) + gzipped(data[99:]) + bytes(7),
    ncompress.compress,
]


def stretch(make, number):
    """Rounded, so that every way of saving has digits enough."""
    c = make(str(np.datetime64("2015-03-17T00:01") + 5 * number), 12, seed=number)
    decimals = {"Radius": 0, "GPS_Position": 0, "LEO_Position": 0, "N_ion": 2}
    return {k: v.round(decimals.get(k, 5)) if v.dtype.kind == "f" else v for k, v in c.items()}


def assert_same_as_clean(ionturb, cases):
    Path("in").mkdir()
    for make in lp, tec:
        parts = [stretch(make, number) for number in range(len(cases))]
        swarm_files.save("clean", joined(*parts))
        for number, (columns, (way, pack)) in enumerate(zip(parts, cases)):
            path = Path(f"in/{make.__name__} {number} {way}")
            WAYS[way](columns, path)
            path.write_bytes(pack(path.read_bytes()))
    ionturb.run("clean", "--out", "wanted")
    assert "warning" not in ionturb.run(*Path("in").iterdir(), "--satellite", "A", "--out", "got")
    for read in outputs.lp, outputs.tec:
        pd.testing.assert_frame_equal(
            read("got/20150317A"), read("wanted/20150317A"), check_exact=True
        )
    assert sorted(p.name for p in Path("got").iterdir()) == ["20150317A"]


def test_every_way_of_saving_and_every_container(ionturb):
    assert_same_as_clean(ionturb, list(zip(WAYS, itertools.cycle(CONTAINERS))))


@pytest.mark.thorough
@pytest.mark.parametrize("container", range(len(CONTAINERS)))
def test_every_way_of_saving_in_each_container(ionturb, container):
    assert_same_as_clean(ionturb, [(way, CONTAINERS[container]) for way in WAYS])


def test_our_tt2000_is_cdflibs():
    wanted = cdflib.cdfepoch.compute_tt2000([2015, 3, 17, 0, 0, 0, 197, 0, 0])
    assert saved_files.tt2000(swarm_files.ms("2015-03-17T00:00:00.197")) == wanted


def test_times_keep_their_microseconds(ionturb):
    Path("a.csv").write_text("time,a,b\n2015-076T01:02:03.0078125Z,1,2\n,1,2\n17 Mar 2015,1,2\n")
    wanted = ["2015-03-17T01:02:03.007813Z", "NaT", "2015-03-17T00:00:00.000Z"]
    assert ionturb("dump", "a.csv", "time").stdout.split() == wanted


def test_numbers_are_read_as_python_reads_them(ionturb):
    rng = np.random.default_rng(5)
    values = rng.normal(size=9000) * 10.0 ** rng.integers(-8, 12, 9000)
    texts = [f"{v:.{digits}g}" for v, digits in zip(values, itertools.cycle(range(1, 18)))]
    Path("a.csv").write_text("a,b,c\n" + "".join(f"1,2,{text}\n" for text in texts))
    got = ionturb("dump", "a.csv", "c").stdout.split()
    assert list(map(float, got)) == list(map(float, texts))
