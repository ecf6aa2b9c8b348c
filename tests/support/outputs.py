"""Reads what ionturb wrote."""

import hashlib
import json
import subprocess
from pathlib import Path

import numpy as np
import pandas as pd


def text_table(path):
    table = pd.read_csv(path, sep="\t", keep_default_na=False, na_values=["nan"])
    return table.rename(columns=lambda heading: heading.split("[")[0])


def lp(day_folder="20150317A"):
    (path,) = Path(day_folder).glob("Output/data/LP/*.txt")
    return text_table(path)


def tec(day_folder="20150317A", prn="??"):
    paths = sorted(Path(day_folder).glob(f"Output/data/TEC/*PRN{prn:0>2}_output.txt"))
    return pd.concat(map(text_table, paths), ignore_index=True)


def bins(day_folder="20150317A"):
    (path,) = Path(day_folder).glob("Output/data/*_bins.csv")
    return pd.read_csv(path)


def record(day_folder="20150317A"):
    return json.loads((Path(day_folder) / "run.json").read_text())


def ms_of_day(table):
    return (((table.hour * 60 + table["min"]) * 60 + table.sec) * 1000 + table.msec).to_numpy()


def words_of(pdf):
    return " ".join(subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8").split())


def digest(folder):
    """Every file below the folder, hidden ones too, with a hash of its content."""
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {str(p.relative_to(folder)): hashlib.md5(p.read_bytes()).hexdigest() for p in files}


def data_digest(day_folder):
    found = digest(Path(day_folder) / "Output" / "data")
    assert found
    return found


def assert_close(got, wanted, tolerance, period=None):
    """NaN must be NaN, and some values must be there."""
    got, wanted = np.broadcast_arrays(np.asarray(got, float), np.asarray(wanted, float))
    np.testing.assert_array_equal(np.isnan(got), np.isnan(wanted))
    assert np.isfinite(got).any()
    error = (got - wanted + period / 2) % period - period / 2 if period else got - wanted
    assert not (np.abs(error) > tolerance).any(), np.nanmax(np.abs(error))
