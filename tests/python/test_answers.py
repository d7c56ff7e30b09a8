"""Every RPC, and each way in which an answer can end."""

import gzip
import itertools
import os
import pickle
import signal
import threading

import models
import numpy as np
import pareto
import pytest
from harness import freeze, wait_until_ended
from pareto.v1 import front_pb2, service_pb2
from samples import ENDLESS, ITEMS, KNAPSACK, SMALL, SMALL_FRONT, front, scripted_answer

WAYS_TO_ALL_POINTS = [
    list,
    lambda answer: answer.points,
    lambda answer: answer.point,
    lambda answer: answer.directions,
    lambda answer: answer.facets,
    lambda answer: answer.to_frame(),
]


def test_client_has_every_rpc():
    for method in service_pb2.DESCRIPTOR.services_by_name["ParetoService"].methods:
        assert callable(getattr(pareto.Client, method.name.lower()))


def test_complete_front(client):
    answer = client.solve(ITEMS, threads=1, time_limit=60, memory_limit=1e12)
    assert front(answer) == front(answer.points) == KNAPSACK.front()
    assert (answer.complete, answer.status) == (True, "complete")
    assert answer.summary.point_count == len(KNAPSACK.front())
    assert pickle.loads(pickle.dumps(answer.points)) == answer.points


def test_frame(client):
    frame = client.solve(SMALL).to_frame().sort_values("left")
    assert list(frame.columns) == ["left", "right", "x", "y"]
    assert frame.values.tolist() == [[*z, *z] for z in SMALL_FRONT]
    assert frame.attrs == {"status": "complete", "coverage": "all_points", "directions": 0}
    assert list(client.solve(SMALL).to_frame(variables=False).columns) == ["left", "right"]


def test_frame_keeps_columns_of_one_name_apart(client):
    names = {"objective_names": ["a"], "variable_names": ["a", "a_", "value"]}
    model = pareto.from_arrays([[1, 1, 1]], sense="max", upper=[1, 2, 3], integer=True, **names)
    frame = client.rank(model, maximize=[7, 0, 0]).to_frame()
    assert frame.to_dict("records") == [{"a": 6, "value": 7, "a__": 1, "a_": 2, "value_": 3}]


def test_continuous_front(client):
    answer = client.solve(pareto.from_text(models.WEDGE.replace(" y free", "")), facets=True)
    assert front(answer) == [(0, 3), (1, 1), (2, 0)]
    assert ([0.5, 0.5], 1) in [(list(facet.weights), facet.bound) for facet in answer.facets]
    (ray,) = client.solve(pareto.from_text(models.WEDGE)).directions
    assert (ray.objectives, ray.x.tolist()) == ((1, -1), [1, -1])


def test_scope(client):
    assert front(client.solve(SMALL, at_least={"left": 1}, at_most={"left": 2})) == SMALL_FRONT[1:3]
    box = pareto.from_arrays(np.eye(2), sense="max", upper=1, integer=True)
    frame = client.solve(box, weakly_efficient=True).to_frame()
    assert sorted(frame["efficiency"]) == ["efficient", "weakly_efficient", "weakly_efficient"]


def test_shards_and_resuming(client):
    shards = [client.solve(ITEMS, shard=(index, 3)) for index in range(3)]
    assert front(itertools.chain(*shards)) == KNAPSACK.front()
    with client.solve(ITEMS) as cut:
        next(iter(cut))
    assert front(client.solve(ITEMS, resume=cut)) == KNAPSACK.front()
    with pytest.raises(pareto.RequestError, match="another model"):
        client.solve(SMALL, resume=cut)


def test_questions(client):
    assert client.pick(SMALL, weights=[1, 2]).point.objectives == (0, 3)
    assert client.pick(SMALL, order="left", absolute_tolerances=1).point.objectives[0] >= 2
    assert client.pick(SMALL, reference=np.array([2, 1])).point.objectives == (2, 1)
    assert client.optimize(SMALL, minimize="2 x + 3 y").point.value == 6
    assert [point.value for point in client.rank(SMALL, maximize=[2, 3], limit=3)] == [9, 8, 7]
    sketch = client.sketch(SMALL, near=[1, 2], points=1)
    assert (list(sketch.sketch.ideal), front(sketch)) == ([3, 3], [(1, 2)])


def test_array_needs_a_value_for_each_variable(client):
    for method, argument in [("check", "solution"), ("rank", "minimize"), ("optimize", "maximize")]:
        with pytest.raises(ValueError, match="1 values for 2 variables"):
            getattr(client, method)(SMALL, **{argument: [1]})


def test_check(client):
    answer = client.solve(SMALL)
    for solution in answer.point, answer.point.x, answer.to_frame()[["y", "x"]].iloc[0], {"x": 3}:
        assert client.check(SMALL, solution).efficiency == "efficient"
    beaten = client.check(SMALL, [0, 0], epsilon=5)
    assert (beaten.efficiency, beaten.verdict.epsilon_efficient) == ("dominated", True)
    assert beaten.point.objectives in SMALL_FRONT
    assert "share" in client.check(SMALL, {"x": 4}).verdict.violation
    assert client.check(pareto.from_text(models.UNBOUNDED), {}).efficiency == "dominated"


@pytest.mark.parametrize("format", ["lp", "mps", "mop", "json"])
def test_convert(client, format):
    content = client.convert(ITEMS, format)
    assert front(client.solve(pareto.from_text(content, format=format))) == KNAPSACK.front()
    assert gzip.decompress(client.convert(ITEMS, format, gzip=True)) == content


def test_convert_gives_a_whole_file_or_nothing(client):
    names = [f"v{j:0>200}" for j in range(6000)]
    model = pareto.from_arrays(np.ones((1, len(names))), sense="min", variable_names=names)
    content = client.convert(model, "json")
    assert len(content) > 1 << 20
    assert client.solve(pareto.from_text(content)).variable_names == names
    with pytest.raises(pareto.IncompleteError, match="memory_limit"):
        client.convert(pareto.from_text(gzip.compress(bytes(1 << 24)) * 60), "lp", memory_limit=1)


@pytest.mark.parametrize("cone", [{"cone": [[1, 0], [-2, 1]]}, {"dual_cone": [[0, 1], [1, 2]]}])
def test_ordering_cone(client, cone):
    """In this order, a point is compared by y and by x + 2 y."""
    rows = {"constraints": [[2, 1], [1, 3]], "row_lower": [4, 7], "sense": "min"}
    assert front(client.solve(pareto.from_arrays(np.eye(2), **rows))) == [(0, 4), (1, 2), (7, 0)]
    assert front(client.solve(pareto.from_arrays(np.eye(2), **rows, **cone))) == [(1, 2), (7, 0)]


@pytest.mark.parametrize(
    ("text", "kind"),
    [(models.INFEASIBLE, pareto.InfeasibleError), (models.UNBOUNDED, pareto.UnboundedError)],
    ids=["infeasible", "unbounded"],
)
def test_model_without_a_front_raises(client, text, kind):
    answer = client.solve(pareto.from_text(text))
    for view, way in itertools.product([answer, answer.partial()], WAYS_TO_ALL_POINTS):
        with pytest.raises(kind):
            way(view)


def assert_cut_short(answer: pareto.Answer, status: str) -> None:
    for way in WAYS_TO_ALL_POINTS:
        with pytest.raises(pareto.IncompleteError, match=status) as error:
            way(answer)
    assert pickle.loads(pickle.dumps(error.value)).summary == answer.summary
    assert (answer.complete, answer.status) == (False, status)
    frame = answer.partial().to_frame()
    assert (len(frame), frame.attrs["status"]) == (answer.summary.point_count, status)
    assert all(sum(point.objectives) == models.ENDLESS for point in answer.partial())


def test_time_limit(client):
    assert_cut_short(client.solve(ENDLESS, time_limit=0.05), "time_limit")
    assert_cut_short(client.solve(ENDLESS, time_limit=0), "time_limit")


@pytest.mark.parametrize(
    ("end", "status"),
    [
        (lambda answer, client, server: answer.cancel(), "cancelled"),
        (lambda answer, client, server: client.close(), "cancelled"),
        (lambda answer, client, server: os.kill(server.worker(), signal.SIGKILL), "worker_lost"),
        (lambda answer, client, server: server.process.kill(), "connection_lost"),
    ],
)
def test_early_end(remote, server, end, status):
    answer = remote.solve(ENDLESS)
    first = next(iter(answer))
    end(answer, remote, server)
    assert_cut_short(answer, status)
    assert answer.partial().points[0] == first
    wait_until_ended(server.worker())


def test_dropped_answer_stops_the_work(remote, server):
    for _ in remote.solve(ENDLESS):
        break
    assert server.result() == "cancelled"


@pytest.mark.parametrize("by_signal", [True, False])
def test_waiting_can_be_interrupted(remote, server, by_signal):
    answer = remote.solve(ENDLESS)
    freeze(server.worker())
    signal.signal(signal.SIGINT, signal.default_int_handler)
    stop = (lambda: os.kill(os.getpid(), signal.SIGINT)) if by_signal else answer.cancel
    with pytest.raises(KeyboardInterrupt if by_signal else pareto.IncompleteError):
        threading.Timer(0.3, stop).start()
        list(answer)
    answer.cancel()
    assert_cut_short(answer, "cancelled")


def test_stream_without_a_summary_gets_one_from_its_latest_notes_and_progress():
    gaps = [front_pb2.Gap(objectives=[size], relative=1) for size in (5, 2)]
    progress = [{"progress": {"gap": gap}} for gap in gaps]
    notes = {"notes": {"proof": "PROOF_TOLERANCE", "steps": [3]}}
    seen = []
    with scripted_answer({"header": {}}, notes, *progress, on_progress=seen.append) as answer:
        with pytest.raises(pareto.IncompleteError, match="connection_lost"):
            list(answer)
        assert [report.gap for report in seen] == gaps
        assert (answer.summary.gap, answer.summary.steps) == (gaps[1], [3])
        assert answer.summary.proof == front_pb2.PROOF_TOLERANCE


def test_newer_record_is_skipped_and_newer_outcome_is_an_early_end():
    with (
        scripted_answer({"header": {}}, {}, {"summary": {"outcome": 999}}) as answer,
        pytest.raises(pareto.IncompleteError, match="unknown"),
    ):
        list(answer)
