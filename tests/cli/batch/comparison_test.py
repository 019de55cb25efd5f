"""`bough report`: its figures on results that are small enough to work out, and the checks of a reference."""

import json
import unittest

from batch_support import HERE, CommandTest, stored_row


def table_of(printed: str) -> dict[str, list[str]]:
    rows = [
        [cell.strip() for cell in line[1:-1].split(" | ")] for line in printed.splitlines() if line[:1] == "|"
    ]
    return {row[0]: row[1:] for row in rows[2:]}


class Comparison(CommandTest):
    def test_means_and_integrals(self) -> None:
        # The gap is 1 until the first solution, and 0.5 while that is 200.
        slow = stored_row("b", 7, nodes=300, incumbents=[[2, 200], [6, 100]])
        self.write_rows("one", stored_row("a", 1, nodes=0), slow, stored_row("c", 3), stored_row("extra", 1))
        crashed = stored_row("c", 0.1, solver="other", status="crashed", objective=None, bound=None)
        self.write_rows(
            "two", stored_row("a", 0, solver="other"), stored_row("b", 9, solver="other"), crashed
        )
        printed = self.bough("report", "one", "two")
        table = table_of(printed)
        # cbrt(2 * 8 * 4) - 1; sqrt(100 * 400) - 100; (1 + 4 + 3) / 3
        self.assertEqual(table["bough"], ["3 of 3", "0", "-", "3.00", "1.00", "100", "2.67"])
        # cbrt(1 * 10 * 100) - 1; (0 + 9 + 99) / 3
        self.assertEqual(table["other"], ["2 of 3", "1", "-", "9.00", "3.00", "1.00", "36.0"])
        self.assertIn("1 of 4 models", printed)

    def test_seeds_share_a_model_and_a_late_proof_does_not_count(self) -> None:
        self.write_rows("one", stored_row("a", 0), stored_row("a", 100, seed=1), stored_row("b", 9))
        self.assertEqual(table_of(self.bough("report", "one"))["bough"][:4], ["1.5 of 2", "0", "-", "9.00"])

    def test_runs_get_distinct_names_and_files_are_matched_by_content(self) -> None:
        self.write_rows("old", stored_row("a", 1), stored_row("b", 1))
        self.write_rows(
            "new",
            stored_row("a", 1, path="/moved/a.mps", objective=90, bound=90),
            stored_row("b", 1, hash="x"),
        )
        printed = self.bough("report", "old/", "new")
        self.assertEqual(
            [(run, row[0]) for run, row in table_of(printed).items()],
            [("bough (old)", "1 of 1"), ("bough (new)", "1 of 1")],
        )
        self.assertIn("Runs disagree on a, bough (old): optimal at 100, but a solution has 90", printed)

    def test_what_contradicts_a_reference(self) -> None:
        nothing = {"objective": None, "bound": None}
        stopped = {"status": "time_limit", "objective": 110, "bound": 90}
        relaxed = {"configuration": "relaxed", "options": {"relax": "on"}}
        cases: list[tuple[str, dict[str, object], bool]] = [
            ("=opt= @ 100.0005", {}, False),
            ("=opt= @ 100.01", {}, True),
            ("=opt= @ 99.995", {"bound": 99.99}, False),  # within the gap
            ("=opt= @ 99.995", {}, True),  # but not the bound
            ("=opt= @ 99.9", {"bound": None}, True),
            ("=best= @ 101", {}, False),
            ("=best= @ 101 max", {"sense": "maximize"}, True),
            ("=best= @ 99", {"sense": "maximize"}, False),
            ("=opt= @ 100", {**stopped}, False),
            ("=opt= @ 111", {**stopped}, True),
            ("=best= @ 89", {**stopped}, True),
            ("=bestdual= @ 111", {**stopped}, True),
            ("=opt= @ 120", {**relaxed}, False),
            ("=opt= @ 80", {**relaxed}, True),
            ("=opt= @ 100", {"status": "infeasible", **nothing}, True),
            ("=opt= @ 100", {"status": "unbounded", **nothing}, True),
            ("=opt= @ 100", {"status": "crashed", **nothing}, False),
            ("=feas= @", {"status": "infeasible", **nothing}, True),
            ("=inf= @", {"status": "infeasible", **nothing}, False),
            ("=inf= @", {**stopped}, True),
            ("=unbd= @", {}, True),
            ("=unbd= @", {"status": "unbounded", **nothing}, False),
            ("=unkn= @", {}, False),
        ]
        self.write_rows("one", *(stored_row(f"case {k}", 1, **case[1]) for k, case in enumerate(cases)))
        self.write(
            "known.solu", "".join(case[0].replace("@", f"case {k}") + "\n" for k, case in enumerate(cases))
        )
        printed = self.bough("report", "one", "--reference", "known.solu", code=3)
        for k, case in enumerate(cases):
            self.assertEqual(f"contradicts the reference: case {k}," in printed, case[2], case)

    def test_results_of_format_1_still_open(self) -> None:
        """The stored file is from version 0.1.0. Never change it."""
        table = table_of(self.bough("report", HERE / "format_1.jsonl", "--html", "page.html"))
        self.assertEqual(table["bough"][:2], ["3 of 4", "1"])
        self.assertIn('"objective":1685', (self.folder / "page.html").read_text())

    def test_faults_in_the_results(self) -> None:
        self.write("torn/results.jsonl", json.dumps(stored_row("a", 1, status="new_status")) + '\n{"form')
        self.assertIn("results.jsonl:2 is damaged", self.bough("report", "torn"))
        self.write_rows("mixed", stored_row("a", 1), stored_row("b", 1, options={"time_limit": "5"}))
        self.write_rows("typed", stored_row("a", 1, objective="1"))
        self.write_rows("empty")
        for folder, message in [
            ("mixed", "results.jsonl:2: this result is from"),
            ("typed", "results.jsonl:1: 'objective' has the wrong type"),
            ("empty", "it holds no result"),
            ("nowhere", "No such file"),
        ]:
            self.assertIn(message, self.bough("report", folder, code=2))


if __name__ == "__main__":
    unittest.main()
