"""Execute the worksheets on a real kernel, and check what a browser would be sent."""

from pathlib import Path

import nbformat
from nbclient import NotebookClient

DOC = Path(__file__).parent.parent / "doc"
PROGRESS = """from sage_stoimenow._support import notices
notices.QUIET_SECONDS = 0
AscentSequences(5).map_reduce(sum)"""
PROBES = [
    ("table([[m, m.to_ascent_sequence()]])", "text/html", "[6, 12]"),
    (PROGRESS, "text/plain", "227"),
    ("1/2 in QQ and 2^3 == 8 and (1/2).denominator() == 2", "text/plain", "True"),
    ("m.plot()", "image/png", ""),
    ("show(m)", "image/png", ""),
    ("%display latex\nm.trace()", "image/png", ""),
    (
        "[F(3).last() for F in (StoimenowMatchings, IntervalOrders, FishburnMatrices)]",
        "text/html",
        "[5, 6]",
    ),
]


def results(notebook):
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [
        output.data["text/plain"] for output in outputs if output.output_type == "execute_result"
    ]


def check_stored_results():
    notebook = nbformat.read(DOC / "whole" / "conjecture.ipynb", as_version=4)
    stored = results(notebook)
    NotebookClient(notebook, timeout=300).execute()
    assert stored and results(notebook) == stored
    print(f"conjecture worksheet: {len(stored)} results are as stored")


def main():
    check_stored_results()
    notebook = nbformat.read(DOC / "worksheet.ipynb", as_version=4)
    probes = [nbformat.v4.new_code_cell(source) for source, _, _ in PROBES]
    notebook.cells += probes
    NotebookClient(notebook, timeout=300).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    for output in outputs:
        assert output.get("name") != "stderr" and "elements visited" not in str(output), output
        assert "tikzpicture" not in str(output.get("data", "")), output
    for cell, (source, kind, text) in zip(notebook.cells[-len(probes) :], PROBES):
        assert any(text in out.data[kind] for out in cell.outputs if kind in out.get("data", {})), (
            source,
            str(cell.outputs)[:500],
        )
    print(f"worksheet: {len(notebook.cells) - len(probes)} cells ran, {len(outputs)} outputs")


if __name__ == "__main__":
    main()
