"""What a call returns."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Self

import numpy as np
from numpy.typing import NDArray

from pareto._call import Call
from pareto._errors import Error, IncompleteError, InfeasibleError, UnboundedError
from pareto.v1 import front_pb2, model_pb2, service_pb2

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True)
class _Vector:
    #: In the model's order and senses.
    objectives: tuple[float, ...]
    #: The nonzero variables, by name.
    variables: dict[str, float]
    _names: Sequence[str] = field(repr=False, compare=False)

    @property
    def x(self) -> NDArray[np.float64]:
        """Every variable, in the model's order."""
        return np.array([self.variables.get(name, 0.0) for name in self._names])


@dataclass(frozen=True)
class Point(_Vector):
    """A proven point, and one solution that attains it."""

    #: "efficient", unless weakly efficient or epsilon-efficient solutions were asked for.
    efficiency: str
    #: From `rank` and `optimize`: the criterion's value.
    value: float | None


@dataclass(frozen=True)
class Direction(_Vector):
    """The changes along a ray on which a continuous front goes on without end."""


class Answer:
    """A front, or the answer to a question. Iterate over it to get points as they are proven.

    Whatever gives all the points raises unless the answer is complete: InfeasibleError,
    UnboundedError, or IncompleteError after an early end. `partial()` accepts an early end.

    The work pauses while nobody reads. It stops on `cancel()`, at the end of a `with` block, or
    when the answer is dropped. One thread may read, and any may cancel.
    """

    def __init__(self, call: Call, *, accepts_early_end: bool = False) -> None:
        self._call = call
        self._accepts_early_end = accepts_early_end
        self._names = tuple(call.header.variable_names)

    def __iter__(self) -> Iterator[Point]:
        given = 0
        while given < len(self._call.points) or self._call.read():
            if given < len(self._call.points):
                yield self._point(self._call.points[given])
                given += 1
        self._finish()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.cancel()

    def __repr__(self) -> str:
        status = "running" if self._call.summary is None else self.status
        return f"<pareto.Answer: {status}, {len(self._call.points)} points received>"

    def cancel(self) -> None:
        """Stops the work, unless it has ended. The points received so far are kept."""
        self._call.cancel()

    def partial(self) -> Answer:
        """A view of the same call that does not raise IncompleteError."""
        return Answer(self._call, accepts_early_end=True)

    @property
    def header(self) -> front_pb2.Header:
        """Empty if the work ended before the model was read."""
        return self._call.header

    @property
    def objective_names(self) -> list[str]:
        return [objective.name for objective in self.header.objectives]

    @property
    def variable_names(self) -> list[str]:
        return list(self._names)

    @property
    def summary(self) -> front_pb2.Summary:
        """Waits for the end, as `status` and `complete` do. None of the three raises."""
        return self._call.finish()

    @property
    def status(self) -> str:
        """How the work ended, such as "complete", "infeasible" or "time_limit"."""
        return _word("Outcome", self.summary.outcome)

    @property
    def complete(self) -> bool:
        return self.summary.outcome == front_pb2.OUTCOME_COMPLETE

    @property
    def points(self) -> list[Point]:
        return list(self)

    @property
    def point(self) -> Point:
        """The first point: for `pick` and `optimize`, the only one."""
        self._finish()
        if not self._call.points:
            raise Error(f"the answer has no point; its status is {self.status}")
        return self._point(self._call.points[0])

    @property
    def directions(self) -> list[Direction]:
        self._finish()
        return [
            Direction(tuple(ray.objectives), self._by_name(ray.variables), self._names)
            for ray in self._call.directions
        ]

    @property
    def facets(self) -> list[front_pb2.Facet]:
        self._finish()
        return list(self._call.facets)

    @property
    def verdict(self) -> front_pb2.Verdict:
        """From `check`. It stands however the search for a better solution ends."""
        self._call.finish()
        if self._call.verdict is None:
            self._finish()
            raise Error(f"the answer has no verdict; its status is {self.status}")
        return self._call.verdict

    @property
    def efficiency(self) -> str:
        """The verdict in a word: "efficient", "weakly_efficient", "dominated" or "infeasible"."""
        return _word("Efficiency", self.verdict.efficiency)

    @property
    def sketch(self) -> front_pb2.FrontSketch:
        self._finish()
        if self._call.sketch is None:
            raise Error(f"the answer has no sketch; its status is {self.status}")
        return self._call.sketch

    def to_frame(self, *, variables: bool = True) -> pandas.DataFrame:
        """A row for each point: its objectives, then `value` and `efficiency` where they tell
        something, then every variable. `attrs` has the status, the coverage and the number of
        directions.

        A column whose name is taken gets underscores added to it.
        """
        import pandas

        self._finish()
        points = self._call.points
        objectives = np.array([list(point.objectives) for point in points], dtype=float)
        shape = len(points), len(self.header.objectives)
        parts = [pandas.DataFrame(objectives.reshape(shape), columns=self.objective_names)]
        if any(point.HasField("value") for point in points):
            parts.append(pandas.DataFrame({"value": [point.value for point in points]}))
        if any(point.efficiency != front_pb2.EFFICIENCY_EFFICIENT for point in points):
            words = [_word("Efficiency", point.efficiency) for point in points]
            parts.append(pandas.DataFrame({"efficiency": words}))
        if variables:
            values = np.zeros((len(points), len(self._names)))
            for row, point in zip(values, points, strict=True):
                row[list(point.variables.indices)] = list(point.variables.values)
            parts.append(pandas.DataFrame(values, columns=self.variable_names))
        frame = pandas.concat(parts, axis=1)
        frame.columns = pandas.Index(_unique(list(frame.columns)))
        frame.attrs = {
            "status": self.status,
            "coverage": _word("Coverage", self.summary.coverage),
            "directions": len(self._call.directions),
        }
        return frame

    def _resume(self) -> service_pb2.Resume | None:
        self.cancel()
        if not self.header.model_fingerprint:
            return None
        return service_pb2.Resume(
            model_fingerprint=self.header.model_fingerprint,
            variable_names=self._names,
            points=self._call.points,
            checkpoints=self._call.checkpoints,
        )

    def _content(self) -> bytes:
        self._finish()
        return b"".join(self._call.chunks)

    def _finish(self) -> None:
        summary = self.summary
        detail = f": {summary.detail}" if summary.detail else ""
        if summary.outcome == front_pb2.OUTCOME_INFEASIBLE:
            raise InfeasibleError(f"the model is infeasible{detail}", summary)
        if summary.outcome == front_pb2.OUTCOME_UNBOUNDED:
            raise UnboundedError(f"the model is unbounded{detail}", summary)
        if not self.complete and not self._accepts_early_end:
            message = f"the work ended early ({self.status}{detail})"
            if count := len(self._call.points):
                message += f"; partial() gives the {count} points received"
            raise IncompleteError(message, summary)

    def _point(self, point: front_pb2.Point) -> Point:
        return Point(
            tuple(point.objectives),
            self._by_name(point.variables),
            self._names,
            _word("Efficiency", point.efficiency),
            point.value if point.HasField("value") else None,
        )

    def _by_name(self, vector: model_pb2.SparseVector) -> dict[str, float]:
        pairs = zip(vector.indices, vector.values, strict=True)
        return {self._names[index]: value for index, value in pairs}


def _word(enum: str, number: int) -> str:
    """As the command line prints it: "time_limit" for OUTCOME_TIME_LIMIT."""
    value = front_pb2.DESCRIPTOR.enum_types_by_name[enum].values_by_number.get(number)
    return "unknown" if value is None else str(value.name).partition("_")[2].lower()


def _unique(names: list[str]) -> list[str]:
    taken = set(names)
    unique: dict[str, None] = {}
    for name in names:
        if name in unique:
            while name in taken:
                name += "_"
            taken.add(name)
        unique[name] = None
    return list(unique)
