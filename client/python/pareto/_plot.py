"""An answer as a Matplotlib figure: a scatter plot, or parallel axes for many objectives."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, cast

import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize
from matplotlib.figure import Figure
from matplotlib.ticker import StrMethodFormatter
from numpy.typing import NDArray

from pareto._solutions import signs
from pareto._table import Table
from pareto._words import rounded
from pareto.v1 import front_pb2

_PROVEN, _UNPROVEN, _CHOSEN = "tab:blue", "tab:orange", "tab:red"
_CANDIDATE_LABEL = "candidate (unproven)"
# Two axes and a colour.
_MOST_IN_A_SCATTER = 3
# With more points than this, markers of the full size would run together.
_MOST_LARGE_MARKERS = 60
# The length of a direction's arrow, as a share of the plot.
_RAY_LENGTH = 0.15


def plot(
    table: Table,
    rays: Sequence[Sequence[float]],
    names: tuple[str | None, str | None, str | None],
    chosen: Sequence[float] | None,
    axes: Axes | None,
) -> Figure:
    count = len(table.names)
    if chosen is not None and len(chosen) != count:
        raise ValueError(f"chosen has {len(chosen)} objectives, but the answer has {count}")
    places = _places(table, names)
    if axes is None:
        axes = pyplot.subplots(layout="constrained")[1]
    if places:
        _scatter(axes, table, places, chosen)
        _draw_rays(axes, table, places[:2], rays)
    elif table.records:
        _parallel(axes, table, chosen)
    axes.set_title(table.headline(), loc="left", fontsize="medium")
    if set(axes.get_legend_handles_labels()[1]) - {"proven"}:
        axes.legend(loc="best" if places else "lower center", ncols=1 if places else 3)
    return cast(Figure, axes.figure)


def _places(table: Table, names: tuple[str | None, ...]) -> list[int]:
    """The objectives for x, y and perhaps the colour, or none for parallel axes."""
    count = len(table.names)
    given = [
        None if name is None else table.place(what, name)
        for what, name in zip(("x", "y", "color"), names, strict=True)
    ]
    if count < 2 or (count > _MOST_IN_A_SCATTER and not any(names)):
        return []
    if given[-1] is None and count != _MOST_IN_A_SCATTER:
        given.pop()
    others = (place for place in range(count) if place not in given)
    return [next(others, 0) if place is None else place for place in given]


def _title(table: Table, place: int, gap: str = " ") -> str:
    sense = "min" if signs(table.header)[place] > 0 else "max"
    # A pair of dollar signs would start a formula.
    return table.names[place].replace("$", r"\$") + f"{gap}({sense})"


def _ticks() -> StrMethodFormatter:
    """Whole values with separators, where Matplotlib would put a factor or an offset aside."""
    return StrMethodFormatter("{x:,.12g}")


def _scatter(axes: Axes, table: Table, places: list[int], chosen: Sequence[float] | None) -> None:
    values = table.objectives[:, places]
    size = 30 if len(values) <= _MOST_LARGE_MARKERS else 9
    scale = Normalize()
    scale.autoscale(values[:, -1])
    for rows, label, color, marker in [
        (values[table.is_proven], "proven", _PROVEN, "o"),
        (values[~table.is_proven], _CANDIDATE_LABEL, _UNPROVEN, "x"),
    ]:
        if len(rows):
            paint: dict[str, Any] = {"color": color}
            if len(places) == _MOST_IN_A_SCATTER:
                paint = {"c": rows[:, 2], "norm": scale}
            axes.scatter(rows[:, 0], rows[:, 1], size, marker=marker, label=label, **paint)
    if len(places) == _MOST_IN_A_SCATTER and len(values):
        bar = axes.figure.colorbar(axes.collections[-1], ax=axes, format=_ticks())
        bar.set_label(_title(table, places[2]))
    if len(table.names) == 2 and table.summary.coverage == front_pb2.COVERAGE_VERTICES:
        # Between two vertices all is feasible, but on the front only if none is missing.
        is_whole = table.summary.outcome == front_pb2.OUTCOME_COMPLETE
        kinds = np.array([record.efficiency for record in table.records])
        x, y = values[kinds == front_pb2.EFFICIENCY_EFFICIENT, :2].T
        axes.plot(x, y, color=_PROVEN, linestyle="-" if is_whole else ":", zorder=0.9)
    if chosen is not None:
        ring: dict[str, Any] = {"facecolors": "none", "edgecolors": _CHOSEN, "linewidths": 2}
        axes.scatter(chosen[places[0]], chosen[places[1]], 180, label="chosen", **ring)
    axes.set_xlabel(_title(table, places[0]))
    axes.set_ylabel(_title(table, places[1]))
    axes.xaxis.set_major_formatter(_ticks())
    axes.yaxis.set_major_formatter(_ticks())
    axes.locator_params(axis="x", nbins=5)  # Long numbers need the room.
    axes.set_axisbelow(True)
    axes.grid(alpha=0.3)


def _draw_rays(
    axes: Axes, table: Table, places: list[int], rays: Sequence[Sequence[float]]
) -> None:
    """With two objectives, each direction leaves from the end that lies furthest along it."""
    points = table.objectives[table.is_proven][:, places]
    if len(table.names) != 2 or not len(points):
        return
    spans = np.array([np.ptp(axes.get_xlim()), np.ptp(axes.get_ylim())])
    for ray in rays:
        step = np.array(ray)[places]
        start = points[np.argmax(points @ step)]
        end = start + step * _RAY_LENGTH / np.abs(step / spans).max()
        axes.annotate(
            "", tuple(end), tuple(start), arrowprops={"arrowstyle": "->", "color": _PROVEN}
        )
        axes.update_datalim([end])
    axes.autoscale_view()


def _parallel(axes: Axes, table: Table, chosen: Sequence[float] | None) -> None:
    """Each objective has an axis with its best value at the top."""
    count, sign = len(table.names), signs(table.header)
    costs = np.vstack([table.objectives, *([] if chosen is None else [chosen])]) * sign
    best, worst = costs.min(axis=0), costs.max(axis=0)
    heights = 1 - (costs - best) / np.where(worst > best, worst - best, 1)
    solutions = heights[: len(table.records)]
    alpha = float(np.clip(5 / np.sqrt(len(solutions)), 0.1, 0.8))

    def draw(rows: NDArray[np.float64], **style: Any) -> None:
        if len(rows):
            lines = [np.column_stack([np.arange(count), row]) for row in rows]
            axes.add_collection(LineCollection(lines, **style))

    draw(solutions[table.is_proven], label="proven", color=_PROVEN, alpha=alpha, linewidth=1)
    draw(solutions[~table.is_proven], label=_CANDIDATE_LABEL, color=_UNPROVEN, linestyle="--")
    draw(heights[len(solutions) :], label="chosen", color=_CHOSEN, linewidth=2.5)
    axes.vlines(range(count), 0, 1, color="0.3", linewidth=1)
    for place in range(count):
        for height, cost, side in (1.01, best, "bottom"), (-0.02, worst, "top"):
            text = rounded(cost[place] * sign[place])
            axes.text(place, height, text, ha="center", va=side, fontsize="small")
    axes.set_xticks(range(count), [_title(table, place, "\n") for place in range(count)])
    axes.set(xlim=(-0.4, count - 0.6), ylim=(-0.2, 1.08), yticks=[], ylabel="better \u2192")
    axes.set_frame_on(False)
    axes.tick_params(length=0)
