"""The example of docs/architecture.md: a mission and a column are added by their rows alone."""

import json
import re
import shlex
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import expected, manual, outputs, swarm_files
from support.command import BUILD, ROOT, Command

TINY = "--satellite", "TINY-1"
LISTS = {
    "missions/list.c": ("mission", "TINY"),
    "derive/list.c": ("derivation", "DERIVE_FREQUENCY"),
}


def with_row(source, kind, name):
    declared = re.sub(
        rf"(?=const {kind} \*const \w+\[\])", f"extern const {kind} {name};\n", source
    )
    return declared.replace("NULL,", f"&{name}, NULL,")


@pytest.fixture(scope="module")
def extended(tmp_path_factory):
    """Every object of the ordinary build but for the two lists, and the page's two files."""
    folder, objects = tmp_path_factory.mktemp("extended"), []
    sources = list(manual.examples(ROOT / "docs/architecture.md", "c"))
    sources += [with_row((ROOT / "src" / f).read_text(), *row) for f, row in LISTS.items()]
    for number, source in enumerate(sources):
        (folder / f"{number}.c").write_text(source)
    for entry in json.loads((BUILD / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"])
        target = words[words.index("-o") + 1]
        if re.search(r"ionturb_(objects|cli)\.dir", target) and not entry["file"].endswith(
            tuple(LISTS)
        ):
            objects.append(Path(entry["directory"]) / target)
    cache = (BUILD / "CMakeCache.txt").read_text()
    libraries = re.search(r"^DEPENDENCIES_LDFLAGS:\w+=(.*)", cache, re.MULTILINE)[1].split(";")
    compiler = ["cc", "-D_GNU_SOURCE", f"-I{ROOT}/include", f"-I{ROOT}/src", "-o", "ionturb"]
    inputs = [*folder.glob("*.c"), *objects, *libraries, "-pthread", "-lm", "-ldl"]
    subprocess.run([*compiler, *inputs], cwd=folder, check=True)
    return Command(folder / "ionturb")


def save_tiny():
    c = swarm_files.lp()
    flags = np.where(np.arange(240) % 50 == 7, 3, 0)
    table = {"utc": c["Timestamp"].astype("M8[ms]"), "glat": c["Latitude"], "glon": c["Longitude"]}
    table |= {"rdist": c["Radius"], "nden": c["N_ion"], "qual": flags}
    pd.DataFrame(table).to_csv("simulated.csv.gz", index=False)
    return c["Timestamp"], np.where(flags, np.nan, c["N_ion"])


def test_tables_bins_and_figures(extended):
    times, density = save_tiny()
    extended("run", "simulated.csv.gz", *TINY, "--format", "text,netcdf", "--figure-format", "pdf")
    day = Path("20150317_TINY-1")
    table = outputs.text_table(day / "Output/data/PROBE/TINY-1_PROBE_2015_03_17_output.txt")
    assert list(table)[-3:] == ["Ne", "RODI", "fp"]
    outputs.assert_close(table.fp, 8.98e-3 * np.sqrt(density), 5.1e-5)
    outputs.assert_close(table.RODI, expected.windowed(times, density, 500, 10).spread, 0.0051)
    assert outputs.bins(day).groupby("quantity")["count"].sum()["fp"] == 235
    figures = sorted(day.glob("Output/figures/PROBE/fp_TINY-1_2015_03_17_*.pdf"))
    assert len(figures) == 6
    assert all(word in outputs.words_of(figures[0]) for word in ("Tiny-1", "MHz", "Nobody"))
    assert "Tiny-1, 2015-03-17" in (day / "report.html").read_text()


def test_a_climatology(extended):
    _, density = save_tiny()
    extended("climatology", "simulated.csv.gz", *TINY, "--out", "all", "--figure-format", "pdf")
    rows = pd.read_csv("all/bins.csv").query("quantity == 'fp'")
    assert rows["count"] @ rows["mean"] == pytest.approx(np.nansum(8.98e-3 * np.sqrt(density)))
    assert set(rows.threshold) == {5}
    assert list(Path("all/figures").glob("fp_median_*.pdf"))


def test_the_column_serves_other_missions(extended, day_files):
    extended.run(day_files[0], "--columns", "usual,fp", "--plot", "fp")
    outputs.assert_close(outputs.lp().fp, 8.98e-3 * np.sqrt(swarm_files.lp()["N_ion"]), 5.1e-5)
    assert "fp" in set(outputs.bins().quantity)
