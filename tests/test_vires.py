"""VirES: its HAPI service."""

import pytest

from support import outputs
from support.servers import HapiServer
from support.swarm_files import joined, lp, tec

LP, TEC = "SW_OPER_EFIA_LP_1B", "SW_OPER_TECATMS_2F"


def test_hapi_gives_what_esas_files_give(ionturb, day_files):
    ionturb.run(*day_files, "--out", "files")
    # Our day lies between two others, with variables that we do not need in between.
    plasma = joined(lp("2015-03-16T12:00"), lp(), lp("2015-03-19T12:00"))
    plasma = {"Timestamp": plasma["Timestamp"], "U_orbit": plasma["Radius"]} | dict(
        reversed(plasma.items())
    )
    with HapiServer({LP: plasma, TEC: joined(tec(seed=1), tec("2015-03-19"))}) as hapi:
        ionturb.run("2015-03-17", "A", *hapi.options)
        assert outputs.data_digest("20150317A") == outputs.data_digest("files/20150317A")
        assert "U_orbit" not in hapi.asked("data")[0]["parameters"]
        for day in "2015-03-18A", "2015-03-25A", "2015-03-17B":
            assert "no data" in ionturb.refuses("run", day, *hapi.options)
        hapi.requests.clear()
        ionturb.run("2015-03-17", "A", *hapi.options, "--offline", "--force")
        assert hapi.requests == []
    assert outputs.data_digest("20150317A") == outputs.data_digest("files/20150317A")


def test_the_newest_day_grows(ionturb):
    name = LP.replace("OPER", "FAST")
    with HapiServer({name: lp(seconds=60)}, lenient=True) as hapi:
        ionturb.run("2015-03-17", "A", "--fast", *hapi.options)
        hapi.datasets[name] = lp()
        ionturb.run("2015-03-17", "A", "--fast", *hapi.options)
    assert len(outputs.lp()) == 240
    assert len(outputs.digest("cache")) == 1


@pytest.mark.parametrize("fault", ["page", "cut", "ends early", 503])
def test_hapi_faults(ionturb, fault):
    with HapiServer({LP: joined(lp(), lp("2015-03-19"))}) as hapi:
        hapi.faults["data"] = [fault]
        assert "gave up" in ionturb.refuses("fetch", "20150317A", *hapi.options, "--retries", 0)
        assert outputs.digest("cache") == {}
        hapi.faults |= {"data": [fault], "info": ["page"]}
        ionturb.run("20150317A", *hapi.options)
    assert len(outputs.lp()) == 240
