from pathlib import Path

import pytest

nbclient, nbformat = pytest.importorskip("nbclient"), pytest.importorskip("nbformat")

EXAMPLE = Path(__file__).parents[2] / "suites" / "examples" / "closure.ipynb"
FAULTY_CELL = """
def faulty(E, F):
    return E / undefined
try:
    bulbcheck.verify(faulty, suite, ["equal"])
except bulbcheck.SolveError as error:
    print(error)
"""


def test_the_example_runs_and_a_cells_lines_are_in_a_traceback():
    notebook = nbformat.read(EXAMPLE, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    notebook.cells.append(nbformat.v4.new_code_cell(FAULTY_CELL))
    nbclient.execute(notebook)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = [output.get("data", {}) for output in outputs]
    before, after = (data["text/html"].split("<iframe")[0] for data in shown if "<iframe" in data.get("text/html", ""))
    assert "false instability" in before and "false instability" not in after
    assert any("image/png" in data for data in shown)
    assert any("in faulty\n    return E / undefined" in output.get("text", "") for output in outputs)
