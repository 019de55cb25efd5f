"""A parallel solver for mixed-integer linear and quadratic programs.

Build a `Model` from expressions or arrays, or `read` one, and call its `solve`. `milp` stands in for
`scipy.optimize.milp`, and `bough.cvxpy`, `bough.pulp` and `bough.pyomo` plug into those packages.
"""

import importlib
from types import ModuleType

from bough._core import version as __version__
from bough._expression import Constraint, Expression, ExpressionArray, Variable, between
from bough._milp import milp
from bough._model import Model, read
from bough._options import Option, options
from bough._result import Interrupted, Progress, Result, Solution, SolverWarning
from bough._solve import Solver

__all__ = [
    "Constraint",
    "Expression",
    "ExpressionArray",
    "Interrupted",
    "Model",
    "Option",
    "Progress",
    "Result",
    "Solution",
    "Solver",
    "SolverWarning",
    "Variable",
    "__version__",
    "between",
    "milp",
    "options",
    "read",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("cvxpy", "pulp", "pyomo"):
        return importlib.import_module(f"bough.{name}")
    raise AttributeError(f"module 'bough' has no attribute {name!r}")
