"""Prints the benchmarks' tables in Markdown, and plots the races."""

import statistics
import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

import matplotlib.pyplot as plt
from fronts import Difference
from runs import Run


@dataclass
class Race:
    case: str
    ours: Run
    rivals: dict[str, Run] = field(default_factory=dict)
    differences: list[Difference] = field(default_factory=list)


def figure(value: float) -> str:
    return f"{value:,.0f}" if value >= 99.5 else f"{value:#.2g}".rstrip(".")


def seconds(run: Run) -> str:
    return {"complete": "", "time_limit": "> "}.get(run.ending, "failed at ") + figure(run.seconds)


def speedup(pairs: Sequence[tuple[Run, Run]]) -> str:
    """The geometric mean of the second's time over the first's, where that means something."""
    pairs = [(ours, other) for ours, other in pairs if ours.complete and other.ending != "failed"]
    if not pairs:
        return "none"
    mean = statistics.geometric_mean(other.seconds / ours.seconds for ours, other in pairs)
    return ("" if all(other.complete for _, other in pairs) else "> ") + figure(mean) + "×"


class Report:
    def __init__(self) -> None:
        self.races: list[Race] = []
        self.failed = False

    def table(self, title: str, header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        print(f"\n### {title}\n")
        for cells in [header, ["---"] + ["--:"] * (len(header) - 1), *rows]:
            print("| " + " | ".join(cells) + " |", flush=True)

    def fail(self, message: str) -> None:
        self.failed = True
        print(f"\n**{message}**")

    def race_table(self, title: str, races: Sequence[Race]) -> None:
        """The races must have the same rivals."""
        self.races += races
        rivals = list(races[0].rivals)
        rows = [
            [race.case, f"{len(race.ours.points):,}", seconds(race.ours)]
            + [f"{seconds(run)} ({speedup([(race.ours, run)])})" for run in race.rivals.values()]
            for race in races
        ]
        means = [speedup([(race.ours, race.rivals[name]) for race in races]) for name in rivals]
        rows.append(["**Geometric mean**", "", "", *(f"**{mean}**" for mean in means)])
        self.table(title, ["Case", "Points", "Pareto, s", *(f"{name}, s" for name in rivals)], rows)
        self.verdict(races)

    def verdict(self, races: Sequence[Race]) -> None:
        if all(race.ours.complete and not race.differences for race in races):
            stopped = any(not run.complete for race in races for run in race.rivals.values())
            print("\nThe fronts agree" + (", as far as the rivals got." if stopped else "."))
        for race in races:
            if not race.ours.complete:
                self.fail(f"{race.case}: Pareto did not finish.")
            for difference in race.differences:
                if difference.against_product:
                    self.fail(f"{race.case}: {difference.text}.")
                else:
                    print(f"\n{race.case}: {difference.text}.")

    def plot(self, path: Path) -> None:
        plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pareto", "font.size": 9})
        canvas, axes = plt.subplots(figsize=(8, 1.3 + 0.25 * len(self.races)), layout="constrained")
        runs = [{"Pareto": race.ours} | race.rivals for race in self.races]
        for number, solver in enumerate(dict.fromkeys(name for row in runs for name in row)):
            color = f"C{number}"
            axes.plot([], [], "o", color=color, label=solver)
            for height, row in enumerate(runs):
                if (run := row.get(solver)) and run.ending != "failed":
                    # Marks at the time limit would hide each other.
                    shift = 0.15 * (list(row).index(solver) - len(row) / 2)
                    place = height if run.complete else height + shift
                    axes.plot(run.seconds, place, "o" if run.complete else ">", color=color)
        axes.plot([], [], ">", color="gray", label="stopped unfinished")
        axes.set_yticks(range(len(runs)), [race.case for race in self.races])
        axes.set(xscale="log", xlabel="Seconds on one thread", ylim=(len(runs) - 0.5, -0.5))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
        canvas.legend(loc="outside upper center", ncols=4, frameon=False)
        canvas.savefig(path, metadata={"Date": None, "Creator": None})
        print(f"The plot is in {path}", file=sys.stderr)
