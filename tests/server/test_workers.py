"""Work stops when it should, and one call's trouble stays its own."""

import os
import resource
import signal
from pathlib import Path

import grpc
import models
import pytest
from calls import ENDLESS, SMALL, read_a_point, request_for, summary_of
from harness import children, freeze, is_running, wait_for, wait_until_ended, wait_until_idle
from pareto.v1 import front_pb2


@pytest.mark.parametrize("is_stuck", [False, True])
def test_cancelling_ends_the_worker(server, solve, is_stuck):
    call = solve(ENDLESS)
    read_a_point(call)
    if is_stuck:
        freeze(server.worker())
    call.cancel()
    wait_until_ended(server.worker())
    assert summary_of(solve(SMALL)).outcome == front_pb2.OUTCOME_COMPLETE


def test_deadline_ends_a_stuck_worker(server, solve):
    assert summary_of(solve(SMALL)).point_count == 4  # So that connecting is done.
    wait_for(lambda: server.worker() not in children(server.process.pid))
    freeze(stuck := server.spare())
    for seconds in 1, 4, 16:  # On a slow machine, the first may pass before a worker has the call.
        with pytest.raises(grpc.RpcError) as error:
            list(solve(ENDLESS, timeout=seconds))
        assert error.value.code() == grpc.StatusCode.DEADLINE_EXCEEDED
        if f" worker={stuck} " in server.log.read_text():
            break
    wait_until_ended(stuck)


def test_time_limit_holds_when_the_worker_does_not_even_read(server, solve):
    freeze(server.spare())
    # More than a socket holds, so the server is left waiting to send.
    request = request_for(models.line(3) + "\n" * 2_000_000, time_limit_seconds=0.01)
    assert summary_of(solve(request)).outcome == front_pb2.OUTCOME_TIME_LIMIT
    wait_until_ended(server.worker())


def test_time_limit_holds_while_the_caller_does_not_read(server, solve):
    call = solve(request_for(models.line(models.ENDLESS, ballast=500), time_limit_seconds=0.5))
    wait_until_ended(server.worker())
    assert summary_of(call).outcome == front_pb2.OUTCOME_TIME_LIMIT


def test_slow_reader_pauses_the_solve_and_loses_nothing(server, solve):
    # About 24 MB of points, which is more than all the buffers on the way.
    call = solve(request_for(models.line(4000, ballast=600)))
    read_a_point(call)
    wait_until_idle(server.worker())
    assert is_running(server.worker())
    summary = summary_of(call, points_read=1)
    assert (summary.outcome, summary.point_count) == (front_pb2.OUTCOME_COMPLETE, 4001)


def test_progress_is_reported(solve):
    points = 0
    for response in solve(ENDLESS):
        points += response.HasField("point")
        if response.HasField("progress"):
            break
    assert response.progress.point_count == points
    assert response.progress.elapsed_seconds > 0


@pytest.mark.parametrize("number", [signal.SIGKILL, signal.SIGABRT])
def test_lost_worker_ends_only_its_own_call(server, solve, number):
    victim = solve(ENDLESS)
    read_a_point(victim)
    bystander = solve(ENDLESS)
    read_a_point(bystander)
    resource.prlimit(server.worker(1), resource.RLIMIT_CORE, (0, 0))
    os.kill(server.worker(1), number)
    summary = summary_of(victim, points_read=1)
    assert summary.outcome == front_pb2.OUTCOME_WORKER_LOST
    assert f"signal {number:d}" in summary.detail
    assert summary.coverage == front_pb2.COVERAGE_ALL_POINTS
    read_a_point(bystander)
    assert is_running(server.worker(2))


def test_dead_spare_is_replaced(server, solve):
    spare = server.spare()
    os.kill(spare, signal.SIGKILL)
    wait_until_ended(spare)
    assert summary_of(solve(SMALL)).outcome == front_pb2.OUTCOME_COMPLETE


def test_what_a_solver_library_prints_is_discarded(server):
    assert os.readlink(f"/proc/{server.spare()}/fd/1") == "/dev/null"


def test_no_worker_outlives_a_killed_server(server, solve):
    call = solve(ENDLESS)
    read_a_point(call)
    freeze(server.worker())
    wait_for(lambda: len(children(server.process.pid)) == 2)
    workers = children(server.process.pid)
    server.process.kill()
    wait_until_ended(*workers)


def test_concurrent_calls_get_their_own_fronts_and_leave_nothing(server, solve):
    def descriptors() -> int:
        return len(list(Path(f"/proc/{server.process.pid}/fd").iterdir()))

    summary_of(solve(SMALL))
    wait_until_idle(server.process.pid)
    before = descriptors()
    calls = {total: solve(request_for(models.line(total))) for total in range(20)}
    for total, call in calls.items():
        points = [tuple(r.point.objectives) for r in call if r.HasField("point")]
        assert sorted(points) == [(x, total - x) for x in range(total + 1)]
    wait_for(lambda: len(children(server.process.pid)) == 1 and descriptors() <= before)


@pytest.mark.flags("--calls-per-worker=3")
def test_worker_is_reused_only_after_a_clean_call(server, solve):
    cbc = request_for(models.Knapsack.random(1).lp())
    cbc.method = "cbc"
    infeasible = request_for(models.INFEASIBLE)
    for request in SMALL, SMALL, SMALL, cbc, infeasible, SMALL:
        summary_of(solve(request))
    workers = [server.worker(number) for number in range(1, 7)]
    assert len(set(workers[:3])) == 1
    assert len(set(workers[2:])) == 4


def test_early_summary_says_what_the_points_rest_on(server, solve):
    request = request_for(models.line(100_000))
    request.method = "cbc"
    request.steps.append(2)
    call = solve(request)
    read_a_point(call)
    os.kill(server.worker(), signal.SIGKILL)
    summary = summary_of(call, points_read=1)
    assert summary.outcome == front_pb2.OUTCOME_WORKER_LOST
    assert (summary.proof, list(summary.steps)) == (front_pb2.PROOF_EXACT, [2, 2])
    assert "cbc" in summary.method
