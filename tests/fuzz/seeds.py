"""Seeds for the fuzz targets, from our own fixtures. As a script: seeds.py FOLDER."""

import json
import runpy
import sys
from pathlib import Path

import numpy as np

from support import raw_cdf, swarm_files
from support.raw_cdf import Variable

STEM = "SW_OPER_EFIA_LP_1B_20150317T000000_20150317T235959_070"


def product_cdf(columns, **layout):
    columns = columns | {"Timestamp": columns["Timestamp"] + float(swarm_files.EPOCH_OF_1970_MS)}
    variables = [Variable(k, v, type_code=31 * (k == "Timestamp")) for k, v in columns.items()]
    return raw_cdf.build(variables, attributes=[(b"TITLE", f"{STEM}1".encode())], **layout)


def cdf_seeds():
    cube = np.arange(36, dtype="i2").reshape(6, 2, 3)
    spread = {"blocks": ((0, 1), (4, 5)), "nested": True}
    variables = [
        Variable("a", cube, method="rle", sparse=1, pad=7, **spread),
        Variable("b", cube.astype("f4"), z=False, sparse=2, **spread),
        Variable("c", np.arange(6), method="gzip", type_code=33),
    ]
    for version in (2, 4), (2, 7), (3, 8):
        for whole in "", "rle":
            yield raw_cdf.build(variables, version, "<", False, whole, attributes=[(b"x", b"y")])
    for columns in (
        swarm_files.lp(seconds=8),
        swarm_files.lp(seconds=8, baseline=6),
        swarm_files.tec(seconds=8),
    ):
        yield product_cdf(columns, version=(2, 7))


def csv_seeds():
    for columns in swarm_files.lp(seconds=7), swarm_files.tec(seconds=7, prns=(3,)):
        table = swarm_files.vires_rows(columns)
        yield swarm_files.csv_text(table).encode()
        yield swarm_files.csv_text(table[:3], "\t").encode("utf-16")
        quoted = [[f'"{cell.replace(".", ",")}"' for cell in row] for row in table[:4]]
        yield b"sep=;\n" + swarm_files.csv_text(quoted, ";").encode()
    yield (
        b"Timestamp,Latitude,Longitude,Radius,PRN,Absolute_STEC,"
        b"GPS_Position[0],GPS_Position[1],GPS_Position[2]\n2015-03-17T00:00Z,1,2,7e6,3,4,2e7,0,0\n"
    )


def listing_seeds():
    entries = [
        {"name": f"{STEM}{n}.ZIP", "size": 9, "mtime": "17", "is_dir": False} for n in (1, 2)
    ]
    yield json.dumps({"results": entries}).encode()
    yield b'{"error": {"code": 412}}'
    yield f"type=file;size=12;modify=20150317000000; {STEM}1.ZIP\r\na/{STEM}2.cdf\r\n".encode()
    parameters = [{"name": "Timestamp"}, {"name": "GPS_Position", "size": [3]}, {"name": "Radius"}]
    dates = {"startDate": "2013-12-02Z", "stopDate": "2026-01-01T00:00:00Z"}
    yield json.dumps(dates | {"parameters": parameters}).encode()


def shard_seeds():
    ledger = {
        "settings": {"groups": ["all"], "thresholds": {"RODI": 1}},
        "days": {"20150317A": {"LP": "used", "TEC": "none"}},
        "versions": ["LP 0701"],
        "notices": ["a"],
    }
    head = b"ionturb climatology shard 1\n" + json.dumps(ledger).encode() + b"\n"
    one = bytes([3, 1, 9, 0, 1, 50, 0, 2, 1]) + bytes(62)
    yield from (head, head + one * 2, one * 3)


def table_seeds():
    rows = [(n, m) for n in range(1, 14) for m in range(-n, n + 1)]
    value = {(1, 0): -3e4, (1, 1): -2e3}
    shc = "".join(f"{n} {m} {value.get((n, m), 1):g} {value.get((n, m), 1):g}\n" for n, m in rows)
    yield f"# c\n1 13 2 2 1\n2015 2025\n{shc}".encode()
    yield b"c/s deg ord IGRF SV\ng/h n m 2025.0 2025-30\ng 1 0 -29350 12.6\nh 1 1 4545 -21\n"
    header = b"quantity,qd_lat_low,mlt_low,count,median,mean,p25,p75"
    yield header + b"\nRODI,-90,0.25,3,1,2,3,4\n"
    yield header + b",titipy_mean\nTEC,88,23.75,3,1,2,3,4,5\n"


def seeds_beside():
    """The file seeds_NAME.py serves the target NAME."""
    files = sorted(Path(__file__).parent.glob("seeds_*.py"))
    return {f.stem.removeprefix("seeds_"): runpy.run_path(f)["seeds"]() for f in files}


def seeds():
    times = "2015-03-17T04:05:06.197Z|3/17/2015 4:05 PM|17 March 2015, 04:05+01:00|20150317A"
    times += f"|2015-06-30T23:59:60.5Z|2015-03..2015-04 a,c|17.03.2015 04:05:06,5|{STEM}1.ZIP"
    options = "RODI=2..5,Te=0..9|11..2,djf|3/8|text,cdf|10,20|11:05|ftps://localhost:21/|me\nword"
    return {
        "cdf": list(cdf_seeds()),
        "csv": list(csv_seeds()),
        "listing": list(listing_seeds()),
        "settings": [b"***\n*x*\n***\nY\ta\n10\tb\n1\tc\n", *options.encode().split(b"|")],
        "dates": times.encode().split(b"|"),
        "kp": [swarm_files.kp_text({f"2015-03-1{d}": ([d, -1] * 4, 99) for d in (6, 7)}).encode()],
        "shard": list(shard_seeds()),
        "tables": list(table_seeds()),
    } | seeds_beside()


def write_seeds(folder):
    for target, contents in seeds().items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(contents):
            (folder / target / f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    write_seeds(Path(sys.argv[1]))
