"""A minimisation with a sum of squares and a linear part as its objective, and its MPS text."""

import collections
import dataclasses
import math
import random
from collections.abc import Iterable


class Random:
    """Built on random.random() alone, whose sequence Python promises to keep."""

    def __init__(self, seed: int) -> None:
        self.source = random.Random(seed)

    def uniform(self, low: float, high: float) -> float:
        return low + (high - low) * self.source.random()

    def integer(self, low: int, high: int) -> int:
        return math.floor(self.uniform(low, high + 1))

    def normal(self) -> float:
        radius = math.sqrt(-2 * math.log(1 - self.source.random()))
        return radius * math.cos(self.uniform(0, 2 * math.pi))


@dataclasses.dataclass(frozen=True)
class Affine:
    """A constant plus multiples of columns."""

    terms: dict[int, float] = dataclasses.field(default_factory=dict)
    constant: float = 0.0

    def __add__(self, other: "Affine") -> "Affine":
        return total([self, other])

    def __sub__(self, other: "Affine") -> "Affine":
        return total([self, -1 * other])

    def __rmul__(self, factor: float) -> "Affine":
        return Affine({j: factor * value for j, value in self.terms.items()}, factor * self.constant)


def constant(value: float) -> Affine:
    return Affine({}, value)


def total(parts: Iterable[Affine]) -> Affine:
    terms: dict[int, float] = collections.defaultdict(float)
    offset = 0.0
    for part in parts:
        offset += part.constant
        for j, value in part.terms.items():
            terms[j] += value
    return Affine({j: value for j, value in terms.items() if value != 0}, offset)


@dataclasses.dataclass
class Column:
    name: str
    lower: float
    upper: float
    is_integer: bool
    cost: float = 0.0


@dataclasses.dataclass
class Row:
    terms: dict[int, float]
    lower: float
    upper: float


class Model:
    """Minimises offset + cost'x + x'Hx / 2. `hessian` holds the lower triangle of H."""

    def __init__(self) -> None:
        self.columns: list[Column] = []
        self.rows: list[Row] = []
        self.hessian: dict[tuple[int, int], float] = collections.defaultdict(float)
        self.offset = 0.0

    def column(self, name: str, lower: float, upper: float, is_integer: bool = False) -> Affine:
        self.columns.append(Column(name, lower, upper, is_integer))
        return Affine({len(self.columns) - 1: 1.0})

    def binary(self, name: str) -> Affine:
        return self.column(name, 0, 1, is_integer=True)

    def require(self, value: Affine, lower: float = -math.inf, upper: float = math.inf) -> None:
        if value.terms or not lower <= value.constant <= upper:
            self.rows.append(Row(value.terms, lower - value.constant, upper - value.constant))

    def add_cost(self, value: Affine) -> None:
        self.offset += value.constant
        for j, cost in value.terms.items():
            self.columns[j].cost += cost

    def add_square(self, weight: float, value: Affine) -> None:
        self.add_cost(weight * value.constant * (2 * value - constant(value.constant)))
        for i, a in value.terms.items():
            for j, b in value.terms.items():
                if j <= i:
                    self.hessian[i, j] += 2 * weight * a * b

    def mps(self, name: str) -> str:
        entries = [[f"cost {column.cost!r}"] for column in self.columns]
        kinds, sides, ranges = [" N cost"], [f" rhs cost {-self.offset!r}"], []
        for i, row in enumerate(self.rows):
            kind = "E" if row.lower == row.upper else "G" if row.upper == math.inf else "L"
            kinds.append(f" {kind} r{i}")
            sides.append(f" rhs r{i} {row.lower if kind == 'G' else row.upper!r}")
            if kind == "L" and row.lower > -math.inf:
                ranges.append(f" range r{i} {row.upper - row.lower!r}")
            for j, value in row.terms.items():
                entries[j].append(f"r{i} {value!r}")
        matrix, bounds = [], []
        for column, own in zip(self.columns, entries, strict=True):
            lines = [f" {column.name} {entry}" for entry in own]
            matrix += [" m 'MARKER' 'INTORG'", *lines, " m 'MARKER' 'INTEND'"] if column.is_integer else lines
            bounds.append(f" LO bound {column.name} {column.lower!r}")
            bounds.append(f" UP bound {column.name} {column.upper!r}")
        squares = [
            f" {self.columns[j].name} {self.columns[i].name} {value!r}"
            for (i, j), value in sorted(self.hessian.items())
        ]
        sections = {"ROWS": kinds, "COLUMNS": matrix, "RHS": sides, "RANGES": ranges, "BOUNDS": bounds}
        text = [f"NAME {name}"]
        for title, section in (sections | {"QUADOBJ": squares}).items():
            text += [title, *section] if section else []
        return "\n".join([*text, "ENDATA", ""])
