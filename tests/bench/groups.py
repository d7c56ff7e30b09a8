"""The groups of benchmarks. Each measures its cases and adds a table to the report."""

import json
import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import families
import mixed_models
import runs
from fronts import compare_covers, compare_points, compare_vertices
from linear_model import Model
from report import Race, Report, figure, seconds, speedup


@dataclass
class Settings:
    limit: float  # Seconds for each run of a rival.
    tiny: bool  # Cases that only show that the benchmarks work.


# A family, its objectives, its size, and its size with --tiny.
Case = tuple[Callable[[int, int], Model], int, int, int]
INTEGER_CASES: list[Case] = [
    (families.knapsack, 2, 100, 15),
    (families.knapsack, 3, 50, 7),
    (families.knapsack, 5, 20, 5),
    (families.assignment, 3, 12, 3),
    (families.general_integer, 3, 18, 6),
    (families.set_packing, 2, 120, 20),
    (families.set_partitioning, 2, 500, 30),
    (families.facility_location, 3, 9, 3),
    (families.lot_sizing, 3, 18, 3),
]
LONG_CASES: list[Case] = [
    (families.knapsack, 3, 120, 20),
    (families.knapsack, 4, 70, 10),
    (families.assignment, 3, 25, 6),
    (families.general_integer, 4, 24, 8),
    (families.set_packing, 2, 170, 20),
    (families.facility_location, 3, 16, 4),
]
CONTINUOUS_CASES: list[Case] = [
    (families.fractional_packing, 2, 300, 20),
    (families.fractional_packing, 3, 70, 10),
    (families.fractional_packing, 4, 40, 6),
    (families.transport, 2, 100, 6),
    (families.transport, 3, 25, 4),
    (families.transport, 4, 11, 3),
    (families.fractional_cover, 10, 14, 10),
    (families.production_plan, 2, 150, 4),
    (families.production_plan, 3, 20, 2),
    (families.diet, 3, 100, 12),
    (families.commodity_flow, 3, 45, 6),
    (families.portfolio, 2, 150, 8),
]
SCALING_CASES: list[Case] = [
    (families.blend, 3, 99, 9),
    (families.blend, 3, 315, 30),
    (families.blend, 5, 16, 3),
    (families.blend, 5, 31, 4),
    (families.split, 5, 16, 3),
    (families.split, 5, 31, 6),
]


def generate(cases: Sequence[Case], settings: Settings) -> Iterator[Model]:
    for family, objectives, size, tiny_size in cases:
        model = family(objectives, tiny_size if settings.tiny else size)
        print(f"Running {model.name}", file=sys.stderr)
        yield model


def integer(report: Report, settings: Settings) -> None:
    races = []
    for model in generate(INTEGER_CASES, settings):
        path = runs.write(model)
        race = Race(model.name, runs.product(path))
        race.rivals = {
            "GLPK loop": runs.rival([runs.FOLDER / "glpk_loop", path], settings.limit),
            "CBC loop": runs.rival([runs.FOLDER / "cbc_loop", path], settings.limit),
            "PyAUGMECON": runs.augmecon(model, race.ours.points, settings.limit),
        }
        for name, run in race.rivals.items():
            race.differences += compare_points(race.ours, run, name)
        races.append(race)
    report.race_table("Integer models", races)


def mixed(report: Report, settings: Settings) -> None:
    races = []
    for *case, step in mixed_models.CASES:
        (model,) = generate([case], settings)
        path = runs.write(model)
        flags = [f"--step={','.join([str(step)] * len(model.objectives))}"] if step else []
        race = Race(model.name, runs.product(path, *flags))
        loop: runs.Command = [runs.FOLDER / "cbc_loop", path, str(step or 1)]
        race.rivals = {
            "CBC loop with cuts": runs.rival([*loop, "cuts"], settings.limit),
            "CBC loop": runs.rival(loop, settings.limit),
        }
        for name, run in race.rivals.items():
            race.differences += (
                compare_covers(race.ours, run, name, step)
                if step
                else compare_points(race.ours, run, name)
            )
        races.append(race)
    report.race_table("Large and hard mixed models", races)


def threads(report: Report, settings: Settings) -> None:
    rows, pairs, races = [], [], []
    for model in generate(LONG_CASES, settings):
        path = runs.write(model)
        one, two = runs.product(path), runs.product(path, threads=2)
        pairs.append((two, one))
        rows.append([model.name, f"{len(one.points):,}", seconds(one), seconds(two)])
        rows[-1].append(speedup(pairs[-1:]))
        races.append(Race(model.name, two, differences=compare_points(two, one, "one thread")))
        for difference in races[-1].differences:
            difference.against_product = True
    rows.append(["**Geometric mean**", "", "", "", f"**{speedup(pairs)}**"])
    report.table("Two threads", ["Case", "Points", "One thread, s", "Two, s", "Gain"], rows)
    report.verdict(races)


def continuous(report: Report, settings: Settings) -> None:
    races = []
    for model in generate(CONTINUOUS_CASES, settings):
        path = runs.write(model, "vlp")
        ours, theirs = runs.product(path), runs.bensolve(path, settings.limit)
        differences = compare_vertices(ours, theirs, "Bensolve")
        races.append(Race(model.name, ours, {"Bensolve": theirs}, differences))
    report.race_table("Continuous models", races)


def scaling(report: Report, settings: Settings) -> None:
    rows, wrong = [], []
    for model in generate(SCALING_CASES, settings):
        peak_file = runs.SCRATCH / "peak.txt"
        command = ["time", "-q", "-f%M", "-o", peak_file, *runs.product_command(runs.write(model))]
        run, lines = runs.measure(command, runs.PRODUCT_TIME_LIMIT)
        objectives, units = len(model.objectives), int(model.rows[0].side)
        expected = math.comb(units + objectives - 1, units)
        if not run.complete or len(set(runs.points_in(lines))) != expected:
            wrong.append(f"{model.name}: Pareto did not return all {expected:,} points.")
            continue
        costs = run.seconds, run.seconds / expected * 1e6, int(peak_file.read_text()) * 1024 / 1e6
        rows.append([model.name, f"{expected:,}", *map(figure, costs)])
    report.table("Large fronts", ["Case", "Points", "Seconds", "µs a point", "Peak MB"], rows)
    for message in wrong:
        report.fail(message)


def server(report: Report, settings: Settings) -> None:
    path = runs.write(families.knapsack(2, 5))
    address = "unix:paretod.socket"  # Relative, since a socket's path must be short.
    program: runs.Command = [runs.programs / "paretod", f"--listen={address}"]
    with subprocess.Popen(program, cwd=runs.SCRATCH, stderr=subprocess.DEVNULL) as running:
        try:
            shared = runs.product_command(path, f"--server={address}")
            for _ in range(50):
                time.sleep(0.1)
                if runs.execute(shared, settings.limit)[0].complete:
                    break
            pairs = [
                [
                    runs.execute(call, settings.limit)[0]
                    for call in (runs.product_command(path), shared)
                ]
                for _ in range(3 if settings.tiny else 51)
            ]
        finally:
            running.terminate()
    private, kept = (statistics.median(pair[i].seconds for pair in pairs) * 1e3 for i in (0, 1))
    header = ["Case", "Private server, ms", "Running server, ms", "Added, ms"]
    report.table(
        "The private server", header, [[path.stem, *map(figure, (private, kept, private - kept))]]
    )
    if not all(run.complete for pair in pairs for run in pair):
        report.fail("A solve failed.")


def kernel_results(program: str, settings: Settings, *flags: str) -> Any:
    duration = f"--benchmark_min_time={0.01 if settings.tiny else 0.3}"
    command: runs.Command = [runs.FOLDER / program, "--benchmark_format=json", duration, *flags]
    return json.loads(subprocess.check_output(command))["benchmarks"]


def kernels(report: Report, settings: Settings) -> None:
    """A case that depends on the instruction set is named CASE/INSTRUCTION_SET."""
    scalar = kernel_results("scalar_kernels", settings, "--benchmark_filter=/Baseline")
    results = {result["name"]: result for result in kernel_results("kernels", settings)}
    sets = ["SSE4", "AVX2", "AVX-512"]
    rows = []
    for plain in scalar:
        case = plain["name"].removesuffix("/Baseline")
        rows.append([case, figure(plain["cpu_time"])])
        for result in (results[f"{case}/{name}"] for name in sets):
            if result.get("error_occurred"):
                rows[-1].append(result["error_message"])
            else:
                gain = plain["cpu_time"] / result["cpu_time"]
                rows[-1].append(f"{figure(result['cpu_time'])} ({figure(gain)}×)")
    report.table("Simplex kernels", ["Case", *(f"{name}, µs" for name in ["Scalar", *sets])], rows)
    rows = [
        [name, figure(1e9 / result["items_per_second"]), result["label"]]
        for name, result in results.items()
        if "/" not in name
    ]
    report.table("Other kernels", ["Case", "ns", "For each"], rows)
