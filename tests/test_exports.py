"""The files that people save from VirES, also after a trip through a spreadsheet."""

import re
from pathlib import Path

import numpy as np
import pytest

from support import outputs, swarm_files
from support.outputs import assert_close
from support.swarm_files import csv_text, joined, lp, tec, vires_rows, without


@pytest.mark.parametrize("form", ["csv", "cdf"])
def test_several_satellites_in_one_export(ionturb, form):
    parts = {"A": lp(seed=1), "C": lp(seed=2)}
    if form == "csv":
        Path("x.csv").write_text(csv_text(vires_rows(parts["A"]) + vires_rows(parts["C"], "C")[1:]))
    else:
        swarm_files.write_cdf(
            "x.cdf", {"Spacecraft": np.repeat(["A", "C"], 240)} | joined(*parts.values())
        )
    assert "warning" not in ionturb.run(f"x.{form}")
    for satellite, columns in parts.items():
        assert_close(outputs.lp(f"20150317{satellite}").Ne, columns["N_ion"], 0.006)


def test_an_export_without_flags_works_with_a_warning(ionturb):
    Path("x.csv").write_text(
        csv_text(vires_rows(without(lp(), "Flags_LP", "Flags_N_ion", "Flags_T_elec", "T_elec")))
    )
    messages = ionturb.run("x.csv", "--quiet", "--format", "text,cdf,netcdf")
    assert "warning: 20150317A: x.csv lacks flags (Flags_LP, Flags_N_ion)" in messages
    assert "has no T_elec" in messages
    assert outputs.lp().RODI.count() == 239
    assert outputs.lp().Flag_LP.isna().all()


def test_tec_without_the_receivers_position(ionturb):
    ionturb.run(swarm_files.save("in", tec()), "--out", "full")
    Path("x.csv").write_text(csv_text(vires_rows(without(tec(), "LEO_Position"))))
    ionturb.run("x.csv")
    assert_close(outputs.tec().Elev_Angle, outputs.tec("full/20150317A").Elev_Angle, 1.1e-4)
    ionturb("climatology", "x.csv", "--figures", "none")
    assert "\nROTI," in Path("bins.csv").read_text()


TABLE = vires_rows(tec(epochs=swarm_files.ms("2015-03-17T13:00:00.250") + 1000 * np.arange(20)))
TEXT = csv_text(TABLE)


def cells(change, first_column=0):
    return [TABLE[0]] + [
        row[:first_column] + [change(cell) for cell in row[first_column:]] for row in TABLE[1:]
    ]


def dates(spelling):
    return re.sub(r"2015-03-17T13:(\S{9})000Z", spelling, TEXT).encode()


SAVED_AGAIN = {
    "byte-order mark": TEXT.encode("utf-8-sig"),
    "UTF-16": TEXT.encode("utf-16"),
    "UTF-16 big-endian without a mark": TEXT.encode("utf-16-be"),
    "UTF-32": TEXT.encode("utf-32"),
    "old Mac line ends, none at the end": csv_text(TABLE, line_end="\r")[:-1].encode(),
    "tabs": csv_text(TABLE, "\t").encode(),
    "semicolons and decimal commas": csv_text(cells(lambda c: c.replace(".", ",")), ";").encode(),
    "decimal commas but for vectors": b"sep=;\n"
    + csv_text(cells(lambda c: f'"{c}"' if "{" in c else c.replace(".", ","), 2), ";").encode(),
    "quotes and spaces": csv_text(cells(lambda c: f' "{c}" ')).encode(),
    "lower case": TEXT.lower().encode(),
    "title and empty rows": "Donn\u00e9es,,\n\n".encode("cp1252")
    + TEXT.replace("\r\n", "\r\n,,,\r\n").encode(),
    "joined end to end": (csv_text(TABLE[:9]) + csv_text(TABLE[:1] + TABLE[9:])).encode(),
    "German dates": dates(r"17.03.2015 13:\1"),
    "American dates": dates(r"3/17/2015 1:\1 PM"),
    "another zone": dates(r"2015-03-17 22:\1+09:00"),
}


@pytest.mark.parametrize("how", SAVED_AGAIN)
def test_a_csv_saved_again_gives_the_same(ionturb, how):
    Path("a.csv").write_text(TEXT)
    Path("b.csv").write_bytes(SAVED_AGAIN[how])
    assert SAVED_AGAIN[how] != TEXT.encode()
    for name in "ab":
        ionturb.run(f"{name}.csv", "--out", name)
    assert outputs.data_digest("a/20150317A") == outputs.data_digest("b/20150317A")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (dates(r"03/04/2015 13:\1"), "line 2: the date in '03/04/2015 13:00:00.250' is ambiguous"),
        (dates("42080.5417"), "is not a time"),
        (TEXT.replace("6831000", '"6,831"').encode(), "Radius: '6,831' is ambiguous"),
        (
            csv_text(cells(lambda c: c.replace(".", ","), 2)).encode(),
            "decimal commas without quotes",
        ),
        ((TEXT[:-40] + "\r\n").encode(), "line 41: 9 fields under 13 headings"),
        (TEXT.replace("Longitude", "Latitude").encode(), "lacks the variable Longitude"),
        (TEXT.replace("Elevation_Angle", "PRN").encode(), "two columns are named PRN"),
        (re.sub(r"\.\d{6}Z", "", csv_text(vires_rows(lp()))).encode(), "lost in a spreadsheet"),
    ],
    ids=range(8),
)
def test_an_ambiguous_csv_is_refused_with_the_cause(ionturb, content, cause):
    Path("x.csv").write_bytes(content)
    message = ionturb.refuses("run", "x.csv")
    assert "x.csv" in message
    assert cause in message
