"""Debian's Pure-FTPd, the server that ESA runs, on loopback with an account of its own."""

import os
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

from .servers import Archive, Authority

PROGRAM = shutil.which("pure-ftpd", path="/usr/sbin:/usr/local/sbin")
NOBODY = 65534


class PureFtpd:
    USER, PASSWORD = "scientist", "s3cr@t:w0rd"

    def __init__(self):
        if not PROGRAM or os.geteuid() != 0:
            pytest.skip("needs Pure-FTPd, which needs root")
        # The account cannot enter pytest's folders.
        self.home = Path(tempfile.mkdtemp())
        self.home.chmod(0o755)
        self.archive, authority = Archive(self.home / "files"), Authority(self.home)
        self.identity, self.process = authority.identity, None
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.options = ["--source", "ftps", "--server", f"ftp://localhost:{self.port}"]
        self.options += ["--ca-file", authority.roots, "--credentials", self.home / "account"]
        (self.home / "account").write_text(f"{self.USER}\n{self.PASSWORD}\n")
        # pure-pw would choose a hash that takes seconds to check.
        hashed = subprocess.check_output(["openssl", "passwd", "-6", self.PASSWORD], text=True)
        entry = f"{self.USER}:{hashed.strip()}:{NOBODY}:{NOBODY}::{self.archive.root}/./"
        (self.home / "users").write_text(entry + ":" * 12 + "\n")
        subprocess.run(["pure-pw", "mkdb", "users.pdb", "-f", "users"], cwd=self.home, check=True)

    def start(self, *flags):
        command = [PROGRAM, "--bind", f"127.0.0.1,{self.port}", "--tls", "2", "--dontresolve"]
        command += ["--certfile", self.identity, "--login", f"puredb:{self.home}/users.pdb"]
        command += ["--pidfile", self.home / "pid", "--syslogfacility", "none", "--noanonymous"]
        self.process = subprocess.Popen([*command, *map(str, flags)], start_new_session=True)
        while not (self.home / "pid").exists():
            assert self.process.poll() is None, "Pure-FTPd did not start"
            time.sleep(0.01)

    def stop(self):
        """With its sessions."""
        if self.process:
            os.killpg(self.process.pid, signal.SIGKILL)
            self.process.wait()
            (self.home / "pid").unlink(missing_ok=True)
        self.process = None

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        shutil.rmtree(self.home)
