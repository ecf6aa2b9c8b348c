"""Days from a HAPI server that is still filling up, against a stand-in on loopback."""

import numpy as np
import pytest

from support import outputs
from support.servers import HapiServer, cached
from support.swarm_files import joined, lp, rows, tec

LP, TEC = "SW_OPER_EFIA_LP_1B", "SW_OPER_TECATMS_2F"
BEFORE, AFTER = lp("2015-03-16T12:00", 5), lp("2015-03-18T12:00", 5)
EVENING = lp("2015-03-17T23:58")
OTHER_HOLES = slice(0, 1), slice(100, 200), slice(239, 240)


@pytest.mark.parametrize(
    "hole",
    [slice(100, 104), *(pytest.param(s, marks=pytest.mark.thorough) for s in OTHER_HOLES)],
    ids=str,
)
def test_a_hole_that_is_filled_later(ionturb, hole):
    day = joined(lp(seconds=60), lp("2015-03-17T23:59", 60))
    with HapiServer(
        {LP: joined(BEFORE, rows(day, np.delete(np.arange(240), hole)), AFTER)}
    ) as hapi:
        ionturb.run("20150317A", *hapi.options)
        before = cached()
        hapi.requests.clear()
        assert "skipped" in ionturb.run("20150317A", *hapi.options)
        assert cached() == before
        assert not any(
            q["start"] < "2015-03-17T00:00:01" and q["stop"] > "2015-03-18"
            for q in hapi.asked("data")
        )
        hapi.datasets[LP] = joined(BEFORE, day, AFTER)
        ionturb.run("20150317A", *hapi.options)
    assert len(outputs.lp()) == 240
    assert len(cached()) == 1


def test_a_day_clipped_in_its_last_second(ionturb):
    with HapiServer({LP: joined(BEFORE, EVENING)}) as hapi:
        assert "ends at 2015-03-17T23:59:59.696Z" in ionturb.run("20150317A", *hapi.options)
        assert len(outputs.lp()) == 239
        hapi.datasets[LP] = joined(BEFORE, EVENING, AFTER)
        ionturb.run("20150317A", *hapi.options)
    assert len(outputs.lp()) == 240


def test_the_last_record_where_the_server_gives_it(ionturb):
    with HapiServer({LP: lp(), TEC: tec()}, lenient=True) as hapi:
        assert "ends at" not in ionturb.run("20150317A", *hapi.options)
    assert (len(outputs.lp()), len(outputs.tec())) == (240, 240)


def test_dates_finer_than_a_millisecond(ionturb):
    for late_us in 992, 8:
        with HapiServer({LP: lp()}, late_us=late_us) as hapi:
            ionturb.run("20150317A", *hapi.options, "--cache", late_us, "--force")
        assert len(outputs.lp()) == 239


def test_an_empty_dataset_costs_only_its_product(ionturb):
    with HapiServer({LP: joined(lp(), AFTER), TEC: rows(tec(), slice(0))}) as hapi:
        assert "no TEC" in ionturb.run("20150317A", *hapi.options, "--retries", 0)
    assert len(outputs.lp()) == 240


def test_the_servers_own_words_are_shown(ionturb):
    with HapiServer({LP: joined(lp(), AFTER)}) as hapi:
        assert "unknown dataset id" in ionturb("fetch", "20150317A", *hapi.options).stderr
        hapi.longest_us = 1
        assert "too much time or data" in ionturb.refuses("fetch", "20150318A", *hapi.options)


@pytest.mark.thorough
def test_what_the_server_has_forgotten_is_kept(ionturb):
    morning, noon = lp(), lp("2015-03-17T12:00")
    with HapiServer({LP: joined(morning, noon)}, lenient=True) as hapi:
        ionturb.run("20150317A", *hapi.options)
        hapi.datasets[LP] = joined(noon, EVENING)
        ionturb.run("20150317A", *hapi.options)
    assert len(outputs.lp()) == 720


@pytest.mark.thorough
def test_a_cached_day_serves_while_the_server_is_away(ionturb):
    with HapiServer({LP: joined(lp(), AFTER), TEC: joined(tec(), tec("2015-03-18"))}) as hapi:
        ionturb("fetch", "20150317A", *hapi.options)
    assert "using cached days" in ionturb.run("20150317A", *hapi.options, "--retries", 0)
    assert len(outputs.lp()) == 240
