"""The `applied` group: Pareto against a sweep of weighted sums on HiGHS, on large models."""

import json
import pickle
import signal
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

import applied_models
import numpy as np
import runs
from arrays import TOLERANCE, Arrays
from fronts import is_covered
from groups import Settings, generate
from report import Report, figure, seconds, speedup
from runs import Point, Run
from sweep import MIP_GAP

STEPS_IN_RANGE = 20
SWEEP_LIMIT = 120.0  # The sweep must end, since its points are the goal.
PATIENCE = 20.0  # Seconds for each of Pareto's runs.
GRACE = 10.0  # Seconds for Pareto to stop before it is killed.
QUIET_SHARE = 0.9  # With less of a core, wall times say little about the solvers.
SOLUTION_TYPES = "point", "candidate"
METHODS = {"mip": "MIP", "simplex": "simplex", "ipm": "interior point"}


def sweep(model: Arrays) -> tuple[Run, str]:
    """Returns the sweep's nondominated points and its time inside HiGHS, and its method."""
    path = runs.SCRATCH / "arrays.pickle"
    path.write_bytes(pickle.dumps(model))
    script = Path(__file__).with_name("sweep.py")
    run, lines = runs.execute([sys.executable, "-B", script, path], SWEEP_LIMIT)
    if not run.complete:
        return run, ""
    result = json.loads(lines[-1])
    if result["core"] < QUIET_SHARE:
        print(f"The machine is busy: the sweep got {result['core']:.0%} of a core", file=sys.stderr)
    points = set(map(tuple, result["points"]))
    front = [point for point in points if not is_covered(point, list(points - {point}))]
    return Run(result["seconds"], "complete", front), METHODS[result["method"]]


def objectives_in(line: str) -> Point | None:
    """Those of a point or candidate. Parsing its variables as well would hold Pareto up."""
    head, has_variables, _ = line.partition(',"variables":')
    if not has_variables:
        return None
    record = json.loads(head + "}")
    return tuple(record["objectives"]) if record["type"] in SOLUTION_TYPES else None


def outline(path: Path, goals: np.ndarray) -> tuple[Run, list[str]]:
    """Runs Pareto until it has streamed, for each goal, a point or candidate that is no worse."""
    command = runs.product_command(path, f"--time-limit={PATIENCE}")
    lines, reached = [], None
    start = time.perf_counter()
    with runs.launch(command, PATIENCE + GRACE, subprocess.PIPE) as process:
        for line in process.stdout:
            if not line.endswith("\n"):
                break
            lines.append(line)
            if reached is None and (point := objectives_in(line)):
                goals = goals[(goals < point).any(axis=1)]
                if not len(goals):
                    reached = time.perf_counter() - start
                    process.send_signal(signal.SIGINT)
    if reached is None:
        return Run(min(time.perf_counter() - start, PATIENCE), early_ending(lines), []), lines
    return Run(reached, "complete", []), lines


def cover(path: Path, steps: np.ndarray) -> tuple[Run, list[str]]:
    flags = f"--step={','.join(map(str, steps))}", f"--mip-gap={MIP_GAP}"
    command = runs.product_command(path, *flags, f"--time-limit={PATIENCE}")
    run, lines = runs.execute(command, PATIENCE + GRACE)
    if not run.complete:
        run = Run(min(run.seconds, PATIENCE), early_ending(lines), [])
    return run, lines


def early_ending(lines: list[str]) -> str:
    stopped = lines and json.loads(lines[-1]).get("status") == "time_limit"
    return "time_limit" if stopped else "failed"


def check(model: Arrays, run: Run, lines: list[str], theirs: list[Point], gap: float) -> list[str]:
    """Fills in the run's points, and returns what is wrong with its output."""
    faults = ["the run failed, or ended short of the sweep"] if run.ending == "failed" else []
    margin = TOLERANCE * np.abs(theirs).max(axis=0)
    for record in map(json.loads, lines):
        if record["type"] not in SOLUTION_TYPES:
            continue
        point = tuple(record["objectives"])
        if fault := model.fault(model.values(record["variables"]), point):
            faults.append(f"the {record['type']} {point} {fault}")
        if record["type"] == "point":
            run.points.append(point)
            if is_covered(tuple(point - gap * np.abs(point) - margin), theirs):
                faults.append(f"the sweep beats the point {point}")
    return faults


def uncovered(ours: list[Point], goals: np.ndarray) -> list[str]:
    """A complete cover may miss a goal only by the gap."""
    widened = goals + (MIP_GAP + TOLERANCE) * np.abs(goals)
    count = sum(not is_covered(tuple(goal), ours) for goal in widened)
    return [f"{count} of the sweep's points are not covered"] if count else []


def lead(pairs: Sequence[tuple[Run, Run]]) -> str:
    """The sweep's time over Pareto's, which is an upper bound if Pareto was stopped."""
    if not pairs or any(ours.ending == "failed" for ours, _ in pairs):
        return "none"
    if all(ours.complete for ours, _ in pairs):
        return speedup(pairs)
    mean = statistics.geometric_mean(theirs.seconds / ours.seconds for ours, theirs in pairs)
    return f"< {figure(mean)}×"


def applied(report: Report, settings: Settings) -> None:
    rows, outlines, covers, wrong = [], [], [], []
    for model in generate(applied_models.CASES, settings):
        path, arrays = runs.write(model), Arrays(model)
        theirs, method = sweep(arrays)
        if not theirs.complete:
            wrong.append(f"{model.name}: the sweep did not finish.")
            continue
        steps = np.ptp(theirs.points, axis=0) / STEPS_IN_RANGE
        goals = theirs.points + steps

        first, lines = outline(path, goals)
        faults = check(arrays, first, lines, theirs.points, gap=0)
        wrong += [f"{model.name}, outline: {fault}." for fault in faults]
        whole, lines = cover(path, steps)
        faults = check(arrays, whole, lines, theirs.points, MIP_GAP)
        faults += uncovered(whole.points, goals) if whole.complete else []
        wrong += [f"{model.name}, cover: {fault}." for fault in faults]

        outlines.append((first, theirs))
        covers.append((whole, theirs))
        rows.append(
            [
                model.name,
                f"{len(model.rows):,} × {len(model.variables):,}",
                f"{arrays.integer.sum():,}",
                f"{seconds(theirs)} ({method})",
                f"{seconds(first)} ({lead(outlines[-1:])})",
                f"{seconds(whole)} ({lead(covers[-1:])})",
                f"{len(whole.points):,}",
            ]
        )
    means = [f"**{lead(pairs)}**" for pairs in (outlines, covers)]
    rows.append(["**Geometric mean**", "", "", "", *means, ""])
    header = ["Case", "Rows × columns", "Integers", "HiGHS sweep, s", "Outline, s", "Cover, s"]
    report.table("Large applied models", [*header, "Cover's points"], rows)
    for message in wrong:
        report.fail(message)
    if not wrong:
        print("\nEvery solution is feasible, and the sweep beats no point.")
