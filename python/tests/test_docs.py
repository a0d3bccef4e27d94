"""The docs are true: a page's python blocks run in turn, and print the text block after them."""

import re
import subprocess
import sys

import pytest

from conftest import CHECKOUT

BLOCK = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)
PAGES = sorted([*CHECKOUT.glob("*.md"), *CHECKOUT.glob("docs/**/*.md")])


def words(text):
    return [line.split() for line in text.strip().splitlines()]


@pytest.mark.filterwarnings("ignore:allow holds only against accidents")
@pytest.mark.filterwarnings("ignore:enough answers give a model away")
@pytest.mark.filterwarnings("ignore:your table takes z = 1")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name
)
def test_blocks_run_and_print_what_is_shown(page, tmp_path, monkeypatch, capsys):
    (tmp_path / "examples").symlink_to(CHECKOUT / "examples")
    monkeypatch.chdir(tmp_path)
    names = {}
    for code, shown in BLOCK.findall(page.read_text()):
        exec(compile(code, page.name, "exec"), names)
        printed = capsys.readouterr().out
        assert not shown or words(printed) == words(shown)


def test_the_tutorials_files_are_those_that_its_script_makes(tmp_path):
    kept = CHECKOUT / "examples/tutorial"
    subprocess.run([sys.executable, kept / "make.py", tmp_path], check=True)
    for name in ("clinic.csv", "gym.csv", "insurer.csv"):
        assert (tmp_path / name).read_text() == (kept / name).read_text()
