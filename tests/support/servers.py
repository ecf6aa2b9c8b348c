"""Stand-ins on loopback for ESA's server (HTTPS and FTPS) and for VirES's HAPI service."""

import json
import logging
import ssl
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import ClassVar
from urllib.parse import parse_qsl, urlsplit

import numpy as np
import trustme
from pyftpdlib.authorizers import DummyAuthorizer
from pyftpdlib.handlers import TLS_FTPHandler
from pyftpdlib.ioloop import IOLoop
from pyftpdlib.servers import FTPServer

from . import outputs, swarm_files

PAGE = b"<html><body>Service temporarily unavailable</body></html>\n"


def esa_folder(columns, satellite="A", tree="Latest_baselines", kind="OPER"):
    if kind == "FAST":
        return f"Fast/{'Level2/TEC' if 'PRN' in columns else 'Level1b/EFIx_LP'}/Sat_{satellite}"
    if "PRN" in columns:
        return f"Level2daily/{tree}/TEC/TMS/Sat_{satellite}"
    return f"Level1b/{tree}/EFIx_LP/Sat_{satellite}"


def cached():
    """The digest of all in the tests' cache but the listings, by name."""
    return {Path(k).name: v for k, v in outputs.digest("cache").items() if "listings" not in k}


def served(*paths):
    return {p.name: outputs.digest(p.parent)[p.name] for p in paths}


class Archive:
    """ESA's tree of folders."""

    def __init__(self, root):
        self.root = root
        root.mkdir(exist_ok=True)

    def add(self, columns, tree="Latest_baselines", **naming):
        kind = naming.get("kind", "OPER")
        folder = self.root / esa_folder(columns, naming.get("satellite", "A"), tree, kind)
        return swarm_files.save(folder, columns, zipped=kind == "OPER", **naming)

    def add_day(self, day="2015-03-17", **more):
        start = f"{day}T00:00"
        return [self.add(swarm_files.lp(start), **more), self.add(swarm_files.tec(start), **more)]


class Authority:
    def __init__(self, folder, host="localhost"):
        issuer = trustme.CA()
        self.roots, self.identity = folder / "roots.pem", folder / "identity.pem"
        issuer.cert_pem.write_to_path(self.roots)
        issuer.issue_cert(host).private_key_and_cert_chain_pem.write_to_path(self.identity)


class Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def log_message(self, *_):
        pass

    def do_GET(self):
        server, url = self.server, urlsplit(self.path)
        query = dict(parse_qsl(url.query))
        action = query.get("do") or url.path.rsplit("/", 1)[-1]
        with server.lock:
            server.requests.append((action, query, time.monotonic()))
            server.under_way += 1
            server.most_at_once = max(server.most_at_once, server.under_way)
            waiting = server.faults.get(action)
            fault = waiting.pop(0) if waiting else server.every_fault
        try:
            time.sleep(server.delay_s)
            status, body = server.answer(action, query)
        finally:
            with server.lock:
                server.under_way -= 1
        self.reply(status, body, fault)

    def reply(self, status, body, fault):
        if isinstance(fault, int):
            status, body = fault, PAGE
        elif fault == "page":
            body = PAGE
        elif fault == "flip":
            body = body[:900] + bytes([body[900] ^ 1]) + body[901:]
        elif fault == "endless":
            body += bytes(200_000)
        elif fault == "ends early":
            body = body[: body.index(b"\n", len(body) // 2) + 1]
        self.send_response(status)
        self.send_header("Content-Length", str(len(body)))
        if fault == 429:
            self.send_header("Retry-After", "2")
        self.end_headers()
        self.close_connection = fault in ("cut", "stall") or not self.server.keeps_alive
        self.wfile.write(
            body[: len(body) // 2] if fault == "cut" else b"" if fault == "stall" else body
        )
        if fault == "stall":
            self.server.stopping.wait(30)


class WebServer(ThreadingHTTPServer):
    """`faults` maps an action to what goes wrong with its next requests, in order; `every_fault`
    goes wrong with all others."""

    every_fault, keeps_alive = None, True

    def __init__(self, authority=None, port=0):
        super().__init__(("127.0.0.1", port), Handler)
        self.requests, self.faults, self.lock = [], {}, threading.Lock()
        self.under_way = self.most_at_once = self.delay_s = 0
        self.stopping = threading.Event()
        self.url = f"http{'s' if authority else ''}://localhost:{self.server_port}"
        self.options = ["--server", self.url]
        if authority:
            context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
            context.load_cert_chain(authority.identity)
            self.socket = context.wrap_socket(
                self.socket, server_side=True, do_handshake_on_connect=False
            )
            self.options += ["--ca-file", authority.roots]
        threading.Thread(target=self.serve_forever, args=[0.02], daemon=True).start()

    def handle_error(self, *_):
        """Clients hang up on purpose in these tests."""

    def server_close(self):
        self.stopping.set()
        self.shutdown()
        super().server_close()

    def asked(self, action):
        return [query for name, query, _ in self.requests if name == action]


class EsaServer(WebServer):
    def __init__(self, archive, authority=None, port=0):
        self.archive, self.listed_first, self.denied = archive, [], []
        super().__init__(authority, port)

    def answer(self, action, query):
        assert query["file"].startswith("swarm/")
        path = self.archive.root / query["file"].removeprefix("swarm/")
        if action == "download":
            return 200, path.read_bytes() if path.is_file() else PAGE
        if any(part in query["file"] for part in self.denied):
            return 200, b'{"error": {"code": 403, "msg": "Forbidden"}}'
        if not path.is_dir():
            return 200, b'{"error": {"code": 412, "msg": "Not a Directory"}}'
        entries = self.listed_first + [
            {
                "name": p.name,
                "size": p.stat().st_size,
                "mtime": int(p.stat().st_mtime),
                "is_dir": p.is_dir(),
                "path": "a/b",
            }
            for p in sorted(path.iterdir())
        ]
        page = entries[int(query["pos"]) :][: int(query["maxfiles"])]
        return 200, json.dumps({"success": True, "results": page}).replace("/", "\\/").encode()


class FileServer(WebServer):
    """Serves `content` under any name, or a dict of contents by name."""

    def __init__(self, content):
        self.content = content
        super().__init__()

    def answer(self, name, _):
        if not isinstance(self.content, dict):
            return 200, self.content
        return (200, self.content[name]) if name in self.content else (404, PAGE)


class HapiServer(WebServer):
    """Holds to VirES's rules: parameters come in order, `stop` is exclusive, stopDate is the time
    of the last record, and a range must lie within the dataset. A `lenient` one clips it instead.
    Each record lies `late_us` behind the millisecond that is printed."""

    MESSAGES: ClassVar = {
        1405: "Bad request - time outside valid range",
        1406: "Bad request - unknown dataset id",
        1407: "Bad request - unknown dataset parameter",
        1408: "Bad request - too much time or data requested",
    }

    def __init__(self, datasets, lenient=False, late_us=0):
        self.datasets, self.lenient, self.late_us = datasets, lenient, late_us
        self.longest_us = np.inf
        super().__init__()
        self.options += ["--source", "vires"]

    def refuse(self, code):
        status = {"code": code, "message": self.MESSAGES[code]}
        return 404 if code in (1406, 1407) else 400, json.dumps({"status": status}).encode()

    def answer(self, action, query):
        if query["dataset"] not in self.datasets:
            return self.refuse(1406)
        columns = self.datasets[query["dataset"]]
        times = (columns["Timestamp"] * 1000 + self.late_us).astype("M8[us]")
        if action == "info":
            about = [
                {"name": k} | ({"size": [3]} if v.ndim > 1 else {}) for k, v in columns.items()
            ]
            first, last = (f"{times[i]}Z" if len(times) else None for i in (0, -1))
            return 200, json.dumps(
                {"startDate": first, "stopDate": last, "parameters": about}
            ).encode()
        names = query["parameters"].split(",")
        start, stop = (np.datetime64(query[key].rstrip("Z"), "us") for key in ("start", "stop"))
        if names != [name for name in columns if name in names]:
            return self.refuse(1407)
        if not (len(times) and (self.lenient or times[0] <= start < stop <= times[-1])):
            return self.refuse(1405)
        if (stop - start).astype(int) > self.longest_us:
            return self.refuse(1408)
        chosen = (start <= times) & (times < stop)
        values = np.column_stack([columns[name][chosen] for name in names]).tolist()
        stamps = np.datetime_as_string(times[chosen], "ms")
        lines = (",".join([f"{t}Z", *map(repr, v)]) + "\r\n" for t, v in zip(stamps, values))
        return 200, "".join(lines).encode()


class FtpsServer:
    USER, PASSWORD = "scientist", "s3cr@t:w0rd"

    def __init__(self, archive, authority, with_mlsd=True):
        logging.getLogger("pyftpdlib").setLevel(logging.CRITICAL)
        self.failed_logins = failed = []

        commands = {k: v for k, v in TLS_FTPHandler.proto_cmds.items() if with_mlsd or k != "MLSD"}

        class Session(TLS_FTPHandler):
            authorizer = DummyAuthorizer()
            certfile = str(authority.identity)
            auth_failed_timeout = 0
            tls_control_required = tls_data_required = True
            proto_cmds = commands

            def on_login_failed(self, user, _):
                failed.append(user)

        Session.authorizer.add_user(self.USER, self.PASSWORD, str(archive.root))
        self.server = FTPServer(("127.0.0.1", 0), Session, IOLoop())
        self.options = ["--source", "ftps", "--ca-file", authority.roots]
        self.options += ["--server", f"ftp://localhost:{self.server.address[1]}"]
        self.stopping = threading.Event()
        self.thread = threading.Thread(target=self.serve, daemon=True)

    def serve(self):
        while not self.stopping.is_set():
            self.server.ioloop.loop(0.02, blocking=False)
        self.server.close_all()

    def __enter__(self):
        self.thread.start()
        return self

    def __exit__(self, *_):
        self.stopping.set()
        self.thread.join()
