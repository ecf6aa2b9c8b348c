"""The IOOS compliance checker, as a list of what it objects to."""

from functools import cache
from unittest import mock

from compliance_checker.base import BaseCheck
from compliance_checker.cf import util
from compliance_checker.suite import CheckSuite

# The checker repeats these thousands of times on the same, unchanged file.
SEARCHES = [
    f"get_{kind}_variables" for kind in ("auxiliary_coordinate", "time", "latitude", "longitude")
]


def done_once(search):
    answer = cache(search)
    return lambda dataset: answer(dataset).copy()


def cf_errors(path):
    """Both its errors and its warnings."""
    suite = CheckSuite()
    suite.load_all_available_checkers()
    searches = {name: done_once(getattr(util, name)) for name in SEARCHES}
    with suite.load_dataset(str(path)) as dataset, mock.patch.multiple(util, **searches):
        results, crashes = suite.run_all(dataset, ["cf:1.8"])["cf:1.8"]
    assert len(results) > 10
    assert not crashes
    failed = [r for r in results if r.weight >= BaseCheck.MEDIUM and r.value[0] < r.value[1]]
    return [(result.name, result.msgs) for result in failed]
