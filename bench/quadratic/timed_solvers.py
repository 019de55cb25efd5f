"""One timed solve by bough, DAQP or SCIP."""

import ctypes
import dataclasses
import importlib
import math
import time
from pathlib import Path

from generators.model import Model


@dataclasses.dataclass
class Run:
    objective: float | None  # infinite if the model is infeasible; None if the solve did not finish
    nodes: int
    seconds: float  # by the solver's own clock, set-up included
    call_seconds: float


def quickest(runs: list[Run]) -> Run:
    seconds, call_seconds = min(run.seconds for run in runs), min(run.call_seconds for run in runs)
    return dataclasses.replace(runs[0], seconds=seconds, call_seconds=call_seconds)


class Summary(ctypes.Structure):
    """The leading members of bough_summary."""

    _fields_ = (
        *((name, ctypes.c_int) for name in ("status", "root_state")),
        *((name, ctypes.c_double) for name in ("objective", "bound", "gap")),
        *((name, ctypes.c_int64) for name in ("nodes", "iterations")),
        ("seconds", ctypes.c_double),
    )


class Bough:
    OPTIMAL, INFEASIBLE = 0, 1

    def __init__(self, library: Path) -> None:
        self.library = ctypes.CDLL(str(library))
        self.library.bough_result_summary.restype = ctypes.POINTER(Summary)

    def call(self, name: str, *arguments: object) -> None:
        if code := getattr(self.library, name)(*arguments, None):
            raise RuntimeError(f"{name} failed with code {code}")

    def run(self, path: Path, gap: float, time_limit: float, repeats: int) -> Run:
        model, options, result = ctypes.c_void_p(), ctypes.c_void_p(), ctypes.c_void_p()
        self.call("bough_model_read", bytes(path), None, ctypes.byref(model))
        self.call("bough_options_create", None, ctypes.byref(options))
        for name, value in {"threads": 1, "relative_gap": gap, "time_limit": time_limit}.items():
            self.call("bough_options_set", options, name.encode(), str(value).encode())
        runs = []
        for _ in range(repeats):
            start = time.perf_counter()
            self.call("bough_solve", model, options, None, ctypes.byref(result))
            call_seconds = time.perf_counter() - start
            summary = self.library.bough_result_summary(result).contents
            objective = {self.OPTIMAL: summary.objective, self.INFEASIBLE: math.inf}.get(summary.status)
            runs.append(Run(objective, summary.nodes, summary.seconds, call_seconds))
            self.library.bough_result_free(result)
        self.library.bough_options_free(options)
        self.library.bough_model_free(model)
        return quickest(runs)


def daqp_run(model: Model, repeats: int) -> Run:
    daqp, numpy = importlib.import_module("daqp"), importlib.import_module("numpy")
    equality, binary, optimal, infeasible = 5, 16, 1, -1
    size = len(model.columns)
    hessian, matrix = numpy.zeros((size, size)), numpy.zeros((len(model.rows), size))
    for (i, j), value in model.hessian.items():
        hessian[i, j] = hessian[j, i] = value
    for i, row in enumerate(model.rows):
        matrix[i, list(row.terms)] = list(row.terms.values())
    cost = numpy.array([column.cost for column in model.columns])
    # The columns' bounds come before the rows'.
    lower = [column.lower for column in model.columns] + [row.lower for row in model.rows]
    upper = [column.upper for column in model.columns] + [row.upper for row in model.rows]
    senses = [binary * column.is_integer for column in model.columns]
    senses += [equality * (row.lower == row.upper) for row in model.rows]
    runs = []
    for _ in range(repeats):
        arrays = [hessian.copy(), cost.copy(), matrix.copy()]
        arrays += [numpy.clip(numpy.array(side, dtype=float), -1e30, 1e30) for side in (upper, lower)]
        arrays.append(numpy.array(senses, dtype=ctypes.c_int))
        start = time.perf_counter()
        _, value, flag, info = daqp.solve(*arrays)
        call_seconds = time.perf_counter() - start
        objective = {optimal: value + model.offset, infeasible: math.inf}.get(flag)
        runs.append(Run(objective, info["nodes"], info["setup_time"] + info["solve_time"], call_seconds))
    return quickest(runs)


def scip_run(path: Path, gap: float, time_limit: float) -> Run:
    scip = importlib.import_module("pyscipopt").Model()
    scip.hideOutput()
    scip.readProblem(str(path))
    scip.setParams({"limits/gap": gap, "limits/time": time_limit})
    start = time.perf_counter()
    scip.optimize()
    call_seconds = time.perf_counter() - start
    best = scip.getPrimalbound()
    objective = {"optimal": best, "gaplimit": best, "infeasible": math.inf}.get(scip.getStatus())
    return Run(objective, scip.getNTotalNodes(), max(scip.getSolvingTime(), 1e-6), call_seconds)
