"""The command line itself."""

from pathlib import Path

import pytest

from support import outputs


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("run in --window 0", "--window 0: expected a number"),
        ("run in --window", "needs a value"),
        ("run in --window nan", "--window nan"),
        ("run in --tec 4", "abs-slant"),
        ("run in --format text,xls", "text,csv,cdf,netcdf"),
        ("run in --range RODI=5..2", "rising"),
        ("run in --range RODI=100..100000", "powers of ten"),
        ("run in --te-flags 10,x", "codes from 0 to 63"),
        ("run in --shard 3/3", "I/N"),
        ("run in --from 12:00 --to 11:00", "before --to"),
        ("run in --kp 0..3", "does not apply"),
        ("run in --colour red", "unknown option --colour"),
        ("run", "give days"),
        ("run 2015-02-30 A --offline", "not a date"),
        ("run 2012-01-01 A --offline", "launch"),
        ("run 2015-03-17 --offline", "which satellite"),
        ("run 2015-03-17 D --offline", "'D' is neither"),
        ("run 2015-03-17..2015-03-01 A --offline", "ends before"),
        ("panel in", "-o FILE"),
        ("dump in", "a file and a variable"),
        ("plot", "unknown command plot"),
    ],
)
def test_wrong_usage_gets_one_line(ionturb, day_files, words, cause):
    assert cause in ionturb.refuses(*words.split(), status=2)
    assert [p.name for p in Path().iterdir()] == ["in"]


def test_messages_go_to_standard_error_unless_it_is_quiet(ionturb, day_files):
    done = ionturb("run", "in", "--figures=none")
    assert done.stdout == ""
    assert "LP 240 records; kept 100.0 % of Ne" in done.stderr
    assert "Results: 20150317A" in done.stderr
    assert ionturb.run("in", "--quiet", "--force") == ""


def test_the_demo(release):
    assert "SIMULATED" in release("demo", "--figures", "summary").stderr
    record = outputs.record("ionturb-demo/20150317A")
    assert record["simulated"]
    assert 170_000 < record["products"]["LP"]["indices"]["RODI"]["count"] <= 172_800
    assert record["products"]["TEC"]["gps_satellites"] == 31
    assert len(outputs.digest("ionturb-demo/20150317A/Output/figures")) == 39
