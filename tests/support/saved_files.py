"""SIMULATED tables, saved by the programs that users save them with."""

import gzip
import io
import json
import tarfile
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from urllib.parse import urlparse

import numpy as np
import pandas as pd

from support import swarm_files

TT2000_OF_2015_NS = 473_342_467_184_000_000  # 2015-01-01T00:00:00 UTC, as NASA's library has it
GPS_AHEAD_IN_2015_S = 16


def frame(columns):
    """With real times, and a NumPy array in each cell of a vector."""
    table = pd.DataFrame({name: list(values) for name, values in columns.items()})
    return table.assign(Timestamp=pd.to_datetime(columns["Timestamp"], unit="ms"))


def dataset(columns):
    import xarray as xr

    times = columns["Timestamp"].astype("datetime64[ms]").astype("datetime64[ns]")
    rest = swarm_files.without(columns, "Timestamp")
    variables = {k: (("Timestamp", "axis")[: v.ndim], v) for k, v in rest.items()}
    return xr.Dataset(variables, coords={"Timestamp": times})


def tt2000(unix_ms):
    """Good in the first half of 2015."""
    return TT2000_OF_2015_NS + (unix_ms - swarm_files.ms("2015-01-01")) * 1_000_000


def gps_seconds(unix_ms):
    """Good in the first half of 2015."""
    return (unix_ms - swarm_files.ms("1980-01-06")) / 1e3 + GPS_AHEAD_IN_2015_S


def from_vires(columns, filetype="cdf"):
    """What viresclient hands over once it has a reply."""
    from viresclient._data_handling import ReturnedData

    if filetype == "csv":
        reply = swarm_files.csv_text(swarm_files.vires_rows(columns)).encode()
    else:
        letters = {"Spacecraft": np.repeat("A", len(columns["Timestamp"]))}
        origin = {"ORIGINAL_PRODUCT_NAMES": {0: swarm_files.stem(columns)}}
        path = swarm_files.write_cdf("reply.cdf", letters | columns, attributes=origin)
        reply = path.read_bytes()
        path.unlink()
    data = ReturnedData(filetype=filetype)
    data.contents[0]._write_new_data(reply)
    return data


def hapi_info(columns):
    def describe(name, values):
        if name == "Timestamp":
            return {"type": "isotime", "length": 24, "units": "UTC"}
        size = {"size": list(values.shape[1:])} if values.ndim > 1 else {}
        return {"type": "double" if values.dtype.kind == "f" else "integer", "units": "-", **size}

    return {
        "HAPI": "3.0",
        "status": {"code": 1200, "message": "OK"},
        "startDate": "2013-12-02T00:00:00Z",
        "stopDate": "2026-01-01T00:00:00Z",
        "parameters": [{"name": k, "fill": None} | describe(k, v) for k, v in columns.items()],
    }


def hapi_reply(columns, form, header=True):
    """By the HAPI 3.0 specification, section 3.7."""
    times = np.char.add(columns["Timestamp"].astype("datetime64[ms]").astype(str), "Z")
    rest = list(swarm_files.without(columns, "Timestamp").values())
    info = hapi_info(columns) | {"format": form}
    records = [[t, *(v[i].tolist() for v in rest)] for i, t in enumerate(times.tolist())]
    if form == "json":
        return json.dumps(info | {"data": records}).encode()
    lines = json.dumps(info, indent=1).splitlines() if header else []
    start = "".join(f"#{line}\n" for line in lines).encode()
    if form == "csv":
        rows = [[r[0], *(repr(x) for v in r[1:] for x in np.ravel(v).tolist())] for r in records]
        return start + swarm_files.csv_text(rows).encode()
    packed = [v.astype("<f8" if v.dtype.kind == "f" else "<i4") for v in rest]
    body = (t.encode() + b"".join(v[i].tobytes() for v in packed) for i, t in enumerate(times))
    return start + b"".join(body)


@contextmanager
def hapi_server(columns):
    """On loopback. It answers every request for data with all of it."""
    replies = {
        "capabilities": json.dumps({"HAPI": "3.0", "outputFormats": ["csv", "binary"]}).encode(),
        "catalog": json.dumps({"HAPI": "3.0", "catalog": [{"id": "SW"}]}).encode(),
        "info": json.dumps(hapi_info(columns)).encode(),
    }

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            form = "binary" if "format=binary" in self.path else "csv"
            wanted = Path(urlparse(self.path).path).name
            reply = replies.get(wanted) or hapi_reply(columns, form, header=False)
            self.send_response(200)
            self.send_header("Content-Length", str(len(reply)))
            self.end_headers()
            self.wfile.write(reply)

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/hapi"
        server.shutdown()


def from_hapiclient(columns):
    """The record array that hapiclient returns."""
    from hapiclient import hapi

    with hapi_server(columns) as url:
        day = ("2015-03-17T00:00:00Z", "2015-03-18T00:00:00Z")
        return hapi(url, "SW", "", *day, cache=False, usecache=False, cachedir="hapi-cache")[0]


def zipped(members):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return packed.getvalue()


def tarred(members, form=tarfile.PAX_FORMAT):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w", format=form) as archive:
        for name, content in members.items():
            about = tarfile.TarInfo(name)
            about.size = len(content)
            archive.addfile(about, io.BytesIO(content))
    return packed.getvalue()


def gzipped(content):
    return gzip.compress(content, 1, mtime=0)
