"""Runs each Python block of the README and the manual, and compares what it prints with the text block after
it."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = [
    example
    for page in ("README.md", "docs/python.md")
    for example in re.findall(r"(?s)```python\n(.*?)```\n(?:\n```text\n(.*?)```)?", (ROOT / page).read_text())
]


def test_the_examples_were_found():
    assert sum(bool(shown) for _, shown in EXAMPLES) >= 6


@pytest.mark.parametrize(("code", "shown"), EXAMPLES, ids=range(len(EXAMPLES)))
def test_an_example_prints_what_the_page_shows(code, shown, capsys):
    exec(code, {})
    assert capsys.readouterr().out == shown
