"""Each plug-in beside its host's HiGHS or SCIP, and what each adds of its own."""

import collections
import warnings

import cvxpy as cp
import numpy as np
import pulp
import pyomo.environ as pyo
import pytest
import scipy.optimize
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.util import IncompatibleModelError
from seeded import case_of, finite

import bough.cvxpy
import bough.pulp
import bough.pyomo

EITHER = "infeasible or unbounded"  # which a peer may say, and bough never does


def through_scipy(case, is_own):
    sign = -1 if case.maximize else 1
    limits = [
        np.where([sense == open_side for sense in case.senses], end, case.sides)
        for open_side, end in (("<", -np.inf), (">", np.inf))
    ]
    result = (bough.milp if is_own else scipy.optimize.milp)(
        sign * case.cost,
        integrality=case.is_integer,
        bounds=(case.lower, case.upper),
        constraints=(case.matrix, *limits),
        options={"mip_rel_gap": 0, "presolve": is_own},
    )
    return {0: "optimal", 2: "infeasible", 3: "unbounded", 4: EITHER}[result.status], result.fun


def through_cvxpy(case, is_own):
    integers = np.flatnonzero(case.is_integer)
    x = cp.Variable(
        len(case.cost), integer=(integers,) if integers.size else False, bounds=[case.lower, case.upper]
    )
    value = case.offset + case.cost @ x
    if case.factor is not None:
        value += (-1 if case.maximize else 1) * cp.sum_squares(case.factor @ x)
    problem = cp.Problem(
        (cp.Maximize if case.maximize else cp.Minimize)(value),
        list(case.constraints(row @ x for row in case.matrix)),
    )
    with warnings.catch_warnings(action="ignore" if not is_own else "error"):
        if is_own:
            problem.solve(solver=bough.cvxpy.BOUGH, relative_gap=0)
        elif case.factor is None:
            problem.solve(solver=cp.HIGHS, mip_rel_gap=0)
        else:
            problem.solve(solver=cp.SCIP)
    return problem.status.replace("_", " "), problem.value


def pulp_problem(case):
    problem = pulp.LpProblem("case", pulp.LpMaximize if case.maximize else pulp.LpMinimize)
    x = [
        problem.add_variable(f"x{j}", finite(lower), finite(upper), "Integer" if is_integer else "Continuous")
        for j, (lower, upper, is_integer) in enumerate(
            zip(case.lower, case.upper, case.is_integer, strict=True)
        )
    ]
    problem += case.offset + pulp.lpDot(case.cost.tolist(), x)
    for constraint in case.constraints(pulp.lpDot(row, x) for row in case.matrix.tolist()):
        problem += constraint
    return problem


def through_pulp(case, is_own):
    problem = pulp_problem(case)
    status = pulp.LpStatus[
        problem.solve((bough.pulp.BOUGH if is_own else pulp.HiGHS)(msg=False, gapRel=0))
    ].lower()
    if not is_own and problem.solverModel.getModelStatus().name == "kUnboundedOrInfeasible":
        status = EITHER
    return status, problem.objective.value()


def pyomo_model(case):
    model = pyo.ConcreteModel()
    model.x = pyo.Var(
        range(len(case.cost)),
        domain=lambda _, j: pyo.Integers if case.is_integer[j] else pyo.Reals,
        bounds=lambda _, j: (finite(case.lower[j]), finite(case.upper[j])),
    )

    def dot(row):
        return sum(value * model.x[j] for j, value in enumerate(row.tolist()))

    squares = 0 if case.factor is None else sum(dot(row) ** 2 for row in case.factor)
    value = case.offset + dot(case.cost) + (-squares if case.maximize else squares)
    model.value = pyo.Objective(expr=value, sense=pyo.maximize if case.maximize else pyo.minimize)
    model.rows = pyo.ConstraintList()
    for constraint in case.constraints(map(dot, case.matrix)):
        model.rows.add(constraint)
    return model


def through_pyomo(case, is_own):
    solver = SolverFactory("bough" if is_own else "highs" if case.factor is None else "scip_direct")
    results = solver.solve(
        pyomo_model(case), load_solutions=False, raise_exception_on_nonoptimal_result=False, rel_gap=0
    )
    names = {
        "convergenceCriteriaSatisfied": "optimal",
        "provenInfeasible": "infeasible",
        "infeasibleOrUnbounded": EITHER,
    }
    return names.get(
        results.termination_condition.name, results.termination_condition.name
    ), results.incumbent_objective


@pytest.mark.parametrize("through", [through_scipy, through_cvxpy, through_pulp, through_pyomo])
def test_seeded_models_end_as_they_do_with_the_hosts_solver(through, request):
    statuses, differences = collections.Counter(), []
    for seed in range(request.config.getoption("models")):
        case = case_of(seed, quadratic=through in (through_cvxpy, through_pyomo) and seed % 4 == 0)
        (status, value), (peer_status, peer_value) = through(case, True), through(case, False)
        statuses[status] += 1
        is_same = status in ("infeasible", "unbounded") if peer_status == EITHER else status == peer_status
        if not is_same or (status == "optimal" and value != pytest.approx(peer_value, rel=1e-5, abs=1e-4)):
            differences.append((seed, status, value, peer_status, peer_value))
    print(dict(statuses))
    assert differences == []
    assert set(statuses) == {"optimal", "infeasible", "unbounded"}


def test_milp_takes_a_hessian_and_bough_s_options():
    result = bough.milp([-3, -5], integrality=[1, 0], hessian=np.diag([2.5, 2]), options={"threads": 1})
    assert list(result.x) == pytest.approx([1, 2.5]) and result.fun == pytest.approx(-8)
    with pytest.warns(RuntimeWarning, match="ekki"):
        assert bough.milp(1, options={"ekki": 1}).success
    for arguments, status, start in [
        ({"c": 1, "bounds": (1, -1)}, 2, "The problem is infeasible."),
        ({"c": -1}, 3, "The problem is unbounded."),
        ({"c": 1, "options": {"time_limit": 0}}, 1, "Time limit reached."),
    ]:
        result = bough.milp(**arguments)
        assert (result.status, result.x, result.mip_gap) == (
            status,
            None,
            None,
        ) and result.message.startswith(start)


def test_cvxpy_starts_from_the_variables_values_and_reports_a_limit():
    weights = np.random.default_rng(1).integers(1, 100, (6, 50))
    hidden = np.random.default_rng(2).integers(0, 2, 50)
    x = cp.Variable(50, boolean=True)
    problem = cp.Problem(cp.Minimize(cp.sum(x)), [weights @ x == weights @ hidden])
    with pytest.raises(cp.SolverError):
        problem.solve(solver=bough.cvxpy.BOUGH, node_limit=1)
    x.value = hidden
    for _ in range(2):  # the second start is the solver's own last solution
        with pytest.warns(UserWarning, match="inaccurate"):
            assert problem.solve(solver=bough.cvxpy.BOUGH, node_limit=1) == hidden.sum()
        assert problem.status == cp.USER_LIMIT and problem.solver_stats.extra_stats.status == "node_limit"


def test_pulp_gets_duals_slacks_and_sets():
    problem = pulp.LpProblem("small", pulp.LpMaximize)
    x, y = problem.add_variable("x", 0, 3), problem.add_variable("y", 0)
    problem += 3 * x + 2 * y
    problem += x + 2 * y <= 7, "tight"
    problem += y <= 5, "loose"
    assert (
        problem.solve(bough.pulp.BOUGH(msg=False, warmStart=True, threads=1).copy()) == pulp.LpStatusOptimal
    )
    assert [(row.pi, row.slack) for row in problem.constraints()] == [(1, 0), (0, 3)]
    assert (x.value(), x.dj) == (3, 2)
    problem.sos1["one"] = {x: 1, y: 2}
    problem.solve(bough.pulp.BOUGH(msg=False))
    assert problem.objective.value() == 9


def test_pyomo_s_older_factory_loads_values_and_suffixes(capsys):
    model = pyo.ConcreteModel()
    model.x, model.y, model.z = pyo.Var(bounds=(0, 3)), pyo.Var(within=pyo.NonNegativeReals), pyo.Var()
    model.z.fix(2)
    model.row = pyo.Constraint(expr=model.x + model.z * model.y + 1 <= 8)
    model.value = pyo.Objective(expr=3 * model.x + 2 * model.y, sense=pyo.maximize)
    model.dual, model.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT), pyo.Suffix(direction=pyo.Suffix.IMPORT)
    solver = pyo.SolverFactory("bough")
    pyo.assert_optimal_termination(solver.solve(model, tee=True, warmstart=True, options={"threads": 1}))
    assert (model.value(), model.dual[model.row], model.rc[model.x]) == (13, 1, 2)
    assert "optimal" in capsys.readouterr().out
    model.curved = pyo.Constraint(expr=model.x * model.y <= 1)
    with pytest.raises(IncompatibleModelError, match="curved"):
        solver.solve(model)
