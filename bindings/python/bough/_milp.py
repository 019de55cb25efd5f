"""A stand-in for `scipy.optimize.milp`. Its refusals are worded as SciPy's, since callers match on them."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from bough import _arrays
from bough._arrays import Floats
from bough._model import Model
from bough._options import is_option

_OPTION_NAMES = {"disp": "log", "mip_rel_gap": "relative_gap", "mip_abs_gap": "solution_tolerance"}
_ENDINGS = {
    "optimal": (0, "Optimization terminated successfully."),
    "time_limit": (1, "Time limit reached."),
    "node_limit": (1, "Iteration limit reached."),
    "iteration_limit": (1, "Iteration limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}


def _costs(c: Any) -> Floats:
    if _arrays.is_sparse(c):
        raise ValueError("`c` must be a dense array.")
    costs: Floats = np.array(c, np.float64, ndmin=1)
    if costs.ndim > 1 or costs.size == 0 or not np.isfinite(costs).all():
        raise ValueError("`c` must be a one-dimensional array of finite numbers with at least one element.")
    return costs


def _kinds(integrality: Any, count: int) -> Any:
    if _arrays.is_sparse(integrality):
        raise ValueError("`integrality` must be a dense array.")
    try:
        return _arrays.kinds("integrality", 0 if integrality is None else integrality, count)
    except (TypeError, ValueError) as error:
        raise ValueError(
            "`integrality` must contain integers 0-3 and be broadcastable to `c.shape`."
        ) from error


def _bounds(bounds: Any, count: int) -> tuple[Floats, Floats]:
    from scipy.optimize import Bounds

    if bounds is None:
        return np.zeros(count), np.full(count, np.inf)
    try:
        box = bounds if isinstance(bounds, Bounds) else Bounds(*bounds)
    except TypeError as error:
        raise ValueError(
            "`bounds` must be convertible into an instance of `scipy.optimize.Bounds`."
        ) from error
    try:
        return _arrays.vector("lb", box.lb, (count,), -np.inf), _arrays.vector("ub", box.ub, (count,), np.inf)
    except (TypeError, ValueError) as error:
        message = "`bounds.lb` and `bounds.ub` must contain reals and be broadcastable to `c.shape`."
        raise ValueError(message) from error


def _blocks(constraints: Any) -> list[Any]:
    """One LinearConstraint, its three arguments, or a sequence of either, as a list of the first."""
    from scipy.optimize import LinearConstraint

    def convert(parts: Any) -> Any:
        try:
            return parts if isinstance(parts, LinearConstraint) else LinearConstraint(*parts)
        except (TypeError, ValueError):
            return None

    if constraints is None or isinstance(constraints, LinearConstraint):
        return [] if constraints is None else [constraints]
    parts = list(constraints) if np.iterable(constraints) else [None]
    if len(parts) == 3 and (single := convert(parts)) is not None:
        return [single]
    blocks = [convert(part) for part in parts]
    if any(block is None for block in blocks) or len({block.A.shape[-1] for block in blocks}) > 1:
        raise ValueError(
            "`constraints` (or each element within `constraints`) must be convertible into an instance of "
            "`scipy.optimize.LinearConstraint`."
        )
    return blocks


def _options(options: Mapping[str, Any]) -> dict[str, Any]:
    unknown = {name for name in options if name not in _OPTION_NAMES and not is_option(name)}
    if unknown:
        warnings.warn(
            f"Unrecognized options detected: {unknown}. They are ignored.", RuntimeWarning, stacklevel=3
        )
    known = {_OPTION_NAMES.get(name, name): value for name, value in options.items() if name not in unknown}
    return known | {"log": bool(known.get("log"))}


def milp(
    c: ArrayLike,
    *,
    integrality: ArrayLike | None = None,
    bounds: Any = None,
    constraints: Any = None,
    options: Mapping[str, Any] | None = None,
    hessian: Any = None,
) -> Any:
    """Minimises `c @ x + x @ hessian @ x / 2`, with the arguments and the result of `scipy.optimize.milp`.

    `options` takes SciPy's (`disp`, `presolve`, `node_limit`, `time_limit`, `mip_rel_gap`) and bough's own.
    The status is 0 if optimal, 1 at a time, node or iteration limit, 2 if infeasible, 3 if unbounded, and
    else 4, which includes a local optimum of a nonconvex objective.
    """
    from scipy.optimize import OptimizeResult

    costs = _costs(c)
    kinds = _kinds(integrality, costs.size)
    model = Model()
    model._native.add_columns(*_bounds(bounds, costs.size), kinds, [])
    model._native.set_objective(False, 0.0, costs, *_arrays.hessian_entries("hessian", hessian, costs.size))
    for block in _blocks(constraints):
        if block.A.shape[-1] != costs.size:
            raise ValueError("The shape of `A` must be (len(b_l), len(c)).")
        model.add_rows(block.A, block.lb, block.ub)
    result = model.solve(**_options(options or {}))

    status, message = _ENDINGS.get(result.status, (4, "The search is incomplete."))
    has_tree = result.objective is not None and kinds.any()
    return OptimizeResult(
        status=status,
        message=f"{message} (bough: {result.status})",
        success=status == 0,
        x=result.values,
        fun=result.objective,
        mip_node_count=result.nodes if has_tree else None,
        mip_dual_bound=(-np.inf if result.bound is None else result.bound) if has_tree else None,
        mip_gap=(np.inf if result.gap is None else result.gap) if has_tree else None,
    )
