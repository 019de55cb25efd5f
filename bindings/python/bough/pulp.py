"""bough as a PuLP solver: `problem.solve(bough.pulp.BOUGH())`."""

import math
from typing import Any

import pulp

from bough import Model, Result

__all__ = ["BOUGH"]

_OPTION_NAMES = {
    "gapRel": "relative_gap",
    "gapAbs": "solution_tolerance",
    "maxNodes": "node_limit",
    "logPath": "output_file",
}
_PROOFS = {
    "optimal": (pulp.LpStatusOptimal, pulp.LpSolutionOptimal),
    "infeasible": (pulp.LpStatusInfeasible, pulp.LpSolutionInfeasible),
    "unbounded": (pulp.LpStatusUnbounded, pulp.LpSolutionUnbounded),
}


def _or(value: float | None, otherwise: float) -> float:
    return otherwise if value is None else float(value)


class BOUGH(pulp.LpSolver):
    """Takes PuLP's usual `mip`, `msg`, `timeLimit`, `gapRel`, `gapAbs`, `maxNodes`, `threads`, `warmStart`
    and `logPath`, and any of bough's options. After a solve, `problem.solverModel` is bough's `Result`."""

    name = "BOUGH"

    def __init__(
        self, mip: bool = True, msg: bool = True, timeLimit: float | None = None, **options: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **options)

    def available(self) -> bool:
        return True

    def copy(self) -> "BOUGH":
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **more_options: Any) -> int:
        variables, constraints = lp.variables(), lp.constraints()
        options = {"log": bool(self.msg), "time_limit": self.timeLimit}
        options |= {
            _OPTION_NAMES.get(name, name): value for name, value in (self.optionsDict | more_options).items()
        }
        if options.pop("warmStart", False):
            options["initial_point"] = [_or(variable.varValue, math.nan) for variable in variables]
        result = self._model_of(lp, variables, constraints).solve(**options)
        _copy_back(result, variables, constraints)
        # As for its other solvers, PuLP calls a search optimal if it stopped with a solution.
        stopped = (
            (pulp.LpStatusNotSolved, pulp.LpSolutionNoSolutionFound)
            if result.values is None
            else (pulp.LpStatusOptimal, pulp.LpSolutionIntegerFeasible)
        )
        lp.assignStatus(*_PROOFS.get(result.status, stopped))
        lp.solverModel = result
        return int(lp.status)

    def _model_of(self, lp: Any, variables: list[Any], constraints: list[Any]) -> Model:
        column = {id(variable): j for j, variable in enumerate(variables)}
        model = Model.from_arrays(
            [lp.objective.get(variable, 0.0) for variable in variables],
            lower=[_or(variable.lowBound, -math.inf) for variable in variables],
            upper=[_or(variable.upBound, math.inf) for variable in variables],
            integrality=[bool(self.mip) and variable.cat == pulp.LpInteger for variable in variables],
            offset=lp.objective.constant,
            maximize=lp.sense == pulp.LpMaximize,
        )
        for constraint in constraints:
            terms = {column[id(variable)]: float(value) for variable, value in constraint.items()}
            limits = _or(constraint.getLb(), -math.inf), _or(constraint.getUb(), math.inf)
            model._native.add_row(*limits, terms, constraint.name or "")
        for kind, sets in ((1, lp.sos1), (2, lp.sos2)) if self.mip else ():
            for members in sets.values():
                model._native.add_set(
                    kind, {column[id(one)]: float(weight) for one, weight in members.items()}, ""
                )
        return model


def _copy_back(result: Result, variables: list[Any], constraints: list[Any]) -> None:
    for j, variable in enumerate(variables):
        variable.varValue = None if result.values is None else float(result.values[j])
        variable.dj = None if result.reduced_costs is None else float(result.reduced_costs[j])
    for i, constraint in enumerate(constraints):
        constraint.pi = None if result.duals is None else float(result.duals[i])
        constraint.slack = None if result.values is None else 0.0 - constraint.value()
