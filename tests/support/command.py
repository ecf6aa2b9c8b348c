"""Runs the command as a user would."""

import os
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build"
SANITIZED = BUILD / "sanitized"
SANITIZER_OPTIONS = {
    "ASAN_OPTIONS": "exitcode=99",
    "UBSAN_OPTIONS": "exitcode=99:print_stacktrace=1",
}


@dataclass
class Command:
    program: Path

    def start(self, *arguments, env=None, **more):
        return subprocess.Popen(
            [self.program, *map(str, arguments)],
            env=os.environ | SANITIZER_OPTIONS | (env or {}),
            **{"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
            | more,
            encoding="utf-8",
        )

    def __call__(self, *arguments, status=0, answers="", **more):
        with self.start(*arguments, **more) as process:
            try:
                out, err = process.communicate(answers, timeout=200)
            finally:
                process.kill()
        assert process.returncode == status, err
        return subprocess.CompletedProcess(arguments, status, out, err)

    def run(self, *arguments, **more):
        """`run` without figures. Returns the messages."""
        return self("run", "--figures", "none", *arguments, **more).stderr

    def refuses(self, *arguments, status=1, **more):
        """Returns the one line that it must print."""
        done = self(*arguments, status=status, **more)
        assert done.stderr.startswith("ionturb: error: ")
        assert done.stderr.count("\n") == 1, done.stderr
        return done.stderr


def limited(limits):
    """For preexec_fn."""

    def apply():
        for kind, most in limits.items():
            resource.setrlimit(kind, (most, most))

    return apply
