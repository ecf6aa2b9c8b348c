"""ZIP, tar and gzip: their limits, their damage, and members that are no data."""

import resource
import tarfile
import zlib
from pathlib import Path

import ncompress
import numpy as np
import pytest

from support import outputs, swarm_files
from support.command import limited
from support.saved_files import dataset, gzipped, tarred, zipped
from support.swarm_files import csv_text, lp, vires_rows

CAPPED = {"preexec_fn": limited({resource.RLIMIT_AS: 10**9, resource.RLIMIT_CPU: 10})}
TEXT = csv_text(vires_rows(lp(seconds=20))).encode()


def errors_by_file(messages):
    lines = [line.split(": ", 3) for line in messages.splitlines() if ": error: " in line]
    return {Path(line[2]).name: line[3] for line in lines}


def huge_tar_member():
    about = tarfile.TarInfo("x.csv")
    about.size = 2**31
    return about.tobuf() + bytes(1024)


@pytest.mark.thorough
def test_bombs_are_refused_within_the_limits(release):
    zeros = bytes(70_000_000)
    nested = TEXT
    for _ in range(4):
        nested = zipped({"x.zip": nested})
    small = zipped({"x.csv": bytes(40_000_000)})
    bombs = {
        "a.gz": zlib.compress(zeros, wbits=31),
        "b.tar.gz": zlib.compress(tarred({"x.png": zeros, "x.csv": TEXT}), wbits=31),
        "c.Z": ncompress.compress(zeros),
        "d.tar": huge_tar_member(),
        "e.zip": nested,
        "f.zip": zipped({f"{n}.zip": small for n in range(50)}),
        "g.gz": gzipped(gzipped(gzipped(gzipped(gzipped(gzipped(gzipped(TEXT))))))),
    }
    for name, content in bombs.items():
        Path(name).write_bytes(content)
    errors = errors_by_file(release.run(*bombs, status=1, **CAPPED))
    assert {name: "limit" in error for name, error in errors.items()} == dict.fromkeys(bombs, True)


def test_a_gzip_bomb_and_a_tar_that_claims_too_much(release):
    Path("a.gz").write_bytes(gzipped(bytes(2**20)) * 70)
    Path("b.tar").write_bytes(huge_tar_member())
    for name in "a.gz", "b.tar":
        assert "limit" in release.refuses("run", name, **CAPPED)


def test_damage_is_never_read_past(ionturb):
    def flipped(data, at):
        return data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]

    two = tarred({"a.csv": TEXT, "b.csv": TEXT}, tarfile.USTAR_FORMAT)
    second_header_at = 512 + -len(TEXT) % 512 + len(TEXT)
    classic = dataset({k: v * 1 if k == "Timestamp" else v * 1.0 for k, v in lp().items()})
    classic.to_netcdf("whole.nc", format="NETCDF3_CLASSIC", encoding={"Timestamp": {"dtype": "f8"}})
    classic.to_netcdf("whole4.nc")
    broken = {
        "cut.csv.gz": (gzipped(TEXT)[:-20], "cut short"),
        "crc.csv.gz": (flipped(gzipped(TEXT), -6), "damaged"),
        "tail.csv.gz": (gzipped(TEXT) + b"<html>", "damaged"),
        "crc.tar.gz": (flipped(gzipped(two), -6), "damaged"),
        "cut.tar": (two[:second_header_at], "cut short"),
        "header.tar": (flipped(two, second_header_at), "damaged"),
        "cut.nc": (Path("whole.nc").read_bytes()[:-8], "cut short"),
        "cut4.nc": (Path("whole4.nc").read_bytes()[:-8], "cut short"),
        "other.csv.xz": (b"\xfd7zXZ\0", "an xz file; unpack it first"),
        "sheet.xlsx": (zipped({"xl/workbook.xml": b"<a/>"}), "save it as CSV"),
    }
    for name, (content, _) in broken.items():
        Path(name).write_bytes(content)
    messages = ionturb.run(*broken, "--out", "out", status=1)
    errors = errors_by_file(messages)
    assert [name for name, (_, cause) in broken.items() if cause not in errors[name]] == []
    assert messages.count("\n") == len(broken)
    assert outputs.digest("out") == {}


def test_no_members_name_chooses_a_path(ionturb, tmp_path):
    names = ["../../up.csv", str(tmp_path / "absolute.csv"), "..\\..\\back.csv", "x/.."]
    Path("a.tar.gz").write_bytes(gzipped(tarred(dict.fromkeys(names, TEXT))))
    ionturb.run("a.tar.gz", "--compat", "titipy", "--out", "a/b/c")
    assert len(outputs.lp("a/b/c/20150317A")) == 40
    assert [name for name in outputs.digest(".") if not name.startswith("a/b/c/20150317A/")] == [
        "a.tar.gz"
    ]


def test_esas_zips_in_one_tar_give_what_they_give_alone(ionturb):
    """Enough lies between them that going back needs the stream's checkpoints."""
    members, rng = {}, np.random.default_rng(1)
    for day in 18, 16, 17:
        for path in swarm_files.save_day("in", f"2015-03-{day}", 20, zipped=True):
            members[f"order/{path.name}"] = path.read_bytes()
        members[f"{day}.png"] = rng.bytes(3_500_000)
    cut = swarm_files.save(".", lp("2015-03-19", 20), zipped=True)
    members[cut.name] = cut.read_bytes()[:-30]
    Path("all.tgz").write_bytes(gzipped(tarred(members)))
    ionturb.run("in", "--out", "alone")
    messages = ionturb.run("all.tgz", "--out", "packed", status=1)
    assert f"all.tgz: {cut.name}: the ZIP file is cut short" in messages
    assert sorted(p.name for p in Path("packed").glob("2*")) == [
        f"201503{d}A" for d in (16, 17, 18)
    ]
    for day in Path("alone").glob("2*"):
        packed = f"packed/{day.name}"
        assert outputs.data_digest(packed) == outputs.data_digest(day)
        checksums = [[i["checksum"] for i in outputs.record(f)["inputs"]] for f in (packed, day)]
        assert checksums[0] == checksums[1]


@pytest.mark.thorough
def test_a_long_z_file_whose_table_fills_and_is_cleared(ionturb):
    columns = lp(seconds=20_000)
    Path("a.csv.Z").write_bytes(ncompress.compress(csv_text(vires_rows(columns)).encode()))
    got = np.array(ionturb("dump", "a.csv.Z", "N_ion").stdout.split(), float)
    np.testing.assert_allclose(got, columns["N_ion"], rtol=5e-9)
