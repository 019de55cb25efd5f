"""What a solve gives back, at its end and on its way."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from bough._arrays import Floats
from bough._expression import Expression, as_expression, common_owner


class SolverWarning(UserWarning):
    """Something that the reader, the writer or the solver has to say."""


def _evaluate(expression: Any, values: Floats, owner: int) -> Any:
    if isinstance(expression, np.ndarray | list | tuple):
        return np.array([_evaluate(element, values, owner) for element in expression], np.float64)
    single: Expression | None = as_expression(expression)
    if single is None:
        raise TypeError(f"expected an expression or an array of them, not {type(expression).__name__}")
    common_owner(owner, single._owner)
    return single._value_at(values)


@dataclass(frozen=True, eq=False)
class Solution:
    """A point. `solution[e]` is the value of an expression, or of an array of them."""

    objective: float | None  # None for a point that is still to be judged by `lazy_constraints`
    values: Floats
    _owner: int = field(repr=False)

    def __getitem__(self, expression: Any) -> Any:
        return _evaluate(expression, self.values, self._owner)


@dataclass(frozen=True)
class Progress:
    nodes: int
    open_nodes: int
    objective: float | None
    bound: float | None
    gap: float | None
    seconds: float


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """How a solve ended. `result[e]` is the value of an expression, or of an array of them.

    `objective`, `values`, `duals` and `reduced_costs` are None without a solution. A dual or a reduced cost
    is the objective's rate of change with the active bound, while the integers stay fixed.
    """

    status: str
    objective: float | None
    bound: float | None
    gap: float | None
    values: Floats | None
    duals: Floats | None
    reduced_costs: Floats | None
    nodes: int
    iterations: int
    seconds: float
    threads: int
    pool: list[Solution]
    _owner: int

    def __getitem__(self, expression: Any) -> Any:
        if self.values is None:
            raise ValueError(f"there is no solution; the status is {self.status}")
        return _evaluate(expression, self.values, self._owner)

    def __repr__(self) -> str:
        shown = [f"status={self.status!r}"]
        shown += [
            f"{name}={value:.10g}"
            for name in ("objective", "bound")
            if (value := getattr(self, name)) is not None
        ]
        shown += [f"gap={self.gap:.2%}"] if self.gap else []
        shown += [f"nodes={self.nodes}", f"seconds={self.seconds:.3g}"]
        if self.values is not None:
            shown.append("values=" + np.array2string(self.values, threshold=8, precision=6, separator=", "))
        return f"Result({', '.join(shown)})"


class Interrupted(KeyboardInterrupt):
    """Ctrl-C ended a solve. `result` has its best solution and its bound."""

    def __init__(self, result: Result) -> None:
        super().__init__(result)
        self.result = result
