"""The commands in the tutorial and the README print what those pages show."""

import os
import re
from pathlib import Path

import pytest
from harness import BIN, Cli

ROOT = Path(__file__).parents[2]
TUTORIAL = (ROOT / "docs/guide/tutorial.md").read_text()
SMALL_MODEL, LARGE_MODEL = TUTORIAL.split("\n## A large model\n")
TIME_LIMIT_CODE = 5


def commands_in(text: str) -> list[tuple[str, str]]:
    """Each command of the console blocks, with the output shown for it."""
    blocks = "".join(re.findall(r"^```console\n(.*?)^```", text, re.DOTALL | re.MULTILINE))
    commands = re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", blocks, re.MULTILINE)
    assert commands
    return commands


def without_times(output: str) -> str:
    return re.sub(r" in [\d.]+ s\.", ".", output)


def ending(output: str) -> str:
    """How a run ended, without its count of points or its time."""
    (words,) = re.findall(
        r"^(?:Stopped|Complete|Answered)[^:\n]*", without_times(output), re.MULTILINE
    )
    return words


@pytest.fixture
def shell(programs, tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    environment = os.environ | {"PATH": f"{BIN}:{os.environ['PATH']}"}

    def run(command: str) -> Cli:
        shell_command = ["bash", "-c", f"exec {command}"]
        return Cli(programs.start(shell_command, cwd=tmp_path, env=environment)).finish()

    return run


def check_whole_output(shell, text: str) -> None:
    for command, shown in commands_in(text):
        run = shell(command)
        assert run.code == 0, run.err
        assert without_times(run.out) == without_times(shown), command


def test_readme(shell):
    check_whole_output(shell, (ROOT / "README.md").read_text())


def test_small_model(shell, tmp_path):
    check_whole_output(shell, SMALL_MODEL)
    assert "cycleway" in (tmp_path / "front.html").read_text()
    assert (tmp_path / "front.csv").read_text().count("complete,all_points,point,") == 10


def test_large_model(shell):
    """Its figures depend on the machine, but not its size or how each run ends."""
    (write_model, _), *runs = commands_in(LARGE_MODEL)
    assert shell(write_model).code == 0
    assert runs
    for command, shown in runs:
        run = shell(command)
        assert run.code == (TIME_LIMIT_CODE if "--time-limit" in command else 0), run.err
        assert run.out.splitlines()[0] == shown.splitlines()[0], command
        assert ending(run.out) == ending(shown), command
