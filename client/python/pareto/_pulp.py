"""The adapter for PuLP."""

from __future__ import annotations

import math
import numbers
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
    from pulp import LpProblem


def from_pulp(problem: LpProblem, objectives: Objectives) -> ConvertedModel:
    """A PuLP problem, with objectives such as {"cost": ("min", cost), "jobs": ("max", jobs)}.

    The problem's own objective counts only if it is among them; `problem.objective` needs no sense.
    """
    if tool_of(problem) != "pulp" or not hasattr(problem, "sos1"):
        raise wrong_model("from_pulp", problem)
    import pulp

    stated = [
        (name, sense, _affine(name, expression))
        for name, sense, expression in goals(
            objectives,
            lambda expression: getattr(expression, "name", None),
            lambda expression: problem.sense if expression is problem.objective else None,
        )
    ]
    # Only this mapping has the names that PuLP makes up. Before PuLP 3.3 it was public.
    rows = dict(getattr(problem, "_constraints", None) or vars(problem).get("constraints", {}))
    sets = [
        (kind, name, members)
        for kind, group in ((1, problem.sos1), (2, problem.sos2))
        for name, members in group.items()
    ]
    # Solving can leave a variable of PuLP's own in the problem, fixed at 0.
    dummy = problem.dummyVar
    used = list(chain.from_iterable(row.keys() for row in rows.values()))
    everywhere = chain(
        (variable for variable in problem.variables() if variable is not dummy),
        *(expression.keys() for _, _, expression in stated),
        *(members for _, _, members in sets),
        [dummy] if id(dummy) in map(id, used) else [],
    )
    variables = list({id(variable): variable for variable in everywhere}.values())
    column = {id(variable): j for j, variable in enumerate(variables)}.__getitem__

    def assign(values: NDArray[np.float64], is_proven: bool) -> None:
        for variable, value in zip(variables, values.tolist(), strict=True):
            variable.varValue, variable.dj = value, None
        for row in rows.values():
            excess = row.value()
            row.pi, row.slack = None, None if excess is None else -excess
        quality = pulp.LpSolutionOptimal if is_proven else pulp.LpSolutionIntegerFeasible
        problem.assignStatus(pulp.LpStatusOptimal, quality)

    converted = ConvertedModel(
        problem.name,
        Variables(
            [variable.name for variable in variables],
            bounds((variable.lowBound for variable in variables), -math.inf),
            bounds((variable.upBound for variable in variables), math.inf),
            np.array([variable.cat == pulp.LpInteger for variable in variables], dtype=bool),
            np.zeros(len(variables), dtype=bool),
        ),
        Rows(
            list(map(str, rows)),
            bounds((row.getLb() for row in rows.values()), -math.inf),
            bounds((row.getUb() for row in rows.values()), math.inf),
            np.fromiter(map(len, rows.values()), np.int64),
            np.fromiter(map(column, map(id, used)), np.int64),
            np.fromiter(chain.from_iterable(row.values() for row in rows.values()), np.float64),
        ),
        [
            Objective(name, sense, [column(id(v)) for v in e], list(e.values()), e.constant)
            for name, sense, e in stated
        ],
        assign,
    )
    for kind, name, members in sets:
        weights = {"indices": [column(id(v)) for v in members], "values": list(members.values())}
        converted.message.sets.add(name=str(name), type=kind, members=weights)
    return converted


def _affine(name: str, expression: Any) -> Any:
    import pulp

    is_linear = isinstance(expression, pulp.LpAffineExpression | pulp.LpVariable | numbers.Real)
    if not is_linear or isinstance(expression, pulp.LpConstraint):
        raise TypeError(
            f"the objective {name!r} is a {type(expression).__name__};"
            " it must be a linear expression of PuLP's"
        )
    return pulp.LpAffineExpression(expression)
