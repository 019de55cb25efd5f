import numpy as np
import pytest

import bough


def pytest_addoption(parser):
    parser.addoption("--models", type=int, default=60, help="how many seeded models go through each plug-in")


def market_split(rows):
    """Equality knapsacks with slack. With seven rows the proof takes days, though solutions come at once."""
    weights = np.random.default_rng(1).integers(1, 100, (rows, 10 * (rows - 1)))
    model = bough.Model()
    x = model.add_variables(weights.shape[1], kind="binary")
    slack = model.add_variables(rows)
    model.add(weights @ x + slack == weights.sum(axis=1) // 2)
    model.minimize(slack.sum())
    return model


@pytest.fixture
def endless():
    return market_split(7)


@pytest.fixture
def short_tree():
    return market_split(3)
