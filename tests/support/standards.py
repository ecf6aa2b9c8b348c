"""The IOOS compliance checker, as a list of what it objects to."""

from compliance_checker.base import BaseCheck
from compliance_checker.suite import CheckSuite


def cf_errors(path):
    """Both its errors and its warnings."""
    suite = CheckSuite()
    suite.load_all_available_checkers()
    with suite.load_dataset(str(path)) as dataset:
        results, crashes = suite.run_all(dataset, ["cf:1.8"])["cf:1.8"]
    assert len(results) > 10
    assert not crashes
    failed = [r for r in results if r.weight >= BaseCheck.MEDIUM and r.value[0] < r.value[1]]
    return [(result.name, result.msgs) for result in failed]
