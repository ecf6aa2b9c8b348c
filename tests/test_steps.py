"""Any rate, uneven data, the default window of slow data, and lone steps in TEC."""

import ctypes

import numpy as np
import pandas as pd
import pytest

from support import expected, outputs, swarm_files
from support.command import BUILD
from support.outputs import assert_close
from support.swarm_files import ms, save

START_MS = ms("2015-03-17T01:00")


def density(seconds, values=None):
    """A track with those times, rounded to milliseconds; by default a ramp of slope 1000."""
    seconds = np.asarray(seconds, float)
    time = START_MS + np.round(seconds * 1e3).astype(np.int64)
    columns = swarm_files.rows(swarm_files.lp(seconds=len(time)), slice(len(time)))
    ramp = 2e5 + 1000 * seconds
    return columns | {
        "Timestamp": time,
        **swarm_files.place(swarm_files.orbit_m(time)),
        "N_ion": ramp if values is None else values,
    }


def walk(count):
    return 2e5 + np.cumsum(np.random.default_rng(4).normal(0, 500, count))


@pytest.mark.parametrize(("step_s", "rates"), [(1 / 16, 161), (1 / 50, 501), (1.09, 9)])
def test_a_ramp_has_its_slope_at_any_step(ionturb, step_s, rates):
    messages = ionturb.run(save("in", density(np.arange(3 * rates + 100) * step_s)))
    table = outputs.lp()
    assert_close(table.ROD[:-1], 1000, 0.5)
    assert table.N_ROD.max() == rates
    assert table.RODI.count() == len(table) - 1
    assert f"come every {step_s:g} s" in messages


def test_tec_at_ten_hertz(ionturb):
    c = swarm_files.tec(epochs=START_MS + 100 * np.arange(300))
    assert "smaller scales" in ionturb.run(save("in", c))
    link = swarm_files.rows(c, c["PRN"] == 3)
    wanted = expected.windowed(link["Timestamp"], link["Absolute_STEC"], 100, 10)
    assert_close(outputs.tec(prn=3).ROTI, wanted.spread, 1e-5)


def uneven_index(seconds, values, step_s, j):
    intervals = np.diff(seconds)
    rate = np.append(np.where(intervals <= 2 * step_s, np.diff(values) / intervals, np.nan), np.nan)
    inside = [rate[(abs(seconds - now) <= j * step_s) & ~np.isnan(rate)] for now in seconds]
    return rate, [r.std(ddof=1) if len(r) > j else np.nan for r in inside]


UNEVEN_S = np.cumsum([0, *[1, 3] * 20, 500, *[1, 3] * 20]).astype(float)


def test_uneven_rates_use_their_true_intervals(ionturb):
    values = walk(len(UNEVEN_S))
    c = density(UNEVEN_S, values)
    assert "unevenly spaced, 2 s apart on average" in ionturb.run(save("in", c))
    table, (rate, index) = outputs.lp(), uneven_index(UNEVEN_S, values, 2, 2)
    assert_close(table.ROD, rate, 0.01)
    assert_close(table.RODI, index, 0.01)
    slope = expected.gradient(values, c["Latitude"], c["Longitude"], c["Radius"] / 1e3)
    assert_close(table.Ne_grad, np.where(np.isnan(rate), np.nan, slope), 0.01)


def test_the_default_window_is_ten_steps_of_slow_data_and_a_given_one_is_refused(ionturb):
    c = density(np.arange(60) * 15, walk(60))
    path = save("in", c)
    assert "too short" in ionturb.refuses("run", path, "--window", 10)
    assert "the window is ten steps, 150 s" in ionturb.run(path)
    wanted = expected.windowed(c["Timestamp"], c["N_ion"], 15_000, 150)
    assert_close(outputs.lp().RODI, wanted.spread, 0.01)


def index_us(seconds, values, window_s):
    """Gives the status, the index and the rate."""
    library = ctypes.CDLL(str(BUILD / "libionturb.so"))
    time_us, out = np.round(np.asarray(seconds) * 1e6).astype(np.int64), np.zeros((2, len(values)))
    at = [ctypes.c_void_p(array.ctypes.data) for array in (time_us, values, *out)]
    sizes = ctypes.c_size_t(len(values)), ctypes.c_double(window_s)
    return library.ionturb_index_us(None, *at[:2], *sizes, *at[2:]), *out


def test_arrays_get_an_index_in_each_part_where_the_step_changes():
    seconds = np.r_[np.arange(30) * 10.0, 300 + np.arange(200.0), 500 + np.arange(400) / 16]
    values = walk(len(seconds))
    parts = [(slice(0, 30), 10), (slice(30, 230), 1), (slice(230, None), 1 / 16)]

    def wanted(widths_s):
        tables = [
            expected.windowed(seconds[rows] * 1e3, values[rows], step_s * 1e3, width_s)
            for (rows, step_s), width_s in zip(parts, widths_s, strict=True)
        ]
        return pd.concat(tables, ignore_index=True)

    for window_s, widths_s in {20: [20] * 3, 0: [100, 10, 10]}.items():
        status, index, rate = index_us(seconds, values, window_s)
        assert status == 0
        assert_close(index, wanted(widths_s).spread, 1e-6)
        assert_close(rate, wanted(widths_s).rate, 1e-6)
    status, index, _ = index_us(seconds, values, 4)
    assert status == 0
    assert_close(index, wanted([20, 4, 4]).spread.where(seconds >= 300), 1e-6)
    assert index_us(seconds, values, 0.1)[0] != 0


def test_arrays_may_be_uneven():
    values = walk(len(UNEVEN_S))
    status, index, _ = index_us(UNEVEN_S, values, 20)
    assert status == 0
    assert_close(index, uneven_index(UNEVEN_S, values, 2, 5)[1], 1e-6)


def stepped_tec():
    """PRN 3 has lone steps after seconds 20 and 100, and look-alikes elsewhere."""
    c = swarm_files.tec(seconds=240)
    change = np.tile([0.01, -0.01, 0.0], 80)
    change[[20, 100]] = 2.3, -0.6
    change[40] = 0.45  # too small
    change[[60, 63]] = 2, 2  # not alone
    change[120:150] = 0.8 + 10 * change[120:150]  # steep
    change[200] = 3  # too few neighbours
    tec = 30 + np.r_[0, np.cumsum(change[:-1])]
    tec[[196, 198, 204]] = np.nan
    c["Absolute_STEC"][c["PRN"] == 3] = tec
    return c, np.append(np.diff(tec), np.nan)


def test_lone_steps_are_told_of_and_left_out_only_on_request(ionturb):
    c, rate = stepped_tec()
    path = save("in", c)
    messages = ionturb.run(path)
    assert "2 lone steps in TEC (the largest: 2.30 TECU on PRN 3 at 00:00:20 UT)" in messages
    assert_close(outputs.tec(prn=3).ROT, rate, 1e-5)
    assert outputs.tec(prn=3).ROTI[20] > 0.6
    assert "are left out" in ionturb.run(path, "--reject-steps")
    rate[[20, 100]] = np.nan
    assert_close(outputs.tec(prn=3).ROT, rate, 1e-5)
    assert outputs.tec(prn=3).ROTI[20] < 0.02
    assert "3 lone steps" in ionturb.run(path, "--step-size", 0.4)
    assert "1 lone step in TEC (2.30" in ionturb.run(path, "--step-ratio", 100)
