"""What sigbook needs done with Jupyter's own libraries.

notebooks.py run NOTEBOOK RESULT FAILURE
    Execute NOTEBOOK and write RESULT (.ipynb or .html), or write why not to FAILURE.
    Standard input has the parameters, as a JSON object of strings, or null.
notebooks.py trust NOTEBOOK...
    Mark notebooks as trusted by this user.
"""

from __future__ import annotations

import json
import os
import re
import signal
import subprocess
import sys
import warnings
from pathlib import Path
from typing import Any

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, DeadKernelError
from nbformat import NotebookNode
from nbformat.sign import NotebookNotary

KERNEL = {"name": "sigbook", "display_name": "Go (sigbook)", "language": "go"}
COLOUR = re.compile(r"\x1b\[[0-9;]*m")
# The tags are papermill's.
PARAMETERS, INJECTED = "parameters", "injected-parameters"


class Failure(Exception):
    """A reason for the run to end, in words for the user."""


def read(path: Path) -> NotebookNode:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter(
                "ignore"
            )  # of missing cell ids, which are given below
            text = path.read_text(encoding="utf-8")
            notebook: NotebookNode = nbformat.convert(nbformat.reader.reads(text), 4)
            notebook.nbformat_minor = max(notebook.nbformat_minor, 5)
            taken = {cell.get("id") for cell in notebook.cells}
            free = (
                f"cell-{n}" for n in range(1, sys.maxsize) if f"cell-{n}" not in taken
            )
            for cell in notebook.cells:
                cell.id = cell.get("id") or next(free)
            nbformat.validate(notebook)
    except (ValueError, AttributeError, TypeError, nbformat.ValidationError) as error:
        raise Failure(f"not a valid notebook: {str(error).splitlines()[0]}") from error
    return notebook


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return bool(cell.cell_type == "code" and tag in cell.metadata.get("tags", []))


def inject(notebook: NotebookNode) -> NotebookNode:
    """Add a cell for the parameters, in place of that of an earlier run."""
    notebook.cells = [cell for cell in notebook.cells if not has_tag(cell, INJECTED)]
    place = next(i for i, c in enumerate(notebook.cells) if has_tag(c, PARAMETERS))
    cell: NotebookNode = nbformat.v4.new_code_cell("// Parameters")
    cell.metadata.tags = [INJECTED]
    if all(other.id != INJECTED for other in notebook.cells):
        cell.id = INJECTED
    notebook.cells.insert(place + 1, cell)
    return cell


async def assignments(client: NotebookClient, parameters: dict[str, str]) -> str:
    """Ask the kernel for the Go that sets the parameters, as only it knows their types."""
    request = client.kc.session.msg(
        "sigbook_parameters_request", {"values": parameters}
    )
    client.kc.shell_channel.send(request)
    reply = await client.async_wait_for_reply(request["header"]["msg_id"])
    if reply["content"]["status"] != "ok":
        raise Failure(reply["content"]["evalue"])
    return str(reply["content"]["code"])


def execute(notebook: NotebookNode, folder: Path, parameters: dict[str, str]) -> None:
    injected = inject(notebook) if parameters else None
    code = [
        cell
        for cell in notebook.cells
        if cell.cell_type == "code" and cell.source.strip()
    ]
    running: list[NotebookNode] = []

    async def announce(cell: NotebookNode, **_: Any) -> None:
        if injected is not None and cell is injected:
            cell.source = await assignments(client, parameters)
        running.append(cell)
        if sys.stderr.isatty():
            print(f"Cell {len(running)} of {len(code)}", end="\r", file=sys.stderr)

    client = NotebookClient(
        notebook,
        kernel_name=KERNEL["name"],
        timeout=None,
        iopub_timeout=60,
        raise_on_iopub_timeout=True,
        record_timing=False,
        store_widget_state=False,
        on_cell_execute=announce,
        resources={"metadata": {"path": str(folder)}},
    )
    try:
        client.execute(stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    except (CellExecutionError, DeadKernelError) as error:
        if not running:
            raise
        reason = (
            "the kernel died"
            if isinstance(error, DeadKernelError)
            else complaint(running[-1])
        )
        raise Failure(
            f"cell {len(running)} ({first_line(running[-1])}) failed:\n{reason}"
        ) from error
    except RuntimeError as error:
        raise Failure(
            f'the kernel did not answer ({error}); "sigbook doctor" checks the installation'
        ) from error
    finally:
        if sys.stderr.isatty():
            print("\x1b[K", end="", file=sys.stderr)


def first_line(cell: NotebookNode) -> str:
    lines = [line.strip() for line in cell.source.splitlines()]
    line = next((line for line in lines if line not in ("", "%%")), "%%")
    return str(line if len(line) <= 60 else line[:57] + "...")


def complaint(cell: NotebookNode) -> str:
    """Return what a failed cell said, on standard error and as its error."""
    said = [out.text for out in cell.outputs if out.get("name") == "stderr"]
    said += [
        "\n".join(out.traceback) for out in cell.outputs if out.output_type == "error"
    ]
    return COLOUR.sub("", "".join(said)).strip()


def settle(notebook: NotebookNode) -> None:
    """Remove whatever differs between two runs that have the same results."""
    notebook.metadata.kernelspec = KERNEL
    notebook.metadata.get("language_info", {}).pop("version", None)
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        cell.metadata.pop("execution", None)
        outputs: list[NotebookNode] = []
        for out in cell.outputs:
            if out.get("metadata", {}).get("sigbook_progress"):
                continue
            if (
                outputs
                and out.output_type == "stream"
                and outputs[-1].get("name") == out.name
            ):
                outputs[-1].text += out.text
            else:
                outputs.append(out)
        cell.outputs = outputs


def page(notebook: NotebookNode, title: str) -> str:
    from nbconvert import HTMLExporter  # slow to import, and often not needed

    exporter = HTMLExporter(embed_images=True)
    html, _ = exporter.from_notebook_node(
        notebook, {"metadata": {"name": title, "path": os.getcwd()}}
    )
    return str(html)


def run(source: Path, result: Path, parameters: dict[str, str]) -> None:
    notebook = read(source)
    os.chdir(source.parent)
    execute(notebook, source.parent, parameters)
    settle(notebook)
    text = (
        page(notebook, source.stem)
        if result.suffix == ".html"
        else nbformat.writes(notebook) + "\n"
    )
    result.write_text(text, encoding="utf-8")


def main(command: str, paths: list[Path]) -> int:
    if command == "trust":
        notary = NotebookNotary()
        for path in paths:
            notary.sign(nbformat.read(path, 4))
        notary.store.close()
        return 0
    source, result, failure = paths
    try:
        run(source, result, json.load(sys.stdin) or {})
    except Failure as error:
        failure.write_text(str(error), encoding="utf-8")
        return 1
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1], [Path(name).absolute() for name in sys.argv[2:]]))
