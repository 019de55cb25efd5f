"""What the adapters for `bough batch --solver` share: the command line and the answer. See docs/batch.md."""

import argparse
import bz2
import contextlib
import dataclasses
import gzip
import json
import math
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path


class BadModelError(Exception):
    """The solver cannot read the model."""


@dataclasses.dataclass
class Request:
    model: Path  # not compressed, and ending in .mps or .lp
    time_limit: float
    threads: int
    seed: int
    relative_gap: float
    started: float = dataclasses.field(default_factory=time.perf_counter)

    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @contextlib.contextmanager
    def off_the_clock(self) -> Iterator[None]:
        """For work that is the adapter's, not the solver's."""
        before = time.perf_counter()
        yield
        self.started += time.perf_counter() - before

    def seconds_left(self) -> float:
        """As in bough, the limit includes reading."""
        return min(max(self.time_limit - self.seconds(), 0.0), 1e9)


@dataclasses.dataclass
class Outcome:
    status: str
    seconds: float
    maximize: bool = False
    objective: float | None = None
    bound: float | None = None
    nodes: int | None = None
    iterations: int | None = None
    message: str | None = None
    incumbents: list[tuple[float, float]] = dataclasses.field(default_factory=list)
    values: dict[str, float] = dataclasses.field(default_factory=dict)


def plain_copy(model: Path, folder: Path) -> Path:
    """The other solvers go by a file's name, and not every build of them reads compressed files."""
    with model.open("rb") as file:
        start = file.read(4)
    if start == b"\x28\xb5\x2f\xfd":
        raise BadModelError("this adapter does not read zstd")
    copy = folder / (
        "model.lp" if ".lp" in [ending.lower() for ending in model.suffixes[-2:]] else "model.mps"
    )
    if not start.startswith((b"\x1f\x8b", b"BZh")):
        copy.symlink_to(model.resolve())
        return copy
    try:
        with gzip.open(model) if start[0] == 0x1F else bz2.open(model) as source, copy.open("wb") as target:
            shutil.copyfileobj(source, target)
    except (EOFError, gzip.BadGzipFile) as error:
        raise BadModelError(str(error)) from error
    return copy


def answer(outcome: Outcome) -> str:
    def finite(value: float | None) -> float | None:
        return value if value is not None and abs(value) < 1e20 else None

    is_settled = outcome.status in ("infeasible", "unbounded")
    objective, bound = (None, None) if is_settled else (finite(outcome.objective), finite(outcome.bound))
    gap = None
    if objective is not None and bound is not None:
        gap = 0.0 if objective == bound else abs(objective - bound) / abs(objective) if objective else None
    fields = {
        "status": outcome.status,
        "objective": objective,
        "bound": bound,
        "gap": gap,
        "seconds": outcome.seconds,
        "sense": "maximize" if outcome.maximize else "minimize",
        "nodes": outcome.nodes,
        "iterations": outcome.iterations,
        "message": outcome.message,
        "incumbents": [pair for pair in outcome.incumbents if finite(pair[1]) is not None],
    }
    return json.dumps(fields)


def run_adapter(name: str, version: Callable[[], str], solve: Callable[[Request], Outcome]) -> int:
    if sys.argv[1:] == ["--version"]:
        print(name, version())
        return 0
    parser = argparse.ArgumentParser(prog=name, allow_abbrev=False)
    parser.add_argument("command", choices=["solve"])
    parser.add_argument("model", type=Path)
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--solution", type=Path)
    parser.add_argument("--time-limit", type=float, default=math.inf)
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--relative-gap", type=float, default=1e-4)
    parser.add_argument("--memory-limit", help="the batch enforces it")
    args, unknown = parser.parse_known_args()
    if unknown:
        print(f"{name}: this adapter cannot apply {' '.join(unknown)}", file=sys.stderr)
        return 1

    # The solver prints its log on standard output, which is for the answer.
    with os.fdopen(os.dup(1), "w") as output, tempfile.TemporaryDirectory() as folder:
        os.dup2(2, 1)
        try:
            model = plain_copy(args.model, Path(folder))
            outcome = solve(Request(model, args.time_limit, args.threads, args.seed, args.relative_gap))
        except BadModelError as error:
            print(f"{name}: {error}", file=sys.stderr)
            return 2
        if args.solution and outcome.objective is not None:
            lines = [f"{column} {value!r}\n" for column, value in outcome.values.items() if value != 0]
            args.solution.write_text(f"=obj= {outcome.objective!r}\n{''.join(lines)}")
        print(answer(outcome), file=output)
    return 0
