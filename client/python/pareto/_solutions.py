"""Solutions, kept as compact as they arrive. By name, one takes six times the memory."""

from __future__ import annotations

import functools
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from pareto.v1 import front_pb2, model_pb2

# A solution with more nonzero variables than this does not hold on to them by name.
_MOST_KEPT_BY_NAME = 1000
# Enough to compare a few large solutions name by name.
_RECENT_SOLUTIONS = 16


class Record(NamedTuple):
    """A Point message."""

    objectives: tuple[float, ...]
    #: A serialized SparseVector.
    packed: bytes
    efficiency: front_pb2.Efficiency
    value: float | None

    @classmethod
    def of(cls, point: front_pb2.Point) -> Record:
        value = point.value if point.HasField("value") else None
        packed = point.variables.SerializeToString()
        return cls(tuple(point.objectives), packed, point.efficiency, value)

    def message(self) -> front_pb2.Point:
        return front_pb2.Point(
            objectives=self.objectives,
            variables=model_pb2.SparseVector.FromString(self.packed),
            efficiency=self.efficiency,
            value=self.value,
        )


def unpack(packed: bytes, count: int) -> NDArray[np.float64]:
    """The values of all `count` variables."""
    vector = model_pb2.SparseVector.FromString(packed)
    values = np.zeros(count)
    values[vector.indices[:]] = vector.values[:]
    return values


class Columns:
    """The variables that one answer reports."""

    def __init__(self, names: Sequence[str], omitted: int) -> None:
        self.names = tuple(names)
        self.omitted = omitted
        self.by_name = functools.lru_cache(_RECENT_SOLUTIONS)(
            functools.partial(_by_name, self.names)
        )

    def __reduce__(self) -> tuple[object, ...]:
        return Columns, (self.names, self.omitted)


def _by_name(names: Sequence[str], packed: bytes) -> dict[str, float]:
    vector = model_pb2.SparseVector.FromString(packed)
    return dict(zip(map(names.__getitem__, vector.indices[:]), vector.values[:], strict=True))


@dataclass(frozen=True)
class _Vector:
    #: In the model's order and senses.
    objectives: tuple[float, ...]
    #: The nonzero variables, by name.
    variables: dict[str, float]
    _names: Sequence[str] = field(repr=False, compare=False)

    @property
    def x(self) -> NDArray[np.float64]:
        """Every variable that the answer reports, in the model's order."""
        if "variables" not in vars(self):
            return unpack(vars(self)["_packed"], len(self._names))
        return np.array([self.variables.get(name, 0.0) for name in self._names])

    @classmethod
    def _of(cls, columns: Columns, packed: bytes, **fields: object) -> Self:
        """Leaves `variables` unset, for __getattr__ to fill in."""
        vector = object.__new__(cls)
        vars(vector).update(fields, _names=columns.names, _columns=columns, _packed=packed)
        return vector

    def _require_every_variable(self) -> None:
        if (columns := vars(self).get("_columns")) and columns.omitted:
            raise ValueError(
                f"the solution lacks {columns.omitted} of the model's variables, since its call"
                " chose others with `variables`"
            )

    def _look_up(self, name: str) -> Any:
        if name != "variables":
            raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
        own = vars(self)
        variables = own["_columns"].by_name(own["_packed"])
        if len(variables) > _MOST_KEPT_BY_NAME:
            return variables
        return own.setdefault(name, dict(variables))

    if not TYPE_CHECKING:  # A type checker would then accept any attribute.
        __getattr__ = _look_up


@dataclass(frozen=True)
class Point(_Vector):
    """A proven point, and one solution that attains it."""

    #: "efficient", unless weakly efficient or epsilon-efficient solutions were asked for.
    efficiency: str
    #: From `rank` and `optimize`: the criterion's value.
    value: float | None


@dataclass(frozen=True)
class Candidate(_Vector):
    """A feasible solution that is unproven: another may be better in every objective."""


@dataclass(frozen=True)
class Direction(_Vector):
    """The changes along a ray on which a continuous front goes on without end."""


def signs(header: front_pb2.Header) -> NDArray[np.float64]:
    """The factors that make less better in every objective."""
    senses = np.array([objective.sense for objective in header.objectives])
    return np.where(senses == model_pb2.SENSE_MAXIMIZE, -1.0, 1.0)


def objective_matrix(records: Sequence[Record], count: int) -> NDArray[np.float64]:
    rows = [record.objectives for record in records]
    return np.array(rows, dtype=float).reshape(len(rows), count)


class BestCandidates:
    """The candidates that no other solution of the stream equals or beats."""

    def __init__(self, header: front_pb2.Header) -> None:
        self._signs = signs(header)
        self._records: list[Record] = []
        self._costs = np.empty((0, len(self._signs)))

    def add(self, candidate: Record) -> None:
        costs = self._signs * candidate.objectives
        if not (self._costs <= costs).all(axis=1).any():
            self.drop_covered_by(candidate)
            self._records.append(candidate)
            self._costs = np.vstack([self._costs, costs])

    def drop_covered_by(self, solution: Record) -> None:
        if not self._records:
            return
        stays = (self._costs < self._signs * solution.objectives).any(axis=1)
        if not stays.all():
            self._records = [self._records[i] for i in np.flatnonzero(stays)]
            self._costs = self._costs[stays]

    def beside(self, points: Sequence[Record]) -> list[Record]:
        """A candidate may also be beaten by a point that came before it."""
        proven = self._signs * objective_matrix(points, len(self._signs))
        return [
            record
            for record in self._records
            if not (proven <= self._signs * record.objectives).all(axis=1).any()
        ]
