"""Replays the fuzz targets' seeds, and all that fuzzing has found, under the sanitizers."""

import subprocess
from pathlib import Path

import pytest

from fuzz import seeds
from support.command import SANITIZED


@pytest.mark.parametrize("target", seeds.seeds())
def test_the_fuzzers_seeds_and_findings(tmp_path, target):
    seeds.write_seeds(tmp_path)
    findings = Path(seeds.__file__).with_name("findings").glob(f"{target}-*")
    files = [*(tmp_path / target).iterdir(), *findings]
    assert (
        subprocess.check_output([SANITIZED / f"fuzz_{target}", *files], text=True)
        == f"replayed {len(files)}\n"
    )
