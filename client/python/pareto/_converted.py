"""What the adapters for modelling tools have in common."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pareto._labels import has_labels
from pareto._solutions import Candidate, Point
from pareto._wire import Rows, Variables, linear_model, sense_of
from pareto._words import UNPROVEN
from pareto.v1 import model_pb2

if TYPE_CHECKING:
    import pandas

#: A sense, and one of the tool's expressions.
Goal: TypeAlias = tuple[Literal["min", "max"], Any]
#: By name, or in a list. An objective of the tool's own has a sense, and needs no pair.
Objectives: TypeAlias = Mapping[str, Goal | Any] | Sequence[Goal | Any]

# By the package that defines a model's class: what such a model is called, and its adapter.
_TOOLS = {
    "pyomo": ("Pyomo model", "from_pyomo"),
    "pulp": ("PuLP problem", "from_pulp"),
    "linopy": ("linopy model", "from_linopy"),
    "pypsa": ("PyPSA network", "from_linopy"),
}
# Both Pyomo and PuLP number their senses so.
_NUMBERED_SENSES = {1: "min", -1: "max"}


class Objective(NamedTuple):
    name: str
    sense: model_pb2.Sense
    columns: Sequence[int]
    values: Sequence[float]
    constant: float


class ConvertedModel:
    """A copy of a modelling tool's model, for any call of a client. Later changes to the original
    do not reach it."""

    def __init__(
        self,
        name: str,
        variables: Variables,
        rows: Rows,
        objectives: Iterable[Objective],
        assign: Callable[[NDArray[np.float64], bool], None],
    ) -> None:
        """`assign` takes a value for each variable, and whether the solution is proven."""
        self._names = tuple(variables.names)
        self._assign = assign
        _check(variables, rows)
        #: What is sent to the server. Variables must not be added or removed.
        self.message = linear_model(variables, rows)
        self.message.name = name
        for goal in objectives:
            if not np.isfinite([*goal.values, goal.constant]).all():
                raise ValueError(f"the objective {goal.name!r} has a number that is not finite")
            terms = model_pb2.SparseVector(indices=goal.columns, values=goal.values)
            self.message.objectives.add(
                name=goal.name, sense=goal.sense, terms=terms, constant=goal.constant
            )

    def __repr__(self) -> str:
        model = self.message
        return (
            f"<pareto.ConvertedModel: {len(model.objectives)} objectives,"
            f" {len(model.variables)} variables, {len(model.constraints)} constraints>"
        )

    def apply(self, solution: Point | Candidate | pandas.Series[Any]) -> None:
        """Puts a solution, or a row of an answer's frame, into the original model, as the tool's
        own solve would. There are no dual values."""
        if isinstance(solution, Point | Candidate):
            solution._require_every_variable()
            if tuple(solution._names) != self._names:
                raise ValueError("the solution is of another model: its variables differ")
            self._assign(solution.x, isinstance(solution, Point))
        elif has_labels(solution):
            row = dict(solution.items())
            self._assign(self._values_in(row), row.get("efficiency") != UNPROVEN)
        else:
            raise TypeError(
                "apply takes one solution, such as answer.point or a row of answer.to_frame();"
                f" this is a {type(solution).__name__}"
            )

    def _values_in(self, row: Mapping[Any, Any]) -> NDArray[np.float64]:
        objectives = {objective.name for objective in self.message.objectives}
        taken = {*self._names, *objectives}
        values = []
        for name in self._names:
            # Where an earlier column has the name, the frame has added underscores to this one.
            column = name + "_"
            while column in taken:
                column += "_"
            if column not in row and name not in objectives:
                column = name
            if column not in row:
                raise ValueError(f"the row has no value for the variable {name!r}")
            values.append(row[column])
        return np.array(values, dtype=float)


def tool_of(value: object) -> str | None:
    """The modelling package that it comes from."""
    packages = (kind.__module__.partition(".")[0] for kind in type(value).__mro__)
    return next((package for package in packages if package in _TOOLS), None)


def adapter_advice(model: object) -> str | None:
    if (tool := tool_of(model)) is None:
        return None
    kind, adapter = _TOOLS[tool]
    return (
        f"a {kind} goes through pareto.{adapter}, as in"
        f' pareto.{adapter}(model, {{"cost": ("min", cost), "output": ("max", output)}})'
    )


def wrong_model(adapter: str, model: object) -> TypeError:
    tool = tool_of(model)
    advice = f"; {adapter_advice(model)}" if tool and _TOOLS[tool][1] != adapter else ""
    return TypeError(f"{adapter} takes that tool's model; this is a {type(model).__name__}{advice}")


def goals(
    objectives: Objectives,
    name_of: Callable[[Any], str | None],
    own_sense: Callable[[Any], object],
) -> list[tuple[str, model_pb2.Sense, Any]]:
    """The name, the sense and the expression of each. The callbacks tell what an expression knows
    of the first two, or None."""
    if isinstance(objectives, str) or not isinstance(objectives, Mapping | Sequence):
        raise TypeError('objectives takes a mapping such as {"cost": ("min", cost)}, or a list')
    if not objectives:
        raise ValueError("there are no objectives")
    listed = []
    keys = objectives if isinstance(objectives, Mapping) else [None] * len(objectives)
    entries = objectives.values() if isinstance(objectives, Mapping) else objectives
    for place, (key, entry) in enumerate(zip(keys, entries, strict=True), 1):
        is_pair = isinstance(entry, tuple | list) and len(entry) == 2
        sense, expression = entry if is_pair else (own_sense(entry), entry)
        name = str(key) if key is not None else name_of(expression) or f"z{place}"
        if isinstance(sense, int):
            sense = _NUMBERED_SENSES.get(sense)
        if not isinstance(sense, str) or sense not in ("min", "max"):
            raise ValueError(
                f'the objective {name!r} needs a sense: ("min", expression) or ("max", expression)'
            )
        listed.append((name, sense_of(sense), expression))
    return listed


def bounds(values: Iterable[float | None], default: float) -> NDArray[np.float64]:
    return np.array([default if value is None else value for value in values], dtype=float)


def _check(variables: Variables, rows: Rows) -> None:
    """The server would refuse these too, but by positions that mean nothing to the user."""
    if len(set(variables.names)) < len(variables.names):
        name = Counter(variables.names).most_common(1)[0][0]
        raise ValueError(f"the model has more than one variable named {name!r}")
    for kind, part in ("variable", variables), ("constraint", rows):
        for place in np.flatnonzero(np.isnan(part.lower) | np.isnan(part.upper)):
            raise ValueError(f"the {kind} {part.names[int(place)]!r} has a bound that is NaN")
    for term in np.flatnonzero(~np.isfinite(rows.values)):
        row = rows.names[int(np.searchsorted(np.cumsum(rows.counts), term, side="right"))]
        variable = variables.names[int(rows.columns[term])]
        raise ValueError(
            f"in the constraint {row!r}, the coefficient of {variable!r} is {rows.values[term]};"
            " it must be finite"
        )
