"""A model's continuous relaxation, solved in rational arithmetic by the simplex method with Bland's rule."""

import math
from collections.abc import Callable
from fractions import Fraction

from differential_testing.models import Model

Number = Fraction | float  # a float is an infinity
Reading = Callable[[float], Number]


def as_written(value: float) -> Number:
    return Fraction(repr(value)) if math.isfinite(value) else value


def as_stored(value: float) -> Number:
    return Fraction(value) if math.isfinite(value) else value


class Tableau:
    """Variables are the columns, then the row activities. Each basic one is a sum over the nonbasic ones."""

    def __init__(self, model: Model, fixed: dict[int, float], read: Reading) -> None:
        bounds = [(fixed.get(j, c.lower), fixed.get(j, c.upper)) for j, c in enumerate(model.columns)]
        bounds += [(row.lower, row.upper) for row in model.rows]
        self.lower = [read(lower) for lower, _ in bounds]
        self.upper = [read(upper) for _, upper in bounds]
        self.value = [Fraction(min(max(0, a), b)) for a, b in zip(self.lower, self.upper, strict=True)]
        self.basic: dict[int, dict[int, Fraction]] = {}
        for k, row in enumerate(model.rows, start=len(model.columns)):
            terms = {j: Fraction(read(value)) for j, value in row.terms.items()}
            self.value[k] = sum((value * self.value[j] for j, value in terms.items()), Fraction(0))
            self.basic[k] = {j: value for j, value in terms.items() if j not in fixed}

    def infeasibility_costs(self) -> dict[int, Fraction]:
        signs = {k: (self.value[k] > self.upper[k]) - (self.value[k] < self.lower[k]) for k in self.basic}
        return {k: Fraction(sign) for k, sign in signs.items() if sign}

    def improving_move(self, costs: dict[int, Fraction]) -> tuple[int, int] | None:
        for j, value in enumerate(self.value):
            if j in self.basic:
                continue
            slope = costs.get(j, 0) + sum(costs.get(k, 0) * row.get(j, 0) for k, row in self.basic.items())
            if slope < 0 and value < self.upper[j]:
                return j, 1
            if slope > 0 and value > self.lower[j]:
                return j, -1
        return None

    def move(self, entering: int, direction: int) -> bool:
        """Goes to the first bound that any variable meets. Returns False if there is none."""
        rates = {k: direction * row[entering] for k, row in self.basic.items() if entering in row}
        rates[entering] = Fraction(direction)
        stops = [
            ((bound - self.value[k]) / rate, k)
            for k, rate in rates.items()
            for bound, outwards in ((self.lower[k], rate < 0), (self.upper[k], rate > 0))
            if isinstance(bound, Fraction) and (bound - self.value[k]) * rate >= 0
            if outwards or bound != self.value[k]
        ]
        if not stops:
            return False
        step, leaving = min(stops)
        for k, rate in rates.items():
            self.value[k] += step * rate
        if leaving != entering:
            self.pivot(entering, leaving)
        return True

    def pivot(self, entering: int, leaving: int) -> None:
        old = self.basic.pop(leaving)
        pivot = old.pop(entering)
        new = {j: -value / pivot for j, value in old.items()} | {leaving: 1 / pivot}
        for k, row in self.basic.items():
            if factor := row.pop(entering, 0):
                sums = {j: row.get(j, Fraction(0)) + factor * value for j, value in new.items()}
                self.basic[k] = {j: value for j, value in (row | sums).items() if value}
        self.basic[entering] = new


def exact_optimum(model: Model, fixed: dict[int, float], read: Reading = as_written) -> float:
    """With the given columns fixed and integrality ignored: inf if infeasible, -inf if unbounded."""
    if any(not model.columns[j].lower <= value <= model.columns[j].upper for j, value in fixed.items()):
        return math.inf
    tableau = Tableau(model, fixed, read)
    while penalties := tableau.infeasibility_costs():
        move = tableau.improving_move(penalties)
        if move is None:
            return math.inf
        tableau.move(*move)
    costs = {j: Fraction(read(column.cost)) for j, column in enumerate(model.columns)}
    while move := tableau.improving_move(costs):
        if not tableau.move(*move):
            return -math.inf
    return float(sum(cost * tableau.value[j] for j, cost in costs.items()))
