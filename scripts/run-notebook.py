"""Runs a page of the manual as a notebook, in the working folder and with this Python.

    python scripts/run-notebook.py docs/guides/python.md

Each block of Python becomes a cell. A block with the title "Output" must be what the cell before it printed, and a picture in the page
must be matched by one in the notebook. It leaves the notebook as guide.ipynb, and its pictures as NAME.png.
"""

import base64
import re
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient

PARTS = re.compile(
    r'^```python\n(?P<code>.*?)^```|^```text title="Output"\n(?P<output>.*?)^```|^!\[[^]]*\]\((?P<picture>[^)]*)\)', re.M | re.S
)


def main(page: Path) -> None:
    parts = list(PARTS.finditer(page.read_text(encoding="utf-8")))
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(part["code"]) for part in parts if part["code"]])
    NotebookClient(notebook, kernel_name="python3", timeout=600).execute()
    nbformat.write(notebook, "guide.ipynb")

    cells = iter(notebook.cells)
    outputs = []
    for part in parts:
        if part["code"]:
            outputs = next(cells).outputs
        elif part["output"]:
            printed = "".join(output.text for output in outputs if output.get("name") == "stdout")
            if printed.split() != part["output"].split():
                sys.exit(f"{page} shows:\n{part['output']}\nbut the cell printed:\n{printed}")
        else:
            pictures = [output.data["image/png"] for output in outputs if "image/png" in output.get("data", {})]
            if not pictures:
                sys.exit(f"{page} shows {part['picture']}, but the cell drew nothing.")

            Path(Path(part["picture"]).name).write_bytes(base64.b64decode(pictures[0]))

    # The bar is a widget where ipywidgets is installed, and text elsewhere.
    texts = [output.get("text", "") for cell in notebook.cells for output in cell.outputs]
    widgets = notebook.metadata.get("widgets", {}).get("application/vnd.jupyter.widget-state+json", {}).get("state", {})
    bars = [widget["state"] for widget in widgets.values() if widget["model_name"] == "FloatProgressModel"]
    if not any("100%|" in text for text in texts) and not any(bar["value"] == bar["max"] for bar in bars):
        sys.exit("No cell showed a full progress bar.")

    print(f"The {len(notebook.cells)} cells of {page.name} ran as the page shows.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
