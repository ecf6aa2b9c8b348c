"""A DataFrame or a Dataset as the input."""

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import ionturb
from support import expected, outputs, swarm_files

TRACK = swarm_files.lp(seconds=60)
TIME = pd.to_datetime(TRACK["Timestamp"], unit="ms")
RODI = expected.windowed(TRACK["Timestamp"], TRACK["N_ion"], 500, 10).spread


def as_viresclient_has_it(columns, satellite):
    cells = {k: list(v) if v.ndim > 1 else v for k, v in columns.items() if k != "Timestamp"}
    index = pd.to_datetime(columns["Timestamp"], unit="ms").rename("Timestamp")
    return pd.DataFrame(cells, index).assign(Spacecraft=pd.Categorical([satellite] * len(index)))


def test_a_frame_from_vires_with_two_satellites():
    other = swarm_files.lp(seconds=60, seed=9)
    frame = pd.concat([as_viresclient_has_it(other, "A"), as_viresclient_has_it(TRACK, "C")])
    with pytest.raises(ionturb.UsageError, match="A, C; pick one with satellite="):
        ionturb.open(frame)
    day = ionturb.open(frame, satellite="C")
    assert day.name == "20150317C"
    outputs.assert_close(day.lp.RODI, RODI, 1e-6)
    np.testing.assert_array_equal(day.lp.time, TIME)


def test_a_frame_of_links_with_a_vector_in_each_cell():
    columns = swarm_files.tec(seconds=60)
    day = ionturb.open(as_viresclient_has_it(columns, "A"))
    xr.testing.assert_equal(day.tec, ionturb.open(swarm_files.save("in", columns)).tec)


@pytest.mark.filterwarnings("ignore:.*was converted")
def test_a_dataset_with_names_and_units_of_its_own():
    data = xr.Dataset(
        {
            "glat": ("epoch", TRACK["Latitude"]),
            "glon": ("epoch", TRACK["Longitude"]),
            "r": ("epoch", TRACK["Radius"] / 1e3, {"units": "km"}),
            "dens": ("epoch", TRACK["N_ion"] * 1e6, {"units": "m^-3"}),
            "spectrum": ("frequency", [1.0, 2.0]),
        },
        {"epoch": TIME},
        {"source": "SIMULATED for a test"},
    )
    names = {"lat": "glat", "lon": "glon", "radius": "r", "Ne": "dens"}
    day = ionturb.open(data, vars=names, satellite="Sat-1")
    assert (day.name, day.provenance["simulated"]) == ("20150317_Sat-1", True)
    outputs.assert_close(day.lp.RODI, RODI, 1e-6)
    assert day.plot("RODI").png.startswith(b"\x89PNG")


@pytest.mark.filterwarnings("ignore::ionturb.IonturbWarning")
def test_plain_names_need_no_vars():
    frame = pd.DataFrame(
        {"lat": TRACK["Latitude"], "lon": TRACK["Longitude"], "radius": TRACK["Radius"]},
        TIME.tz_localize("UTC").tz_convert("Asia/Tokyo"),
    ).assign(Ne=pd.array(TRACK["N_ion"], "Float64"), remark="text")
    day = ionturb.open(frame, satellite="Sat-1")
    outputs.assert_close(day.lp.RODI, RODI, 1e-6)
    np.testing.assert_array_equal(day.lp.time, TIME)
    wider = expected.windowed(TRACK["Timestamp"], TRACK["N_ion"], 500, 20).spread
    outputs.assert_close(ionturb.open(day.lp, window=20).lp.RODI, wider, 1e-6)
    with pytest.raises(ionturb.UsageError, match="cannot tell the time"):
        ionturb.open(frame.reset_index(drop=True), satellite="Sat-1")
