"""bench/compare, with each of the other solvers that is installed."""

import importlib.util
import shutil
import sys
import unittest

from batch_support import BOUGH, ROOT, SKIPPED, CommandTest, knapsack

FOUND = {
    "highs": importlib.util.find_spec("highspy"),
    "scip": importlib.util.find_spec("pyscipopt"),
    "cbc": shutil.which("cbc"),
}
PEERS = [peer for peer, found in FOUND.items() if found]


class Peers(CommandTest):
    def test_every_solver_gives_the_known_value_in_the_same_format(self) -> None:
        text, optimum = knapsack(3)
        self.write("models/known.solu", f"=opt= k {optimum}\n")
        self.bough("convert", self.write("k.lp", text), "models/k.mps.gz")
        words = [
            sys.executable,
            ROOT / "bench/compare",
            "models",
            "--out=out",
            "--bough",
            BOUGH,
            "--peers",
            *PEERS,
        ]
        printed = self.finish(self.start(*words))
        self.assertEqual(printed.count("1 checked, 0 wrong"), 1 + len(PEERS), printed)
        self.assertTrue((self.folder / "out/report.html").exists())
        for peer in PEERS:
            [row] = self.rows(f"out/{peer}")
            self.assertEqual(
                (row["solver"].lower(), row["status"], row["sense"]), (peer, "optimal", "maximize")
            )
            self.assertAlmostEqual(row["incumbents"][-1][1], optimum)
            self.assertIn(
                f"objective {optimum}", self.bough("check", "k.lp", f"out/{peer}/{row['solution']}")
            )


if __name__ == "__main__":
    if not PEERS:
        sys.exit(SKIPPED)
    unittest.main()
