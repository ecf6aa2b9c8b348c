"""The Python package."""

import datetime
import os
import signal
import threading
import time

import numpy as np
import pytest
import xarray as xr

import ionturb
from support import outputs, swarm_files
from support.servers import Archive, EsaServer


def test_a_day_as_datasets(day_files, tmp_path):
    day = ionturb.open(day_files, window=20, te_flags=[10, 20])
    ionturb.run("in", window=20, figures="none", range={"RODI": "2..5"})
    assert (day.name, day.provenance["settings"]["te_flags"]) == ("20150317A", [10, 20])
    assert list(day.lp.data_vars) == list(outputs.lp())
    assert day.lp.RODI.attrs["units"] == "cm^-3/s"
    assert "SIMULATED" in day.lp.source
    outputs.assert_close(day.lp.RODI, outputs.lp().RODI, 0.0051)
    outputs.assert_close(day.tec.ROTI[day.tec.PRN == 17], outputs.tec(prn=17).ROTI, 5.1e-7)
    assert day.lp.sel(time=slice("2015-03-17T00:01", None)).sizes == {"time": 120}
    assert ionturb.open(day_files[0]).tec is None
    xr.testing.assert_equal(ionturb.open(tmp_path / "in", window=20).tec, day.tec)


def test_load_downloads_and_warns_of_what_is_missing(tmp_path):
    archive = Archive(tmp_path / "server")
    archive.add(swarm_files.lp())
    with EsaServer(archive) as esa:
        for day in "2015-03-17", datetime.date(2015, 3, 17), np.datetime64("2015-03-17T12:00"):
            with pytest.warns(ionturb.IonturbWarning, match="no TEC"):
                assert ionturb.load(day, "A", server=esa.url).lp.sizes == {"time": 240}
        with pytest.raises(ionturb.NoDataError):
            ionturb.load("2015-03-18", "A", server=esa.url)
        assert len(esa.asked("download")) == 1


def test_errors_are_exceptions(day_files):
    with pytest.raises(ValueError, match="--window -1"):
        ionturb.open(day_files, window=-1)
    with pytest.raises(ionturb.UsageError, match="unknown option --windows"):
        ionturb.open(day_files, windows=1)
    with pytest.raises(OSError, match=r"absent\.cdf"):
        ionturb.open("absent.cdf")
    with pytest.raises(ionturb.NetworkError):
        ionturb.load("2015-03-17", "A", server="http://127.0.0.1:1", retries=0)
    day_files[0].write_bytes(day_files[0].read_bytes()[:999])
    with pytest.raises(ionturb.InputError, match="cut short"):
        ionturb.open(day_files)
    with pytest.raises(ValueError, match="element 2"):
        ionturb.index([0, 1, 1], [1, 2, 3])
    with pytest.raises(ValueError, match="equally long"):
        ionturb.index([0, 1], [1, 2, 3])
    with pytest.raises(ValueError, match="centre in km"):
        ionturb.magnetic("2020-01-01", 0, 0, 450)


def test_ones_own_arrays_give_what_the_files_give(day_files):
    lp = ionturb.open(day_files).lp
    np.testing.assert_array_equal(ionturb.index(lp.time, lp.Ne), lp.RODI)
    np.testing.assert_array_equal(ionturb.rate(lp.time, lp.Te), lp.ROTE)
    place = ionturb.magnetic(lp.time[::-2], lp.LatGeo[::-2], lp.LonGeo[::-2], lp.Radius[::-2] / 1e3)
    outputs.assert_close(place.qd_lat, lp.LatMag_QD[::-2], 0.01)
    outputs.assert_close(place.mlt, lp.MLT[::-2], 0.002)


def test_masks_gaps_shapes_and_empty_arrays():
    masked = np.ma.array([0, 1, 999, 3, 5], mask=[0, 0, 1, 0, 0])
    np.testing.assert_array_equal(ionturb.rate(range(5), masked), [1, np.nan, np.nan, 2, np.nan])
    assert ionturb.index([], []).shape == (0,)
    grid = ionturb.magnetic("2020-01-01", [[10], [np.nan]], [0, 90, 180], 6800)
    assert np.isnan(grid.mlt).tolist() == [[False] * 3, [True] * 3]


def test_python_goes_on_during_a_call_and_ctrl_c_ends_it(tmp_path):
    """The server and the thread that interrupts are Python, so both need the GIL."""
    archive = Archive(tmp_path / "server")
    archive.add_day()

    def interrupt():
        while not esa.asked("download"):
            time.sleep(0.01)
        os.kill(os.getpid(), signal.SIGINT)

    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    with EsaServer(archive) as esa:
        esa.faults["download"] = ["stall"]
        threading.Thread(target=interrupt, daemon=True).start()
        with pytest.raises(KeyboardInterrupt):
            ionturb.load("2015-03-17", "A", server=esa.url)
        assert len(esa.asked("download")) == 1
    signal.signal(signal.SIGINT, before)
