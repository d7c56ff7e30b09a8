"""Ways to state a model. The server checks all that can be checked in a message."""

import math
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, Protocol, TypeAlias, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pareto._constructs import Construct, add_constructs
from pareto._converted import ConvertedModel
from pareto._labels import Axis, arrange_matrix, name_columns, row_labels
from pareto._wire import Rows, Variables, linear_model, sense_of
from pareto.v1 import model_pb2

Model: TypeAlias = model_pb2.Model | model_pb2.ModelFile | ConvertedModel
Sense: TypeAlias = Literal["min", "max"]
#: Numbers by position, or in a mapping or a pandas series by name.
Values: TypeAlias = ArrayLike | Mapping[str, float]

_FORMATS = {
    name.removeprefix("FILE_FORMAT_").lower(): name
    for name in model_pb2.FileFormat.keys()  # noqa: SIM118
    if name != "FILE_FORMAT_UNSPECIFIED"
}


@runtime_checkable
class SparseMatrix(Protocol):
    """Any of SciPy's sparse arrays and matrices."""

    def tocsr(self) -> Any: ...


Matrix: TypeAlias = ArrayLike | SparseMatrix | Sequence[Values]
#: Names of a file's objectives. A mapping gives each a sense, or None for the file's.
ObjectiveChoices: TypeAlias = Iterable[str] | Mapping[str, Sense | None]


def read(
    path: str | os.PathLike[str],
    *,
    format: str | None = None,
    objectives: ObjectiveChoices = (),
    add_objectives: Iterable[tuple[Sense, str]] = (),
    last_row_objectives: bool | None = None,
) -> model_pb2.ModelFile:
    """A model file in any format that the server reads, compressed or not.

    `objectives` chooses which of the file's count, as in ["cost", "co2"] or {"profit": "max"}.
    Each of `add_objectives` is like ("min", "waste: 2 x + y"), or names a variable or a row.
    """
    file = from_text(
        Path(path).read_bytes(),
        format=format,
        objectives=objectives,
        add_objectives=add_objectives,
        last_row_objectives=last_row_objectives,
    )
    file.name = os.fsencode(Path(path).name).decode(errors="replace")
    return file


def from_text(
    text: str | bytes,
    *,
    format: str | None = None,
    objectives: ObjectiveChoices = (),
    add_objectives: Iterable[tuple[Sense, str]] = (),
    last_row_objectives: bool | None = None,
) -> model_pb2.ModelFile:
    """As `read`, from a file's content."""
    file = model_pb2.ModelFile(
        content=text.encode() if isinstance(text, str) else text,
        format=None if format is None else file_format(format),
    )
    for name in [objectives] if isinstance(objectives, str) else objectives:
        if not isinstance(name, str):
            raise TypeError(f"objectives holds {name!r}; it takes names, or senses by name")
        way = objectives[name] if isinstance(objectives, Mapping) else None
        file.objectives.add(name=name, sense=None if way is None else sense_of(way))
    for pair in add_objectives:
        if isinstance(pair, str):
            raise TypeError(f"add_objectives holds {pair!r}; it takes pairs, as in [('min', 'x')]")
        sense, definition = pair
        file.extra_objectives.add(sense=sense_of(sense), definition=definition)
    if last_row_objectives is not None:
        file.last_row_objectives = last_row_objectives
    return file


def from_arrays(
    objectives: Matrix,
    constraints: Matrix | None = None,
    *,
    sense: Sense | Sequence[Sense] | Mapping[str, Sense],
    row_lower: Values | None = None,
    row_upper: Values | None = None,
    lower: Values = 0,
    upper: Values = math.inf,
    integer: Values = False,
    semicontinuous: Values = False,
    constants: Values = 0,
    constructs: Iterable[Construct] = (),
    variable_names: Iterable[str] | None = None,
    objective_names: Iterable[str] | None = None,
    constraint_names: Iterable[str] | None = None,
    cone: Matrix | None = None,
    dual_cone: Matrix | None = None,
) -> model_pb2.Model:
    """Optimises `objectives @ x + constants`, where `row_lower <= constraints @ x <= row_upper`
    and `lower <= x <= upper`.

    The matrices have a column for each variable, and may be sparse. `sense`, the bounds, `integer`,
    `semicontinuous` and `constants` have one value for each row or column, or one for all. The rows
    of `cone` generate an ordering cone, and those of `dual_cone` its dual.

    Mappings and pandas objects go by their labels. Those of the matrices are the default names.
    """
    variable_names, is_ordered = name_columns(variable_names, objectives, constraints)
    objective_names = _names(objective_names, row_labels(objectives))
    constraint_names = _names(constraint_names, row_labels(constraints))
    variables = Axis("variable", lambda: variable_names or [], is_ordered)
    goals = Axis("objective", lambda: objective_names or [])
    limits = Axis("constraint", lambda: constraint_names or [])

    costs = _Rows("objectives", arrange_matrix("objectives", objectives, goals, variables))
    if constraints is None:
        rows = _Rows("constraints", np.empty((0, costs.width)))
    else:
        rows = _Rows("constraints", arrange_matrix("constraints", constraints, limits, variables))
    if rows.width != costs.width:
        raise ValueError(f"constraints has {rows.width} columns, but objectives has {costs.width}")
    row_bounds: list[Any] = [bound for bound in (row_lower, row_upper) if bound is not None]
    if rows.count and not row_bounds:
        raise ValueError("constraints needs row_lower, row_upper or both")
    if not rows.count and any(map(np.size, row_bounds)):
        raise ValueError("there are bounds on rows, but no constraints")

    model = linear_model(
        Variables(
            _texts("variable_names", variable_names, costs.width),
            _each("lower", lower, 0, variables, costs.width),
            _each("upper", upper, math.inf, variables, costs.width),
            _flags("integer", integer, variables, costs.width),
            _flags("semicontinuous", semicontinuous, variables, costs.width),
        ),
        Rows(
            _texts("constraint_names", constraint_names, rows.count),
            _each("row_lower", row_lower, -math.inf, limits, rows.count),
            _each("row_upper", row_upper, math.inf, limits, rows.count),
            np.diff(rows.starts),
            rows.columns,
            rows.values,
        ),
    )
    if (order := _cone(cone, dual_cone, goals)) is not None:
        model.cone.CopyFrom(order)
    senses = [sense] * costs.count if isinstance(sense, str) else goals.arrange("sense", sense)
    for name, terms, way, constant in zip(
        _texts("objective_names", objective_names, costs.count),
        costs,
        _texts("sense", senses, costs.count),
        _each("constants", constants, 0, goals, costs.count),
        strict=True,
    ):
        model.objectives.add(name=name, terms=terms, sense=sense_of(way), constant=constant)
    add_constructs(model, constructs)
    return model


def file_format(name: str) -> str:
    """The name in the proto of a format such as "lp"."""
    if name.lower() not in _FORMATS:
        raise ValueError(f"the format {name!r} is none of {', '.join(_FORMATS)}")
    return _FORMATS[name.lower()]


def numbers(what: str, values: ArrayLike | None) -> list[float]:
    """A list from a number or a vector, and an empty one from None."""
    array = _doubles(what, [] if values is None else values)
    if array.ndim > 1:
        raise ValueError(f"{what} has the shape {array.shape}; it must be a vector")
    return list(array.reshape(-1).tolist())


def sparse_vector(what: str, values: ArrayLike) -> model_pb2.SparseVector:
    (vector,) = _Rows(what, [numbers(what, values)])
    return vector


class _Rows:
    """The rows of a dense or sparse matrix, as sparse vectors."""

    def __init__(self, what: str, matrix: ArrayLike | SparseMatrix) -> None:
        if isinstance(matrix, SparseMatrix):
            sparse = matrix.tocsr().copy()
            self._set_shape(what, sparse.shape)
            sparse.sum_duplicates()
            self.starts, self.columns = sparse.indptr, sparse.indices
            self.values = _doubles(what, sparse.data)
        else:
            dense = _doubles(what, matrix)
            self._set_shape(what, dense.shape)
            rows, self.columns = np.nonzero(dense)
            self.starts = np.searchsorted(rows, np.arange(self.count + 1))
            self.values = dense[rows, self.columns]

    def _set_shape(self, what: str, shape: tuple[int, ...]) -> None:
        if len(shape) != 2:
            raise ValueError(f"{what} has the shape {shape}; it must be a matrix")
        self.count, self.width = shape

    def __iter__(self) -> Iterator[model_pb2.SparseVector]:
        for start, end in zip(self.starts[:-1], self.starts[1:], strict=True):
            yield model_pb2.SparseVector(
                indices=self.columns[start:end].tolist(), values=self.values[start:end].tolist()
            )


def _doubles(what: str, values: ArrayLike) -> NDArray[np.float64]:
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"it holds {array.dtype}")
        doubles = array.astype(np.float64, copy=False)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{what} must be an array of real numbers: {error}") from None
    if array.dtype.kind in "iuO":
        large = np.abs(doubles) >= 2**53
        for given, rounded in zip(array[large].tolist(), doubles[large].tolist(), strict=True):
            # From 1e20 on, a number is an infinite bound, or refused by the server.
            if given != rounded and abs(rounded) < 1e20:
                raise ValueError(f"{what} holds {given}, which a double cannot hold exactly")
    return doubles


def _each(
    what: str, values: Values | None, default: float, axis: Axis, count: int
) -> NDArray[np.float64]:
    if values is None and what.startswith("row_"):
        values = default
    array = _doubles(what, axis.arrange(what, values, default))
    if what.endswith(("lower", "upper")) and np.isnan(array).any():
        raise ValueError(f"{what} holds None or NaN; for no bound, use numpy.inf or -numpy.inf")
    if array.shape not in ((), (count,)):
        raise ValueError(f"{what} has the shape {array.shape}; it must be one value or {count}")
    return np.broadcast_to(array, count)


def _flags(what: str, values: Values, axis: Axis, count: int) -> NDArray[np.bool_]:
    flags = _each(what, values, False, axis, count)
    for flag in flags[~np.isin(flags, (0, 1))]:
        raise ValueError(f"{what} holds {flag:g}; it must be true or false")
    return flags.astype(bool)


def _names(*sources: Iterable[str] | None) -> list[str] | None:
    """From the first that is given."""
    return next(([str(name) for name in names] for names in sources if names is not None), None)


def _texts(what: str, names: Iterable[str] | None, count: int) -> list[str]:
    listed = [""] * count if names is None else [str(name) for name in names]
    if len(listed) != count:
        raise ValueError(f"{what} has {len(listed)} entries; it must have {count}")
    return listed


def _cone(cone: Matrix | None, dual: Matrix | None, goals: Axis) -> model_pb2.OrderingCone | None:
    if cone is not None and dual is not None:
        raise ValueError("give cone or dual_cone, not both")
    what, given = ("cone", cone) if dual is None else ("dual_cone", dual)
    if given is None:
        return None
    generators = _doubles(what, arrange_matrix(what, given, None, goals))
    if generators.ndim != 2:
        raise ValueError(f"{what} has the shape {generators.shape}; it must be a matrix")
    return model_pb2.OrderingCone(
        generators=[{"values": row} for row in generators.tolist()], is_dual=dual is not None
    )
