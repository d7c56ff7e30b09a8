"""Candidates, gaps, conflicts, options, and the ways in which an answer is shown."""

import copy
import dataclasses
import io
import json
import math
import pickle
import random
import tracemalloc

import grpc
import models
import numpy as np
import pareto
import pytest
from pareto.v1 import model_pb2
from samples import (
    ITEMS,
    KNAPSACK,
    SMALL,
    SMALL_FRONT,
    front,
    optional,
    scripted_answer,
    scripted_client,
)

SENSES = [{"name": "cost", "sense": "SENSE_MINIMIZE"}, {"name": "jobs", "sense": "SENSE_MAXIMIZE"}]
HEADER = {"header": {"objectives": SENSES, "variable_names": ["a", "b"], "coverage": 1}}
COMPLETE = {"summary": {"outcome": "OUTCOME_COMPLETE"}}
GAPS = {"gap": {"relative": 0.5}, "candidate_gap": {"relative": 0.25}}
TIME_LIMIT = {"summary": {"outcome": "OUTCOME_TIME_LIMIT", **GAPS}}


def candidate(*objectives):
    return {"candidate": {"objectives": objectives, "variables": {"indices": [1], "values": [7]}}}


def point(*objectives, **more):
    return {"point": {"objectives": objectives, "efficiency": "EFFICIENCY_EFFICIENT", **more}}


STOPPED = HEADER, point(5, 5), candidate(6, 4), candidate(9, 8), candidate(1, 1), TIME_LIMIT


def test_candidates_are_shown_as_unproven_and_never_as_points():
    with scripted_answer(*STOPPED) as answer:
        with pytest.raises(pareto.IncompleteError, match="2 unproven solutions"):
            answer.to_frame()
        assert front(answer.partial()) == [(5, 5)]
        assert front(answer.candidates) == [(1, 1), (9, 8)]
        assert answer.candidates[0].variables == {"b": 7}
        assert not isinstance(answer.candidates[0], pareto.Point)
        frame = answer.partial().to_frame()
        assert list(frame.columns) == ["cost", "jobs", "efficiency", "a", "b"]
        assert frame["efficiency"].tolist() == ["unproven", "efficient", "unproven"]
        solutions = answer.partial().points + answer.candidates
        assert [solutions[label].objectives[0] for label in frame.index] == [1, 5, 9]
        assert (frame.attrs["relative_gap"], frame.attrs["relative_candidate_gap"]) == (0.5, 0.25)
        assert answer.partial().to_frame(candidates=False).values.tolist() == [[5, 5, 0, 0]]
        assert answer._repr_html_().count("<b>unproven</b>") == 2


@pytest.mark.parametrize("seed", range(5))
def test_best_candidates_are_those_that_nothing_covers(seed):
    rng = random.Random(seed)
    costs = [rng.randrange(30) for _ in range(60)]
    stream = [(rng.random() < 0.1, (cost, cost + rng.randrange(4))) for cost in costs]
    proven = {z for is_point, z in stream if is_point}
    everything = {z for _, z in stream}
    best = [
        z
        for z in everything - proven
        if not any(y != z and y[0] <= z[0] and y[1] >= z[1] for y in everything)
    ]
    records = [(point if is_point else candidate)(*z) for is_point, z in stream]
    with scripted_answer(HEADER, *records, TIME_LIMIT) as answer:
        assert front(answer.candidates) == sorted(best) != []


def test_complete_answer_has_no_candidates():
    with scripted_answer(*STOPPED[:-1], COMPLETE) as answer:
        assert answer.candidates == []
        assert list(answer.to_frame().columns) == ["cost", "jobs", "a", "b"]


def test_interrupt_keeps_the_candidates_and_the_latest_gaps():
    def interrupt(progress):
        assert progress.activity == "presolving"
        raise KeyboardInterrupt

    header = {"header": {**HEADER["header"], "mip_gap": 0.01}}
    progress = {"progress": {**GAPS, "activity": "presolving"}}
    with scripted_answer(header, candidate(1, 1), progress, on_progress=interrupt) as answer:
        with pytest.raises(KeyboardInterrupt):
            list(answer)
        assert (answer.status, front(answer.candidates)) == ("cancelled", [(1, 1)])
        assert (answer.gap.relative, answer.candidate_gap.relative) == (0.5, 0.25)
        assert (answer.summary.candidate_count, answer.summary.mip_gap) == (1, 0.01)
        with pytest.raises(pareto.Error, match="unproven `candidates`"):
            _ = answer.partial().point


def test_options_reach_the_server():
    with scripted_client(HEADER, COMPLETE) as (client, requests):
        client.solve(SMALL)
        client.solve(SMALL, numbers="literal", mip_gap=0.01, variables="x*", candidates=False)
        client.solve(SMALL, variables=False)
        with pytest.raises(ValueError, match="'computed' or 'literal'"):
            client.solve(SMALL, numbers="exact")
        with pytest.raises(TypeError, match="mip_gap"):
            client.convert(SMALL, "lp", mip_gap=0.01)
    usual, chosen, bare = (request.options for request in requests)
    assert usual.candidates and not usual.HasField("variables")
    assert (chosen.numbers, chosen.mip_gap) == (model_pb2.NUMBER_READING_LITERAL, 0.01)
    assert (chosen.variables.patterns, chosen.candidates) == (["x*"], False)
    assert bare.HasField("variables") and not bare.variables.patterns


def test_server_without_options_is_asked_again_only_if_nothing_is_lost():
    def refuse_options(request, context):
        if request.HasField("options"):
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, "14, which this server does not know")

    with scripted_client(HEADER, point(1, 2), COMPLETE, check=refuse_options) as (client, _):
        assert front(client.solve(SMALL)) == [(1, 2)]
        with pytest.raises(pareto.RequestError, match="does not know"):
            client.solve(SMALL, mip_gap=0.1)


def test_conflict_is_in_the_error():
    conflict = {
        "constraints": [f"row{i}" for i in range(23)],
        "variable_bounds": [{"name": "x", "is_upper": True, "value": 1.9999999}],
        "objective_bounds": [{"name": "jobs", "value": 4}],
        "integers": ["x"],
        "margin": 1e-7,
    }
    summary = {"summary": {"outcome": "OUTCOME_INFEASIBLE", "conflict": conflict}}
    with scripted_answer(HEADER, summary) as answer:
        with pytest.raises(pareto.InfeasibleError) as error:
            list(answer)
        assert "x &lt;= 1.9999999" in answer._repr_html_()
    for part in "row19 and 3 more", "x <= 1.9999999", "jobs >= 4", "of: x", "1e-07", "smaller":
        assert part in str(error.value)
    assert pickle.loads(pickle.dumps(error.value)).conflict.constraints[22] == "row22"


def test_large_solutions_stay_compact():
    count, solutions = 20_000, 60
    header = {"header": {**HEADER["header"], "variable_names": [f"v{j}" for j in range(count)]}}
    vector = model_pb2.SparseVector(indices=range(count), values=range(1, count + 1))
    records = [point(i, i, variables=vector) for i in range(solutions)]
    with scripted_answer(header, *records, COMPLETE) as answer:
        assert answer.complete
        tracemalloc.start()
        points = answer.points
        assert all(each.variables["v9"] == 10 for each in points)
        held = tracemalloc.get_traced_memory()[0]
        tracemalloc.stop()
    # A dict takes over 40 bytes for each entry.
    assert held < 20 * count * solutions
    assert points[0].x.tolist() == list(range(1, count + 1))
    assert pickle.loads(pickle.dumps(points[:2])) == points[:2]


def test_point_is_a_plain_dataclass(client):
    best = client.pick(SMALL, weights=[1, 2]).point
    assert copy.deepcopy(best) == best == dataclasses.replace(best)
    assert json.loads(json.dumps(dataclasses.asdict(best)))["variables"] == {"y": 3}
    best.variables["y"] = 2
    assert best.x.tolist() == [0, 2]


def test_frame_is_sorted_unless_the_order_is_the_answer(client):
    answer = client.solve(ITEMS)
    count = len(answer.objective_names)
    assert [tuple(row[:count]) for row in answer.to_frame().values] == KNAPSACK.front()
    second = answer.objective_names[1]
    assert answer.to_frame(sort=second)[second].is_monotonic_increasing
    assert list(answer.to_frame(sort=False).index) == list(range(len(answer.points)))
    assert client.rank(SMALL, maximize="x").to_frame()["left"].tolist() == [3, 2, 1, 0]
    with pytest.raises(ValueError, match="did you mean 'left'"):
        client.solve(SMALL).to_frame(sort="lift")


def test_rate_is_between_neighbouring_proven_points():
    records = point(40, 7), point(10, 1), candidate(11, 2), point(16, 4)
    with scripted_answer(HEADER, *records, TIME_LIMIT) as answer:
        rates = answer.partial().to_frame(rates=True)["cost per jobs"]
    np.testing.assert_array_equal(rates, [math.nan, math.nan, 2, 8])


def test_frame_takes_names_and_patterns(client):
    names = ["x[1]", "x[12]", "x1", "y*", "yz"]
    answer = client.solve(pareto.from_arrays(np.ones((1, 5)), sense="min", variable_names=names))
    for chosen, expected in [
        ("x[*]", names[:2]),
        (["yz", "x[?]"], ["x[1]", "yz"]),
        ("y*", ["y*"]),
        ("*[*2*", ["x[12]"]),
    ]:
        assert list(answer.to_frame(variables=chosen).columns[1:]) == expected
    with pytest.raises(ValueError, match="'z.' matches none"):
        answer.to_frame(variables="z?")


def test_display_keeps_names_as_text(client):
    names = {"objective_names": ["<i>", "b"], "variable_names": ["<script>", "y"]}
    model = pareto.from_arrays(
        np.eye(2), [[1, 1]], sense="max", row_upper=99, integer=True, **names
    )
    whole, one = client.solve(model)._repr_html_(), client.pick(model, order="<i>")._repr_html_()
    assert "Complete: 100 points" in whole and "25 of 100 rows" in whole
    for page in whole, one:
        assert "&lt;script&gt;" in page and "<script" not in page and "<i>" not in page
    assert "dominated" in client.check(model, [0, 0])._repr_html_()


@pytest.fixture
def pyplot():
    optional("matplotlib").use("agg")
    from matplotlib import pyplot

    yield pyplot
    pyplot.close("all")


def drawn(figure):
    figure.savefig(io.BytesIO(), format="svg")
    return {layer.get_label(): layer for layer in figure.axes[0].collections}


def test_plot_marks_what_is_unproven(pyplot):
    with scripted_answer(*STOPPED) as answer:
        figure = answer.plot(x="jobs", chosen=answer.candidates[0])
    assert {label: layer.get_offsets().tolist() for label, layer in drawn(figure).items()} == {
        "proven": [[5, 5]],
        "candidate (unproven)": [[1, 1], [8, 9]],
        "chosen": [[8, 9]],
    }
    assert figure.axes[0].get_title("left").startswith("Incomplete (time limit)")
    assert figure.axes[0].get_xlabel() == "jobs (max)"


def test_plot_joins_only_a_continuous_front(client, pyplot):
    axes = client.solve(pareto.from_text(models.WEDGE)).plot().axes[0]
    assert (len(axes.lines), len(axes.texts)) == (1, 1)  # The edges, and the direction's arrow.
    figure = client.solve(SMALL).plot()
    assert list(map(tuple, drawn(figure)["proven"].get_offsets().tolist())) == SMALL_FRONT
    assert not figure.axes[0].lines


@pytest.mark.parametrize("count", [1, 3, 5])
def test_plot_of_any_number_of_objectives(client, pyplot, count):
    names = [f"$\\nothing{k}$" for k in range(count)]
    shares = {"sense": "max", "row_upper": 1, "integer": True, "objective_names": names}
    answer = client.solve(pareto.from_arrays(np.eye(count), np.ones((1, count)), **shares))
    layer = drawn(answer.plot(chosen=answer.point))["proven"]
    assert len(layer.get_array() if count == 3 else layer.get_segments()) == count
