"""A climatology's peak memory on 300 whole SIMULATED days, against 30.

They would take 22 GB, so a server on loopback simulates each day when it is asked for, and the
climatology drops its downloads. The ZIP files are padded to the size that the listing promised.
"""

from __future__ import annotations

import io
import json
import os
import shutil
import subprocess
import sys
import threading
import zipfile
from datetime import date, timedelta
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from urllib.parse import parse_qsl, urlsplit

DAYS = [date(2015, 1, 1) + timedelta(n) for n in range(300)]
FEW = 30
# A word of the server's folder: the file's type, the end of its name, and its size.
PRODUCTS = {
    "EFIx_LP": ("EFIA_LP_1B", "0701.CDF.ZIP", 15_000_000),
    "TEC": ("TECATMS_2F", "0502.ZIP", 66_000_000),
}


def padded_zip(path: Path, size: int) -> bytes:
    content, packed = path.read_bytes(), io.BytesIO()
    names = path.name, "padding.HDR"
    # Each member has a header of 30 bytes and an entry of 46, both with its name; the end has 22.
    overhead = sum(30 + 46 + 2 * len(name) for name in names) + 22
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr(names[0], content)
        archive.writestr(names[1], bytes(size - overhead - len(content)))
    return packed.getvalue()


class Simulator(ThreadingHTTPServer):
    def __init__(self, program: Path, work: Path) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.program, self.work = program, work

    def answer(self, query: dict[str, str]) -> bytes:
        kind, ending, size = next(v for word, v in PRODUCTS.items() if word in query["file"])
        names = {f"SW_OPER_{kind}_{d:%Y%m%d}T000000_{d:%Y%m%d}T235959_{ending}": d for d in DAYS}
        if query["do"] != "download":
            entries = [{"name": name, "size": size, "mtime": 1, "is_dir": False} for name in names]
            page = entries[int(query["pos"]) :][: int(query["maxfiles"])]
            return json.dumps({"success": True, "results": page}).encode()
        day = names[query["file"].rsplit("/", 1)[1]]
        folder = self.work / str(day)
        if not list(folder.glob(f"*{kind}*")):
            simulate = ["simulate", str(day), "A", "--quiet", "--out"]
            subprocess.run([self.program, *simulate, folder], check=True)
        (path,) = folder.glob(f"*{kind}*")
        packed = padded_zip(path, size)
        path.unlink()
        return packed


class Handler(BaseHTTPRequestHandler):
    server: Simulator

    def log_message(self, *_: object) -> None:
        pass

    def do_GET(self) -> None:
        body = self.server.answer(dict(parse_qsl(urlsplit(self.path).query)))
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)


# A child's peak starts at that of its parent, which here holds whole files. So a small one runs it.
PEAK_OF = """import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"""


def peak_mb(program: Path, url: str, days: list[date], folder: Path) -> float:
    """On one thread, so that no two days' peaks can meet by chance."""
    source = "--server", url, "--cache", folder / "cache", "--drop-downloads"
    work = "climatology", f"{days[0]}..{days[-1]}", "A", "--threads", "1", "--quiet"
    peak_kib = subprocess.check_output(
        [sys.executable, "-c", PEAK_OF, program, *work, *source, "--out", folder],
        env=os.environ | {"no_proxy": "127.0.0.1"},
    )
    if json.loads((folder / "climatology.json").read_text())["days_used"] != len(days):
        sys.exit("The climatology did not use all days")
    return int(peak_kib) * 1024 / 1e6


def measure(program: Path, released: Path, work: Path) -> dict[str, float]:
    scratch = work / "memory"
    shutil.rmtree(scratch, ignore_errors=True)
    with Simulator(program, scratch / "days") as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        url = f"http://127.0.0.1:{server.server_port}"
        few_mb = peak_mb(program, url, DAYS[:FEW], scratch / "few")
        all_mb = peak_mb(program, url, DAYS, scratch / "all")
        server.shutdown()
    shutil.rmtree(scratch)
    label = (
        f"a climatology's peak memory, {len(DAYS)} days ({all_mb:.0f} MB) / {FEW} ({few_mb:.0f} MB)"
    )
    return {label: all_mb / few_mb}
