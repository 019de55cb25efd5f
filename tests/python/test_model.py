"""Building, reading, changing and storing models."""

import itertools
import math
import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse

import bough

ROOT = Path(__file__).resolve().parents[2]


@pytest.mark.parametrize("seed", range(20))
def test_arrays_and_expressions_give_the_enumerated_optimum(seed):
    draw = np.random.default_rng(seed)
    matrix, cost, factor = draw.integers(-3, 6, (3, 4)), draw.normal(size=4) * 5, draw.normal(size=(2, 4))
    hessian, limits = factor.T @ factor, draw.integers(2, 9, 3)
    points = [
        x for x in map(np.array, itertools.product(range(-1, 3), repeat=4)) if (matrix @ x <= limits).all()
    ]
    best = min(7 + cost @ x + x @ hessian @ x / 2 for x in points)

    written = bough.Model()
    x = written.add_variables(4, -1, 2, "integer")
    written.add(matrix @ x <= limits)
    written.minimize(7 + cost @ x + ((factor @ x) ** 2).sum() / 2)
    form = [np.array, scipy.sparse.csr_array, scipy.sparse.csc_matrix, scipy.sparse.lil_array][seed % 4]
    given = bough.Model.from_arrays(
        cost,
        form(matrix),
        row_upper=limits,
        lower=-1,
        upper=2,
        integrality=1,
        hessian=form(hessian),
        offset=7,
    )
    for model in (written, given, bough.Model.from_arrays(**written.to_arrays())):
        result = model.solve(relative_gap=0)
        assert (result.status, result.objective) == ("optimal", pytest.approx(best))
    assert written.solve()[matrix @ x] == pytest.approx(matrix @ written.solve().values)


def test_expressions_that_share_terms_keep_their_values():
    draw = np.random.default_rng(1)
    point = draw.uniform(-1, 1, 4)
    model = bough.Model.from_arrays(np.zeros(4), lower=point, upper=point)
    pairs = list(zip(model.variables(), point, strict=True))
    for _ in range(150):
        (a, at_a), (b, at_b) = (pairs[k] for k in draw.integers(len(pairs), size=2))
        operation = [lambda a, b: a + b, lambda a, b: a - b, lambda a, b: 2 - a / 4 + b][draw.integers(3)]
        pairs.append((operation(a, b), operation(at_a, at_b)))
    expressions, values = zip(*pairs, strict=True)
    assert model.solve()[expressions] == pytest.approx(values)
    assert model.solve()[expressions[-1] * expressions[-2]] == pytest.approx(values[-1] * values[-2])


def test_an_expression_never_changes():
    model = bough.Model()
    x, y = model.add_variables(2)
    base = x + y
    first, second = base + 2 * x, 3 - base + np.float64(4) * y
    assert [repr(e) for e in (base, first, second)] == ["x0 + x1", "3 x0 + x1", "- x0 + 3 x1 + 3"]
    assert repr(np.float64(1) <= (x - y) / 2) == "0.5 x0 - 0.5 x1 >= 1"
    assert repr(bough.between(1, base + 1, 5)) == "0 <= x0 + x1 <= 4"
    assert repr((x + 1) ** 2) == "x0 x0 + 2 x0 + 1"
    assert [x, y].index(y) == 1 and {x: 1}[model.variables()[0]] == 1


def test_duals_are_rates_of_change_and_a_solver_follows_edits():
    model = bough.Model()
    x, y = model.add_variable(upper=3), model.add_variable()
    row = model.add(x + 2 * y <= 7)
    model.maximize(3 * x + 2 * y)
    solver = bough.Solver()
    result = solver.solve(model)
    assert (result.objective, result.duals[row], result.reduced_costs[x.index]) == (13, 1, 2)
    assert repr(result).startswith("Result(status='optimal', objective=13, bound=13, nodes=1,")
    model.set_row_bounds(row, upper=8)
    assert solver.solve(model).objective == 14
    model.set_bounds(x, upper=4)
    assert solver.solve(model).objective == 16


def logic_model():
    model = bough.Model("logic")
    x = model.add_variables(3, upper=10, name="x")
    switch, batch = (
        model.add_variable(kind="binary", name="on"),
        model.add_variable(4, 6, "semi_continuous", "b"),
    )
    model.add_sos(1, x)
    model.add(x[2] <= 1, "cap", when=switch == 0)
    model.add(batch <= 3)
    model.maximize([1, 2, 3] @ x - 8 * switch + batch - x[0] ** 2)
    return model, x


def test_logic_survives_pickles_and_files(tmp_path):
    model, x = logic_model()
    assert model.solve().objective == 22
    copy, same_x = pickle.loads(pickle.dumps((model, x)))
    assert list(pickle.loads(pickle.dumps(copy.solve()))[same_x]) == [0, 0, 10]
    for name in ("model.lp", "model.mps.gz"):
        model.write(tmp_path / name)
        assert bough.read(tmp_path / name).solve().objective == 22
        assert bough.read(tmp_path / name).column_names()[:2] == ["x(0)", "x(1)"]


def test_a_model_pickled_in_the_first_format_opens():
    model = bough.Model.__new__(bough.Model)
    index, one = np.array([0], np.int32), np.array([1.0])
    state = {"version": 1, "owner": 5, "name": "m", "objective_name": "", "maximize": False, "offset": 2.0}
    state |= {"cost": -4 * one, "lower": 0 * one, "upper": 9 * one, "integrality": np.array([1], np.uint8)}
    state |= {"row_lower": 0 * one, "row_upper": 3 * one, "column_names": ["x"], "row_names": ["r"]}
    model.__setstate__(
        state | {"matrix": (index, index, one), "hessian": (index, index, one), "sets": [], "indicators": []}
    )
    assert model.solve().objective == -5.5


def test_faults_in_files_are_ordinary_exceptions(tmp_path):
    with pytest.raises(FileNotFoundError):
        bough.read(tmp_path / "nowhere.mps")
    (tmp_path / "bad.lp").write_text("Minimize\n x\nSubject To\n x <= oops\nEnd\n")
    with pytest.raises(ValueError, match=r"bad\.lp:4:"):
        bough.read(tmp_path / "bad.lp")
    (tmp_path / "short.lp").write_text("Minimize\n x\n")
    with pytest.warns(bough.SolverWarning, match="without End"):
        bough.read(tmp_path / "short.lp")
    with pytest.raises(OSError, match="no/folder"):
        bough.Model().write(tmp_path / "no/folder.mps")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"cost": [1, math.nan]}, r"cost\[1\] cannot be nan"),
        ({"cost": [[1, 2]]}, r"cost has the shape \(1, 2\)"),
        ({"cost": ["a", "b"]}, "cost must be a dense array of real"),
        ({"matrix": [[1, 2, 3]]}, r"matrix has the shape \(1, 3\)"),
        ({"matrix": [[1, 2], [3]]}, "matrix must be"),
        ({"matrix": scipy.sparse.csr_array([[0, math.inf]])}, r"matrix\[0, 1\] cannot be inf"),
        ({"matrix": [[1, 2]], "row_upper": [1, 2]}, r"row_upper has the shape \(2,\)"),
        ({"matrix": [[1, 2]], "row_lower": math.nan}, r"row_lower\[0\] cannot be nan"),
        ({"lower": [0, math.inf]}, r"lower\[1\] cannot be inf"),
        ({"integrality": [0, 0.5]}, "integrality must hold"),
        ({"hessian": [[1, 0]]}, "hessian has the shape"),
        ({"offset": math.nan}, "offset cannot be nan"),
    ],
)
def test_a_bad_array_is_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        bough.Model.from_arrays(**{"cost": [1, 2]} | arguments)


def test_a_bad_expression_or_option_is_named():
    model = bough.Model()
    x, stranger = model.add_variable(), bough.Model().add_variable()
    for misuse, kind, message in [
        (lambda: model.add(0 <= x <= 1), TypeError, "between"),
        (lambda: model.add(x * x <= 1), TypeError, "must be linear"),
        (lambda: model.add(sum([]) <= 1), TypeError, "constraint must compare"),
        (lambda: model.add(x <= math.nan), ValueError, "cannot be nan"),
        (lambda: model.add(stranger <= 1), ValueError, "another model"),
        (lambda: x + stranger, ValueError, "different models"),
        (lambda: model.minimize(x * x * x), TypeError, "at most quadratic"),
        (lambda: model.add_variable(kind="bool"), ValueError, "kind cannot be 'bool'"),
        (lambda: model.solve(timelimit=1), TypeError, "'timelimit'; the nearest is 'time_limit'"),
        (lambda: model.solve(relative_gap=2), ValueError, "relative_gap cannot be '2'"),
        (lambda: model.solve(time_limit=math.nan), ValueError, "time_limit"),
        (lambda: model.solve(initial_point=[1, 2]), ValueError, "initial_point has the shape"),
        (lambda: model.solve(on_solution=3), TypeError, "on_solution must be a function"),
    ]:
        with pytest.raises(kind, match=message):
            misuse()
    assert model.num_rows == 0


def test_every_option_of_the_command_is_taken_and_the_package_carries_that_command():
    command = [sys.executable, "-m", "bough"]
    listed = subprocess.check_output([*command, "options"], text=True)
    assert len(bough.options()) > 30 and all(name in listed for name in bough.options())
    model = bough.read(ROOT / "instances/diet.mps")
    assert model.solve(**{name: option.default for name, option in bough.options().items()}).objective == 97
    assert model.solve(preset="classic", node_limit=1e6, disable=["probing", "rins"]).nodes > 1
    assert '"objective":97' in subprocess.check_output(
        [*command, ROOT / "instances/diet.mps", "--json"], text=True
    )
