"""The adapter for linopy, and so for PyPSA."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pareto._converted import ConvertedModel, Objective, Objectives, goals, tool_of, wrong_model
from pareto._wire import Rows, Variables
from pareto.v1 import model_pb2

if TYPE_CHECKING:
    import linopy
    import pypsa

_MASKED = -1  # linopy's label for a variable, a row or a term that is not there.


def from_linopy(model: linopy.Model | pypsa.Network, objectives: Objectives) -> ConvertedModel:
    """A linopy model, with objectives such as {"cost": model.objective, "co2": ("min", co2)}.

    An expression with dimensions is summed. A PyPSA network stands for the model that its
    `optimize.create_model()` made, and `apply` then fills in the network's results too.
    """
    network: Any = model if tool_of(model) == "pypsa" else None
    source: Any = model if network is None else getattr(network, "_model", None)
    if network is not None and source is None:
        raise ValueError("the network has no model yet; call its optimize.create_model() first")
    if tool_of(source) != "linopy" or not hasattr(source, "add_variables"):
        raise wrong_model("from_linopy", model)
    if not len(source.variables):
        raise ValueError("the model has no variables")

    index = source.variables.label_index
    stated = [
        _objective(source, name, sense, expression)
        for name, sense, expression in goals(objectives, lambda _: None, _own_sense)
    ]
    constraints = [constraint for _, constraint in source.constraints.items()]
    labels = index.vlabels.copy()

    def assign(values: NDArray[np.float64], is_proven: bool) -> None:
        if not np.array_equal(source.variables.label_index.vlabels, labels):
            raise ValueError("the model's variables have changed since it was converted")
        if network is not None and network.model is not source:
            raise ValueError("the network has made another model since it was converted")
        _assign(source, values, is_proven)
        if network is not None:
            _assign_to_network(network)

    converted = ConvertedModel(
        "" if network is None else str(network.name),
        _variables(source),
        _stack([_rows(each, index)[0] for each in constraints if not each.is_indicator]),
        stated,
        assign,
    )
    for constraint in constraints:
        if constraint.is_indicator:
            _add_indicators(converted.message, constraint, index)
    for _, variable in source.variables.items():
        if "sos_type" in variable.attrs:
            _add_sets(converted.message, variable, index)
    return converted


def _own_sense(expression: Any) -> str | None:
    from linopy.objective import Objective

    return str(expression.sense) if isinstance(expression, Objective) else None


def _names(name: str, labels: Any, places: NDArray[np.intp]) -> list[str]:
    """Such as "flow[north,2030]", for these places in the flattened array of labels."""
    if not labels.ndim:
        return [name] * len(places)
    texts = [[_coordinate(key) for key in _keys(labels, dimension)] for dimension in labels.dims]
    prefixes = [f"{name}["]
    for keys in texts[:-1]:
        prefixes = [f"{prefix}{key}," for prefix in prefixes for key in keys]
    ends = [f"{key}]" for key in texts[-1]]
    if len(places) == labels.size:
        return [prefix + end for prefix in prefixes for end in ends]
    outer, inner = np.divmod(places, max(len(ends), 1))
    return [prefixes[i] + ends[j] for i, j in zip(outer.tolist(), inner.tolist(), strict=True)]


def _keys(labels: Any, dimension: str) -> list[Any]:
    index = labels.get_index(dimension)
    # Times are much quicker to print all at once.
    return list((index.astype(str) if index.dtype.kind == "M" else index).tolist())


def _coordinate(key: object) -> str:
    if isinstance(key, tuple):
        return ",".join(map(_coordinate, key))
    # Otherwise ("a,b", "c") and ("a", "b,c") would have one name.
    return repr(key) if isinstance(key, str) and "," in key else str(key)


def _variables(model: Any) -> Variables:
    names: list[str] = []
    lower, upper, integer, semicontinuous = [], [], [], []
    for name, variable in model.variables.items():
        labels = variable.labels
        places = np.flatnonzero(labels.values != _MASKED)
        names += _names(str(name), labels, places)
        lower.append(_flat(variable.lower, labels)[places])
        upper.append(_flat(variable.upper, labels)[places])
        kind = variable.attrs
        integer.append(np.full(len(places), bool(kind["binary"] or kind["integer"])))
        semicontinuous.append(np.full(len(places), bool(kind.get("semi_continuous"))))
    return Variables(names, *map(np.concatenate, (lower, upper, integer, semicontinuous)))


def _flat(array: Any, labels: Any) -> NDArray[Any]:
    """In the order of the flattened labels."""
    if array.dims != labels.dims:
        array = array.broadcast_like(labels).transpose(*labels.dims)
    return np.ravel(array.values)


def _rows(constraint: Any, index: Any) -> tuple[Rows, NDArray[np.intp]]:
    """The rows that linopy would give a solver, and their places among the flattened labels."""
    matrix, row_labels, sides, signs = constraint.to_matrix_with_rhs(index)
    if not matrix.has_canonical_format:
        matrix = matrix.copy()  # It may be the model's own.
        matrix.sum_duplicates()
    labels = constraint.labels
    places = np.flatnonzero(np.isin(labels.values, row_labels))
    rows = Rows(
        _names(str(constraint.name), labels, places),
        np.where(signs == "<", -math.inf, sides),
        np.where(signs == ">", math.inf, sides),
        np.diff(matrix.indptr),
        matrix.indices,
        matrix.data,
    )
    return rows, places


def _stack(groups: list[Rows]) -> Rows:
    numbers, places = np.empty(0), np.empty(0, dtype=np.int32)
    names, *arrays = zip(Rows([], numbers, numbers, places, places, numbers), *groups, strict=True)
    return Rows([name for group in names for name in group], *map(np.concatenate, arrays))


def _objective(model: Any, name: str, sense: model_pb2.Sense, expression: Any) -> Objective:
    import linopy

    if _own_sense(expression):
        expression = expression.expression
    if isinstance(expression, linopy.QuadraticExpression):
        raise ValueError(f"the objective {name!r} is not linear: it has quadratic terms")
    if hasattr(expression, "to_linexpr"):
        expression = expression.to_linexpr()
    if not isinstance(expression, linopy.LinearExpression):
        raise TypeError(
            f"the objective {name!r} is a {type(expression).__name__};"
            " it must be a linear expression of linopy's"
        )
    if expression.model is not model:
        raise ValueError(f"the objective {name!r} belongs to another model")
    labels = expression.vars
    is_term = np.ravel(labels.values) != _MASKED
    columns = model.variables.label_index.label_to_pos[np.ravel(labels.values)[is_term]]
    if (columns < 0).any():
        raise ValueError(f"the objective {name!r} has a variable that was removed from the model")
    sums = np.bincount(columns, _flat(expression.coeffs, labels)[is_term])
    used = np.flatnonzero(sums)
    # An entry that is masked has NaN as its constant.
    constant = float(np.nansum(expression.const.values))
    return Objective(name, sense, used.tolist(), sums[used].tolist(), constant)


def _add_indicators(message: model_pb2.Model, constraint: Any, index: Any) -> None:
    rows, places = _rows(constraint, index)
    data = constraint.data
    switches = _flat(data.binary_var, data.labels)[places]
    values = _flat(data.binary_val, data.labels)[places]
    ends = np.cumsum(rows.counts)
    for i, name in enumerate(rows.names):
        if switches[i] == _MASKED:
            raise ValueError(f"the binary variable of the indicator {name!r} is masked")
        terms = slice(ends[i] - rows.counts[i], ends[i])
        row = model_pb2.Constraint(name=name, lower=rows.lower[i], upper=rows.upper[i])
        row.terms.indices.extend(rows.columns[terms].tolist())
        row.terms.values.extend(rows.values[terms].tolist())
        switch = int(index.label_to_pos[switches[i]])
        message.indicators.add(variable=switch, value=bool(values[i]), constraint=row)


def _add_sets(message: model_pb2.Model, variable: Any, index: Any) -> None:
    """A set runs along one dimension, in the order in which its members are declared."""
    along = variable.attrs["sos_dim"]
    labels = variable.labels.transpose(..., along)
    if not labels.size:
        return
    groups = labels.values.reshape(-1, labels.sizes[along])
    names = _names(str(variable.name), labels.isel({along: 0}), np.arange(len(groups)))
    for name, group in zip(names, groups, strict=True):
        if len(places := np.flatnonzero(group != _MASKED)):
            members = model_pb2.SparseVector(
                indices=index.label_to_pos[group[places]].tolist(), values=(places + 1).tolist()
            )
            message.sets.add(name=name, type=int(variable.attrs["sos_type"]), members=members)


def _assign(model: Any, values: NDArray[np.float64], is_proven: bool) -> None:
    model.reset_solution()
    model.status = "ok"
    model.termination_condition = "optimal" if is_proven else "suboptimal"
    columns = model.variables.label_index.label_to_pos
    for _, variable in model.variables.items():
        labels = variable.labels
        solution = np.full(labels.shape, np.nan)
        is_there = labels.values != _MASKED
        solution[is_there] = values[columns[labels.values[is_there]]]
        variable.solution = labels.copy(data=solution)
    model.objective.set_value(float(model.objective.expression.solution.sum()))


def _assign_to_network(network: Any) -> None:
    # The prices of an earlier solve are not those of this solution.
    for component in network.components:
        for name, frame in list(component.dynamic.items()):
            if name == "marginal_price" or name.startswith("mu_"):
                component.dynamic[name] = frame.iloc[:, :0]
    network.optimize.assign_solution()
    network.optimize.post_processing()
