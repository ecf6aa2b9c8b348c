"""What must hold for any input, on seeded random series; and that output is reproducible."""

import numpy as np
import pytest

import ionturb as package
from support import expected, outputs, swarm_files
from support.outputs import assert_close

SEEDS = range(25)


def random_series(seed):
    """Times in seconds with gaps, values with holes and spikes, the step and a window."""
    rng = np.random.default_rng(seed)
    step = rng.choice([0.5, 1, 10])
    slots = np.flatnonzero(np.repeat(rng.random(100) > 0.1, 6) & (rng.random(600) > 0.03))
    values = np.cumsum(rng.standard_t(2, len(slots))) * 10 ** rng.uniform(-2, 4)
    values[rng.random(len(slots)) < 0.05] = np.nan
    return 1.4e9 + step * slots, values, step, step * rng.uniform(2, 80)


def assert_same(got, wanted, size):
    """Up to the rounding error of inputs of that size."""
    assert_close(got, wanted, 1e-12 * np.nanmax(np.abs(size)))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_index_ignores_a_constant_and_a_trend_and_scales(seed):
    time, values, step, window = random_series(seed)
    index, size = package.index(time, values, window), np.nanmax(np.abs(values))
    slow = expected.windowed(time * 1000, values, step * 1000, window)
    assert_same(index, slow.spread, values)
    assert_same(package.rate(time, values), slow.rate, values)
    for changed in values + 1e3 * size, values + size * (time - time[0]):
        assert_same(package.index(time, changed, window), index, changed)
    assert_same(package.index(time, -37.5 * values, window), 37.5 * index, 37.5 * values)


@pytest.mark.parametrize("seed", range(5))
def test_a_day_is_the_same_however_it_is_split(ionturb, seed):
    rng = np.random.default_rng(seed)
    for c in swarm_files.lp(seed=seed), swarm_files.tec(seed=seed):
        swarm_files.save("whole", c)
        cuts = [0, *np.sort(rng.choice(np.arange(5, 235), 4, replace=False)), 240]
        for n in rng.permutation(5):
            part = slice(cuts[n], cuts[n + 1] + rng.integers(0, 9))
            swarm_files.save(f"split/{n}", swarm_files.rows(c, part), zipped=rng.random() < 0.5)
    for folder in "whole", "split":
        ionturb.run(folder, "--out", folder)
    assert outputs.data_digest("whole/20150317A") == outputs.data_digest("split/20150317A")


@pytest.mark.parametrize("figure_format", ["png", "svg", "pdf"])
def test_every_byte_is_the_same_at_any_thread_count(release, figure_format):
    swarm_files.save("in", swarm_files.tec(seconds=9000 if figure_format == "png" else 60))
    if figure_format == "png":
        swarm_files.save("in", swarm_files.lp(seconds=9000))
    options = (
        "--format",
        "text,csv,cdf,netcdf",
        "--figure-format",
        figure_format,
        "--figures",
        "summary",
    )
    for threads in 1, 7:
        release("run", "in", *options, "--threads", threads, "--out", threads)
    assert outputs.digest("1") == outputs.digest("7")


def test_the_portable_code_gives_the_bits_of_the_vector_code(ionturb, release):
    swarm_files.save_day("in", seconds=6000)
    release.run("in", "--format", "text,cdf", "--out", "vector")
    ionturb.run("in", "--format", "text,cdf", "--out", "portable")
    assert outputs.digest("vector") == outputs.digest("portable")
