"""Seeded small models, as plain arrays that each host can restate."""

from dataclasses import dataclass

import numpy as np


@dataclass
class Case:
    cost: np.ndarray
    matrix: np.ndarray
    senses: list[str]
    sides: np.ndarray
    lower: np.ndarray
    upper: np.ndarray
    is_integer: np.ndarray
    factor: np.ndarray | None  # the objective adds |factor @ x|^2 when minimising, and takes it off otherwise
    offset: float
    maximize: bool

    def constraints(self, activities):
        for activity, sense, side in zip(activities, self.senses, self.sides.tolist(), strict=True):
            yield activity <= side if sense == "<" else activity >= side if sense == ">" else activity == side


def case_of(seed, quadratic=False):
    """Most have an optimum, some are infeasible, and a few linear ones are unbounded."""
    draw = np.random.default_rng(seed)
    rows, columns = draw.integers(1, 6), draw.integers(2, 8)
    matrix = draw.integers(-5, 8, (rows, columns)) * (draw.random((rows, columns)) < 0.7)
    matrix[:, 0] += ~matrix.any(axis=1)
    is_integer = draw.random(columns) < draw.choice([0, 0.5, 1])
    lower = draw.integers(-3, 2, columns).astype(float)
    upper = lower + draw.integers(1, 6, columns)
    point = draw.uniform(lower, upper).round()
    if not quadratic:
        upper[~is_integer & (draw.random(columns) < 0.3)] = np.inf
        lower[~is_integer & (draw.random(columns) < 0.15)] = -np.inf
    senses = list(draw.choice(list("<>="), rows, p=[0.45, 0.35, 0.2]))
    room = draw.integers(0, 6, rows) if draw.random() < 0.8 else draw.integers(-25, 2, rows)
    sides = matrix @ point + room * np.array([{"<": 1, ">": -1, "=": 0}[sense] for sense in senses])
    factor = draw.integers(-2, 3, (2, columns)) + 0.5 if quadratic else None
    cost = draw.integers(-9, 9, columns) + 0.25
    return Case(
        cost,
        matrix,
        senses,
        sides,
        lower,
        upper,
        is_integer,
        factor,
        float(draw.integers(-5, 5)),
        draw.random() < 0.5,
    )


def finite(bound):
    return float(bound) if np.isfinite(bound) else None
