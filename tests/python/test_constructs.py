"""Each construct in a model built from Python, against enumeration."""

import itertools

import numpy as np
import pareto
import pytest
from pareto import Function, Indicator, Piecewise, Sos
from samples import front, nondominated

NAMES = ["x", "y", "z", "a", "b", "c"]
LOWER, UPPER = [-2, -1, -3, 0, 0, 0], [3, 2, 4, 1, 1, 1]
# The first two are opposed, so that the front has a point for each sum that can be reached.
OBJECTIVES = np.array([[48, 12, 1, 400, 800, 1600]] * 2)
CURVE = [(0, 0), (1, 2), (2, 1)]


def curve(x):
    return 2 * x if x <= 1 else 3 - x


def model(**options):
    ranges = {"lower": LOWER, "upper": UPPER, "integer": True, "variable_names": NAMES}
    return pareto.from_arrays(OBJECTIVES, sense=["min", "max"], **(ranges | options))


def grid():
    return itertools.product(*(range(a, b + 1) for a, b in zip(LOWER, UPPER, strict=True)))


@pytest.mark.parametrize(
    ("construct", "holds"),
    [
        (
            Indicator("a", {"x": 1, "y": 2}, upper=-1),
            lambda x, y, z, a, *_: x + 2 * y <= -1 or not a,
        ),
        (Indicator(3, {2: 1}, lower=4, value=False), lambda x, y, z, a, *_: z >= 4 or a),
        (Sos(1, ["x", "y", "z"]), lambda x, y, z, *_: [x, y, z].count(0) >= 2),
        (Sos(2, {"x": 1, "y": 3, "z": 2}), lambda x, y, *_: not (x and y)),
        (Function("z", "min", ["x", "y"], constant=1), lambda x, y, z, *_: z == min(x, y, 1)),
        (Function("z", "max", ["x", "y"]), lambda x, y, z, *_: z == max(x, y)),
        (Function("z", "abs", "x"), lambda x, y, z, *_: z == abs(x)),
        (Function("c", "and", ["a", "b"]), lambda x, y, z, a, b, c: c == a & b),
        (Function("c", "or", ["a", "b"]), lambda x, y, z, a, b, c: c == a | b),
        (Piecewise("x", CURVE, result="z"), lambda x, y, z, *_: z == curve(x)),
    ],
)
def test_constraint(client, construct, holds):
    sums = {int(OBJECTIVES[0] @ values) for values in grid() if holds(*values)}
    answer = client.solve(model(constructs=[construct]), threads=1)
    assert front(answer) == [(total, total) for total in sorted(sums)]
    assert answer.variable_names == NAMES


def test_piecewise_objective_and_semi_integer_variable(client):
    plan = pareto.from_arrays(
        [[1], [0]], sense="max", lower=2, upper=4, integer=True, semicontinuous=True
    )
    pareto.add_constructs(plan, [Piecewise("x1", CURVE, objective="z2")])
    expected = nondominated([(x, curve(x)) for x in (0, 2, 3, 4)], "++")
    assert front(client.solve(plan)) == expected
    assert front(client.solve(pareto.from_text(client.convert(plan, "json")))) == expected
    plan.objectives[0].sense = pareto.v1.model_pb2.SENSE_MINIMIZE
    assert front(client.solve(plan)) == [(0, 0), (2, 1)]


@pytest.mark.parametrize(
    ("construct", "message"),
    [
        (Sos(1, ["x", "w"]), "no variable 'w'"),
        (Function(6, "abs", 0), "no variable 6"),
        (Function("z", "sqrt", "x"), "'sqrt' is none of"),
        (Indicator("a", {"x": 1}), "needs lower, upper or both"),
        (Indicator("a", [1, 0], upper=1), "by variable"),
        (Piecewise("x", CURVE), "either result or objective"),
        (Piecewise("x", CURVE, objective="cost"), "no objective 'cost'"),
        ("x", "is no Indicator"),
    ],
)
def test_refusal_names_the_construct_and_adds_none(construct, message):
    plan = model()
    with pytest.raises((TypeError, ValueError), match=rf"constructs\[1\]: .*{message}"):
        pareto.add_constructs(plan, [Sos(1, ["a", "b"]), construct])
    assert plan == model()
