"""--columns and --plot: any column can be written, binned and drawn."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from support import outputs

CLOCK = ["year", "month", "day", "hour", "min", "sec", "msec"]


def csv_of(product):
    (path,) = Path().glob(f"20150317A/Output/data/{product}/*.csv")
    return pd.read_csv(path)


def test_each_product_gets_the_chosen_columns_that_it_has(ionturb, day_files):
    ionturb.run(*day_files, "--out", "whole")
    ionturb.run(
        *day_files, "--columns", "RODI,roti,Height", "--columns", "TEC", "--format", "text,csv"
    )
    lp, tec = outputs.lp(), outputs.tec()
    assert list(lp) == [*CLOCK, "RODI", "Height"]
    assert list(tec) == [*CLOCK, "ROTI", "Height", "Abs_STEC", "PRN"]
    assert lp.equals(outputs.lp("whole/20150317A")[list(lp)])
    assert tec.equals(outputs.tec("whole/20150317A")[list(tec)])
    assert list(csv_of("LP")) == ["time", "RODI", "Height"]
    assert outputs.bins().equals(outputs.bins("whole/20150317A"))


def test_a_product_without_any_chosen_column_keeps_its_times(ionturb, day_files):
    ionturb.run(*day_files, "--columns", "ROTI", "--format", "csv,cdf,netcdf")
    assert list(csv_of("LP")) == ["time"]
    assert len(csv_of("LP")) == 240


def test_another_choice_is_not_skipped(ionturb, day_files):
    ionturb.run(*day_files, "--columns", "RODI")
    assert "skipped" not in ionturb.run(*day_files, "--columns", "Ne")
    assert "Ne" in outputs.lp()


def test_any_column_is_binned_and_drawn(release, day_files):
    release(
        "run",
        *day_files,
        "--plot",
        "Ne_grad,Height,Azimuth",
        "--figures",
        "summary",
        "--figure-format",
        "pdf",
    )
    lp, bins = outputs.lp(), outputs.bins()
    for name, table in ("Ne_grad", lp), ("Height", lp), ("Azimuth", outputs.tec()):
        rows = bins[bins.quantity == name]
        assert rows["count"].sum() == table[name].count()
        assert rows["count"] @ rows["mean"] == pytest.approx(np.nansum(table[name]), abs=2)
        figures = sorted(Path().glob(f"20150317A/Output/figures/*/{name}_Swarm*"))
        assert len(figures) == 6
        assert name in outputs.words_of(figures[0])


@pytest.mark.parametrize("option", ["--columns", "--plot", "--with"])
def test_an_unknown_name_is_refused(ionturb, day_files, option):
    assert "RODY" in ionturb.refuses("run", *day_files, option, "RODY", status=2)


def test_titipys_text_has_fixed_columns(ionturb, day_files):
    refusal = ionturb.refuses("run", *day_files, "--compat", "titipy", "--columns", "Ne", status=2)
    assert "--format csv" in refusal
