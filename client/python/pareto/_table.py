"""An answer's solutions as rows, in the order in which a person reads them."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pareto._labels import Axis
from pareto._solutions import Columns, Record, objective_matrix, signs, unpack
from pareto._words import UNPROVEN, counted, word
from pareto.v1 import front_pb2

if TYPE_CHECKING:
    import pandas


class Table:
    """What the frame, the plot and the notebook's display show."""

    def __init__(
        self,
        header: front_pb2.Header,
        summary: front_pb2.Summary,
        columns: Columns,
        points: Sequence[Record],
        candidates: Sequence[Record],
        sort: str | bool = True,
    ) -> None:
        self.header = header
        self.summary = summary
        self.columns = columns
        self.names = [objective.name for objective in header.objectives]
        records = [*points, *candidates]
        objectives = objective_matrix(records, len(self.names))
        #: Where each row stands among the points, followed by the candidates.
        self.labels = self._order(objectives, sort)
        self.records = [records[label] for label in self.labels]
        self.objectives = objectives[self.labels]
        self.is_proven = self.labels < len(points)

    @property
    def is_front(self) -> bool:
        return self.header.coverage != front_pb2.COVERAGE_ANSWER

    def place(self, what: str, objective: str) -> int:
        places = Axis("objective", lambda: self.names).places(what, [objective], may_lack=True)
        return places.index(0)

    def headline(self) -> str:
        status = word("Outcome", self.summary.outcome).replace("_", " ")
        proven = int(self.is_proven.sum())
        parts = [counted(proven, "point")]
        if unproven := len(self.records) - proven:
            parts = [counted(proven, "proven point"), counted(unproven, "unproven candidate")]
        if self.summary.direction_count:
            parts.append(counted(self.summary.direction_count, "direction"))
        if self.summary.outcome != front_pb2.OUTCOME_COMPLETE:
            return f"Incomplete ({status}): {', '.join(parts)}"
        if self.summary.mip_gap:
            status += f" within a MIP gap of {self.summary.mip_gap:g}"
        elif self.summary.coverage == front_pb2.COVERAGE_WITHIN_STEPS:
            status += " within steps"
        return f"{status[0].upper()}{status[1:]}: {', '.join(parts)}"

    def remarks(self, *, rates: bool) -> list[tuple[str, Sequence[Any]]]:
        """The columns between the objectives and the variables: those that tell something."""
        remarks: list[tuple[str, Sequence[Any]]] = []
        if rates:
            remarks.append((" per ".join(self.names), self._rates()))
        values = [record.value for record in self.records]
        if any(value is not None for value in values):
            remarks.append(("value", [np.nan if value is None else value for value in values]))
        kinds = [record.efficiency for record in self.records]
        if set(kinds) - {front_pb2.EFFICIENCY_EFFICIENT} or not self.is_proven.all():
            words = [
                word("Efficiency", kind) if is_proven else UNPROVEN
                for kind, is_proven in zip(kinds, self.is_proven, strict=True)
            ]
            remarks.append(("efficiency", words))
        return remarks

    def frame(self, variables: bool | str | Iterable[str], *, rates: bool) -> pandas.DataFrame:
        import pandas

        remarks = self.remarks(rates=rates)
        names = self.columns.names
        chosen = _choose(names, variables)
        # One array, filled in place: a large frame must not be copied.
        count = len(self.names)
        numbers = np.empty((len(self.records), count + len(chosen)))
        numbers[:, :count] = self.objectives
        for row, record in zip(numbers, self.records if len(chosen) else (), strict=False):
            row[count:] = unpack(record.packed, len(names))[chosen]
        titles = unique([*self.names, *(name for name, _ in remarks), *(names[j] for j in chosen)])
        of_numbers = titles[:count] + titles[count + len(remarks) :]
        frame = pandas.DataFrame(numbers, index=self.labels, columns=of_numbers, copy=False)
        for place, (_, cells) in enumerate(remarks, count):
            frame.insert(place, titles[place], list(cells))
        return frame

    def _order(self, objectives: NDArray[np.float64], sort: str | bool) -> NDArray[np.intp]:
        # The order of a question's solutions is part of its answer.
        if sort is False or not self.names or (sort is True and not self.is_front):
            return np.arange(len(objectives))
        first = 0 if sort is True else self.place("sort", sort)
        return np.lexsort([*objectives.T[::-1], objectives[:, first]])

    def _rates(self) -> list[float]:
        """What the first objective loses for each unit that the second gains, between each
        efficient point and the one above it."""
        if len(self.names) != 2:
            raise ValueError(f"rates need two objectives; the model has {len(self.names)}")
        rows = np.flatnonzero(
            [record.efficiency == front_pb2.EFFICIENCY_EFFICIENT for record in self.records]
        )
        first, second = np.diff(self.objectives[rows] * signs(self.header), axis=0).T
        rates = np.full(len(self.records), np.nan)
        moves = second != 0
        rates[rows[1:][moves]] = -first[moves] / second[moves]
        return list(rates.tolist())


def unique(names: list[str]) -> list[str]:
    """A name that is taken gets underscores added to it."""
    taken = set(names)
    given: dict[str, None] = {}
    for name in names:
        if name in given:
            while name in taken:
                name += "_"
            taken.add(name)
        given[name] = None
    return list(given)


def patterns(variables: bool | str | Iterable[str]) -> list[str] | None:
    """Those of a `variables` argument. None stands for every variable."""
    if isinstance(variables, str):
        return [variables]
    if isinstance(variables, Iterable):
        return list(map(str, variables))
    return None if variables else []


def _choose(names: Sequence[str], variables: bool | str | Iterable[str]) -> NDArray[np.intp]:
    """By the rules of the VariableSelection message."""
    wanted = patterns(variables)
    if wanted is None:
        return np.arange(len(names))
    places = {name: place for place, name in enumerate(names)}
    chosen: set[int] = set()
    for pattern in wanted:
        if pattern in places:
            chosen.add(places[pattern])
            continue
        first, *others = (re.escape(part).replace(r"\?", ".") for part in pattern.split("*"))
        # Atomic groups take each middle part where it first fits, so nothing backtracks.
        rest = [f"(?>.*?{part})" for part in others[:-1]] + [f".*{part}" for part in others[-1:]]
        matches = re.compile(first + "".join(rest), re.DOTALL).fullmatch
        found = [place for name, place in places.items() if matches(name)]
        if not found:
            raise ValueError(f"variables: {pattern!r} matches none of the answer's variables")
        chosen.update(found)
    return np.array(sorted(chosen), dtype=np.intp)
