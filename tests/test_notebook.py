"""The example notebook runs in a real kernel, offline."""

import base64
import io
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from support.command import ROOT


def test_the_tour(monkeypatch):
    monkeypatch.setenv("PYTHONPATH", str(ROOT / "python"))
    notebook = nbformat.read(ROOT / "docs/tour.ipynb", as_version=4)
    nbformat.validate(notebook)
    NotebookClient(notebook, timeout=300).execute()

    shown = [
        out.data for cell in notebook.cells for out in cell.get("outputs", []) if "data" in out
    ]
    pictures = [base64.b64decode(data["image/png"]) for data in shown if "image/png" in data]
    assert [Image.open(io.BytesIO(png)).format for png in pictures] == ["PNG", "PNG"]
    assert Path("pass.pdf").read_bytes().startswith(b"%PDF")
    text = "\n".join(data["text/plain"] for data in shown)
    for expected in "SIMULATED data", "31 links", "patch", "bubble", "share of RODI":
        assert expected in text
