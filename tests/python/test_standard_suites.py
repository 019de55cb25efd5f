"""The tests that SciPy and CVXPY install, run against bough."""

import inspect

import pytest
from cvxpy.tests import solver_test_helpers
from scipy.optimize.tests import test_milp as scipy_tests

import bough.cvxpy

# These compare a message or the log with HiGHS's own text.
OF_HIGHS = {"test_result", "test_milp_options", "test_milp_timeout_16545"}
# SciPy marks this as failing: it wants a row that allows equality to hold strictly.
MISTAKEN = {"test_large_numbers_gh20116"}
CVXPY_TESTS = {
    name: test
    for suite in (solver_test_helpers.StandardTestLPs, solver_test_helpers.StandardTestQPs)
    for name, test in inspect.getmembers(suite, inspect.isfunction)
    if name != "test_lp_7"  # for SDPA in multiple precision, which it imports
}


@pytest.mark.parametrize(
    "name", sorted({name for name in vars(scipy_tests) if name.startswith("test_")} - OF_HIGHS - MISTAKEN)
)
def test_scipy(name, monkeypatch):
    monkeypatch.setattr(scipy_tests, "milp", bough.milp)
    monkeypatch.setattr("scipy.optimize.milp", bough.milp)
    getattr(scipy_tests, name)()


@pytest.mark.parametrize("name", CVXPY_TESTS)
def test_cvxpy(name):
    CVXPY_TESTS[name](bough.cvxpy.BOUGH)
