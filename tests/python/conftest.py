import os

import pareto
import pytest
from harness import BIN


@pytest.fixture(autouse=True)
def paretod_is_installed(programs, monkeypatch):
    """`programs` also fails a test that hangs."""
    monkeypatch.setenv("PATH", f"{BIN}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def client(paretod_is_installed):
    with pareto.Client() as private:
        yield private


@pytest.fixture
def remote(server):
    with pareto.Client(server.address) as connected:
        yield connected
