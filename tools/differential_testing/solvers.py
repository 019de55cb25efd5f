"""bough, through its C interface, and HiGHS, through highspy, behind one call."""

import ctypes
import dataclasses
import functools
import importlib
import math
import multiprocessing
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Protocol

from differential_testing.models import Model

NODE_LIMIT = 5000
SECONDS = 3.0


@dataclasses.dataclass
class Answer:
    """`objective` is the claimed optimum: inf if infeasible, -inf if unbounded, None without a claim."""

    status: str
    objective: float | None
    point: list[float] | None


def answer(status: str, objective: float, point: list[float] | None) -> Answer:
    claims = {"optimal": objective, "infeasible": math.inf, "unbounded": -math.inf}
    return Answer(status, claims.get(status), point)


class Solver(Protocol):
    def solve(self, model: Model) -> Answer: ...


class CError(ctypes.Structure):
    _fields_ = (
        ("print", ctypes.c_int),
        ("code", ctypes.c_int),
        ("detail", ctypes.c_long),
        ("message", ctypes.c_char * 512),
    )


class CSparse(ctypes.Structure):
    _fields_ = (
        ("start", ctypes.POINTER(ctypes.c_int64)),
        ("index", ctypes.POINTER(ctypes.c_int)),
        ("value", ctypes.POINTER(ctypes.c_double)),
    )


class CSummaryHead(ctypes.Structure):
    _fields_ = (("status", ctypes.c_int), ("root_state", ctypes.c_int), ("objective", ctypes.c_double))


def c_array(element: Any, values: Sequence[float]) -> Any:
    return (element * len(values))(*values)


class Bough:
    def __init__(self, library: Path, options: dict[str, str]) -> None:
        self.library = ctypes.CDLL(str(library))
        self.library.bough_result_summary.restype = ctypes.POINTER(CSummaryHead)
        self.library.bough_result_values.restype = ctypes.POINTER(ctypes.c_double)
        self.library.bough_status_name.restype = ctypes.c_char_p
        self.options = ctypes.c_void_p()
        self.call("options_create", None, ctypes.byref(self.options))
        common = {"threads": "1", "relative_gap": "0", "node_limit": NODE_LIMIT, "time_limit": SECONDS}
        for name, value in (common | options).items():
            self.call("options_set", self.options, name.encode(), str(value).encode())

    def call(self, function: str, *arguments: object) -> None:
        error = CError()
        if getattr(self.library, f"bough_{function}")(*arguments, ctypes.byref(error)) != 0:
            raise RuntimeError(f"bough_{function}: {error.message.decode()}")

    def load(self, model: Model) -> ctypes.c_void_p:
        handle = ctypes.c_void_p()
        self.call("model_create", ctypes.byref(handle))
        columns, rows, real = model.columns, model.rows, ctypes.c_double
        self.call(
            "model_add_columns",
            handle,
            len(columns),
            c_array(real, [column.lower for column in columns]),
            c_array(real, [column.upper for column in columns]),
            c_array(real, [column.cost for column in columns]),
            c_array(ctypes.c_int, [column.integer for column in columns]),
            None,
            None,
        )
        start, index, value = model.compressed_rows()
        matrix = CSparse(c_array(ctypes.c_int64, start), c_array(ctypes.c_int, index), c_array(real, value))
        lower, upper = c_array(real, [row.lower for row in rows]), c_array(real, [row.upper for row in rows])
        self.call("model_add_rows", handle, len(rows), lower, upper, None, ctypes.byref(matrix))
        return handle

    def solve(self, model: Model) -> Answer:
        handle, result = self.load(model), ctypes.c_void_p()
        try:
            self.call("solve", handle, self.options, None, ctypes.byref(result))
            summary = self.library.bough_result_summary(result).contents
            values = self.library.bough_result_values(result)
            status = self.library.bough_status_name(summary.status).decode()
            return answer(status, summary.objective, values[: len(model.columns)] if values else None)
        finally:
            self.library.bough_result_free(result)
            self.library.bough_model_free(handle)

    def write(self, model: Model, path: Path) -> None:
        handle = self.load(model)
        try:
            self.call("model_write", handle, bytes(path))
        finally:
            self.library.bough_model_free(handle)


class Highs:
    def __init__(self) -> None:
        self.module = importlib.import_module("highspy")
        self.highs = self.module.Highs()
        options = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_max_nodes": NODE_LIMIT,
            "time_limit": SECONDS,
            "mip_heuristic_run_feasibility_jump": False,  # on models this small it takes most of the time
        }
        for name, value in options.items():
            self.highs.setOptionValue(name, value)

    def solve(self, model: Model) -> Answer:
        lp = self.module.HighsLp()
        lp.num_col_, lp.num_row_ = len(model.columns), len(model.rows)
        lp.col_cost_ = [column.cost for column in model.columns]
        lp.col_lower_ = [column.lower for column in model.columns]
        lp.col_upper_ = [column.upper for column in model.columns]
        lp.row_lower_ = [row.lower for row in model.rows]
        lp.row_upper_ = [row.upper for row in model.rows]
        lp.integrality_ = [self.module.HighsVarType(int(column.integer)) for column in model.columns]
        lp.a_matrix_.format_ = self.module.MatrixFormat.kRowwise
        lp.a_matrix_.start_, lp.a_matrix_.index_, lp.a_matrix_.value_ = model.compressed_rows()
        self.highs.passModel(lp)
        # Its time limit counts all the runs of one instance.
        self.highs.setOptionValue("time_limit", self.highs.getRunTime() + SECONDS)
        self.highs.run()
        solution = self.highs.getSolution()
        status = self.highs.modelStatusToString(self.highs.getModelStatus()).lower()
        point = list(solution.col_value) if solution.value_valid else None
        return answer(status, self.highs.getObjectiveValue(), point)


@functools.cache
def own_highs() -> Highs:
    return Highs()


def solve_with_own_highs(model: Model) -> Answer:
    return own_highs().solve(model)


class HighsApart:
    """HiGHS in a process of its own, since on a rare model it ignores its time limit or crashes."""

    def __init__(self) -> None:
        importlib.import_module("highspy")
        self.pool = multiprocessing.Pool(1)

    def solve(self, model: Model) -> Answer:
        try:
            return self.pool.apply_async(solve_with_own_highs, [model]).get(3 * SECONDS)
        except multiprocessing.TimeoutError:
            self.pool.terminate()
            self.pool = multiprocessing.Pool(1)
            return answer("no reply", 0.0, None)
