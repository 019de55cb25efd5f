"""bough as a Pyomo solver: after `import bough.pyomo`, both of Pyomo's solver factories know "bough"."""

import datetime
import io
import logging
import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import scipy.sparse
from pyomo.common.collections import ComponentMap
from pyomo.common.config import Bool, ConfigValue
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.config import BranchAndBoundConfig
from pyomo.contrib.solver.common.factory import SolverFactory
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core import base
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn import generate_standard_repn

from bough import Model, Result, __version__
from bough._arrays import Floats

__all__ = ["Bough"]

_ENDINGS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "local_optimum": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "cutoff": TerminationCondition.objectiveLimit,
    "time_limit": TerminationCondition.maxTimeLimit,
    "interrupted": TerminationCondition.interrupted,
    "memory_limit": TerminationCondition.interrupted,
    "numerical_trouble": TerminationCondition.error,
}
# Any other active component, such as a disjunction, would be ignored without a word.
_UNDERSTOOD = {
    base.Block,
    base.Constraint,
    base.Objective,
    base.SOSConstraint,
    base.Var,
    base.Param,
    base.Set,
    base.RangeSet,
    base.SetOf,
    base.Expression,
    base.Suffix,
    base.BuildAction,
    base.BuildCheck,
}


class _Translation:
    """A Pyomo block as a bough model, with a column for each unfixed variable that it uses."""

    def __init__(self, block: Any) -> None:
        for component in block.component_objects(active=True, descend_into=True):
            if component.ctype not in _UNDERSTOOD and isinstance(component, base.component.ActiveComponent):
                raise util.IncompatibleModelError(
                    f"bough cannot solve {component.name}, a {component.ctype.__name__}"
                )
        self.columns = ComponentMap()
        self.rows: dict[Any, int] = {}
        self.objective = util.get_objective(block)
        costs, products, offset = self._polynomial(
            self.objective, 0.0 if self.objective is None else self.objective.expr
        )
        rows = [self._row(one) for one in block.component_data_objects(base.Constraint, active=True)]
        sets = [
            (one.level, {self._column(variable): float(weight) for variable, weight in one.get_items()})
            for one in block.component_data_objects(base.SOSConstraint, active=True)
        ]
        count = len(self.columns)
        cost = np.zeros(count)
        cost[list(costs)] = list(costs.values())
        i, j, values = np.reshape(products, (-1, 3)).T
        limits = [(one.value, one.value) if one.fixed else one.bounds for one in self.columns]
        self.model = Model.from_arrays(
            cost,
            lower=[-math.inf if lower is None else lower for lower, _ in limits],
            upper=[math.inf if upper is None else upper for _, upper in limits],
            integrality=[variable.is_integer() for variable in self.columns],
            hessian=scipy.sparse.coo_array(
                (2 * values, (i.astype(int), j.astype(int))), shape=(count, count)
            ),
            offset=offset,
            maximize=self.objective is not None and self.objective.sense == base.maximize,
        )
        for row in rows:
            self.model._native.add_row(*row, "")
        for level, members in sets:
            self.model._native.add_set(level, members, "")

    def _column(self, variable: Any) -> int:
        if not (variable.is_continuous() or variable.is_integer()):
            raise util.IncompatibleModelError(
                f"the domain of {variable.name} is neither continuous nor integer"
            )
        return int(self.columns.setdefault(variable, len(self.columns)))

    def _polynomial(
        self, owner: Any, expression: Any
    ) -> tuple[dict[int, float], list[tuple[int, int, float]], float]:
        form = generate_standard_repn(expression, quadratic=owner is self.objective)
        if form.nonlinear_expr is not None:
            degree = "quadratic" if owner is self.objective else "linear"
            raise util.IncompatibleModelError(f"bough needs {owner.name} to be {degree}")
        terms = {
            self._column(x): float(value)
            for x, value in zip(form.linear_vars, form.linear_coefs, strict=True)
        }
        pairs = zip(form.quadratic_vars, form.quadratic_coefs, strict=True)
        return (
            terms,
            [(self._column(x), self._column(y), float(value)) for (x, y), value in pairs],
            float(form.constant),
        )

    def _row(self, constraint: Any) -> tuple[float, float, dict[int, float]]:
        self.rows[constraint] = len(self.rows)
        lower, body, upper = constraint.to_bounded_expression(evaluate_bounds=True)
        terms, _, constant = self._polynomial(constraint, body)
        return (
            -math.inf if lower is None else lower - constant,
            math.inf if upper is None else upper - constant,
            terms,
        )


class _Loader(SolutionLoader):
    def __init__(self, block: Any, translation: _Translation, result: Result) -> None:
        self._pyomo_model = block
        self._columns, self._rows = translation.columns, translation.rows
        self._result = result

    @staticmethod
    def _pick(
        values: Floats | None, places: Any, wanted: Iterable[Any] | None, error: Any
    ) -> list[tuple[Any, float]]:
        if values is None:
            raise error()
        return [
            (one, float(values[places[one]]))
            for one in (places if wanted is None else wanted)
            if one in places
        ]

    def get_number_of_solutions(self) -> int:
        return int(self._result.values is not None)

    def get_vars(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        return ComponentMap(
            self._pick(self._result.values, self._columns, vars_to_load, util.NoSolutionError)
        )

    def get_duals(self, cons_to_load: Iterable[Any] | None = None) -> dict[Any, float]:
        return dict(self._pick(self._result.duals, self._rows, cons_to_load, util.NoDualsError))

    def get_reduced_costs(self, vars_to_load: Iterable[Any] | None = None) -> Any:
        costs = self._result.reduced_costs
        return ComponentMap(self._pick(costs, self._columns, vars_to_load, util.NoReducedCostsError))


class Bough(SolverBase):
    """Linear rows, SOS constraints, and a linear or quadratic objective. `solver_options` are bough's
    options, and `warmstart` starts from the variables' values. `extra_info.result` is bough's own
    `Result`."""

    CONFIG = BranchAndBoundConfig()
    CONFIG.declare(
        "warmstart", ConfigValue(domain=Bool, default=False, description="Start from the variables' values.")
    )

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(int(part) for part in __version__.split("."))

    def solve(self, model: Any, **settings: Any) -> Any:
        started = datetime.datetime.now(datetime.UTC)
        config = self.config(value=settings, preserve_implicit=True)
        timer = config.timer or HierarchicalTimer()
        StaleFlagManager.mark_all_as_stale()
        timer.start("translate")
        translation = _Translation(model)
        timer.stop("translate")
        log = io.StringIO()
        options = {
            "log": lambda text: [
                print(text, end="", file=stream, flush=True) for stream in (log, *config.tee)
            ],
            "on_warning": logging.getLogger(__name__).warning,
            "threads": config.threads,
            "time_limit": config.time_limit,
            "relative_gap": config.rel_gap,
            "solution_tolerance": config.abs_gap,
        }
        if config.warmstart:
            options["initial_point"] = [math.nan if x.value is None else x.value for x in translation.columns]
        timer.start("solve")
        result = translation.model.solve(**options | config.solver_options.value())
        timer.stop("solve")

        results = Results()
        results.solver_name, results.solver_version, results.solver_config = self.name, self.version(), config
        results.solver_log = log.getvalue()
        results.solution_loader = _Loader(model, translation, result)
        results.termination_condition = _ENDINGS.get(result.status, TerminationCondition.iterationLimit)
        if result.values is not None:
            results.solution_status = (
                SolutionStatus.optimal if result.status == "optimal" else SolutionStatus.feasible
            )
        elif result.status == "local_optimum":
            results.termination_condition = TerminationCondition.unknown
        if translation.objective is not None:
            results.incumbent_objective, results.objective_bound = result.objective, result.bound
        results.extra_info.result = result
        results.timing_info.start_timestamp, results.timing_info.timer = started, timer
        results.timing_info.wall_time = (datetime.datetime.now(datetime.UTC) - started).total_seconds()

        if config.raise_exception_on_nonoptimal_result and result.status != "optimal":
            raise util.NoOptimalSolutionError()
        if config.load_solutions:
            if result.values is None:
                raise util.NoFeasibleSolutionError()
            results.solution_loader.load_solution()
        return results


class _LegacyBough(LegacySolverWrapper, Bough):
    """For `pyomo.environ.SolverFactory`."""

    def warm_start_capable(self) -> bool:
        return True

    def solve(self, model: Any, warmstart: bool = False, **settings: Any) -> Any:
        self.config.warmstart = warmstart
        return super().solve(model, **settings)


SolverFactory.register("bough", doc="bough, for MILP and MIQP")(Bough, _LegacyBough)
