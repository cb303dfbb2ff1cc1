"""The notebook, the docstrings and the manual's Python run as printed."""

import doctest
import importlib
import pkgutil
import re
import sys

import nbclient
import nbformat
import pytest

import entcap


def test_the_notebook_runs(root, tmp_path):
    notebook = nbformat.read(root / "examples/getting_started.ipynb", as_version=4)
    client = nbclient.NotebookClient(notebook, resources={"metadata": {"path": tmp_path}})
    client.create_kernel_manager().kernel_spec.argv[0] = sys.executable
    client.execute()
    kinds = {kind for cell in notebook.cells for output in cell.get("outputs", [])
             for kind in output.get("data", {})}
    assert {"image/svg+xml", "image/png", "text/html"} <= kinds
    assert "% of the optimum" in nbformat.writes(notebook)


def test_the_docstrings_examples_hold():
    names = ["entcap"] + [f"entcap.{module.name}" for module in pkgutil.iter_modules(entcap.__path__)]
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.attempted for result in results) > 10
    assert sum(result.failed for result in results) == 0


def test_every_question_has_an_example():
    calls = [entcap.capacity, entcap.route, entcap.upgrades, entcap.plan, entcap.region, entcap.run,
             entcap.evaluate, entcap.draw_snapshots, entcap.route_many, entcap.snapshot_model,
             entcap.ceilings]
    assert [call for call in calls if not doctest.DocTestFinder().find(call)[0].examples] == []


def test_every_public_name_has_a_docstring():
    assert [name for name in entcap.__all__ if not getattr(entcap, name).__doc__] == []


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_code_runs(root, page, tmp_path, monkeypatch):
    (tmp_path / "configs").symlink_to(root / "configs")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```python\n(.*?)```", (root / page).read_text("utf-8"), re.S)
    assert blocks
    names = {}
    for block in blocks:
        exec(block, names)
