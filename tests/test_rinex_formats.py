"""The RINEX and SP3 readers, against what was written and against georinex and hatanaka."""

import gzip
import io
import re
import subprocess
import warnings

import hatanaka
import numpy as np
import pandas as pd
import pytest

from support import gnss_files as sim
from support.command import SANITIZED
from support.gnss_files import Rinex, labelled

ORIGIN_US = sim.ORIGIN.value // 1000


def read_all(contents):
    """What the reader prints for each, in one process."""
    paths = [sim.save(f"case-{i}", content) for i, content in enumerate(contents)]
    printed = subprocess.check_output([SANITIZED / "print_gnss", *paths], text=True)
    return printed.split("file\n")[1:]


def observations(printed):
    assert not printed.startswith("error"), printed
    names = ["us", "prn", "kind", "value", "lost"]
    table = pd.read_csv(io.StringIO(printed), sep=" ", names=names)
    return table.set_index(names[:3]).sort_index()


def positions(printed):
    assert not printed.startswith("error"), printed
    return pd.read_csv(io.StringIO(printed), sep=" ", names=["us", "name", "x", "y", "z"])


def assert_holds(printed, rows, types, shift_s=0):
    got = observations(printed)
    assert len(got) == len(rows) * len(types)
    for kind in types:
        keys = [(ORIGIN_US + round((r.t + shift_s) * 1e6), r.prn, kind) for r in rows.itertuples()]
        wanted = [sim.value_of(row, kind) for row in rows.itertuples()]
        np.testing.assert_allclose(got.value[keys], wanted, atol=0.00051, rtol=0)


@pytest.fixture(scope="module")
def rows():
    """Links come and go, values go missing, and locks are lost."""
    rows = sim.observe(np.arange(12) * 300.25, code_noise_m=0.3)
    rows.loc[rows.index % 7 == 3, "P2"] = np.nan
    rows.loc[rows.index % 11 == 5, ["L2", "L1"]] = np.nan
    rows.loc[rows.index % 5 == 0, "L1"] *= -1
    rows["lock1"] = np.where(rows.L1.notna(), rows.index % 8, 0)
    return rows


MANY_TYPES = {
    2: ["S1", "S2", "S5", "S7", "C1", "C2", "P1", "P2", "L1", "L2"],
    3: [kind + band + mode for kind in "SCL" for band in "12" for mode in "CWX"],
}


@pytest.mark.parametrize("version", [2, 3, 4])
def test_every_form_gives_what_was_written(rows, version):
    types = MANY_TYPES[min(version, 3)]
    crowd = pd.concat([rows, rows.assign(prn=rows.prn + 30)]).sort_values("t", kind="stable")
    file = Rinex(crowd, version, types=types, glonass=True)
    text, compact = file.text(), file.compact()
    forms = [text, compact, text.replace("\n", "\r\n"), compact.replace("\n", "\r\n")]
    forms += ["\ufeff" + text, text + "\n\n\x1a", text.rstrip("\n") if version > 2 else text]
    forms += ["".join(f"{line:80}\n" for line in text.splitlines())]
    forms += [hatanaka.rnx2crx(text, reinit_every_nth=3), text.replace("SIMULATED ", "SIMULATÉD ")]
    plain, *others = read_all(forms)
    assert_holds(plain, crowd, types)
    assert others == [plain] * len(others)
    lost = observations(plain).lost.xs(next(t for t in types if t[:2] == "L1"), level="kind")
    np.testing.assert_array_equal(lost, crowd.sort_values(["t", "prn"]).lock1 % 2)


@pytest.mark.parametrize("version", [2, 3])
def test_events_are_passed_and_those_that_break_the_phases_say_so(version):
    rows = sim.observe(np.arange(10.0))
    types = sim.TYPES[version]
    remark = labelled("1 2 3 looks like data", "COMMENT")
    events = {2: (4, remark * 2), 3: (5, ""), 4: (3, labelled("ELSEWHERE", "MARKER NAME"))}
    file = Rinex(rows, version, events=events, flags={8: 1}, new_types={6: types[::-1]})
    plain, compact = read_all([file.text(), file.compact()])
    assert_holds(plain, rows, types)
    assert compact == plain
    lost = observations(plain).lost.groupby("us").mean()
    assert list(lost) == [0, 0, 0, 0, 1, 0, 0, 0, 1, 0]


@pytest.mark.parametrize("version", [2, 3])
def test_records_of_repaired_slips_are_no_observations(version):
    rows = sim.observe(np.arange(3.0))
    (printed,) = read_all([Rinex(rows, version, flags={1: 6}).text()])
    assert_holds(printed, rows[rows.t != 1], sim.TYPES[version])


def test_scale_factors_and_time_systems():
    rows = sim.observe([0.0, 1.0])
    scaled = labelled("G   10   2 L1C L2W", "SYS / SCALE FACTOR")
    scaled += labelled("R  100", "SYS / SCALE FACTOR")
    shifts = {"GAL": 0, "   ": 0, "BDT": 14, "GLO": sim.GPS_AHEAD_S}
    files = [Rinex(rows.assign(L1=rows.L1 * 10, L2=rows.L2 * 10), more_header=scaled)]
    files += [Rinex(rows, time_system=name) for name in shifts]
    for printed, shift in zip(
        read_all(f.text() for f in files), [0, *shifts.values()], strict=True
    ):
        assert_holds(printed, rows, sim.TYPES[3], shift)


ORBITS = sim.gps_orbits([3, 17]) | {"L47": sim.low_km}
ORBIT_TIMES = np.arange(4) * 900.0


def test_sp3_of_every_version():
    shifts = {"GPS": 0, "UTC": sim.GPS_AHEAD_S, "TAI": -19}
    cases = [(version, "GPS") for version in "abcd"] + [("d", name) for name in shifts]
    texts = [sim.sp3_text(ORBITS, ORBIT_TIMES, *case, velocities=True) for case in cases]
    wanted = np.stack([orbit(ORBIT_TIMES) for orbit in ORBITS.values()], axis=1).reshape(-1, 3)
    for printed, (version, clock) in zip(read_all(texts), cases, strict=True):
        got = positions(printed)
        np.testing.assert_allclose(got[["x", "y", "z"]], wanted, atol=5.1e-7, rtol=0)
        assert list(got.name[:3]) == ["G03", "G17", "G47" if version == "a" else "L47"]
        assert list(got.us[::3]) == list(ORIGIN_US + (ORBIT_TIMES + shifts[clock]) * 10**6)


def test_sp3_positions_marked_as_bad_are_left_out_and_eof_is_optional():
    bad = {"G01": lambda t: np.zeros((4, 3)), "G02": lambda t: np.full((4, 3), 999999.999999)}
    (printed,) = read_all([sim.sp3_text(bad | ORBITS, ORBIT_TIMES).removesuffix("EOF\n")])
    assert list(positions(printed).name) == list(ORBITS) * 4


def each_small_file():
    rows = sim.observe(np.arange(4.0))
    rows = rows[rows.prn.isin(rows.prn.unique()[:2])]
    for version in (2, 3):
        file = Rinex(rows, version, glonass=True)
        yield pytest.param(file.text(), id=f"rinex{version}")
        yield pytest.param(file.compact(), id=f"compact{version}")
    yield pytest.param(sim.sp3_text(ORBITS, ORBIT_TIMES), id="sp3")


SMALL_FILES = list(each_small_file())


def line_of(printed):
    found = re.fullmatch(r"error: line (\d+): [^\n]+\n", printed)
    assert found, printed
    return int(found[1])


@pytest.mark.parametrize("text", SMALL_FILES)
def test_a_file_cut_anywhere_is_refused_with_its_line_or_ends_with_a_whole_epoch(text):
    cuts = range(200, len(text), 3)
    whole, *results = read_all([text, *(text[:cut] for cut in cuts)])
    refused = 0
    for cut, printed in zip(cuts, results, strict=True):
        if printed.startswith("error"):
            assert line_of(printed) == len(text[:cut].splitlines())
            refused += 1
        else:
            last = printed.splitlines()[-1].split()[0] if printed else "none"
            assert whole.startswith(printed)
            assert not whole[len(printed) :].startswith(last)
    assert refused > 0.95 * len(cuts)


@pytest.mark.parametrize("text", SMALL_FILES)
def test_a_damaged_line_is_named_and_a_lost_one_is_noticed(text):
    lines = text.splitlines(keepends=True)
    body = next(i for i, line in enumerate(lines) if "END OF HEADER" in line or line[0] == "*") + 1
    data = [i for i in range(body, len(lines) - 1) if len(lines[i].strip()) > 3]
    spoilt = [[*lines[:i], lines[i][:8] + "x" + lines[i][9:], *lines[i + 1 :]] for i in data]
    assert [line_of(p) for p in read_all(map("".join, spoilt))] == [i + 1 for i in data]
    needed = [i for i in data if lines[i][0] != "P"]
    for printed in read_all("".join(lines[:i] + lines[i + 1 :]) for i in needed):
        assert line_of(printed) > body


def test_a_lost_character_is_not_read_as_another_number():
    lines = Rinex(sim.observe([0.0]), 3).text().splitlines(keepends=True)
    (printed,) = read_all(["".join([*lines[:-1], lines[-1][:24] + lines[-1][25:]])])
    assert line_of(printed) == len(lines)


PUBLIC_OBSERVATIONS = [
    "ACOR00ESP_R_20213550000_01D_30S_MO.crx",
    "ACOR00ESP_R_20213550000_01D_30S_MO.rnx",
    "KMS300DNK_R_20221591000_01H_30S_MO.crx",
    pytest.param("GRAS00FRA_R_20223151700_15M_01S_MO.crx.gz", marks=pytest.mark.thorough),
    *[stem + end for stem in ("AJAC3550.21", "DUTH0630.22", "KOSG0010.95") for end in "DO"],
    *[stem + end for stem in ("aopr0010.17", "wsra0010.21") for end in "do"],
]


def public_file(shared, name):
    content = (shared / "data" / "gnss" / "formats" / name).read_bytes()
    return gzip.decompress(content) if name.endswith(".gz") else content


def by_georinex(path, **options):
    import georinex

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return georinex.load(path, **options)


@pytest.mark.parametrize("name", PUBLIC_OBSERVATIONS)
def test_public_files_read_as_hatanaka_expands_them(shared, name):
    content = public_file(shared, name)
    direct, expanded = read_all([content, hatanaka.decompress(content)])
    assert len(observations(direct)) > 100
    assert direct == expanded


@pytest.mark.thorough
@pytest.mark.parametrize("name", PUBLIC_OBSERVATIONS)
def test_public_files_read_as_georinex_reads_them(shared, name):
    content = public_file(shared, name)
    got = observations(read_all([content])[0]).dropna()
    # georinex knows no version 4, whose records are those of version 3.
    plain = hatanaka.decompress(content).replace(b"     4.00  ", b"     3.05  ", 1)
    peer = by_georinex(sim.save("peer.rnx", plain), use="G", useindicators=True, fast=False)
    table = peer.to_dataframe().reset_index()
    table.index = [table.time.astype("M8[us]").astype(np.int64), table.sv.str[1:].astype(int)]
    kinds = [kind for kind in peer if not kind.endswith(("lli", "ssi"))]
    wanted = table[kinds].stack().replace(0, np.nan).dropna().sort_index()
    assert list(got.index) == list(wanted.index)
    np.testing.assert_allclose(got.value, wanted, atol=1e-6, rtol=0)
    for kind in (
        kind for kind in kinds if kind + "lli" in peer and kind in got.index.unique("kind")
    ):
        lost = got.lost.xs(kind, level="kind")
        np.testing.assert_array_equal(lost, table[kind + "lli"][lost.index].fillna(0) % 2)


@pytest.mark.thorough
@pytest.mark.parametrize(
    "name", ["ESA0OPSRAP_20232390000_01D_15M_ORB.SP3.gz", "Sta21114.sp3.gz", "emr08874.sp3"]
)
def test_public_orbits_read_as_georinex_reads_them(shared, name):
    content = public_file(shared, name)
    got = positions(read_all([content])[0])
    # georinex cannot read a second without its leading zero.
    peer = by_georinex(sim.save("peer.sp3", content.replace(b"  .0000000", b" 0.0000000")))
    wanted = peer.position.values.reshape(-1, 3)
    good = wanted.any(axis=1)
    names = [f"G{int(sv):02}" if sv.strip().isdigit() else sv for sv in peer.sv.values]
    np.testing.assert_allclose(got[["x", "y", "z"]], wanted[good], atol=1e-9, rtol=0)
    np.testing.assert_array_equal(got.name, np.tile(names, peer.time.size)[good])
    times = peer.time.values.astype("M8[us]").astype(np.int64)
    np.testing.assert_array_equal(got.us, np.repeat(times, len(names))[good])
