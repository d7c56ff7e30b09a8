"""Constructs and options in a request, as a client in any language would send them."""

import itertools

import grpc
import pytest
from calls import refusal
from pareto.v1.service_pb2 import SolveRequest

X, Y, A, B = range(4)
UPPER = [4, 4, 1, 1]
COSTS = [[-1, 0, 1, 0], [0, -1, -1, 1], [1, 1, 0, -2]]
ZIGZAG = [{"x": 0, "y": 0}, {"x": 2, "y": 4}, {"x": 4, "y": 2}]


def terms(values) -> dict:
    return {"indices": range(len(values)), "values": values}


def model(**parts) -> dict:
    variables = [{"upper": upper, "is_integer": True} for upper in UPPER]
    objectives = [{"sense": "SENSE_MINIMIZE", "terms": terms(row)} for row in COSTS]
    return {"variables": variables, "objectives": objectives} | parts


def function(kind: str, result: int, *operands: int, **more) -> dict:
    fields = {"function": f"FUNCTION_{kind}", "result": result, "operands": operands}
    return model(functions=[fields | more])


def indicator(**more) -> dict:
    return model(
        indicators=[{"variable": A, "constraint": {"terms": terms([1, 1]), "upper": 2}} | more]
    )


def semi_integer() -> dict:
    changed = model()
    changed["variables"][X] |= {"lower": 3, "is_semicontinuous": True}
    return changed


def piecewise_objective() -> dict:
    changed = model()
    changed["objectives"][1]["piecewise_terms"] = [{"variable": X, "breakpoints": ZIGZAG}]
    return changed


def zigzag(x: int) -> int:
    return min(2 * x, 6 - x)


def enumerated_front(holds, extra=lambda _: 0) -> list[tuple]:
    points = set()
    for values in itertools.product(*(range(upper + 1) for upper in UPPER)):
        if holds(*values):
            z = [sum(c * v for c, v in zip(row, values, strict=True)) for row in COSTS]
            points.add((z[0], z[1] + extra(values[X]), z[2]))
    return sorted(
        z for z in points if not any(w != z and all(map(int.__le__, w, z)) for w in points)
    )


def front(call) -> list[tuple]:
    return sorted(tuple(r.point.objectives) for r in call if r.HasField("point"))


CASES = {
    "indicator": (indicator(), lambda x, y, a, b: not a or x + y <= 2),
    "indicator at 0": (indicator(value=False), lambda x, y, a, b: a or x + y <= 2),
    "sos1": (model(sets=[{"type": 1, "members": terms([0, 1])}]), lambda x, y, a, b: not x * y),
    "sos2": (model(sets=[{"type": 2, "members": terms([1, 3, 2])}]), lambda x, y, a, b: not x * y),
    "semi-integer": (semi_integer(), lambda x, y, a, b: x in (0, 3, 4)),
    "min": (function("MIN", Y, X, constant=2), lambda x, y, a, b: y == min(x, 2)),
    "max": (function("MAX", Y, X, A), lambda x, y, a, b: y == max(x, a)),
    "abs": (function("ABS", Y, X), lambda x, y, a, b: y == x),
    "piecewise": (
        function("PIECEWISE_LINEAR", Y, X, breakpoints=ZIGZAG),
        lambda x, y, a, b: y == zigzag(x),
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_front(solve, name):
    stated, holds = CASES[name]
    assert front(solve(SolveRequest(model=stated))) == enumerated_front(holds)


@pytest.mark.parametrize(("kind", "combine"), [("AND", min), ("OR", max)])
def test_logic(solve, kind, combine):
    stated = function(kind, X, A, B)
    stated["variables"][X]["upper"] = 1
    expected = enumerated_front(lambda x, y, a, b: x == combine(a, b))
    assert front(solve(SolveRequest(model=stated))) == expected


def test_piecewise_objective(solve):
    expected = enumerated_front(lambda *_: True, zigzag)
    assert front(solve(SolveRequest(model=piecewise_objective()))) == expected


@pytest.mark.parametrize(
    ("stated", "place"),
    [
        (model(indicators=[{"variable": A}]), "model.indicators[0].constraint is not set"),
        (indicator(variable=9), "model.indicators[0].variable"),
        (model(sets=[{"type": 1, "members": {"indices": [0]}}]), "model.sets[0].members has 1"),
        (model(sets=[{"type": 3, "members": terms([1])}]), "model.sets[0].type"),
        (function("UNSPECIFIED", Y, X), "model.functions[0].function is not set"),
        (function("MAX", Y, -1), "model.functions[0].operands[0]"),
    ],
    ids=range(6),
)
def test_malformed(solve, stated, place):
    assert refusal(solve(SolveRequest(model=stated))).startswith(place)


@pytest.mark.flags("--max-constraints=2", "--max-nonzeros=14")
def test_limits_count_constructs(solve):
    for stated, cause in [
        (model(indicators=[{}], sets=[{}], functions=[{}]), "3 constraints"),
        (model(sets=[{"members": terms([1, 2, 3])}]), "15 coefficients"),
        (piecewise_objective(), "15 coefficients"),
        (function("PIECEWISE_LINEAR", Y, X, breakpoints=[{}] * 15), "15 breakpoints"),
    ]:
        assert cause in refusal(
            solve(SolveRequest(model=stated)), grpc.StatusCode.RESOURCE_EXHAUSTED
        )


def test_chosen_variables_are_all_that_is_sent(solve):
    options = {"variables": {"patterns": ["x4", "x2"]}}
    first, *rest = solve(SolveRequest(model=model(), options=options))
    assert (list(first.header.variable_names), first.header.omitted_variable_count) == (
        ["x2", "x4"],
        2,
    )
    points = [response.point for response in rest if response.HasField("point")]
    assert {index for point in points for index in point.variables.indices} == {0, 1}


@pytest.mark.parametrize("gap", [-1, 2, float("nan")])
def test_bad_mip_gap(solve, gap):
    assert "mip_gap" in refusal(solve(SolveRequest(model=model(), options={"mip_gap": gap})))
