"""Rows and objectives written as algebra.

An expression never changes. A sum shares its list of terms with its left side, and only appends to it, so
that `sum()` over n terms takes time in proportion to n.
"""

from __future__ import annotations

import math
import numbers
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from bough._arrays import Floats, number

ABSENT = -1
Product = tuple[int, int]  # two columns, the greater first; ABSENT stands for a factor of 1
Term = tuple[int, int, float]


def common_owner(first: int, second: int) -> int:
    """Each model has a random number, which its expressions carry. A constant has 0."""
    if first and second and first != second:
        raise ValueError("the variables belong to different models")
    return first or second


def as_expression(value: object) -> Expression | None:
    if isinstance(value, Expression):
        return value
    if isinstance(value, float | int | numbers.Real | np.bool_):
        return Expression(0, [(ABSENT, ABSENT, float(value))])
    return None


class Expression:
    """A linear or quadratic function of one model's variables. Comparing two gives a `Constraint`."""

    __slots__ = ("_count", "_owner", "_terms")
    __array_ufunc__ = None  # so that NumPy leaves `array * expression` to us

    def __init__(self, owner: int, terms: list[Term], count: int | None = None) -> None:
        self._owner = owner
        self._terms = terms
        self._count = len(terms) if count is None else count

    def _collected(self) -> dict[Product, float]:
        sums: dict[Product, float] = {}
        for i, j, value in self._terms[: self._count]:
            sums[i, j] = sums.get((i, j), 0.0) + value
        return {product: value for product, value in sums.items() if value != 0.0}

    def _value_at(self, values: Floats) -> float:
        return math.fsum(
            value * (1.0 if i == ABSENT else values[i]) * (1.0 if j == ABSENT else values[j])
            for i, j, value in self._terms[: self._count]
        )

    def _scaled(self, factor: float) -> Expression:
        return Expression(self._owner, [(i, j, factor * value) for i, j, value in self._terms[: self._count]])

    def _plus(self, other: Expression) -> Expression:
        owner = common_owner(self._owner, other._owner)
        added = other._terms[: other._count]
        count = self._count + len(added)
        # A variable may live long, so its list must not keep a sum's terms alive.
        if len(self._terms) == self._count > 1:
            self._terms.extend(added)
            if len(self._terms) == count:  # else another thread appended too
                return Expression(owner, self._terms, count)
        return Expression(owner, self._terms[: self._count] + added)

    def _minus(self, other: Expression) -> Expression:
        return self._plus(other._scaled(-1.0))

    def _times(self, other: Expression) -> Expression:
        terms = []
        factors = other._collected().items()
        for (a, b), left in self._collected().items():
            for (c, d), right in factors:
                _, third, j, i = sorted((a, b, c, d))
                if third != ABSENT:
                    raise TypeError("an expression can be at most quadratic")
                terms.append((i, j, left * right))
        return Expression(common_owner(self._owner, other._owner), terms)

    def _with(self, other: Any, operation: Callable[[Expression, Expression], object]) -> Any:
        if (expression := as_expression(other)) is not None:
            return operation(self, expression)
        if isinstance(other, np.ndarray):
            results = np.fromiter(
                (self._with(element, operation) for element in other.flat), object, other.size
            )
            return results.reshape(other.shape).view(ExpressionArray)[()]
        return NotImplemented

    def __add__(self, other: Any) -> Any:
        return self._with(other, Expression._plus)

    def __sub__(self, other: Any) -> Any:
        return self._with(other, Expression._minus)

    def __rsub__(self, other: Any) -> Any:
        return self._scaled(-1.0) + other

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, float | int):
            return self._scaled(float(other))
        return self._with(other, Expression._times)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Any:
        return NotImplemented if isinstance(other, Expression) else self * (1.0 / other)

    def __pow__(self, exponent: int) -> Expression:
        if exponent not in (1, 2):
            raise ValueError(f"the exponent must be 1 or 2, not {exponent!r}")
        return self if exponent == 1 else self._times(self)

    def __neg__(self) -> Expression:
        return self._scaled(-1.0)

    def __pos__(self) -> Expression:
        return self

    def __le__(self, other: Any) -> Any:
        return self._with(other, lambda left, right: between(-math.inf, left._minus(right), 0.0))

    def __ge__(self, other: Any) -> Any:
        return self._with(other, lambda left, right: between(0.0, left._minus(right), math.inf))

    def __eq__(self, other: Any) -> Any:
        return self._with(other, lambda left, right: between(0.0, left._minus(right), 0.0))

    def __ne__(self, other: Any) -> Any:
        if as_expression(other) is None:
            return NotImplemented
        raise TypeError("!= is not a constraint")

    def __reduce__(self) -> tuple[Any, ...]:
        return Expression, (self._owner, self._terms[: self._count])

    def __repr__(self) -> str:
        return _as_text(self._collected())


class Variable(Expression):
    """A column of a model. `index` is its place in arrays such as `Result.values`."""

    __slots__ = ("index",)

    def __init__(self, owner: int, index: int) -> None:
        super().__init__(owner, [(index, ABSENT, 1.0)])
        self.index = index

    def __hash__(self) -> int:
        return hash((self._owner, self.index))

    def __reduce__(self) -> tuple[Any, ...]:
        return Variable, (self._owner, self.index)


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Constraint:
    """`lower <= sum of terms[column] * x[column] <= upper`, as a comparison or `between` makes it."""

    lower: float
    upper: float
    terms: dict[int, float]
    _owner: int

    def __bool__(self) -> bool:
        # Lists and dictionaries ask whether `x == y`, to find a variable.
        if self.lower == self.upper == 0.0 and sorted(self.terms.values()) in ([], [-1.0, 1.0]):
            return not self.terms
        raise TypeError("a constraint is neither true nor false; write `a <= x <= b` as between(a, x, b)")

    def __repr__(self) -> str:
        text = _as_text({(j, ABSENT): value for j, value in self.terms.items()})
        if self.lower == self.upper:
            return f"{text} == {self.upper:g}"
        if self.upper == math.inf:
            return f"{text} >= {self.lower:g}"
        return ("" if self.lower == -math.inf else f"{self.lower:g} <= ") + f"{text} <= {self.upper:g}"


def between(lower: float, expression: Expression, upper: float) -> Constraint:
    """The constraint `lower <= expression <= upper`."""
    if not isinstance(expression, Expression):
        raise TypeError(f"expression must be an Expression, not {type(expression).__name__}")
    sums = expression._collected()
    constant = sums.pop((ABSENT, ABSENT), 0.0)
    if any(j != ABSENT for _, j in sums):
        raise TypeError("a constraint must be linear; only the objective can be quadratic")
    if not all(map(math.isfinite, sums.values())):
        raise ValueError("a coefficient of the constraint is NaN or infinite")
    # An infinite side stays so, also where the constant is that of `x <= inf`.
    if number("lower", lower, -math.inf) > -math.inf:
        lower = number("the constraint's lower side", lower - constant, -math.inf)
    if number("upper", upper, math.inf) < math.inf:
        upper = number("the constraint's upper side", upper - constant, math.inf)
    return Constraint(lower, upper, {i: value for (i, _), value in sums.items()}, expression._owner)


def _as_text(sums: dict[Product, float]) -> str:
    most_shown = 12
    words = []
    for product, value in list(sums.items())[:most_shown]:
        factors = [f"x{j}" for j in reversed(product) if j != ABSENT]
        size = [] if abs(value) == 1.0 and factors else [f"{abs(value):g}"]
        words += ["-" if value < 0 else "+", " ".join(size + factors)]
    more = f" + {len(sums) - most_shown} more terms" if len(sums) > most_shown else ""
    return (" ".join(words).removeprefix("+ ") or "0") + more


class ExpressionArray(np.ndarray[Any, np.dtype[np.object_]]):
    """A NumPy array of expressions, whose comparisons give an array of constraints."""

    def _compare(self, other: Any, comparison: Callable[[Any, Any], object]) -> Any:
        return np.frompyfunc(comparison, 2, 1)(self, np.asarray(other, object))

    def __le__(self, other: Any) -> Any:
        return self._compare(other, operator.le)

    def __ge__(self, other: Any) -> Any:
        return self._compare(other, operator.ge)

    def __eq__(self, other: Any) -> Any:
        return self._compare(other, operator.eq)

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        return array.item() if array.ndim == 0 else array.view(ExpressionArray)
