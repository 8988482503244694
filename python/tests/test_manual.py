"""The Python of the manual, and the example notebook."""

import re
from pathlib import Path

import pytest
from conftest import REPOSITORY

LISTING = re.compile(
    r"(^<!-- (?P<mark>[^\n]*) -->\n)?^```(?P<language>\w*)\n(?P<text>.*?)^```(\n\n```text\n(?P<output>.*?)^```)?",
    re.MULTILINE | re.DOTALL,
)
PAGES = [page for page in [REPOSITORY / "README.md", *REPOSITORY.glob("docs/*.md")] if "```python" in page.read_text("utf-8")]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_a_page_prints_what_it_shows(page, capsys):
    names = {}
    for listing in LISTING.finditer(page.read_text("utf-8")):
        mark = listing["mark"] or ""
        if mark.startswith("file "):
            Path(mark.removeprefix("file ")).write_text(listing["text"], encoding="utf-8")
        elif listing["language"] == "python":
            program = compile(listing["text"], page.name, "exec")
            if mark not in ("slow", "cluster"):
                exec(program, names)
                assert capsys.readouterr().out.split() == (listing["output"] or "").split()

    for test in (value for name, value in names.items() if name.startswith("test_")):
        test()


@pytest.mark.filterwarnings("default")
def test_the_notebook_draws_its_figures_and_the_law_meets_the_solver():
    import nbclient
    import nbformat

    notebook = nbclient.execute(nbformat.read("examples/force-on-the-axis.ipynb", as_version=4))
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2
    forces = re.findall(r"solver (\S+), law (\S+)", outputs[-1]["text"])
    assert [float(law) / float(solved) for solved, law in forces] == pytest.approx([1, 1, 1], abs=0.005)
