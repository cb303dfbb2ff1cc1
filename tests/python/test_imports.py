"""The package's modules import one another in one direction."""

import ast
import graphlib
from pathlib import Path

import entcap


def imported_by(file):
    """Also the imports within functions, and those for type checkers alone."""
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level == 1:
            yield from [node.module] if node.module else (alias.name for alias in node.names)


def test_no_imports_form_a_circle():
    files = Path(entcap.__file__).parent.glob("*.py")
    imports = {file.stem: set(imported_by(file)) for file in files}
    assert {"_core", "_network"} <= imports["_networkx"]
    graphlib.TopologicalSorter(imports).prepare()
