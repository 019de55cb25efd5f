"""Calls the native solve, with Python's options, callbacks, log and signals."""

from __future__ import annotations

import contextlib
import math
import os
import sys
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from bough import _core
from bough._arrays import Floats, number, shaped
from bough._options import option_text
from bough._result import Interrupted, Progress, Result, Solution, SolverWarning

if TYPE_CHECKING:
    from bough._model import Model

_CALLBACKS = ("on_progress", "on_solution", "on_warning", "lazy_constraints")


class _Threads:
    """Keeps oneTBB usable across fork(), which would copy its state and not its threads."""

    def __init__(self) -> None:
        self.solves: set[object] = set()
        self.were_used = False
        self.are_lost = False  # in a child that was forked while they worked
        os.register_at_fork(before=self._release, after_in_child=self._inherit)

    def _release(self) -> None:
        if self.were_used and not self.solves and not self.are_lost:
            self.were_used = not _core.release_threads()

    def _inherit(self) -> None:
        self.are_lost = self.were_used

    @contextlib.contextmanager
    def in_use(self) -> Iterator[None]:
        solve = object()
        self.solves.add(solve)
        self.were_used = True
        try:
            yield
        finally:
            self.solves.discard(solve)


_threads = _Threads()


def _by_column(name: str, given: Any, model: Model, missing: float) -> Floats:
    if not isinstance(given, Mapping):
        return shaped(name, given, (model.num_columns,))
    values = np.full(model.num_columns, missing)
    for variable, value in given.items():
        values[model._index_of(f"a key of {name}", variable)] = number(name, value)
    return values


def _writer(log: Any) -> Callable[[str], object]:
    if callable(log):
        return log  # type: ignore[no-any-return]
    stream = sys.stdout if log is True else log
    if not hasattr(stream, "write"):
        raise TypeError(f"log must be a bool, a text stream or a function, not {type(log).__name__}")
    return lambda text: print(text, end="", file=stream, flush=True)


def _native_callbacks(model: Model, given: dict[str, Any]) -> dict[str, Callable[..., object]]:
    for name, function in given.items():
        if not callable(function):
            raise TypeError(f"{name} must be a function, not {type(function).__name__}")

    def lazy_rows(values: Floats) -> list[tuple[float, float, dict[int, float]]]:
        returned = given["lazy_constraints"](Solution(None, values, model._owner))
        constraints = model._constraints_in(
            "what lazy_constraints returns", [] if returned is None else returned
        )
        return [(constraint.lower, constraint.upper, constraint.terms) for constraint in constraints]

    def progress(*fields: Any) -> object:
        return given["on_progress"](Progress(*fields))

    def solution(objective: float, values: Floats) -> object:
        return given["on_solution"](Solution(objective, values, model._owner))

    adapters: dict[str, Callable[..., object]] = {
        "on_progress": progress,
        "on_solution": solution,
        "lazy_constraints": lazy_rows,
    }
    return {name: adapters.get(name, function) for name, function in given.items()}


def run_solve(model: Model, solver: _core.Solver | None, arguments: dict[str, Any]) -> Result:
    """The arguments are those of `Model.solve`. None is as good as leaving one out."""
    for name in arguments.keys() - {"log", "preset", "initial_point", "priorities", *_CALLBACKS}:
        option_text(name, "")
    given = {name: value for name, value in arguments.items() if value is not None}
    callbacks = _native_callbacks(model, {name: given.pop(name) for name in _CALLBACKS if name in given})
    warned: list[str] = []
    callbacks.setdefault("on_warning", warned.append)
    log = given.pop("log", "print_level" in given or given.get("list_parameters", False))
    preset = str(given.pop("preset", "default"))
    options: dict[str, str | Floats] = {
        name: _by_column(name, given.pop(name), model, missing)
        for name, missing in (("initial_point", math.nan), ("priorities", 0.0))
        if name in given
    }
    options |= {name: option_text(name, value) for name, value in given.items()}
    if _threads.are_lost:
        options["threads"] = "1"

    with contextlib.ExitStack() as stack:
        if options.get("output_file"):
            log = stack.enter_context(Path(given["output_file"]).open("a", encoding="utf-8"))
        if log is not False:
            callbacks["log"] = _writer(log)
        if options.get("threads") != "1":
            stack.enter_context(_threads.in_use())
        hears_signals = threading.current_thread() is threading.main_thread()
        fields, signalled = _core.solve(model._native, solver, preset, options, callbacks, hears_signals)

    fields["pool"] = [Solution(objective, values, model._owner) for objective, values in fields["pool"]]
    result = Result(**fields, _owner=model._owner)
    if signalled is not None:
        raise Interrupted(result) if type(signalled) is KeyboardInterrupt else signalled
    for warning in warned:
        warnings.warn(warning, SolverWarning, stacklevel=3)
    return result


class Solver:
    """Solves a model again after a change, from the last solve's basis, solution and branching history.

    They are only hints, so any change is allowed, and so is another model.
    """

    def __init__(self) -> None:
        self._native = _core.Solver()
        self._busy = threading.Lock()

    def solve(self, model: Model, **options: Any) -> Result:
        """Takes what `Model.solve` does."""
        if not self._busy.acquire(blocking=False):
            raise RuntimeError("a Solver runs one solve at a time")
        try:
            return run_solve(model, self._native, options)
        finally:
            self._busy.release()

    def __reduce__(self) -> tuple[Any, ...]:
        return Solver, ()
