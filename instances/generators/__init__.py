"""Seeded families of convex MIQPs. Each is a function of a size and a seed."""

from collections.abc import Callable

from generators.control import contact, thrusters
from generators.model import Model
from generators.portfolio import portfolio
from generators.regression import binary_least_squares, integer_least_squares, subset

FAMILIES: dict[str, Callable[[int, int], Model]] = {
    "portfolio": portfolio,
    "subset": subset,
    "integer-ls": integer_least_squares,
    "binary-ls": binary_least_squares,
    "contact": contact,
    "thrusters": thrusters,
}
