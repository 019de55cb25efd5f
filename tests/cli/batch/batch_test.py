"""`bough batch`: its rows, its failures, and carrying on after a kill."""

import contextlib
import csv
import gzip
import json
import os
import pty
import random
import signal
import time
import unittest
from pathlib import Path

from batch_support import BOUGH, MOCK, CommandTest, Row, knapsack, market_split


def is_alive(pid: int) -> bool:
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()[0] != "Z"
    except OSError:
        return False


class Results(CommandTest):
    def test_a_row_has_the_answer_and_its_origin(self) -> None:
        optima = self.write_knapsacks(3)
        printed = self.batch("models", "--time-limit", "60", "--cuts", "off", "--jobs", "2", "--threads", "2")
        self.assertEqual(self.outcomes(), optima)
        self.assertIn("3 optimal", printed)
        self.assertNotIn("\x1b", printed)
        row = self.rows()[0]
        self.assertEqual((row["format_version"], row["sense"], row["jobs"]), (1, "maximize", 2))
        self.assertEqual(f"{row['solver']} {row['version']}\n", self.bough("--version"))
        self.assertEqual(
            [row["options"][name] for name in ("time_limit", "cuts", "threads")], ["60", "off", "2"]
        )
        self.assertEqual(row["machine"]["host"], os.uname().nodename)
        self.assertEqual(row["incumbents"][-1][1], optima["k0"])
        self.assertRegex(row["hash"], "^xxh128:[0-9a-f]{32}$")
        self.assertIn("on 2 threads", (self.folder / "out" / row["log"]).read_text())
        self.assertIn("feasible", self.bough("check", row["path"], Path("out", row["solution"])))

    def test_files_folders_and_lists_name_each_model_once(self) -> None:
        optima = self.write_knapsacks(3)
        text, optima["packed"] = knapsack(9)
        self.write("more/deep/notes.txt", "not a model")
        self.write("more/.hidden.lp", "not a model")
        (self.folder / "more/deep/packed.LP.gz").write_bytes(gzip.compress(text.encode()))
        self.write("lists/easy.test", "\ufeff# easy\r\nmodels/k0.lp.gz\r\n\r\n../models/k1\r\ngone.mps\r\n")
        self.batch("lists/easy.test", "more", "models/k2.lp", "./models/../models/k0.lp")
        self.assertEqual(self.outcomes(), optima | {"gone": None})
        self.assertEqual(self.outcomes("status")["gone"], "bad_file")

    def test_models_of_one_name_stay_apart(self) -> None:
        optima = []
        for folder, seed in (("a", 1), ("b", 2), ("c", 2)):
            text, optimum = knapsack(seed)
            self.write(f"{folder}/same.lp", text)
            optima.append(optimum)
            self.batch(folder)
        self.assertEqual([row["objective"] for row in self.rows()], optima)
        self.assertEqual(len(list(self.folder.glob("out/solutions/*"))), 3)
        self.write("known.solu", f"=opt= a/same {optima[0]}\n=opt= same {optima[1]}\n")
        self.assertIn("3 checked, 0 wrong", self.batch("a", "b", "c", "--reference", "known.solu"))
        self.assertIn("3 of 3", self.bough("report", "out"))

    def test_a_grid_has_every_combination_and_can_grow(self) -> None:
        self.write_knapsacks(1)
        self.write("plain.opt", "preset = classic\nprint_level = none\n")
        self.write("relaxed.opt", "relax = on\n")
        self.batch("models", "--options", "plain.opt", "--seed", "4", "--seeds", "2")
        printed = self.batch(
            "models", "--options=plain.opt", "--options=relaxed.opt", "--seed=4", "--seeds=3"
        )
        self.assertIn("6 solves, 2 done already", printed)
        rows = self.rows()
        expected = [(name, seed) for name in ("plain", "relaxed") for seed in (4, 5, 6)]
        self.assertEqual([(row["configuration"], row["seed"]) for row in rows], expected)
        self.assertGreater(rows[-1]["objective"], rows[0]["objective"])
        self.assertEqual(rows[0]["options"]["presolve"], "off")
        self.batch("models", "--minimize")
        self.assertEqual(self.rows()[0]["objective"], 0)

    def test_names_stay_text(self) -> None:
        names = ["=cmd()", "+1", "@x", "-rf", "--help", '"a", b', "$(touch made)", "<script>", "é", "a\\xff"]
        shown = {name: name.replace("\\", "\\x5c") for name in names}
        shown |= {
            "a\udcff": "a\\xff",
            "new\nline": "new\\x0aline",
            "\x1b[2J": "\\x1b[2J",
            "x" * 250: "x" * 250,
        }
        for name in shown:
            self.write(f"models/{name}.lp", knapsack(0)[0])
        self.assertNotIn("\x1b", self.batch("models"))
        self.assertEqual(self.outcomes("status"), dict.fromkeys(shown.values(), "optimal"))
        self.assertIn(f"{len(shown)} done already", self.batch("models"))
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["models", "out"])
        for path in self.folder.glob("out/*/*"):
            self.assertRegex(path.name, r"^\w[\w.-]*$")
        with (self.folder / "out/results.csv").open(newline="") as file:
            cells = {row["name"] for row in csv.DictReader(file)}
        self.assertEqual(cells, {f"'{name}" if name[0] in "=+-@" else name for name in shown.values()})

    def test_bad_usage_is_refused_before_anything_is_written(self) -> None:
        self.write_knapsacks(1)
        self.write("a/x.opt", "")
        self.write("bad.solu", "=opt= k0 1\n=opt= k1\n")
        for words, message in [
            (["nowhere"], "nowhere: no such file"),
            (["a"], "no model was found"),
            (["models", "--jobs", "0"], "--jobs cannot be '0'"),
            (["models", "--seeds", "1.5"], "whole number"),
            (["models", "--job", "1"], "the nearest is '--jobs'"),
            (["models", "--solution", "x"], "unknown flag"),
            (["models", "--time-limit", "soon"], "time_limit cannot be"),
            (["models", "--options", "a/x.opt", "--options", "a/x.opt"], "two options files"),
            (["models", "--reference", "bad.solu"], "bad.solu:2: expected =opt= NAME VALUE"),
            (["models", "--solver", "nothing"], "cannot run"),
        ]:
            self.assertIn(message, self.batch(*words, code=2))
        self.assertFalse((self.folder / "out").exists())

    def test_a_contradiction_names_the_model_even_if_it_was_solved_earlier(self) -> None:
        optima = self.write_knapsacks(3)
        for change, code in ((0, 0), (1, 3), (-1, 3)):
            lines = [
                f"=opt=  {name}  {value + change * (name == 'k1')}\r\n" for name, value in optima.items()
            ]
            self.write("known.solu", "".join(lines))
            printed = self.batch("models", "--reference", "known.solu", code=code)
            self.assertIn(f"3 checked, {abs(change)} wrong", printed)
            self.assertEqual("contradicts the reference: k1:" in printed, change != 0)

    def test_a_terminal_gets_a_bar(self) -> None:
        self.write("models/hard.lp", market_split(6, 50))
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        words = ["batch", "models", "--out=out", "--time-limit=0.3"]
        process = self.start(BOUGH, *words, stdout=terminal, env=os.environ | {"TERM": "xterm"})
        os.close(terminal)
        shown = b""
        with contextlib.suppress(OSError):
            while part := os.read(screen, 4096):
                shown += part
        self.finish(process)
        self.assertRegex(shown.decode(), r"\[\.+\] 0/1, at most 0 s left \| hard 0 s")
        self.assertEqual(self.outcomes("status"), {"hard": "time_limit"})


class Failures(CommandTest):
    def mock(self, behaviours: list[str], *flags: str) -> dict[str, tuple[str, str]]:
        for behaviour in behaviours:
            self.write(f"models/{behaviour}.lp", behaviour + "\n")
        self.batch("models", "--solver", MOCK, *flags)
        return {row["name"]: (row["status"], row["message"]) for row in self.rows()}

    def test_each_failure_becomes_a_status(self) -> None:
        expected = {
            "crash": ("crashed", "killed by signal 11 (Segmentation fault)"),
            "killed": ("crashed", "killed by signal 9 (Killed)"),
            "killed-once": ("optimal", None),
            "mute": ("failed", "it printed no result"),
            "refuses": ("failed", "no licence"),
            "works": ("optimal", None),
        }
        self.assertEqual(self.mock(list(expected)), expected)

    def test_a_hang_is_ended(self) -> None:
        self.assertEqual(self.mock(["deaf"], "--time-limit=0.1", "--grace=0.1")["deaf"][0], "hung")

    @unittest.skip("needs the memory_limit option")
    def test_a_memory_blow_up_is_ended(self) -> None:
        outcomes = self.mock(["greedy", "works"], "--memory-limit=20")
        self.assertEqual([status for status, _ in outcomes.values()], ["out_of_memory", "optimal"])

    def test_a_folder_has_one_writer_and_a_solve_dies_with_it(self) -> None:
        self.write("models/a.lp", "works\n")
        self.write("models/b.lp", "deaf\n")
        pid_file = self.folder / "models/b.lp.pid"
        for stop, code in ((signal.SIGKILL, -9), (signal.SIGINT, 1)):
            first = self.start(BOUGH, "batch", "models", "--out=out", "--jobs=1", "--solver", MOCK)
            self.wait_until(lambda: pid_file.exists() and pid_file.read_text())
            self.assertIn("another batch is writing", self.batch("models", code=2))
            first.send_signal(stop)
            self.finish(first, code)
            self.wait_until(lambda: not is_alive(int(pid_file.read_text())))
            pid_file.unlink()
            self.assertEqual(self.outcomes("status"), {"a": "optimal"})
        self.assertTrue((self.folder / "out/results.csv").exists())


class Resuming(CommandTest):
    def test_random_kills_leave_one_right_row_for_each_model(self) -> None:
        expected: dict[str, int | None] = {**self.write_knapsacks(80)}
        for name, text in {"k1cut": knapsack(1)[0].split("<=")[0], "k3empty": "", "k5junk": "\0\1\2"}.items():
            self.write(f"models/{name}.lp", text)
            expected[name] = None
        draw = random.Random(1)
        kills = 0
        while True:
            process = self.start(BOUGH, "batch", "models", "--out=out", "--jobs=2", "--threads=1")
            assert process.stdout is not None
            for _ in range(draw.randint(0, 5)):
                process.stdout.readline()
            time.sleep(draw.uniform(0, 0.006))
            process.kill()
            if process.wait() == 0 or (self.folder / "out/results.csv").exists():
                break
            self.assertEqual(process.returncode, -9, process.stdout.read())
            kills += 1
        self.assertGreater(kills, 0)
        self.assertIn("3 bad_file, 80 optimal", self.batch("models"))
        self.assertEqual(self.outcomes(), expected)
        self.assertIn("k1cut.lp:", self.outcomes("message")["k1cut"])
        solutions = {row["solution"]: row["objective"] for row in self.rows() if row["solution"]}
        files = {f"solutions/{path.name}": path for path in self.folder.glob("out/solutions/*")}
        self.assertEqual(
            {name: float(path.read_text().split()[1]) for name, path in files.items()}, solutions
        )

    def test_a_damaged_line_is_set_aside_and_its_model_solved_again(self) -> None:
        optima = self.write_knapsacks(3)
        self.batch("models")
        results = self.folder / "out/results.jsonl"
        a, b, c = results.read_text().splitlines(keepends=True)
        for text, done in ((a + b + c[:40], 2), (a + b[:-1], 2), (a + "\0" * 9 + "\n" + c, 2), (a + a, 1)):
            results.write_text(text)
            self.assertIn(f"{done} done already", self.batch("models"))
            self.assertEqual(self.outcomes(), optima)
        self.assertEqual(
            (self.folder / "out/set-aside.jsonl").read_text(), c[:40] + "\n" + "\0" * 9 + "\n" + a
        )

    def test_a_changed_model_is_solved_again_and_a_moved_one_is_not(self) -> None:
        optima = self.write_knapsacks(2)
        self.batch("models")
        text, optima["k1"] = knapsack(7)
        self.write("models/k1.lp", text)
        self.assertIn("1 done already", self.batch("models"))
        (self.folder / "models").rename(self.folder / "elsewhere")
        self.assertIn("2 done already", self.batch("elsewhere"))
        self.assertEqual(self.outcomes(), optima)

    def test_other_results_are_never_mixed_in_or_harmed(self) -> None:
        self.write_knapsacks(1)
        self.batch("models", "--time-limit=50")
        row = self.rows()[0]
        self.assertIn("time_limit '50', not '60'", self.batch("models", "--time-limit=60", code=2))
        self.assertIn("sense unset", self.batch("models", "--time-limit=50", "--minimize", code=2))
        cases: list[tuple[Row, str]] = [
            (row | {"version": "0.0.1"}, "bough 0.0.1, not"),
            (row | {"format_version": 2}, "results.jsonl:1: the result has format 2"),
            ({"someone": "else's"}, "not a result of bough batch"),
        ]
        for other, message in cases:
            self.write_rows("out", other)
            self.assertIn(message, self.batch("models", "--time-limit=50", code=2))
            self.assertEqual(json.loads((self.folder / "out/results.jsonl").read_text()), other)
        self.write("out/results.jsonl", json.dumps(row | {"added_later": [1]}) + "\n{")
        self.assertIn("1 done already", self.batch("models", "--time-limit=50", "--print-level=none"))
        self.assertEqual(self.rows()[0]["added_later"], [1])


if __name__ == "__main__":
    unittest.main()
