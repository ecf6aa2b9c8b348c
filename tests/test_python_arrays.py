"""The methods on one's own arrays, against closed forms and pandas."""

import numpy as np
import pandas as pd
import pytest

import ionturb
from support import outputs, swarm_files


def test_each_part_has_an_index_where_the_step_changes():
    time = np.concatenate([np.arange(0, 300, 0.5), np.arange(300, 600, 1.0)])
    spread = ionturb.index(time, 0.5 * time**2)
    # The rates are the times, and n evenly spaced values have the variance step² n (n + 1) / 12.
    outputs.assert_close(spread[100:500], 0.5 * np.sqrt(21 * 22 / 12), 1e-6)
    outputs.assert_close(spread[650:850], 1.0 * np.sqrt(11 * 12 / 12), 1e-6)


def test_steps_finer_than_a_millisecond():
    time = np.datetime64("2015-03-17", "ns") + np.arange(999) * np.timedelta64(400, "us")
    outputs.assert_close(ionturb.rate(time, np.arange(999))[:-1], 2500, 1e-9)


def test_a_window_must_be_positive():
    with pytest.raises(ionturb.UsageError, match="positive"):
        ionturb.index(range(99), range(99), window=0)


def test_running_quantile():
    values = pd.Series(np.random.default_rng(1).normal(size=200))
    wanted = values.rolling(21, center=True, min_periods=11).quantile(0.2)
    got = ionturb.running_quantile(range(200), values, pd.Timedelta("20s"), quantile=0.2)
    outputs.assert_close(got, wanted, 1e-12)


def test_a_ramp_s_structure_function_and_exponents():
    time = np.arange(400)
    third = ionturb.structure_function(time, 2 * time, lag=5, order=3, window=100)
    outputs.assert_close(third[100:300], 1000, 1e-9)
    scaling = ionturb.scaling_exponents(time, 2 * time, window=100, lags=(2, 10))
    outputs.assert_close(np.array([*scaling, scaling.intermittency])[:, 200], [1, 2, 0], 1e-9)


def test_with_adds_the_same_columns():
    lp = ionturb.open(
        swarm_files.save("in", swarm_files.lp(seconds=320)), with_=["structure", "scaling"]
    ).lp
    outputs.assert_close(lp.Ne_background, ionturb.running_quantile(lp.time, lp.Ne), 1e-6)
    outputs.assert_close(lp.gamma2, ionturb.scaling_exponents(lp.time, lp.Ne).gamma2, 1e-9)
    assert lp.Ne_background.units == "cm^-3"
