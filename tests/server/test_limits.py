"""Admission, and the limits on a call's input, time and memory."""

import gzip

import grpc
import models
import pytest
from calls import ENDLESS, SMALL, read_a_point, refusal, request_for, summary_of
from harness import freeze, peak_bytes, wait_for, wait_until_ended, wait_until_idle
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveRequest

EXHAUSTED = grpc.StatusCode.RESOURCE_EXHAUSTED
METRICS = "--metrics-listen=127.0.0.1:0"
WORDY = models.line(models.ENDLESS, ballast=500)  # Soon fills every buffer.


def wait_for_queue(server, length: int) -> None:
    wait_for(lambda: server.metrics()["pareto_queued_calls"] == length)


def wait_until_served(solve) -> None:
    """On a slow machine, even a small solve may run into a short --max-time."""
    wait_for(lambda: summary_of(solve(SMALL)).outcome == front_pb2.OUTCOME_COMPLETE)


@pytest.mark.flags("--threads=1", "--max-queue=2", METRICS)
def test_queue_is_bounded_and_in_order(server, solve):
    running = solve(request_for(WORDY))
    read_a_point(running)
    first = solve(SMALL)
    wait_for_queue(server, 1)
    leaver = solve(SMALL)
    wait_for_queue(server, 2)
    assert "queue of 2 is full" in refusal(solve(SMALL), EXHAUSTED)
    leaver.cancel()
    wait_for_queue(server, 1)
    second = solve(request_for(WORDY))
    wait_for_queue(server, 2)
    running.cancel()
    assert summary_of(first).outcome == front_pb2.OUTCOME_COMPLETE
    read_a_point(second)


@pytest.mark.flags("--threads=8", "--max-threads=3", METRICS)
def test_running_calls_share_the_threads(server, solve):
    calls = []
    for number, (asked, granted) in enumerate([(10**6, 3), (1, 1), (0, 2), (3, 2)], start=1):
        calls.append(solve(request_for(WORDY, threads=asked)))
        assert server.wait_for_log(rf"solve={number} worker=.* threads=(\d+) ") == str(granted)
    assert server.metrics()["pareto_busy_threads"] == 8
    for call in calls:
        call.cancel()
    wait_for(lambda: server.metrics()["pareto_busy_threads"] == 0)


@pytest.mark.flags("--threads=1", "--max-time=0.5")
def test_caller_that_never_reads_holds_its_thread_only_until_the_time_limit(server, solve):
    stalled = solve(request_for(WORDY, time_limit_seconds=1e6))
    server.worker()
    wait_until_served(solve)
    assert summary_of(stalled).outcome == front_pb2.OUTCOME_TIME_LIMIT


@pytest.mark.flags("--threads=1", "--max-time=1", METRICS)
def test_caller_that_never_sends_loses_its_thread(server, channel, solve):
    def nothing():
        server.result()
        yield from ()

    silent = channel.stream_stream("/pareto.v1.ParetoService/Solve")(nothing())
    refusal(silent, grpc.StatusCode.CANCELLED)
    wait_until_served(solve)


@pytest.fixture
def freed_memory_is_reused(monkeypatch):
    """The address sanitizer otherwise holds it back, which looks like growth."""
    monkeypatch.setenv("ASAN_OPTIONS", "quarantine_size_mb=0:thread_local_quarantine_size_kb=0")


def test_stalled_reader_stops_all_growth(freed_memory_is_reused, server, solve):
    read_a_point(solve(request_for(WORDY)))
    wait_until_idle(server.worker())
    wait_until_idle(server.process.pid)
    before = peak_bytes(server.process.pid), peak_bytes(server.worker())
    wait_until_idle(server.worker())
    assert (peak_bytes(server.process.pid), peak_bytes(server.worker())) == before


@pytest.mark.flags("--max-memory=200MiB")
def test_memory_limit_ends_only_its_own_call(server, solve):
    bystander = solve(request_for(WORDY))
    read_a_point(bystander)
    # Asking for more than the server allows does not help.
    greedy = request_for("", memory_limit_bytes=1 << 40)
    greedy.file.content = gzip.compress(b"\n" * (1 << 24)) * 60
    summary = summary_of(solve(greedy))
    assert (summary.outcome, "200 MiB" in summary.detail) == (front_pb2.OUTCOME_MEMORY_LIMIT, True)
    wait_until_ended(server.worker(2))
    read_a_point(bystander)


def test_caller_can_lower_the_memory_limit(server, solve):
    request = SolveRequest(file=ENDLESS.file, limits={"memory_limit_bytes": 1})
    assert summary_of(solve(request)).outcome == front_pb2.OUTCOME_MEMORY_LIMIT


@pytest.mark.flags("--max-variables=3", "--max-constraints=2", "--max-nonzeros=9")
def test_model_dimensions_are_limited_in_both_forms(solve):
    terms = {"indices": [0, 1, 2], "values": [1, 1, 1]}
    for model, message in [
        ({"variables": [{}] * 4}, "4 variables; the limit is 3"),
        ({"constraints": [{}] * 3}, "3 constraints; the limit is 2"),
        ({"objectives": [{}] * 65}, "65 objectives; the limit is 64"),
        ({"objectives": [{"terms": terms}] * 4}, "12 coefficients; the limit is 9"),
    ]:
        assert message in refusal(solve(SolveRequest(model=model)), EXHAUSTED)
    for text, what in [
        (models.line(3, ballast=2), "variables"),
        (models.line(3).replace("Bounds", " x <= 2\n y <= 2\nBounds"), "constraints"),
        ("Minimize multi-objectives\n" + "".join(f" o{k}:\n  x + y\n" for k in range(5)), "9"),
        ('{"a":' * 100, "nesting"),
    ]:
        assert what in refusal(solve(request_for(text)), EXHAUSTED)
    assert summary_of(solve(SMALL)).outcome == front_pb2.OUTCOME_COMPLETE


@pytest.mark.flags("--max-nesting=3")
def test_nesting_is_limited(solve):
    assert "nesting" in refusal(solve(request_for('{"a":[[[1]]]}')), EXHAUSTED)


@pytest.mark.flags("--max-request=100kB", "--max-decompressed=1MB")
def test_request_size_is_limited(programs, server, solve):
    large = models.line(3) + "\n" * 2_000_000
    assert "100000" in refusal(solve(request_for(large)), EXHAUSTED)
    packed = SolveRequest(file={"content": gzip.compress(large.encode())})
    assert "1000000" in refusal(solve(packed), EXHAUSTED)
    # gRPC's own compression has no such limit.
    refusal(
        solve(request_for(large), compression=grpc.Compression.Gzip), grpc.StatusCode.UNIMPLEMENTED
    )
    run = programs.solve(large, f"--server={server.address}").finish()
    assert (run.code, run.out, run.err.endswith("the limit is 100000\n")) == (8, "", True)


@pytest.mark.flags("--threads=1", "--max-queue=0")
def test_cli_reports_a_busy_server(programs, server, solve):
    freeze(server.spare())
    solve(SMALL)
    server.worker()
    run = programs.solve("", f"--server={server.address}").finish()
    assert (run.code, "the server is busy" in run.err) == (8, True)
