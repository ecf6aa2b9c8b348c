"""The columns of --with structure, scaling and links, against closed forms and pandas."""

from pathlib import Path

import cdflib
import numpy as np
import pandas as pd
import pytest
import xarray as xr

from support import outputs, planted, swarm_files
from support.outputs import assert_close

NOON = "2015-03-17T12:00"
RESIDUALS = ["dNe_10s", "dNe_20s", "dNe_40s"]
GRADIENTS = ["Ne_grad_20km", "Ne_grad_50km", "Ne_grad_100km"]
STRUCTURE = ["Ne_background", "Ne_foreground", *RESIDUALS, *GRADIENTS, "Ne_rms", "severity"]
SCALING = ["gamma1", "gamma2", "intermittency"]
LINKS = ["ROTI_median", "VTEC_median", "N_links"]


def measure(ionturb, columns, *options, groups="structure,scaling"):
    messages = ionturb.run(swarm_files.save("in", columns), "--with", groups, *options)
    return outputs.lp().set_index(planted.seconds_from(NOON, columns)), messages


def spoilt(columns):
    """With a spike of 10^6 times at -500 s, sweeps, and 12 s missing from 0 s."""
    seconds = planted.seconds_from(NOON, columns)
    columns["N_ion"][seconds == -500] *= 1e4
    columns["N_ion"][seconds == -499] += 1e6
    columns["Flags_LP"][seconds % 128 == 64] = 9
    return swarm_files.rows(columns, (seconds < 0) | (seconds >= 12))


def test_a_ramp(ionturb):
    ramp = planted.polar_pass(NOON, lambda t: 2e5 + 100 * t, half_s=700)
    whole, _ = measure(ionturb, spoilt(ramp))
    assert list(whole.columns[-13:]) == STRUCTURE + SCALING
    table = whole.loc[-340:540]
    for name, wanted in zip(SCALING, (1, 2, 0)):
        assert_close(table[name], wanted, 0)
    for name in GRADIENTS:
        assert_close(table[name], 100 / planted.KM_PER_S, 0.00051)
    assert_close(table.Ne_rms, 0, 0)
    assert_close(table.severity, 1 + 0 * table.RODI, 0)
    clear = whole.loc[220:290]  # of sweeps, for 20 s
    assert_close(clear[RESIDUALS], 0, 0)
    assert_close(clear.Ne_foreground, clear.Ne, 0)
    assert whole.gamma2[-500] < 0.5


@pytest.mark.parametrize(("memory", "wanted"), [(np.cumsum, 0.5), (np.array, 0)])
def test_a_random_walk_and_white_noise(release, memory, wanted):
    def density(t):
        return 5e5 + memory(np.random.default_rng(5).normal(0, 300, len(t)))

    table, _ = measure(release, spoilt(planted.polar_pass(NOON, density, half_s=10_000)))
    # In 300 s, lags of up to 40 s see few independent steps, which lowers a walk's median a little.
    assert table.gamma1.median() == pytest.approx(wanted, abs=0.03)
    assert table.gamma2.median() == pytest.approx(2 * wanted, abs=0.06)


def test_every_width_is_an_option_and_is_recorded(ionturb):
    def density(t):
        return 2e5 + np.cumsum(np.random.default_rng(6).normal(0, 2000, len(t)))

    options = """--background-window 50 --background-percentile 10 --foreground-window 5
        --residual-windows 4,8,12 --gradient-windows 3,7,9 --rms-window 6 --severity-window 4
        --scaling-window 60 --lags 2..8 --window 4"""
    table, _ = measure(ionturb, planted.polar_pass(NOON, density, half_s=100), *options.split())

    def around(width_s):
        return table.Ne.rolling(2 * width_s + 1, center=True, min_periods=width_s + 1)

    def line(values):
        km = np.arange(len(values)) * planted.KM_PER_S / 2
        fit = np.polyfit(km, values, 1)
        return fit[0], np.std(values - np.polyval(fit, km))

    def exponent(values, order):
        lags = np.array([4, 8, 12, 16])
        means = [np.mean(abs(values[lag:] - values[:-lag]) ** order) for lag in lags]
        return np.polyfit(np.log(lags), np.log(means), 1)[0]

    assert_close(table.Ne_background, around(50).quantile(0.1), 0.02)
    assert_close(table.Ne_foreground, around(5).median(), 0.02)
    for name, width_s in zip(RESIDUALS, (4, 8, 12)):
        assert_close(table[name], table.Ne - around(width_s).median(), 0.02)
    for name, width_s in zip(GRADIENTS, (3, 7, 9)):
        assert_close(table[name], around(width_s).apply(lambda v: line(v)[0], raw=True), 0.002)
    assert_close(table.Ne_rms, around(6).apply(lambda v: line(v)[1], raw=True), 0.02)
    assert_close(table.severity, np.floor(np.log10(table.RODI * table.Ne_rms)) - 1, 0)
    for order in 1, 2:
        wanted = around(60).apply(exponent, raw=True, args=(order,))
        assert_close(table[f"gamma{order}"].loc[-70:60], wanted.loc[-70:60], 1e-4)
    settings = outputs.record()["settings"]
    assert (settings["residual_window_s"], settings["longest_lag_s"]) == ([4, 8, 12], 8)
    assert "patch_ratio" not in settings


def test_severity_has_its_own_window_and_eight_classes(release):
    def density(t):
        return 4e6 + 10 ** (3 + t / 100) * np.random.default_rng(7).uniform(-1, 1, len(t))

    columns = planted.polar_pass(NOON, density, half_s=300)
    usual, _ = measure(release, columns)
    assert set(usual.severity.dropna()) == set(range(1, 9))
    assert_close(measure(release, columns, "--window", 30)[0].severity, usual.severity, 0)


def test_a_coarse_step_leaves_what_it_cannot_give_missing(ionturb):
    columns = planted.polar_pass(NOON, lambda t: 2e5 + 100 * t, step_ms=15_000)
    table, messages = measure(ionturb, columns, "--window", 150)
    given = [name for name in STRUCTURE + SCALING if table[name].notna().any()]
    assert given == ["Ne_background", "dNe_40s"]
    assert "too coarse for the window of Ne_foreground, dNe_10s, dNe_20s, Ne_grad_20km" in messages
    assert "a lag of 1 s is too short for data that come every 15 s" in messages
    table, _ = measure(ionturb, columns, "--window", 150, "--lags", "15..60")
    assert_close(table.gamma2.loc[-200:200], 2, 0)


@pytest.mark.parametrize(
    "options",
    ["--lags 1..1.5", "--lags 0..40", "--residual-windows 10,20", "--rms-window 0"],
)
def test_senseless_options_are_refused(ionturb, day_files, options):
    message = ionturb.refuses("run", *day_files, "--with", "scaling", *options.split(), status=2)
    assert options.split()[0] in message


@pytest.mark.parametrize("lowest_deg", [30, 50])
def test_the_medians_of_the_high_links(ionturb, lowest_deg):
    columns = planted.links(NOON, {3: 60, 5: 40, 7: 35, 8: 33, 9: 25}, half_s=40)
    path = swarm_files.save("in", planted.with_breaks(NOON, columns, (3, 0, 15), (7, -20, 5)))
    ionturb.run(path, "--with", "links", "--link-elevation", lowest_deg)
    table = outputs.tec()
    assert list(table.columns[-3:]) == LINKS
    table["time"] = outputs.ms_of_day(table)
    high = table[table.Elev_Angle > lowest_deg].groupby("time")
    assert_close(table.ROTI_median, table.time.map(high.ROTI.median()), 1.1e-6)
    assert_close(table.VTEC_median, table.time.map(high.Abs_VTEC.median()), 1.1e-5)
    assert_close(table.N_links, table.time.map(high.size()).fillna(0), 0)


def test_every_format_has_them_after_the_usual_columns(ionturb):
    inputs = swarm_files.save_day("in", seconds=400)
    ionturb.run(*inputs, "--out", "plain")
    ionturb.run(*inputs, "--with", "structure,scaling,links", "--format", "text,csv,cdf,netcdf")
    for read, product, names in (
        (outputs.lp, "LP", STRUCTURE + SCALING),
        (outputs.tec, "TEC", LINKS),
    ):
        pd.testing.assert_frame_equal(read().drop(columns=names), read("plain/20150317A"))
        folder = Path("20150317A/Output/data", product)
        csv = pd.read_csv(next(folder.glob("*.csv")))
        netcdf = xr.load_dataset(next(folder.glob("*.nc")))
        cdf = cdflib.CDF(next(folder.glob("*.cdf")))
        for name in names:
            assert_close(netcdf[name], csv[name], 0.0051)
            in_cdf = cdf.varget(name)
            assert_close(
                np.where(in_cdf == cdf.varattsget(name)["FILLVAL"], np.nan, in_cdf), netcdf[name], 0
            )


@pytest.mark.thorough
def test_a_column_is_drawn_in_the_six_views(release):
    inputs = swarm_files.save_day("in", seconds=400)
    release("run", *inputs, "--plot", "gamma2,ROTI_median")
    for name in "gamma2", "ROTI_median":
        assert len(list(Path("20150317A/Output/figures").rglob(f"*{name}*.png"))) >= 6


@pytest.mark.thorough
@pytest.mark.parametrize("satellite", "AC")
def test_real_days_against_the_reference(release, shared, shared_tool, satellite):
    (source,) = (shared / "data/esa").glob(f"SW_OPER_EFI{satellite}_LP_1B_*.CDF/*.cdf")
    release.run(source, "--with", "structure,scaling", "--format", "csv")
    (table,) = Path().glob("*/Output/data/LP/*.csv")
    shared_tool("check_measures.py", table, source)
    if satellite == "C":
        got = pd.read_csv(table)
        medians = got.gamma2.groupby(got.LatMag_QD.abs() // 30).median()
        assert list(medians.round(2)) == [1.91, 1.34, 0.84]
