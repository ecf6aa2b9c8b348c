"""CSV, CDF and netCDF, read back and checked by independent programs."""

import json
import shutil
from pathlib import Path

import cdflib
import netCDF4
import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ionturb as package
from support import outputs, standards, swarm_files
from support.command import SANITIZED, Command


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    folder, c = tmp_path_factory.mktemp("formats"), swarm_files.lp()
    c["Flags_T_elec"][30:90] = 40
    paths = [swarm_files.save(folder, c), swarm_files.save(folder, swarm_files.tec())]
    Command(SANITIZED / "ionturb").run(*paths, "--format", "text,csv,cdf,netcdf", "--out", folder)
    return folder / "20150317A", package.open(paths), c


@pytest.fixture(params=["LP", "TEC"])
def product(request, written):
    """The files' name without its ending, and the table at full precision."""
    kind, (folder, day, _) = request.param, written
    return f"{folder}/Output/data/{kind}/Swarm_{kind}_A_2015_03_17_output", getattr(
        day, kind.lower()
    )


def test_the_input_comes_through_exactly(written):
    _, day, c = written
    np.testing.assert_array_equal(day.lp.Ne, c["N_ion"])
    np.testing.assert_array_equal(day.lp.time, c["Timestamp"].astype("M8[ms]"))
    assert day.lp.Te.count() == 180


def test_csv_has_the_text_files_values(written, product):
    stem, wanted = product
    got = pd.read_csv(f"{stem}.csv")
    text = (
        outputs.tec(written[0]).sort_values(["hourUT", "PRN"])
        if "PRN" in wanted
        else outputs.lp(written[0])
    )
    assert list(got) == ["time", *wanted.data_vars] == ["time", *text]
    np.testing.assert_array_equal(pd.to_datetime(got.time).dt.tz_localize(None), wanted.time)
    np.testing.assert_array_equal(got[list(text)], text)


def test_cdflib_reads_the_cdf(product):
    stem, wanted = product
    cdf = cdflib.CDF(f"{stem}.cdf")
    np.testing.assert_array_equal(cdflib.cdfepoch.to_datetime(cdf.varget("Epoch")), wanted.time)
    for name, column in wanted.data_vars.items():
        values, about = cdf.varget(name), cdf.varattsget(name)
        np.testing.assert_array_equal(np.where(values == about["FILLVAL"], np.nan, values), column)
        assert about["UNITS"] == column.attrs.get("units", " ")
    provenance = json.loads(cdf.globalattsget()["provenance"][0])
    assert (provenance["simulated"], provenance["settings"]["window_s"]) == (True, 10)


def test_nasas_library_reads_the_cdf_and_istp_finds_no_error(product):
    from spacepy import pycdf
    from spacepy.pycdf import istp

    stem, wanted = product
    with pycdf.CDF(f"{stem}.cdf") as cdf:
        np.testing.assert_array_equal(cdf["LatMag_QD"][...], wanted.LatMag_QD)
        np.testing.assert_array_equal(cdf["Epoch"][...].astype("M8[ns]"), wanted.time)
        errors = [e for e in istp.FileChecks.all(cdf, catch=False) if "filename" not in e.lower()]
    assert errors == []


def test_xarray_reads_the_netcdf_and_cf_finds_no_error(product):
    stem, wanted = product
    with xr.open_dataset(f"{stem}.nc", decode_timedelta=False) as got:
        xr.testing.assert_equal(
            *(t.drop_vars(["record", "link"], errors="ignore") for t in (got, wanted))
        )
        assert "SIMULATED" in got.title
        assert json.loads(got.provenance)["inputs"][0]["checksum"].startswith("crc32:")
    assert Path(f"{stem}.nc").read_bytes()[:4] == b"\x89HDF"
    assert standards.cf_errors(f"{stem}.nc") == []


def test_the_cf_checker_objects_to_a_wrong_unit(product):
    spoiled = shutil.copy(f"{product[0]}.nc", "spoiled.nc")
    with netCDF4.Dataset(spoiled, "a") as dataset:
        dataset["LatGeo"].units = "m"
    assert "latitude variable 'LatGeo' should define valid units" in str(
        standards.cf_errors(spoiled)
    )
