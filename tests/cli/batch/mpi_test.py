"""`bough-mpi`, on ranks of this machine that talk over shared memory and loopback alone."""

import contextlib
import json
import os
import random
import shutil
import signal
import subprocess
import sys
import unittest
from pathlib import Path

from batch_support import BOUGH, BUILD, MOCK, SKIPPED, CommandTest, Row, market_split, terms

MPIRUN = shutil.which("mpirun")
OPEN_MPI_SETTINGS = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_plm": "isolated",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "ASAN_OPTIONS": "detect_leaks=0",  # Open MPI leaks
}


def hidden_optimum(seed: int, *, quadratic: bool, maximize: bool = False) -> tuple[str, int]:
    """Three equations in binaries, with a few solutions in a tree of thousands of nodes, and the best one's
    value. They are found by meeting in the middle. A quadratic model adds y^2 for a sum y of the binaries."""
    draw = random.Random(seed)
    columns = 22
    *rows, costs, weights = ([draw.randint(1, 60) for _ in range(columns)] for _ in range(5))
    weights = [weight % 5 - 2 for weight in weights]
    point = [draw.randint(0, 1) for _ in range(columns)]
    targets = [sum(a * x for a, x in zip(row, point, strict=True)) for row in rows]

    def subset_sums(part: range) -> list[tuple[int, ...]]:
        sums: list[tuple[int, ...]] = [(0,) * 5]
        for j in part:
            column = [line[j] for line in (*rows, costs, weights)]
            sums += [tuple(map(sum, zip(old, column, strict=True))) for old in sums]
        return sums

    halves: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
    for half in subset_sums(range(columns // 2)):
        halves.setdefault(half[:3], []).append(half)
    values = [
        first[3] + second[3] + quadratic * (first[4] + second[4]) ** 2
        for second in subset_sums(range(columns // 2, columns))
        for first in halves.get(
            tuple(target - part for target, part in zip(targets, second, strict=False)), []
        )
    ]
    sign = -1 if maximize else 1
    objective = terms([sign * cost for cost in costs]) + (f" + [ {2 * sign} y^2 ] / 2" if quadratic else "")
    lines = [f"{terms(row)} = {target}" for row, target in zip(rows, targets, strict=True)]
    names = " ".join(f"x{j}" for j in range(columns))
    text = [
        "Maximize" if maximize else "Minimize",
        objective,
        "Subject To",
        *lines,
        f"{terms(weights)} - y = 0",
    ]
    return "\n".join([*text, "Bounds", "y free", "Binary", names, "End\n"]), sign * min(values)


class RanksTest(CommandTest):
    def launch(self, ranks: int, *words: object) -> subprocess.Popen[str]:
        process = self.start(
            MPIRUN, "-n", ranks, BUILD / "bough-mpi", *words, env=os.environ | OPEN_MPI_SETTINGS
        )
        self.addCleanup(self.signal_ranks, process, signal.SIGKILL)
        return process

    def signal_ranks(self, process: subprocess.Popen[str], number: int, ranks: slice = slice(None)) -> None:
        if process.poll() is None:
            for child in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split()[ranks]:
                with contextlib.suppress(ProcessLookupError):
                    os.kill(int(child), number)

    def result_of(self, process: subprocess.Popen[str]) -> Row:
        lines = self.finish(process).splitlines()
        return dict(json.loads(next(line[line.index('{"status') :] for line in lines if '{"status' in line)))


class Solving(RanksTest):
    def test_the_known_optimum_at_2_3_and_8_ranks(self) -> None:
        for ranks in (2, 3, 8):
            for quadratic in (False, True):
                text, optimum = hidden_optimum(ranks, quadratic=quadratic, maximize=ranks == 3)
                self.write("model.lp", text)
                threads = 2 if ranks == 2 else 1
                flags = ["--json", "--solution=best.sol", "--relative-gap=0", f"--threads={threads}"]
                result = self.result_of(self.launch(ranks, "solve", "model.lp", *flags))
                # It reports every rank's threads only if the tree was large enough to be split.
                self.assertEqual((result["status"], result["threads"]), ("optimal", ranks * threads))
                self.assertAlmostEqual(result["objective"], optimum, places=5)
                self.assertAlmostEqual(result["bound"], optimum, places=4)
                self.assertIn("feasible", self.bough("check", "model.lp", "best.sol"))

    def test_a_checkpoint_passes_between_bough_mpi_and_bough(self) -> None:
        text, optimum = hidden_optimum(1, quadratic=False)
        self.write("model.lp", text)
        flags = ["solve", "model.lp", "--json", "--checkpoint=saved"]
        self.finish(self.start(BOUGH, *flags, "--node-limit=50"))
        result = self.result_of(self.launch(3, *flags, "--resume=saved", "--node-limit=200"))
        self.assertEqual((result["status"], result["threads"]), ("node_limit", 3))
        self.assertLessEqual(result["bound"], optimum)
        self.assertEqual(self.result_of(self.start(BOUGH, *flags, "--resume=saved"))["objective"], optimum)

    def test_a_lost_job_resumes_and_a_signal_stops_it_cleanly(self) -> None:
        self.write("model.lp", market_split(6, 50))
        saved = self.folder / "saved"
        flags = ["solve", "model.lp", "--json", "--checkpoint=saved", "--checkpoint-interval=0.05"]
        process = self.launch(2, *flags, "--progress-interval=0.05")
        self.wait_for_nodes(process, 4000)
        self.signal_ranks(process, signal.SIGKILL)
        process.kill()
        lost = saved.read_bytes()

        process = self.launch(3, *flags, "--progress-interval=0.05", "--resume=saved")
        self.wait_for_nodes(process, 500)
        self.signal_ranks(process, signal.SIGTERM, slice(-1, None))
        result = self.result_of(process)
        self.assertEqual(result["status"], "interrupted")
        self.assertLessEqual(result["bound"], 7 + 1e-6)
        self.assertNotEqual(saved.read_bytes(), lost)
        result = self.result_of(self.launch(2, *flags, "--resume=saved", "--time-limit=0.3"))
        self.assertEqual(result["status"], "time_limit")

    def wait_for_nodes(self, process: subprocess.Popen[str], nodes: int) -> None:
        assert process.stdout is not None
        counts = (line.split()[0] for line in process.stdout if line.strip())
        self.assertTrue(any(count.isdigit() and int(count) >= nodes for count in counts))

    def test_a_fault_is_told_once_and_ends_every_rank(self) -> None:
        printed = self.finish(self.launch(3, "solve", "nowhere.lp"), code=2)
        self.assertEqual(printed.count("nowhere.lp"), 1, printed)


class Batches(RanksTest):
    def test_it_carries_on_a_plain_batch_and_the_other_way_round(self) -> None:
        expected = {**self.write_knapsacks(12), "junk": None}
        self.write("models/junk.mps", "junk")
        self.batch("models/k3.lp")
        printed = self.finish(self.launch(3, "batch", "models", "--out=out"))
        self.assertIn("1 done already, 3 at a time", printed)
        self.assertEqual(self.outcomes(), expected)
        self.assertIn("13 done already", self.batch("models"))

    def test_the_ranks_work_at_once_and_outlive_a_crash(self) -> None:
        behaviours = {"a": "deaf", "b": "crash", "c": "deaf", "d": "deaf"}
        for name, behaviour in behaviours.items():
            self.write(f"models/{name}.lp", behaviour + "\n")
        process = self.launch(3, "batch", "models", "--out=out", "--solver", MOCK)
        self.wait_until(lambda: len(list(self.folder.glob("models/*.pid"))) == 3)
        self.signal_ranks(process, signal.SIGTERM, slice(-1, None))
        self.assertIn("interrupted", self.finish(process, code=1))
        self.assertEqual(self.outcomes("status"), {"b": "crashed"})


if __name__ == "__main__":
    if MPIRUN is None or "open-mpi.org" not in subprocess.getoutput(f"{MPIRUN} --version"):
        sys.exit(SKIPPED)
    unittest.main()
