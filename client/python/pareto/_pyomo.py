"""The adapter for Pyomo."""

from __future__ import annotations

import math
from itertools import chain
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from pareto._converted import (
    ConvertedModel,
    Objective,
    Objectives,
    bounds,
    goals,
    tool_of,
    wrong_model,
)
from pareto._wire import Rows, Variables

if TYPE_CHECKING:
    from pyomo.core.base.block import BlockData


def from_pyomo(model: BlockData, objectives: Objectives | None = None) -> ConvertedModel:
    """A concrete Pyomo model, with objectives such as {"cost": ("min", model.cost)}.

    An Objective component needs no sense. By default all of the model's count, active or not. As
    for Pyomo's solvers, inactive constraints and blocks, and variables that nothing uses, are left
    out.
    """
    if tool_of(model) != "pyomo" or not hasattr(model, "component_data_objects"):
        raise wrong_model("from_pyomo", model)
    import pyomo.environ as pyo
    from pyomo.common.gc_manager import PauseGC

    if not getattr(model, "is_constructed", lambda: True)():
        raise ValueError("the model is abstract; convert the result of its create_instance()")
    _refuse_other_components(model)
    if objectives is None:
        objectives = [
            objective
            for block in model.block_data_objects(active=True)
            for objective in block.component_data_objects(pyo.Objective, descend_into=False)
        ]
    elif tool_of(objectives) == "pyomo" and getattr(objectives, "ctype", None) is pyo.Objective:
        objectives = list(objectives.values())  # type: ignore[union-attr]
    with PauseGC():  # Collections would walk the whole model again and again.
        return _convert(model, objectives)


def _convert(model: BlockData, objectives: Objectives) -> ConvertedModel:
    import pyomo.environ as pyo

    reader = _Reader()
    stated = [
        (name, sense, *reader.objective(name, expression))
        for name, sense, expression in goals(objectives, _own_name, _own_sense)
    ]
    names, lower, upper, terms = [], [], [], []
    for constraint in model.component_data_objects(pyo.Constraint, active=True):
        name = constraint.name
        least, coefficients, most = reader.constraint(name, constraint)
        names.append(name)
        lower.append(least)
        upper.append(most)
        terms.append(coefficients)
    sets = [
        (sos, list(sos.get_items() if hasattr(sos, "get_items") else sos.items()))
        for sos in model.component_data_objects(pyo.SOSConstraint, active=True)
    ]
    members = {id(variable): variable for _, items in sets for variable, _ in items}
    used = list(chain.from_iterable(terms))
    needed = dict.fromkeys(chain(used, members, *(linear for _, _, linear, _ in stated)))
    # In the order of their declaration, and then those that belong to another model.
    by_id = {
        id(variable): variable
        for variable in model.component_data_objects(pyo.Var)
        if id(variable) in needed or (variable.fixed and variable.value is not None)
    }
    for key in needed:
        if key not in by_id:
            by_id[key] = members[key] if key in members else reader.variables[key]
    variables = list(by_id.values())
    column = {key: j for j, key in enumerate(by_id)}.__getitem__

    def assign(values: NDArray[np.float64], _: bool) -> None:
        for variable, value in zip(variables, values.tolist(), strict=True):
            if not variable.fixed:
                variable.set_value(value, skip_validation=True)
        for suffix in model.component_objects(pyo.Suffix, active=True):
            if suffix.import_enabled():  # Such as the duals of an earlier solve.
                suffix.clear()

    converted = ConvertedModel(
        str(model.name),
        _variables(variables),
        Rows(
            names,
            np.array(lower, dtype=float),
            np.array(upper, dtype=float),
            np.fromiter(map(len, terms), np.int64),
            np.fromiter(map(column, used), np.int64),
            np.fromiter(chain.from_iterable(row.values() for row in terms), np.float64),
        ),
        [
            Objective(name, sense, list(map(column, linear)), list(linear.values()), constant)
            for name, sense, linear, constant in stated
        ],
        assign,
    )
    for sos, items in sets:
        if sos.level not in (1, 2):
            raise ValueError(f"the set {sos.name!r} is of type {sos.level}; it must be 1 or 2")
        weights = {
            "indices": [column(id(variable)) for variable, _ in items],
            "values": [pyo.value(weight) for _, weight in items],
        }
        converted.message.sets.add(name=sos.name, type=sos.level, members=weights)
    return converted


class _Reader:
    """Gives coefficients by their variable's id. Parameters and fixed variables are numbers."""

    def __init__(self) -> None:
        from pyomo.repn.linear import LinearRepnVisitor
        from pyomo.repn.util import InvalidNumber

        self._visitor = LinearRepnVisitor({})
        self._invalid = InvalidNumber
        self.variables: dict[int, Any] = self._visitor.var_map

    def objective(self, name: str, expression: Any) -> tuple[dict[int, float], float]:
        from pyomo.core.expr.numvalue import is_numeric_data

        if tool_of(expression) != "pyomo" and not is_numeric_data(expression):
            raise TypeError(
                f"the objective {name!r} is a {type(expression).__name__};"
                " it must be a linear expression of Pyomo's"
            )
        if getattr(expression, "is_indexed", bool)():
            raise TypeError(f"the objective {name!r} is indexed; give one of its members, or a sum")
        if tool_of(expression) and not getattr(expression, "is_numeric_type", bool)():
            raise TypeError(f"the objective {name!r} is a condition; it must be an expression")
        return self._linear("objective", name, expression)

    def constraint(self, name: str, constraint: Any) -> tuple[float, dict[int, float], float]:
        try:
            lower, body, upper = constraint.to_bounded_expression(True)
        except ValueError as error:
            raise ValueError(f"the constraint {name!r} cannot be read: {error}") from None
        coefficients, constant = self._linear("constraint", name, body)
        return (
            -math.inf if lower is None else lower - constant,
            coefficients,
            math.inf if upper is None else upper - constant,
        )

    def _linear(self, kind: str, name: str, expression: Any) -> tuple[dict[int, float], float]:
        try:
            form = self._visitor.walk_expression(expression)
        except ValueError as error:
            raise ValueError(f"the {kind} {name!r} cannot be read: {error}") from None
        if form.nonlinear is not None:
            raise ValueError(f"the {kind} {name!r} is not linear: it has {form.nonlinear!s:.200}")
        if type(form.constant) is self._invalid or self._invalid in map(type, form.linear.values()):
            raise ValueError(
                f"the {kind} {name!r} has a number that is missing or NaN, as from a parameter or"
                " a fixed variable without a value"
            )
        return form.linear, form.constant


def _variables(variables: list[Any]) -> Variables:
    ranges, integers, fixed = [], [], []
    for variable in variables:
        is_fixed = variable.fixed
        is_integer = not is_fixed and not variable.is_continuous()
        if is_integer and not variable.is_integer():
            raise ValueError(
                f"the variable {variable.name!r} has the domain {variable.domain};"
                " it must be a range of real or of whole numbers"
            )
        if is_fixed and variable.value is None:
            raise ValueError(f"the variable {variable.name!r} is fixed, but has no value")
        ranges.append((variable.value,) * 2 if is_fixed else variable.bounds)
        integers.append(is_integer)
        fixed.append(is_fixed)
    lower = bounds((least for least, _ in ranges), -math.inf)
    upper = bounds((most for _, most in ranges), math.inf)
    is_whole, is_number = np.array(integers, dtype=bool), np.array(fixed, dtype=bool)
    # A fixed variable must not turn an integer or a continuous model into a mixed one.
    if is_whole.any():
        is_whole |= is_number & (lower == np.round(lower))
    names = [variable.name for variable in variables]
    return Variables(names, lower, upper, is_whole, np.zeros(len(names), dtype=bool))


def _refuse_other_components(model: BlockData) -> None:
    """Disjunctions, logical constraints and the like would otherwise be dropped in silence."""
    import pyomo.environ as pyo
    from pyomo.repn.util import categorize_valid_components

    understood = {pyo.Block, pyo.Constraint, pyo.SOSConstraint, pyo.Objective, pyo.Var, pyo.Param}
    understood |= {pyo.Expression, pyo.Set, pyo.RangeSet, pyo.Suffix, pyo.ExternalFunction}
    for kind, found in categorize_valid_components(model, valid=understood)[1].items():
        if kind.__name__ != "Port":
            raise ValueError(
                f"{found[0].name!r} is a {kind.__name__}, which is not linear;"
                " first apply one of Pyomo's transformations, or deactivate it"
            )


def _own_name(expression: Any) -> str | None:
    is_component = getattr(expression, "is_component_type", bool)()
    return str(expression.name) if is_component or hasattr(expression, "sense") else None


def _own_sense(expression: Any) -> int | None:
    sense = getattr(expression, "sense", None) if tool_of(expression) == "pyomo" else None
    return None if sense is None else int(sense)
