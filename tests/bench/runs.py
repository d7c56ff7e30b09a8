"""Runs the product and its rivals as whole processes, under limits of time and memory."""

import contextlib
import json
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from linear_model import Model

BUILD = Path(__file__).resolve().parents[2] / "build"
FOLDER = BUILD / "bench"
SCRATCH = FOLDER / "scratch"
MEMORY_LIMIT = 8 << 30
PRODUCT_TIME_LIMIT = 120.0

programs = BUILD / "bin"  # Where pareto and paretod are; --programs changes it.

Point = tuple[float, ...]
Command = Sequence[str | Path]


@dataclass
class Run:
    seconds: float
    ending: str  # "complete", "time_limit" or "failed".
    points: list[Point]  # If it is not complete, those printed until then.

    @property
    def complete(self) -> bool:
        return self.ending == "complete"


@contextlib.contextmanager
def launch(command: Command, limit: float, output: IO[str] | int) -> Iterator[subprocess.Popen]:
    """Starts a process that is killed at the limit. Leaving the block waits for its end."""
    process = subprocess.Popen(
        ["prlimit", f"--as={MEMORY_LIMIT}", *command],
        stdout=output,
        text=True,
        cwd=SCRATCH,
        start_new_session=True,
    )

    def kill() -> None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)

    # Popen's own timeout polls, which would blur short times.
    timer = threading.Timer(limit, kill)
    timer.start()
    try:
        yield process
        process.wait()
    except BaseException:
        kill()
        raise
    finally:
        timer.cancel()


def execute(command: Command, limit: float) -> tuple[Run, list[str]]:
    """Returns a run without points, and the whole lines of its output."""
    output = SCRATCH / "output.txt"
    with output.open("w") as file:
        start = time.perf_counter()
        with launch(command, limit, file) as process:
            code = process.wait()
            seconds = time.perf_counter() - start
    ending = "complete" if code == 0 else "time_limit" if seconds >= limit else "failed"
    return Run(min(seconds, limit), ending, []), output.read_text().split("\n")[:-1]


def measure(command: Command, limit: float) -> tuple[Run, list[str]]:
    """The median of three runs, or the only one if it takes over a second."""
    runs = [execute(command, limit)]
    if runs[0][0].complete and runs[0][0].seconds < 1:
        runs += [execute(command, limit) for _ in range(2)]
    runs.sort(key=lambda run: run[0].seconds)
    return next((run for run in runs if not run[0].complete), runs[len(runs) // 2])


def write(model: Model, extension: str = "lp") -> Path:
    path = SCRATCH / f"{model.name}.{extension}"
    path.write_text(model.vlp() if extension == "vlp" else model.lp())
    return path


def product_command(path: Path, *flags: str, threads: int = 1) -> Command:
    return [programs / "pareto", "solve", path, "--format=jsonl", f"--threads={threads}", *flags]


def points_in(json_lines: list[str]) -> list[Point]:
    records = map(json.loads, json_lines)
    return [tuple(record["objectives"]) for record in records if record["type"] == "point"]


def product(path: Path, *flags: str, threads: int = 1) -> Run:
    run, lines = measure(product_command(path, *flags, threads=threads), PRODUCT_TIME_LIMIT)
    run.points = points_in(lines)
    return run


def rival(command: Command, limit: float, prefix: str = "") -> Run:
    """Runs a program that prints each point as a line of numbers, after `prefix`.

    An empty line withdraws the points before it.
    """
    run, lines = measure(command, limit)
    lines = "\n".join(lines).rpartition("\n\n")[2].splitlines()
    rows = [line.removeprefix(prefix) for line in lines if line.startswith(prefix)]
    run.points = [tuple(map(float, row.split())) for row in rows]
    return run


def augmecon(model: Model, front: list[Point], limit: float) -> Run:
    """PyAUGMECON is exact only on a grid that spans the front, so it is told the ranges."""
    path = SCRATCH / "model.pickle"
    ranges = [(min(values), max(values)) for values in zip(*front, strict=True)]
    path.write_bytes(pickle.dumps((model, ranges)))
    script = Path(__file__).with_name("augmecon.py")
    return rival([sys.executable, "-B", script, path], limit, prefix="point ")


def bensolve(path: Path, limit: float) -> Run:
    """The faster of its two algorithms."""
    runs = []
    for algorithm in "dual", "primal":
        flags = ["-A", algorithm, "-a", algorithm, "-m", "1", "-f", "long"]
        run, lines = measure([FOLDER / "bensolve", path, *flags], limit)
        image = "\n".join(lines).partition("of primal problem:")[2].partition("of dual problem:")[0]
        rows = [line.split() for line in image.splitlines()]
        run.points = [tuple(map(float, row[1:])) for row in rows if row[:1] == ["1"]]
        runs.append(run)
        if run.complete:
            limit = run.seconds
    return min(runs, key=lambda run: (not run.complete, run.ending == "failed", run.seconds))
