"""bough as a CVXPY solver: `problem.solve(solver=bough.cvxpy.BOUGH)`.

Other keywords of `solve` are bough's options. A quadratic objective is passed on as it is.
"""

from typing import Any

import numpy as np
import scipy.sparse
from cvxpy import settings
from cvxpy.reductions.solution import Solution, failure_solution
from cvxpy.reductions.solvers import utilities
from cvxpy.reductions.solvers.qp_solvers.qp_solver import QpSolver

from bough import Model, Result, Solver, __version__

__all__ = ["BOUGH"]

_PROOFS = {"optimal": settings.OPTIMAL, "infeasible": settings.INFEASIBLE, "unbounded": settings.UNBOUNDED}
_START = "initial_point"


def _model_of(data: dict[str, Any]) -> Model:
    count = data["n_var"]
    lower, upper = (
        np.full(count, default) if data[key] is None else np.array(data[key], np.float64)
        for key, default in ((settings.LOWER_BOUNDS, -np.inf), (settings.UPPER_BOUNDS, np.inf))
    )
    binaries = data[settings.BOOL_IDX]
    lower[binaries], upper[binaries] = np.maximum(lower[binaries], 0.0), np.minimum(upper[binaries], 1.0)
    integrality = np.zeros(count)
    integrality[binaries + data[settings.INT_IDX]] = 1
    return Model.from_arrays(
        data[settings.Q],
        scipy.sparse.vstack([data[settings.A], data[settings.F]]),
        np.concatenate([data[settings.B], np.full(data["n_ineq"], -np.inf)]),
        np.concatenate([data[settings.B], data[settings.G]]),
        lower=lower,
        upper=upper,
        integrality=integrality,
        hessian=data[settings.P],
        offset=data[settings.OFFSET],
    )


class _Interface(QpSolver):
    MIP_CAPABLE = True
    BOUNDED_VARIABLES = True

    def name(self) -> str:
        return "BOUGH"

    def import_solver(self) -> None:
        """This module is part of it."""

    def cite(self, data: object) -> str:
        return f"@misc{{bough,\n  title = {{bough {__version__}, a solver for MILP and MIQP}}\n}}\n"

    def apply(self, problem: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, inverse_data = super().apply(problem)
        data[settings.OFFSET] = float(
            np.asarray(inverse_data[settings.OFFSET]).item()
        )  # it counts toward the gap
        data[_START] = np.full(data["n_var"], np.nan)
        for variable in problem.variables:
            if variable.value is not None:
                first = problem.var_id_to_col[variable.id]
                data[_START][first : first + variable.size] = np.ravel(variable.value, order="F")
        return data, inverse_data

    def solve_via_data(
        self,
        data: dict[str, Any],
        warm_start: bool,
        verbose: bool,
        solver_opts: dict[str, Any],
        solver_cache: dict[str, Any] | None = None,
    ) -> Result:
        # CVXPY has proved the objective convex, so a warning can only say that a start was infeasible.
        options = {"log": bool(verbose), "on_warning": print if verbose else lambda _: None} | solver_opts
        options.pop("use_quad_obj", None)  # for CVXPY itself
        cache = {} if solver_cache is None else solver_cache
        solver, last_values = cache.get(self.name(), (Solver(), None)) if warm_start else (Solver(), None)
        is_given = ~np.isnan(data[_START])
        is_remembered = last_values is not None and np.array_equal(
            data[_START][is_given], last_values[is_given]
        )
        if warm_start and is_given.any() and not is_remembered:
            options.setdefault(_START, data[_START])
        result: Result = solver.solve(_model_of(data), **options)
        cache[self.name()] = solver, result.values
        return result

    def invert(self, result: Result, inverse_data: Any) -> Any:
        statistics = {
            settings.SOLVE_TIME: result.seconds,
            settings.NUM_ITERS: result.iterations,
            settings.EXTRA_STATS: result,
        }
        if result.values is None:
            return failure_solution(_PROOFS.get(result.status, settings.SOLVER_ERROR), statistics)
        is_doubtful = result.status in ("local_optimum", "numerical_trouble")
        status = _PROOFS.get(
            result.status, settings.OPTIMAL_INACCURATE if is_doubtful else settings.USER_LIMIT
        )
        duals = None
        if result.duals is not None and not inverse_data[self.IS_MIP]:
            constraints = inverse_data[self.EQ_CONSTR] + inverse_data[self.NEQ_CONSTR]
            duals = utilities.get_dual_values(-result.duals, utilities.extract_dual_value, constraints)
        return Solution(
            status, result.objective, {inverse_data[self.VAR_ID]: result.values}, duals, statistics
        )


BOUGH = _Interface()
