"""Least squares with few nonzero coefficients, or with whole ones."""

import math

from generators.model import Affine, Model, Random, constant, total

CORRELATION = 0.35  # of neighbouring features


def add_residual(model: Model, row: list[float], columns: list[Affine], observed: float) -> None:
    model.add_square(1, total(a * x for a, x in zip(row, columns, strict=True)) - constant(observed))


def dot(row: list[float], truth: list[float]) -> float:
    return sum(a * x for a, x in zip(row, truth, strict=True))


def subset(size: int, seed: int) -> Model:
    """best-subset regression: SIZE correlated features, of which about a fifth may be used"""
    random = Random(seed)
    model = Model()
    count, largest = max(1, size // 5), 3.0
    truth = [0.0] * size
    for k in range(count):
        truth[k * size // count] = random.uniform(0.5, 1.5) * (2 * random.integer(0, 1) - 1)
    weights = [model.column(f"weight{j}", -largest, largest) for j in range(size)]
    used = [model.binary(f"used{j}") for j in range(size)]
    for weight, is_used in zip(weights, used, strict=True):
        model.require(weight - largest * is_used, upper=0)
        model.require(weight + largest * is_used, lower=0)
    model.require(total(used), upper=count)
    for _ in range(3 * size):
        row = [random.normal()]
        while len(row) < size:
            row.append(CORRELATION * row[-1] + math.sqrt(1 - CORRELATION**2) * random.normal())
        add_residual(model, row, weights, dot(row, truth) + math.sqrt(count / 2) * random.normal())
    return model


def whole_least_squares(size: int, seed: int, lowest: int, highest: int, noise: float) -> Model:
    """A whole vector is seen through a Gaussian matrix with a quarter more rows than columns."""
    random = Random(seed)
    model = Model()
    truth = [float(random.integer(lowest, highest)) for _ in range(size)]
    columns = [model.column(f"x{j}", lowest, highest, is_integer=True) for j in range(size)]
    for _ in range(size + (size + 3) // 4):
        row = [random.normal() / math.sqrt(size) for _ in columns]
        add_residual(model, row, columns, dot(row, truth) + noise * random.normal())
    return model


def integer_least_squares(size: int, seed: int) -> Model:
    """least squares in SIZE integers between -10 and 10"""
    return whole_least_squares(size, seed, -10, 10, noise=0.3)


def binary_least_squares(size: int, seed: int) -> Model:
    """least squares in SIZE binaries, as in detecting symbols sent over a noisy channel"""
    return whole_least_squares(size, seed, 0, 1, noise=0.4)
