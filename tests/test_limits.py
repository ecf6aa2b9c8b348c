"""Files that claim too much, inflate too far or go round in circles, under a 1 GB memory cap."""

import resource
import struct
import zipfile
from pathlib import Path

import numpy as np
import pytest

from support import raw_cdf, swarm_files
from support.command import limited
from support.raw_cdf import Variable

# The limit on processor time stops a loop that would never end.
CAPPED = {"preexec_fn": limited({resource.RLIMIT_AS: 10**9, resource.RLIMIT_CPU: 5})}
NAME = swarm_files.stem(swarm_files.lp())
THREE = np.arange(3.0)


@pytest.mark.parametrize(
    ("variable", "layout", "cause"),
    [
        ({"index_loops": True}, {}, "loop"),
        ({}, {"list_loops": True}, "loop"),
        ({"claimed_records": 2**31 - 1}, {}, "limit"),
        ({"claimed_records": 10**8, "sparse": 1}, {}, "limit"),
        ({"claimed_records": 10**8, "method": "gzip"}, {}, "limit"),
        ({}, {"whole": "gzip", "claimed_size": 2**40}, "limit"),
        ({}, {"whole": "rle", "claimed_size": 9 * 10**8}, "limit"),
    ],
)
def test_a_cdf_that_loops_or_claims_too_much(release, variable, layout, cause):
    Path("a.cdf").write_bytes(raw_cdf.build([Variable("v", THREE, **variable)], **layout))
    message = release.refuses("dump", "a.cdf", "v", **CAPPED)
    assert cause in message
    assert "a.cdf" in message


def test_a_product_that_claims_too_many_records(release):
    c = swarm_files.lp()
    claims = {"claimed_records": 19_000_000, "sparse": 2}
    variables = [
        Variable(k, v.astype(float), type_code=31 * (k == "Timestamp"), **claims)
        for k, v in c.items()
    ]
    Path(f"{NAME}.cdf").write_bytes(raw_cdf.build(variables))
    assert "limit" in release.refuses("run", f"{NAME}.cdf", **CAPPED)


def test_a_variable_that_inflates_a_thousandfold(release):
    Path("a.cdf").write_bytes(raw_cdf.build([Variable("v", np.zeros(10**7), method="gzip")]))
    assert "limit" in release.refuses("dump", "a.cdf", "v", **CAPPED)


@pytest.mark.parametrize(
    ("claim", "cause"), [(None, "limit"), (4 * 10**9, "limit"), (1000, "damaged")]
)
def test_a_zip_bomb(release, claim, cause):
    with zipfile.ZipFile("a.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr(f"{NAME}.cdf", bytes(80_000_000))
    data = bytearray(Path("a.zip").read_bytes())
    for place in (22, data.rindex(b"PK\1\2") + 24) if claim else ():
        struct.pack_into("<I", data, place, claim)
    Path("a.zip").write_bytes(data)
    assert cause in release.refuses("run", "a.zip", **CAPPED)


def test_a_huge_text_file(release, day_files):
    with open("huge.txt", "wb") as file:
        file.truncate(10**8)
    assert "limit of 64 MB" in release.refuses("run", "in", "--params", "huge.txt", **CAPPED)
