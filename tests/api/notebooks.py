"""Running a notebook in a kernel of this Python, which imports this checkout."""

import os
from pathlib import Path

import nbformat
from nbclient import NotebookClient

ROOT = Path(__file__).parents[2]


def read(name):
    return nbformat.read(ROOT / "docs" / f"{name}.ipynb", as_version=4)


def notebook_of(*sources):
    return nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))


def outputs(notebook):
    return [each for cell in notebook.cells for each in cell.get("outputs", ())]


def executed(notebook, folder, on_message=lambda client, message: None, **options):
    class Client(NotebookClient):
        def process_message(self, message, cell, index):
            on_message(self, message)
            return super().process_message(message, cell, index)

    environment = os.environ | {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(folder / "ipython")}
    client = Client(notebook, kernel_name="python3", timeout=300, **options)
    return client.execute(cwd=folder, env=environment)
