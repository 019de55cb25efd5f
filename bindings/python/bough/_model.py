"""The problem to solve, held by the native module."""

from __future__ import annotations

import math
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TextIO, overload

import numpy as np
from numpy.typing import ArrayLike

from bough import _arrays, _core
from bough._arrays import KINDS, number, vector
from bough._expression import ABSENT, Constraint, Expression, ExpressionArray, Variable, as_expression
from bough._result import Progress, Result, Solution, SolverWarning
from bough._solve import run_solve

Kind = Literal["continuous", "integer", "binary", "semi_continuous", "semi_integer"]
_PICKLE_VERSION = 1


def _kind_code(kind: str) -> int:
    if kind != "binary" and kind not in KINDS:
        raise ValueError(f"kind cannot be {kind!r}; expected binary, {', '.join(KINDS)}")
    return KINDS.index("integer" if kind == "binary" else kind)


def _new_owner() -> int:
    return 1 + int.from_bytes(os.urandom(7))


class Model:
    """Minimise or maximise `offset + cost'x + x'Hx / 2` over linear rows, bounds and integrality.

    A solve works on the model as it was when the solve began, so any thread may change it meanwhile.
    """

    def __init__(self, name: str = "") -> None:
        self._native = _core.Model(name, "")
        self._owner = _new_owner()

    @classmethod
    def from_arrays(
        cls,
        cost: ArrayLike,
        matrix: Any = None,
        row_lower: ArrayLike = -math.inf,
        row_upper: ArrayLike = math.inf,
        *,
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        integrality: ArrayLike = 0,
        hessian: Any = None,
        offset: float = 0.0,
        maximize: bool = False,
    ) -> Model:
        """The model with `row_lower <= matrix @ x <= row_upper` and `lower <= x <= upper`.

        `matrix` and `hessian` are NumPy or SciPy sparse arrays; `hessian` is the whole of H, not a triangle.
        `integrality` is 0 for continuous, 1 for integer, 2 for semi-continuous and 3 for semi-integer. One
        number stands for a whole vector.
        """
        costs = _arrays.floats("cost", cost)
        if costs.ndim != 1:
            raise ValueError(f"cost has the shape {costs.shape}, where a vector is needed")
        model = cls()
        model._native.add_columns(
            vector("lower", lower, costs.shape, -math.inf),
            vector("upper", upper, costs.shape, math.inf),
            _arrays.kinds("integrality", integrality, costs.size),
            [],
        )
        model.set_objective(costs, hessian, offset=offset, maximize=maximize)
        if matrix is not None:
            model.add_rows(matrix, row_lower, row_upper)
        return model

    @property
    def name(self) -> str:
        return self._native.name()

    @property
    def num_columns(self) -> int:
        return self._native.columns()

    @property
    def num_rows(self) -> int:
        return self._native.rows()

    def variables(self) -> ExpressionArray:
        """Every column, in order."""
        return self._variables(0, (self.num_columns,))

    def column_names(self) -> list[str]:
        return [self._native.column_name(j) for j in range(self.num_columns)]

    def to_arrays(self) -> dict[str, Any]:
        """Copies of the arguments of `from_arrays`. Names, ordered sets and indicators are left out."""
        from scipy.sparse import coo_array

        contents = self._native.contents()
        names = ("cost", "row_lower", "row_upper", "lower", "upper", "integrality", "offset", "maximize")
        i, j, values = contents["matrix"]
        matrix = coo_array((values, (i, j)), shape=(self.num_rows, self.num_columns))
        i, j, values = contents["hessian"]
        half = coo_array((np.where(i == j, values / 2, values), (i, j)), shape=(self.num_columns,) * 2)
        return {name: contents[name] for name in names} | {"matrix": matrix.tocsr(), "hessian": half + half.T}

    def add_variable(
        self, lower: float = 0.0, upper: float = math.inf, kind: Kind = "continuous", name: str = ""
    ) -> Variable:
        """A new column. A binary is an integer whose bounds are cut to 0 and 1."""
        lower, upper = number("lower", lower, -math.inf), number("upper", upper, math.inf)
        if kind == "binary":
            lower, upper = max(lower, 0.0), min(upper, 1.0)
        return Variable(self._owner, self._native.add_column(lower, upper, _kind_code(kind), name))

    def add_variables(
        self,
        shape: int | tuple[int, ...],
        lower: ArrayLike = 0.0,
        upper: ArrayLike = math.inf,
        kind: Kind = "continuous",
        name: str = "",
    ) -> ExpressionArray:
        """An array of new columns, named `name(i,j)`."""
        sizes = tuple(np.atleast_1d(shape).tolist())
        if not all(isinstance(size, int) and size >= 0 for size in sizes):
            raise ValueError(f"shape cannot be {shape!r}")
        lowers, uppers = vector("lower", lower, sizes, -math.inf), vector("upper", upper, sizes, math.inf)
        if kind == "binary":
            lowers, uppers = np.maximum(lowers, 0.0), np.minimum(uppers, 1.0)
        names = [f"{name}({','.join(map(str, place))})" for place in np.ndindex(sizes)] if name else []
        first = self.num_columns
        self._native.add_columns(lowers, uppers, np.full(lowers.size, _kind_code(kind), np.uint8), names)
        return self._variables(first, sizes)

    @overload
    def add(self, constraint: Constraint, name: str = "", *, when: Constraint | None = None) -> int: ...
    @overload
    def add(self, constraint: Iterable[Any], name: str = "", *, when: Constraint | None = None) -> range: ...
    def add(self, constraint: Any, name: str = "", *, when: Constraint | None = None) -> int | range:
        """Adds a constraint and returns its row, or many and returns their rows.

        With `when=(b == 1)` or `when=(b == 0)` for a binary `b`, they bind only then.
        """
        constraints = self._constraints_in("constraint", constraint)
        condition = None if when is None else self._condition_in(when)
        is_single = isinstance(constraint, Constraint)
        first = self.num_rows
        for k, one in enumerate(constraints):
            row = self._native.add_row(
                one.lower, one.upper, one.terms, name if is_single or not name else f"{name}({k})"
            )
            if condition is not None:
                self._native.add_indicator(row, *condition)
        return first if is_single else range(first, first + len(constraints))

    def add_rows(
        self, matrix: Any, row_lower: ArrayLike = -math.inf, row_upper: ArrayLike = math.inf
    ) -> range:
        """Adds `row_lower <= matrix @ x <= row_upper` over all columns, and returns the rows."""
        count, entries = _arrays.matrix("matrix", matrix, self.num_columns)
        lowers = vector("row_lower", row_lower, (count,), -math.inf)
        uppers = vector("row_upper", row_upper, (count,), math.inf)
        self._native.add_rows(lowers, uppers, *entries, [])
        return range(self.num_rows - count, self.num_rows)

    def add_sos(
        self, type: int, variables: Sequence[Variable], weights: ArrayLike | None = None, name: str = ""
    ) -> None:
        """At most one of the variables is nonzero (type 1), or two neighbours by weight (type 2)."""
        if type not in (1, 2):
            raise ValueError(f"type must be 1 or 2, not {type!r}")
        columns = [self._index_of("each of variables", variable) for variable in variables]
        if len(set(columns)) < len(columns):
            raise ValueError("variables holds one variable twice")
        order = vector("weights", range(len(columns)) if weights is None else weights, (len(columns),))
        self._native.add_set(type, dict(zip(columns, order.tolist(), strict=True)), name)

    def minimize(self, objective: Expression | float) -> None:
        """Replaces the whole objective."""
        self._set_expression(objective, maximize=False)

    def maximize(self, objective: Expression | float) -> None:
        """Replaces the whole objective."""
        self._set_expression(objective, maximize=True)

    def set_objective(
        self, cost: ArrayLike, hessian: Any = None, *, offset: float = 0.0, maximize: bool = False
    ) -> None:
        """Replaces the whole objective by `offset + cost'x + x'Hx / 2`."""
        costs = vector("cost", cost, (self.num_columns,))
        entries = _arrays.hessian_entries("hessian", hessian, self.num_columns)
        self._native.set_objective(bool(maximize), number("offset", offset), costs, *entries)

    def set_bounds(self, variable: Variable, lower: float | None = None, upper: float | None = None) -> None:
        """None keeps that bound."""
        self._native.set_bounds(self._index_of("variable", variable), *_limits(lower, upper))

    def set_row_bounds(self, row: int, lower: float | None = None, upper: float | None = None) -> None:
        """The limits on the row's terms, with any constant moved across. None keeps that limit."""
        if not 0 <= row < self.num_rows:
            raise IndexError(f"row is {row}, but there are {self.num_rows} rows")
        self._native.set_row_bounds(row, *_limits(lower, upper))

    def solve(
        self,
        *,
        log: bool | TextIO | Callable[[str], object] | None = None,
        preset: str | None = None,
        initial_point: ArrayLike | Mapping[Variable, float] | None = None,
        priorities: ArrayLike | Mapping[Variable, float] | None = None,
        on_progress: Callable[[Progress], object] | None = None,
        on_solution: Callable[[Solution], object] | None = None,
        on_warning: Callable[[str], object] | None = None,
        lazy_constraints: Callable[[Solution], Constraint | Iterable[Constraint] | None] | None = None,
        **options: object,
    ) -> Result:
        """Solves it, without holding the GIL. `bough.options()` lists the options, such as `time_limit=60`.

        `log=True` prints to `sys.stdout`. `initial_point` may be partial, or hold NaN. Callbacks run on the
        calling thread, and what they raise comes out here. `on_progress` and `on_solution` stop the solve by
        returning True. `lazy_constraints` sees each point before it counts as a solution, and returns
        constraints that hold for all true solutions. Ctrl-C raises `Interrupted`.
        """
        options |= {"log": log, "preset": preset, "initial_point": initial_point, "priorities": priorities}
        options |= {"on_progress": on_progress, "on_solution": on_solution, "on_warning": on_warning}
        return run_solve(self, None, options | {"lazy_constraints": lazy_constraints})

    def write(self, path: str | os.PathLike[str]) -> None:
        """Writes MPS or LP by the path's ending, compressed if it ends in .gz, .bz2 or .zst."""
        for warning in self._native.write(os.fsencode(path)):
            warnings.warn(warning, SolverWarning, stacklevel=2)

    def __repr__(self) -> str:
        title = f"Model {self.name!r}" if self.name else "Model"
        return f"<{title}: {self.num_rows} rows, {self.num_columns} columns>"

    def __getstate__(self) -> dict[str, Any]:
        return self._native.contents() | {"version": _PICKLE_VERSION, "owner": self._owner}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise ValueError("a later version of bough pickled this model")
        self._owner = state["owner"]
        self._native = native = _core.Model(state["name"], state["objective_name"])
        native.add_columns(state["lower"], state["upper"], state["integrality"], state["column_names"])
        i, j, values = state["matrix"]
        native.add_rows(state["row_lower"], state["row_upper"], i, j, values, state["row_names"])
        native.set_objective(state["maximize"], state["offset"], state["cost"], *state["hessian"])
        for members in state["sets"]:
            native.add_set(*members)
        for indicator in state["indicators"]:
            native.add_indicator(*indicator)

    def _variables(self, first: int, shape: tuple[int, ...]) -> ExpressionArray:
        count = math.prod(shape)
        variables = np.fromiter((Variable(self._owner, first + k) for k in range(count)), object, count)
        return variables.reshape(shape).view(ExpressionArray)

    def _require_own(self, name: str, owner: int, columns: Iterable[int]) -> None:
        if owner not in (0, self._owner) or max(columns, default=ABSENT) >= self.num_columns:
            raise ValueError(f"{name} belongs to another model")

    def _index_of(self, name: str, variable: object) -> int:
        if not isinstance(variable, Variable):
            raise TypeError(f"{name} must be a Variable, not {type(variable).__name__}")
        self._require_own(name, variable._owner, [variable.index])
        return variable.index

    def _constraints_in(self, name: str, given: object) -> list[Constraint]:
        if isinstance(given, Constraint):
            self._require_own(name, given._owner, given.terms)
            return [given]
        if not isinstance(given, Iterable) or isinstance(given, str):
            raise TypeError(
                f"{name} must compare expressions, as `x + y <= 4` does, but is a {type(given).__name__}"
            )
        return [constraint for part in given for constraint in self._constraints_in(name, part)]

    def _condition_in(self, when: object) -> tuple[int, bool]:
        if (
            isinstance(when, Constraint)
            and list(when.terms.values()) == [1.0]
            and when.lower == when.upper in (0, 1)
        ):
            self._require_own("when", when._owner, when.terms)
            return next(iter(when.terms)), when.upper == 1
        raise ValueError("when must be `b == 0` or `b == 1`, for a binary variable b")

    def _set_expression(self, objective: object, *, maximize: bool) -> None:
        if (expression := as_expression(objective)) is None:
            raise TypeError(f"objective must be one expression, not {type(objective).__name__}")
        sums = expression._collected()
        self._require_own("objective", expression._owner, (i for i, _ in sums))
        if not all(map(math.isfinite, sums.values())):
            raise ValueError("a coefficient of objective is NaN or infinite")
        offset = sums.pop((ABSENT, ABSENT), 0.0)
        i, j = np.array(list(sums), np.int32).reshape(-1, 2).T
        values = np.array(list(sums.values()), np.float64)
        is_product = j != ABSENT
        cost = np.zeros(self.num_columns)
        cost[i[~is_product]] = values[~is_product]
        products = np.where(i == j, 2 * values, values)[is_product]
        self._native.set_objective(maximize, offset, cost, i[is_product], j[is_product], products)


def _limits(lower: float | None, upper: float | None) -> tuple[float | None, float | None]:
    return (
        None if lower is None else number("lower", lower, -math.inf),
        None if upper is None else number("upper", upper, math.inf),
    )


def read(path: str | os.PathLike[str]) -> Model:
    """Reads an MPS or LP file, compressed or not. A fault in it raises ValueError, with the line."""
    file = Path(path).absolute()
    if not file.is_fifo():
        file.open("rb").close()  # for the usual OSError
    model = Model()
    model._native, warned = _core.Model.read(os.fsencode(file))
    for warning in warned:
        warnings.warn(warning, SolverWarning, stacklevel=2)
    return model
