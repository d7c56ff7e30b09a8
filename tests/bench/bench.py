"""Races Pareto against other solvers on generated models, and prints tables in Markdown.

Exits with 1 if Pareto did not finish, or if a comparison of fronts went against it. In the group
`applied`, reaching the time limit is only reported.
"""

import argparse
import os
import re
import shutil
import sys
from pathlib import Path

import applied
import groups
import runs
from report import Report

GROUPS = {
    "integer": groups.integer,
    "mixed": groups.mixed,
    "applied": applied.applied,
    "continuous": groups.continuous,
    "threads": groups.threads,
    "scaling": groups.scaling,
    "server": groups.server,
    "kernels": groups.kernels,
}
# The groups that need no compiled program but Pareto's own.
SELF_CONTAINED = ["applied", "threads", "scaling", "server"]


def hardware() -> str:
    name = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    memory = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    cores = len(os.sched_getaffinity(0))
    counted = "1 core" if cores == 1 else f"{cores} cores"
    return f"{name[1] if name else os.uname().machine}, {counted}, {memory:.0f} GiB"


def main() -> int:
    # tests/bench/run looks for --programs by its whole name.
    parser = argparse.ArgumentParser("tests/bench/run", description=__doc__, allow_abbrev=False)
    parser.add_argument("--groups", nargs="+", choices=GROUPS, default=GROUPS, help="default: all")
    parser.add_argument("--limit", type=float, default=12, help="seconds for each run of a rival")
    parser.add_argument("--tiny", action="store_true", help="tiny cases, to try the benchmarks")
    parser.add_argument("--plot", type=Path, default=runs.FOLDER / "performance.svg")
    parser.add_argument(
        "--programs", type=Path, metavar="FOLDER", help="run this folder's pareto; build nothing"
    )
    arguments = parser.parse_args()
    if arguments.programs:
        if not set(arguments.groups) <= set(SELF_CONTAINED):
            parser.error(f"--programs needs --groups, from among: {' '.join(SELF_CONTAINED)}")
        runs.programs = arguments.programs.resolve()
        if not (runs.programs / "pareto").is_file():
            parser.error(f"there is no pareto in {runs.programs}")

    shutil.rmtree(runs.SCRATCH, ignore_errors=True)
    runs.SCRATCH.mkdir(parents=True)
    limited = not set(arguments.groups) <= set(SELF_CONTAINED)
    note = f" Rivals are stopped after {arguments.limit:g} s." if limited else ""
    print(f"Hardware: {hardware()}.{note}")
    report = Report()
    for name in arguments.groups:
        GROUPS[name](report, groups.Settings(arguments.limit, arguments.tiny))
    if report.races:
        report.plot(arguments.plot)
    return int(report.failed)


if __name__ == "__main__":
    sys.exit(main())
