"""Puts values that come with labels, in a mapping or a pandas object, in the model's order."""

import difflib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Axis:
    """A model's objectives, variables or constraints."""

    kind: str
    #: Only called if there are labels to match, since that may take a call to the server.
    names: Callable[[], Sequence[str]]
    #: False if the order of the names is an accident, so that nothing may go by position.
    is_ordered: bool = True

    def arrange(self, what: str, values: Any, missing: float | None = None) -> Any:
        """Values without labels are returned as they are. A name that is left out gets `missing`,
        unless that is None."""
        if not has_labels(values):
            if not self.is_ordered and np.ndim(values) > 0:
                self.require_order(what)
            return values
        labels = list(values.keys())
        given = [value for _, value in values.items()]
        if not isinstance(values, Mapping) and self.is_by_position(labels):
            self.require_order(what)
            return given
        places = self.places(what, labels, may_lack=missing is not None)
        return [missing if place is None else given[place] for place in places]

    def require_order(self, what: str) -> None:
        if not self.is_ordered:
            raise ValueError(
                f"{what} goes by position, but the keys of mappings give the {self.kind}s no "
                f"order; give {self.kind}_names, or use labels here too"
            )

    def is_by_position(self, labels: Sequence[Any]) -> bool:
        """pandas counts from 0 if it is given no labels. Those numbers may also be the names."""
        return is_counting(labels) and set(map(str, labels)) != set(self.names())

    def places(self, what: str, labels: Iterable[Any], *, may_lack: bool) -> list[int | None]:
        """Where each name stands among the labels."""
        names, texts = list(self.names()), list(map(str, labels))
        if texts and not names:
            raise ValueError(f"{what} has labels, so give {self.kind}_names, or use a list")
        if texts == names:
            return list(range(len(names)))
        places = {label: place for place, label in enumerate(distinct(what, texts))}
        counts = Counter(names)
        for label in texts:
            if counts[label] > 1:
                raise ValueError(f"{what}: the model has more than one {self.kind} {label!r}")
            if not counts[label]:
                close = difflib.get_close_matches(label, names, n=1)
                advice = f"did you mean {close[0]!r}?" if close else "a list goes by position"
                raise ValueError(f"{what}: the model has no {self.kind} {label!r}; {advice}")
        for name in names:
            if name not in places and not may_lack:
                raise ValueError(f"{what} has no value for the {self.kind} {name!r}")
        return [places.get(name) for name in names]


def has_labels(values: Any) -> bool:
    """Whether it is a mapping or a pandas series. Some sparse matrices are mappings too."""
    return hasattr(values, "items") and getattr(values, "ndim", 1) == 1


def is_named(values: Any) -> bool:
    """Whether it has labels that someone chose."""
    return isinstance(values, Mapping) or (has_labels(values) and not is_counting(values.keys()))


def is_frame(values: Any) -> bool:
    return hasattr(values, "columns") and hasattr(values, "index")


def is_counting(labels: Iterable[Any]) -> bool:
    return all(
        str(label) == str(i) and not isinstance(label, str) for i, label in enumerate(labels)
    )


def distinct(what: str, labels: Iterable[Any]) -> list[str]:
    texts = list(map(str, labels))
    for label, count in Counter(texts).items():
        if count > 1:
            raise ValueError(f"{what} has the label {label!r} more than once")
    return texts


def row_labels(matrix: Any) -> list[str] | None:
    """None if the rows have no labels."""
    if not is_frame(matrix) or is_counting(matrix.index):
        return None
    return list(map(str, matrix.index))


def column_labels(matrix: Any) -> list[str] | None:
    """Those of a frame, or of the series and mappings in a list of rows. None if there are none."""
    if is_frame(matrix):
        return None if is_counting(matrix.columns) else list(map(str, matrix.columns))
    labels: dict[str, None] = {}
    for row in matrix if isinstance(matrix, Sequence) else ():
        if is_named(row):
            labels |= dict.fromkeys(map(str, row.keys()))
    return list(labels) or None


def has_mappings(matrix: Any) -> bool:
    return isinstance(matrix, Sequence) and any(isinstance(row, Mapping) for row in matrix)


def name_columns(given: Iterable[str] | None, *matrices: Any) -> tuple[list[str] | None, bool]:
    """The names of the columns that the matrices share, and whether someone chose their order."""
    for names in given, *(column_labels(m) for m in matrices if not has_mappings(m)):
        if names is not None:
            return list(map(str, names)), True
    keys = list(dict.fromkeys(key for m in matrices for key in column_labels(m) or ()))
    return keys or None, not keys


def arrange_matrix(what: str, matrix: Any, rows: Axis | None, columns: Axis) -> Any:
    """A column that is left out holds zeros."""
    if isinstance(matrix, list | tuple):
        return [columns.arrange(what, row, missing=0) for row in matrix]
    if not is_frame(matrix):
        columns.require_order(what)
        return matrix
    if rows is not None and not rows.is_by_position(matrix.index):
        matrix = matrix.iloc[rows.places(what, matrix.index, may_lack=False)]
    if columns.is_by_position(matrix.columns):
        columns.require_order(what)
        return matrix
    places = columns.places(what, matrix.columns, may_lack=True)
    numbered = matrix.set_axis(range(matrix.shape[1]), axis=1)
    return numbered.reindex(columns=[-1 if j is None else j for j in places], fill_value=0)
