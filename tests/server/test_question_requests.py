"""The questions as a caller in another language asks them, with a structured model."""

import pytest
from calls import refusal
from pareto.v1 import front_pb2, service_pb2


def model(**first_objective):
    """Maximises x1 and x2, whole numbers that add up to at most 10."""
    return {
        "variables": [{"is_integer": True}] * 2,
        "constraints": [{"terms": {"indices": [0, 1], "values": [1, 1]}, "upper": 10}],
        "objectives": [
            {"sense": "SENSE_MAXIMIZE", "terms": {"indices": [j], "values": [1]}} | more
            for j, more in enumerate([first_objective, {}])
        ],
    }


@pytest.fixture
def ask(channel):
    def start(method, question, **first_objective):
        kind = getattr(service_pb2, f"{method}Request")
        call = channel.unary_stream(
            f"/pareto.v1.ParetoService/{method}",
            kind.SerializeToString,
            service_pb2.SolveResponse.FromString,
        )
        return call(kind(model=model(**first_objective), question=question))

    return start


def records(call, kind):
    *others, last = call
    assert last.summary.outcome == front_pb2.OUTCOME_COMPLETE
    assert last.summary.coverage == others[0].header.coverage == front_pb2.COVERAGE_ANSWER
    return [getattr(response, kind) for response in others if response.HasField(kind)]


@pytest.mark.parametrize(
    ("preferences", "point"),
    [
        ({"priority": -1}, [0, 10]),
        ({"priority": 1, "absolute_tolerance": 2}, [8, 2]),
        ({"priority": 1, "relative_tolerance": 0.3}, [7, 3]),
        ({"weight": 1.5}, [10, 0]),
        ({"weight": 0}, [0, 10]),
    ],
)
def test_pick_follows_the_models_preferences(ask, preferences, point):
    (picked,) = records(ask("Pick", None, **preferences), "point")
    assert (picked.objectives, picked.efficiency) == (point, front_pb2.EFFICIENCY_EFFICIENT)


@pytest.mark.parametrize(
    "form", [{"terms": {"indices": [1], "values": [2]}}, {"expression": "2 x2"}]
)
def test_a_criterion_is_terms_or_text(ask, form):
    question = {"criterion": {"sense": "SENSE_MINIMIZE"} | form, "limit": 3}
    assert [point.value for point in records(ask("Rank", question), "point")] == [0, 2, 4]


def test_a_solution_is_given_by_name_or_position(ask):
    question = {"values": {"x2": 6}, "variables": {"indices": [0], "values": [4]}}
    (verdict,) = records(ask("Check", question), "verdict")
    assert (verdict.efficiency, verdict.objectives) == (front_pb2.EFFICIENCY_EFFICIENT, [4, 6])


@pytest.mark.parametrize(
    ("method", "question", "message"),
    [
        ("Rank", None, "question.criterion needs"),
        ("Optimize", {"criterion": {"expression": "x1"}}, "question.criterion.sense is not set"),
        ("Optimize", {"criterion": {"terms": {"indices": [0]}}}, "1 indices and 0 values"),
        ("Check", {"values": {"x1": float("nan")}}, "gives x1 the value nan"),
        ("Check", {"variables": {"indices": [2], "values": [1]}}, "names variable 2"),
        ("Pick", {"order": ["z1", "z1"]}, "names z1 twice"),
        ("Sketch", {"surface_points": 10**9}, "surface_points is 1000000000"),
    ],
)
def test_a_malformed_question_is_refused(ask, method, question, message):
    assert message in refusal(ask(method, question))
