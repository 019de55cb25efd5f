"""Seeded MILPs that are small but awkward.

Rows are drawn around a hidden point in decimal arithmetic, so a model that is meant to be feasible is exactly
so when its numbers are read as the decimals that they print as.
"""

import dataclasses
import math
import random
from decimal import Decimal

Terms = dict[int, Decimal]
INFINITY = Decimal("Infinity")


@dataclasses.dataclass
class Column:
    lower: float
    upper: float
    cost: float
    integer: bool


@dataclasses.dataclass
class Row:
    lower: float
    upper: float
    terms: dict[int, float]


@dataclasses.dataclass
class Model:
    """A minimisation."""

    columns: list[Column]
    rows: list[Row]

    def objective(self, point: list[float]) -> float:
        return math.fsum(column.cost * value for column, value in zip(self.columns, point, strict=True))

    def compressed_rows(self) -> tuple[list[int], list[int], list[float]]:
        start = [0]
        for row in self.rows:
            start.append(start[-1] + len(row.terms))
        return (
            start,
            [j for row in self.rows for j in row.terms],
            [value for row in self.rows for value in row.terms.values()],
        )

    def without_objective(self) -> "Model":
        return Model([dataclasses.replace(column, cost=0.0) for column in self.columns], self.rows)


class Generator:
    """Each kind of awkwardness is present in some models and absent from the others."""

    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.integer_share = self.random.choice([0.0, 0.3, 0.5, 0.5, 0.8, 1.0])
        self.big_m = self.chance(0.35)
        self.free = self.chance(0.4)
        self.huge = self.chance(0.2)
        self.near_parallel = self.chance(0.25)
        self.general = self.chance(0.5)
        self.decimals = self.chance(0.4)
        self.badly_scaled = self.chance(0.15)
        self.equation_share = self.random.choice([0.0, 0.15, 0.4])
        self.largest = self.random.choice([1, 5, 9, 50])
        self.model = Model([], [])
        self.hidden: list[Decimal] = []
        self.binaries: list[int] = []
        self.drawn: list[Terms] = []

    def run(self) -> Model:
        size = self.random.randint(2, 24 if self.chance(0.3) else 10)
        for _ in range(size):
            self.add_column()
        for _ in range(self.random.randint(1, size + 2)):
            self.add_row()
        return self.model

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def power_of_ten(self, least: int, most: int) -> Decimal:
        return Decimal(10) ** self.random.randint(least, most)

    def number(self) -> Decimal:
        if self.decimals and self.chance(0.6):
            return Decimal(self.random.randint(1, 100 * self.largest)) / 100
        return Decimal(self.random.randint(1, self.largest))

    def sign(self) -> int:
        return 1 if self.chance(0.5) else -1

    def add_column(self) -> None:
        integer = self.chance(self.integer_share)
        binary = integer and not (self.general and self.chance(0.6))
        least = 0 if binary or self.chance(0.6) else self.random.randint(-10, 5)
        most = 1 if binary else least + self.random.randint(0, 20)
        value = Decimal(least if self.chance(0.3) else self.random.randint(least, most))
        if not integer and value < most and self.chance(0.4):
            value += Decimal(self.random.randint(1, 9)) / 10
        lower, upper = float(least), float(most)
        if binary:
            self.binaries.append(len(self.hidden))
        elif self.huge and self.chance(0.4):
            upper = float(self.power_of_ten(6, 15))
            lower = -upper if self.chance(0.3) else lower
        elif self.free and self.chance(0.5):
            upper = math.inf if self.chance(0.9) else upper
            lower = -math.inf if self.chance(0.4) else lower
        cost = Decimal(0) if self.chance(0.2) else self.sign() * (self.number() + self.random.randint(0, 5))
        if upper > most and self.chance(0.6):
            cost = abs(cost)
        self.hidden.append(value)
        self.model.columns.append(Column(lower, upper, float(cost), integer))

    def some_terms(self) -> Terms:
        size = len(self.hidden)
        length = self.random.randint(1, size if self.chance(0.3) else min(size, 4))
        mixed = self.chance(0.6)
        columns = self.random.sample(range(size), length)
        return {j: self.number() * (self.sign() if mixed else 1) for j in columns}

    def activity(self, terms: Terms) -> Decimal:
        return sum((value * self.hidden[j] for j, value in terms.items()), Decimal(0))

    def slack(self) -> Decimal:
        if self.chance(0.015):
            return -self.number()
        return Decimal(0) if self.chance(0.25) else self.number() * self.random.randint(1, 6) / 2

    def add_row(self) -> None:
        if self.big_m and self.binaries and self.chance(0.4):
            self.add_switched_row()
        elif len(self.binaries) > 2 and self.chance(0.2):
            members = self.random.sample(self.binaries, self.random.randint(2, min(5, len(self.binaries))))
            terms = {j: Decimal(1) for j in members}
            count = self.activity(terms)
            lower = Decimal(1) if count > 1 or (count == 1 and self.chance(0.4)) else -INFINITY
            self.append(terms, lower, Decimal(1) if count <= 1 else INFINITY)
        elif self.drawn and self.chance(0.4 if self.near_parallel else 0.1):
            self.add_around_hidden(self.variation_of(self.random.choice(self.drawn)))
        else:
            self.drawn.append(self.some_terms())
            self.add_around_hidden(self.drawn[-1])

    def variation_of(self, earlier: Terms) -> Terms:
        factor = self.sign() * self.random.randint(1, 3)
        terms = {j: factor * value for j, value in earlier.items()}
        if self.near_parallel:
            terms[self.random.choice(list(terms))] *= 1 + self.sign() * self.power_of_ten(-7, -3)
        elif self.chance(0.6):
            terms[self.random.randrange(len(self.hidden))] = self.sign() * self.number()
        return terms

    def add_around_hidden(self, terms: Terms) -> None:
        activity = self.activity(terms)
        if self.chance(self.equation_share):
            side = activity + (Decimal("0.5") if self.chance(0.03) else 0)
            self.append(terms, side, side)
            return
        has_upper = self.chance(0.5)
        upper = activity + self.slack() if has_upper else INFINITY
        lower = min(upper, activity - self.slack()) if not has_upper or self.chance(0.15) else -INFINITY
        self.append(terms, lower, upper)

    def add_switched_row(self) -> None:
        """An inequality that binds only while a binary has one value."""
        terms = (
            self.some_terms() if self.chance(0.5) else {self.random.randrange(len(self.hidden)): Decimal(1)}
        )
        binary = self.random.choice(self.binaries)
        terms.pop(binary, None)
        binding = self.random.randint(0, 1)
        upper = self.activity(terms) + self.slack() if self.hidden[binary] == binding else Decimal(0)
        big = self.power_of_ten(2, 7) * self.random.choice([1, 1, 3])
        self.append(terms | {binary: big if binding else -big}, -INFINITY, upper + big * binding)

    def append(self, terms: Terms, lower: Decimal, upper: Decimal) -> None:
        is_modest = all(abs(value) < 1000 for value in terms.values())
        scale = self.power_of_ten(-3, 4) if self.badly_scaled and is_modest else 1
        scaled = {j: float(scale * value) for j, value in terms.items()}
        self.model.rows.append(Row(float(scale * lower), float(scale * upper), scaled))


def awkward_model(seed: int) -> Model:
    return Generator(seed).run()
