"""The tests use the installed package, each in an empty folder beside a copy of the examples."""

import json
import shutil
from pathlib import Path

import pytest

REPOSITORY = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def _in_empty_folder(tmp_path, monkeypatch):
    (tmp_path / "examples").mkdir()
    for example in (REPOSITORY / "examples").glob("*.*"):
        shutil.copy(example, tmp_path / "examples")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def reference():
    """Finds a case among the values that were computed independently of this project."""

    def find(file, is_wanted):
        cases = json.loads((REPOSITORY / "tests/GpuBim.Tests/Reference" / file).read_text(encoding="utf-8"))["cases"]
        return next(filter(is_wanted, cases))

    return find


@pytest.fixture
def rod_and_drop(reference):
    """The independent values for κ = 4, ψ = 45°, a separation of 0.1 and the charges 1 and 2."""
    wanted = {"kappa": 4, "psiDegrees": 45, "separation": 0.1, "charges": [1, 2]}
    return reference("oblique.json", lambda case: all(case["pair"][key] == value for key, value in wanted.items()))
