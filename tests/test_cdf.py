"""The CDF reader, through `dump` and `info`."""

import cdflib
import numpy as np
import pytest

from support import raw_cdf, swarm_files
from support.raw_cdf import Variable

CUBE = np.arange(-20, 124).reshape(6, 2, 3, 4) * (np.arange(144).reshape(6, 2, 3, 4) % 3 == 0)


def dumped(command, path, name, kind=float):
    lines = command("dump", path, name).stdout.splitlines()
    return [[kind(word) for word in line.split(" ")] for line in lines]


@pytest.mark.parametrize(
    ("version", "order", "row_major", "whole"),
    [
        ((2, 4), ">", True, ""),
        ((2, 7), "<", False, "rle"),
        ((3, 8), "<", True, "gzip"),
        ((3, 8), ">", False, ""),
    ],
)
def test_layouts(ionturb, tmp_path, version, order, row_major, whole):
    blocks = (0, 1), (2, 2), (3, 5)
    variables = [
        Variable("r", CUBE.astype("i2"), z=False),
        Variable("rle", CUBE.astype("i4"), blocks, method="rle"),
        Variable("nested", CUBE / 7, blocks, method="gzip", nested=True),
        Variable("single", (CUBE / 7).astype("f4")),
    ]
    (tmp_path / "a").write_bytes(raw_cdf.build(variables, version, order, row_major, whole))
    for v in variables:
        assert dumped(ionturb, "a", v.name) == v.values.reshape(6, -1).tolist()


def test_whole_numbers_keep_every_digit(ionturb, tmp_path):
    limits = {
        k: np.array([np.iinfo(k).min, np.iinfo(k).max], k) for k in raw_cdf.TYPES if k[0] != "f"
    }
    (tmp_path / "a").write_bytes(raw_cdf.build([Variable(k, v) for k, v in limits.items()]))
    for name, values in limits.items():
        assert dumped(ionturb, "a", name, int) == [[v] for v in values.tolist()]


@pytest.mark.parametrize(
    ("sparse", "pad", "wanted"),
    [
        (1, 9, [9, 1, 9, 9, 4, 9]),
        (2, 9, [9, 1, 1, 1, 4, 4]),
        (1, None, [-32767, 1, -32767, -32767, 4, -32767]),
    ],
)
def test_sparse_records(ionturb, tmp_path, sparse, pad, wanted):
    variable = Variable("v", np.arange(6, dtype="i2"), ((1, 1), (4, 4)), sparse=sparse, pad=pad)
    (tmp_path / "a").write_bytes(raw_cdf.build([variable], order="<"))
    assert dumped(ionturb, "a", "v") == [[v] for v in wanted]


def test_only_the_variable_asked_for_is_inflated(ionturb, tmp_path):
    variables = [
        Variable("good", np.arange(3.0)),
        Variable("other", np.arange(3.0), method="huffman"),
    ]
    (tmp_path / "a").write_bytes(raw_cdf.build(variables))
    assert dumped(ionturb, "a", "good") == [[0], [1], [2]]
    assert "Huffman" in ionturb.refuses("dump", "a", "other")
    assert "no variable third" in ionturb.refuses("dump", "a", "third")


@pytest.mark.parametrize(
    ("blocks", "layout", "cause"),
    [
        ((), {"encoding": 3}, "VAX"),
        ((), {"whole": "huffman"}, "Huffman"),
        (((0, 0), (2, 2)), {}, "missing"),
        (((0, 1), (1, 2)), {}, "overlap"),
    ],
)
def test_refusals_name_the_cause(ionturb, tmp_path, blocks, layout, cause):
    (tmp_path / "a.cdf").write_bytes(
        raw_cdf.build([Variable("v", np.arange(3.0), blocks)], **layout)
    )
    message = ionturb.refuses("dump", "a.cdf", "v")
    assert cause in message
    assert "a.cdf" in message


def test_attributes_with_any_bytes_are_safe_to_print(ionturb, tmp_path):
    attributes = [(b"na\xefve", b"caf\xc3\xa9 \xb5 \x1b[2J")]
    (tmp_path / "a").write_bytes(raw_cdf.build([], attributes=attributes))
    assert "na?ve: caf\u00e9 ? ?[2J\n" in ionturb("info", "a").stdout


def test_info_sums_up_a_product(ionturb, tmp_path):
    text = ionturb("info", swarm_files.save(tmp_path, swarm_files.tec(), zipped=True)).stdout
    assert "Swarm TEC data, satellite A, version 0502, SIMULATED: 240 records" in text
    assert "from 2015-03-17T00:00:00.000Z to 2015-03-17T00:01:59.000Z" in text
    assert "CDF_DOUBLE[3], 240 records" in text


def expected_rows(cdf, name):
    about = cdf.varinq(name)
    records = about.Last_Rec + 1 if about.Rec_Vary else min(about.Last_Rec + 1, 1)
    if records == 0:
        return np.empty((0, 0))
    values = np.asarray(cdf.varget(name))
    if values.dtype.kind == "c":
        values = np.stack([values.real, values.imag], -1)
    values = values.reshape(records, -1).copy()
    if about.Sparse == "Pad_sparse":  # cdflib does not always put the pad into missing records
        header = cdf.vdr_info(name)
        _, starts, ends = cdf._read_vxrs(header.head_vxr, [], [], [])
        present = [r for first, last in zip(starts, ends) for r in range(first, last + 1)]
        values[np.setdiff1d(np.arange(records), present)] = np.ravel(about.Pad)[0]
    return values


def test_every_shared_cdf_equals_cdflib(release, shared):
    paths = [p for p in (shared / "data").rglob("*") if p.suffix in (".cdf", ".DBL")]
    compared, refused = 0, set()
    for path in paths:
        cdf = cdflib.CDF(path, string_encoding="utf-8")
        for name in cdf.cdf_info().zVariables + cdf.cdf_info().rVariables:
            text, message = release.start("dump", path, name).communicate()
            if "Huffman" in message:
                refused.add(path.name)
                continue
            assert message == ""
            wanted, lines = expected_rows(cdf, name), text.split("\n")[:-1]
            if wanted.dtype.kind in "US":
                assert [line.split() for line in lines] == [
                    " ".join(row).split() for row in wanted
                ], (path, name)
            else:
                kind = float if wanted.dtype.kind == "f" else int
                got = [[kind(word) for word in line.split(" ")] for line in lines]
                np.testing.assert_array_equal(
                    np.reshape(got, wanted.shape), wanted, f"{path} {name}"
                )
            compared += 1
    print(len(paths), "files,", compared, "variables; refused:", refused)
    assert len(refused) == 1
    assert compared > len(paths) > 25
