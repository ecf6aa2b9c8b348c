"""An input that is cut short while it is read never kills the program that hosts the library."""

import os
import subprocess
import sys

from support import swarm_files
from support.command import ROOT

HOST = """
import os, pathlib, sys, threading
import ionturb

file = pathlib.Path(sys.argv[1])
whole, right = file.read_bytes(), ionturb.open(file).lp
for attempt in range(20):
    file.write_bytes(whole)
    cutter = threading.Timer(attempt / 2000, os.truncate, [file, 4096])
    cutter.start()
    try:
        print("whole" if ionturb.open(file).lp.equals(right) else "WRONG")
    except ionturb.InputError as error:
        print("refused" if file.name in str(error) else error)
    cutter.join()
"""


def test_the_result_is_whole_or_refused():
    file = swarm_files.save("in", swarm_files.lp(seconds=10_000))
    env = os.environ | {"PYTHONPATH": str(ROOT / "python")}
    told = subprocess.check_output([sys.executable, "-c", HOST, file], env=env, text=True)
    assert {"refused"} <= set(told.splitlines()) <= {"refused", "whole"}
