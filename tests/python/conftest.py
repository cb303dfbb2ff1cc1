import json
import os
import subprocess
from pathlib import Path

import pytest

import entcap

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def nsfnet():
    return entcap.read(ROOT / "configs/networks/nsfnet.yaml")


@pytest.fixture
def program():
    """Runs the program, and gives its JSON."""
    def run(*words):
        command = [os.environ.get("ENTCAP_PROGRAM", "entcap"), *map(str, words), "--json"]
        return json.loads(subprocess.run(command, check=True, capture_output=True, cwd=ROOT).stdout)
    return run
