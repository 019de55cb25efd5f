"""The reports' pages, in headless Chromium. It opens only local files, with its networking off."""

import html
import json
import re
import shutil
import subprocess
import sys
import unittest
from typing import Any

from batch_support import PATIENCE, SKIPPED, CommandTest, knapsack, market_split, stored_row

BROWSER = shutil.which("chromium-headless-shell") or shutil.which("chromium")
BROWSER_FLAGS = [
    "--headless",
    "--no-sandbox",  # it has none for root
    "--disable-gpu",
    "--disable-background-networking",
    "--disable-component-update",
    "--no-first-run",
    "--no-proxy-server",
    "--host-resolver-rules=MAP * ~NOTFOUND",
]
HOSTILE = "</script><!--<script>document.title='taken'</script><img src=x onerror=alert(1)>"
BEFORE = (
    "<script>const errors = []; addEventListener('error', (event) => errors.push(event.message));</script>"
)
AFTER = """<script>
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((node) => node.textContent);
const paper = () => getComputedStyle(document.body).backgroundColor;
const seen = {};
try { STEPS } catch (error) { errors.push(String(error)); }
if (all("img, [src], [href]").length > 0) errors.push("it refers to another file");
if (all("svg, td").some((node) => /NaN|undefined|Infinity/.test(node.outerHTML))) errors.push("bad number");
if (document.documentElement.scrollWidth > innerWidth) errors.push("it is wider than the window");
document.body.replaceChildren(JSON.stringify({ seen, errors }));
</script></body>"""


class PageTest(CommandTest):
    def look(self, steps: str, *flags: str) -> dict[str, Any]:
        """Runs the steps in page.html, and returns what they put into `seen`."""
        page = (self.folder / "page.html").read_text()
        self.assertEqual(page.count("<script"), 2)
        page = page.replace("<body>", "<body>" + BEFORE).replace("</body>", AFTER.replace("STEPS", steps))
        words = [
            str(BROWSER),
            *BROWSER_FLAGS,
            *flags,
            f"--user-data-dir={self.folder / 'profile'}",
            "--dump-dom",
        ]
        words.append(self.write("driven.html", page).as_uri())
        done = subprocess.run(words, capture_output=True, text=True, timeout=PATIENCE, check=True)
        result = json.loads(html.unescape(re.findall(r"(?s)<body>(.*)</body>", done.stdout)[0]))
        self.assertEqual(result["errors"], [])
        return dict(result["seen"])


class ComparisonPage(PageTest):
    def test_plots_table_and_theme(self) -> None:
        self.write_rows("one", stored_row("m10", 1), stored_row("m9", 20), stored_row(HOSTILE, 3))
        hung = stored_row(HOSTILE, 99, status="hung", message=HOSTILE, objective=None, bound=None)
        rows = [stored_row("m10", 4), stored_row("m9", 5), hung]
        self.write_rows("two", *(row | {"configuration": HOSTILE} for row in rows))
        self.bough("report", "one", "two", "--html", "page.html")
        seen = self.look("""
            const names = () => texts("#models tbody td:first-child");
            seen.title = document.title;
            seen.runs = texts("#summary tbody td:first-child");
            seen.marks = ["#profile .line", "#solved .line", "#scatter circle"].map((s) => all(s).length);
            const profile = all("#profile svg")[0];
            const {left, width} = profile.getBoundingClientRect();
            seen.profile = [left, left + width].map((clientX) => {
              profile.dispatchEvent(new PointerEvent("pointermove", {clientX}));
              return texts("#profile .legend > span").slice(0, 2).map((text) => text.split(" ").at(-1));
            });
            seen.orders = [names()];
            for (const _ of [1, 2]) { all("#models th button")[3].click(); seen.orders.push(names()); }
            const filter = all("#models input")[0];
            filter.value = "HUNG";
            filter.dispatchEvent(new Event("input"));
            seen.filtered = names();
            const figure = all("#models select")[0];
            figure.value = "Nodes";
            figure.dispatchEvent(new Event("change"));
            seen.narrowed = texts("#models tbody td").slice(1);
            seen.papers = [paper()];
            all("#theme")[0].click();
            seen.papers.push(paper());
        """)
        self.assertEqual(seen["title"], "2 runs on 3 models")
        self.assertEqual(seen["runs"], ["bough", f"bough {HOSTILE}"])
        self.assertEqual(seen["marks"], [2, 2, 3])
        self.assertEqual(seen["profile"], [["66.7", "33.3"], ["100", "66.7"]])
        self.assertEqual(
            seen["orders"], [[HOSTILE, "m9", "m10"], ["m10", HOSTILE, "m9"], ["m9", HOSTILE, "m10"]]
        )
        self.assertEqual(seen["filtered"], [HOSTILE])
        self.assertEqual(seen["narrowed"], ["100", "optimal", "1", "hung", "1"])
        self.assertEqual(seen["papers"], ["rgb(255, 255, 255)", "rgb(18, 22, 27)"])

    def test_one_failed_run_in_a_dark_and_narrow_window(self) -> None:
        self.write_rows("one", stored_row("a", 0, status="bad_file", objective=None, bound=None, options={}))
        self.bough("report", "one", "--html", "page.html")
        seen = self.look(
            "seen.paper = paper();", "--blink-settings=preferredColorScheme=0", "--window-size=400,700"
        )
        self.assertEqual(seen["paper"], "rgb(18, 22, 27)")


class SolvePage(PageTest):
    STEPS = """
        seen.title = document.title;
        seen.facts = Object.fromEntries(texts("dt").map((name, k) => [name, texts("dd")[k]]));
        seen.lines = all("#bounds .line, #open .line").length;
        seen.phases = texts("#activity path title");
        seen.shares = texts("#time td:nth-child(3)").map(parseFloat);
        seen.nodes = texts("#tree circle");
        seen.tree = texts("#tree p")[0];
    """

    def test_a_small_tree_is_drawn_whole(self) -> None:
        text, optimum = knapsack(4)
        self.bough("convert", self.write("k.lp", text), "k.mps")
        name = "<img src=x onerror=alert(1)>"
        self.write(f"{name}.mps", re.sub(r"\bx(\d)", r"</script>\1", (self.folder / "k.mps").read_text()))
        self.bough("solve", f"{name}.mps", "--preset=classic", "--report=page.html")
        seen = self.look(self.STEPS)
        self.assertEqual((seen["title"], seen["facts"]["Objective"]), (name, str(optimum)))
        self.assertEqual((seen["lines"], str(len(seen["nodes"]))), (3, seen["facts"]["Nodes"]))
        self.assertRegex(seen["nodes"][1], r"\n</script>\d in \[[01], [01]\]")
        self.assertAlmostEqual(sum(seen["shares"]), 100, delta=0.5)

    def test_a_long_solve_keeps_its_log_and_its_page_small(self) -> None:
        self.write("hard.lp", market_split(6, 50))
        flags = ["--node-limit=4000", "--threads=2", "--progress-interval=1000", "--report=page.html"]
        printed = self.bough("solve", "hard.lp", *flags)
        self.assertNotRegex(printed, r"(?m)\ds$")  # a progress line that announces no solution
        self.assertLess((self.folder / "page.html").stat().st_size, 400_000)
        seen = self.look(self.STEPS)
        self.assertLessEqual({"reading", "tree"}, set(seen["phases"]))
        self.assertIn("Too large", seen["tree"])


if __name__ == "__main__":
    if BROWSER is None:
        sys.exit(SKIPPED)
    unittest.main()
