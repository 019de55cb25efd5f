"""Scratch folders, models with known optima, and running the built commands as a user would."""

import json
import os
import random
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[2]
BUILD = Path(os.environ.get("BOUGH_BUILD", ROOT / "build"))
BOUGH = BUILD / "bough"
MOCK = HERE / "mock_solver"
SKIPPED = 77  # the exit code that tells CTest so
PATIENCE = 240  # seconds; only a hang takes this long

Row = dict[str, Any]


def knapsack(seed: int, items: int = 8) -> tuple[str, int]:
    """An LP file and its optimum, by dynamic programming."""
    draw = random.Random(seed)
    weights = [draw.randint(10, 60) for _ in range(items)]
    values = [weight + draw.randint(1, 900) for weight in weights]
    capacity = sum(weights) // 2
    best = [0] * (capacity + 1)
    for weight, value in zip(weights, values, strict=True):
        best = [
            max(old, best[room - weight] + value) if room >= weight else old for room, old in enumerate(best)
        ]
    names = " ".join(f"x{j}" for j in range(items))
    return (
        f"Maximize\n {terms(values)}\nSubject To\n {terms(weights)} <= {capacity}\nBinary\n {names}\nEnd\n",
        best[-1],
    )


def terms(coefficients: list[int]) -> str:
    return " ".join(f"{value:+} x{j}" for j, value in enumerate(coefficients))


def market_split(rows: int, columns: int, seed: int = 1) -> str:
    """Has a very large tree (Cornuejols and Dawande, 1999). A planted point makes its optimum 7."""
    draw = random.Random(seed)
    point = [draw.randint(0, 1) for _ in range(columns)]
    lines = []
    for i in range(rows):
        row = [draw.randint(1, 99) for _ in range(columns)]
        lines.append(f" {terms(row)} + p{i} - m{i} = {sum(a * x for a, x in zip(row, point, strict=True))}\n")
    misses = " + ".join(f"p{i} + m{i}" for i in range(rows))
    names = " ".join(f"x{j}" for j in range(columns))
    return f"Minimize\n {misses} + 7\nSubject To\n{''.join(lines)}Binary\n {names}\nEnd\n"


def stored_row(name: str, seconds: float, **changes: object) -> Row:
    """A row as a batch could have left it."""
    row = {"format_version": 1, "name": name, "path": f"/models/{name}.mps", "hash": f"xxh128:{name}"}
    row |= {"solver": "bough", "version": "0.1.0", "configuration": "default", "seed": 0}
    outcome = {"status": "optimal", "objective": 100, "bound": 100, "seconds": seconds, "nodes": 1}
    return row | outcome | {"options": {"time_limit": "99", "relative_gap": "1e-04"}} | changes


class CommandTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory(prefix="bough-test-"))).resolve()

    def write(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(text.encode())
        return path

    def write_knapsacks(self, count: int) -> dict[str, int]:
        """Fills models/, and returns the optima."""
        optima = {}
        for seed in range(count):
            text, optima[f"k{seed}"] = knapsack(seed)
            self.write(f"models/k{seed}.lp", text)
        return optima

    def write_rows(self, folder: str, *rows: Row) -> None:
        self.write(f"{folder}/results.jsonl", "".join(json.dumps(row) + "\n" for row in rows))

    def start(self, *words: object, **settings: Any) -> subprocess.Popen[str]:
        streams: dict[str, Any] = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.STDOUT,
        }
        process = subprocess.Popen(
            [str(word) for word in words], cwd=self.folder, text=True, **streams | settings
        )
        self.enterContext(process)
        self.addCleanup(process.kill)
        return process

    def finish(self, process: subprocess.Popen[str], code: int = 0) -> str:
        printed = process.communicate(timeout=PATIENCE)[0]
        self.assertEqual(process.returncode, code, printed)
        return printed

    def bough(self, *words: object, code: int = 0) -> str:
        """All that it prints."""
        return self.finish(self.start(BOUGH, *words), code)

    def batch(self, *words: object, code: int = 0) -> str:
        return self.bough("batch", "--out", "out", *words, code=code)

    def rows(self, folder: str = "out") -> list[Row]:
        lines = (self.folder / folder / "results.jsonl").read_text().splitlines()
        return sorted(
            map(json.loads, lines), key=lambda row: (row["path"], row["configuration"], row["seed"])
        )

    def outcomes(self, key: str = "objective") -> dict[str, Any]:
        rows = self.rows()
        by_name = {row["name"]: row[key] for row in rows}
        self.assertEqual(len(by_name), len(rows), "a model has two rows")
        return by_name

    def wait_until(self, holds: Callable[[], object]) -> None:
        deadline = time.monotonic() + PATIENCE
        while not holds():
            self.assertLess(time.monotonic(), deadline, "it never happened")
            time.sleep(0.005)
