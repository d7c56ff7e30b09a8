"""paretod as an operator meets it."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from calls import ENDLESS, SMALL, read_a_point, refusal, summary_of
from harness import BIN, PATIENCE, freeze, is_running, wait_for, wait_until_idle
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveRequest

SERVICE = b"pareto.v1.ParetoService"


def string_field(number: int, text: bytes) -> bytes:
    """Debian has no Python modules for health and reflection; this is all they need."""
    return bytes([number << 3 | 2, len(text)]) + text


@pytest.mark.parametrize("name", [b"", SERVICE])
def test_health(channel, name):
    serving = b"\x08\x01"
    check = channel.unary_unary("/grpc.health.v1.Health/Check")
    assert check(string_field(1, name)) == serving


def test_reflection(channel):
    ask = channel.stream_stream("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo")
    list_services, file_containing_symbol = string_field(7, b""), string_field(4, SERVICE)
    health_symbol = string_field(4, b"grpc.health.v1.Health")
    services, files, health = ask(iter([list_services, file_containing_symbol, health_symbol]))
    assert b"NOT_SERVING" in health
    assert SERVICE in services
    assert b"time_limit_seconds" in files


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_stopping_gives_each_call_a_summary(server, solve, number):
    freeze(server.spare())
    call = solve(SolveRequest(file={"content": b"never read"}))
    worker = server.worker()
    server.process.send_signal(number)
    assert [r.summary.outcome for r in call] == [front_pb2.OUTCOME_SERVER_STOPPED]
    assert server.process.wait(PATIENCE) == 0
    assert not is_running(worker)


@pytest.mark.flags("--grace-period=600", "--threads=1", "--metrics-listen=127.0.0.1:0")
def test_grace_period_lets_a_running_call_finish(programs, server, solve):
    health = ["health", f"--server={server.address}"]
    assert programs.pareto(*health).finish().code == 0
    freeze(server.spare())
    running = solve(SMALL)
    worker = server.worker()
    queued = solve(SMALL)
    wait_for(lambda: server.metrics()["pareto_queued_calls"] == 1)
    server.process.terminate()
    for call in queued, solve(SMALL):
        assert "shutting down" in refusal(call, grpc.StatusCode.UNAVAILABLE)
    probe = programs.pareto(*health).finish()
    assert (probe.code, probe.err.endswith("it is not serving\n")) == (6, True)
    os.kill(worker, signal.SIGCONT)
    assert summary_of(running).outcome == front_pb2.OUTCOME_COMPLETE
    assert server.process.wait(PATIENCE) == 0


@pytest.mark.flags("--grace-period=0.2")
def test_grace_period_ends_with_a_summary(server, solve):
    call = solve(ENDLESS)
    read_a_point(call)
    freeze(server.worker())
    with ThreadPoolExecutor(1) as reader:
        # The server waits only a second for a caller that lags behind.
        ending = reader.submit(summary_of, call, points_read=1)
        wait_until_idle(server.process.pid)
        server.process.terminate()
        assert ending.result().outcome == front_pb2.OUTCOME_SERVER_STOPPED
    assert server.process.wait(PATIENCE) == 0


@pytest.mark.flags("--drain-delay=600")
def test_calls_are_taken_during_the_drain_delay_until_a_second_signal(server, solve):
    server.process.terminate()
    server.wait_for_log("event=(stopping)")
    assert summary_of(solve(SMALL)).outcome == front_pb2.OUTCOME_COMPLETE
    server.process.terminate()
    assert server.process.wait(PATIENCE) == 0


def test_quiet_call_survives_the_pings_of_its_client(server):
    options = {
        "grpc.enable_http_proxy": 0,
        "grpc.keepalive_time_ms": 100,
        "grpc.http2.max_pings_without_data": 0,
    }
    freeze(server.spare())
    with grpc.insecure_channel(server.address, list(options.items())) as channel:
        call = channel.unary_stream(f"/{SERVICE.decode()}/Solve")(SMALL.SerializeToString())
        time.sleep(1)  # By default, the third ping would end the connection.
        os.kill(server.worker(), signal.SIGCONT)
        list(call)
    assert server.result() == "complete"


@pytest.mark.flags("--keepalive=0.5")
def test_client_that_falls_silent_is_dropped(programs, server):
    freeze(server.spare())
    run = programs.solve("never read", f"--server={server.address}")
    server.worker()
    freeze(run.process.pid)
    assert server.result() == "cancelled"


@pytest.mark.flags("--metrics-listen=127.0.0.1:0")
def test_metrics(server, solve):
    summary_of(solve(SMALL))
    refusal(solve(SolveRequest()))
    read_a_point(solve(ENDLESS))
    expected = {
        'pareto_calls_total{method="Solve",result="complete"}': 1,
        'pareto_calls_total{method="Solve",result="invalid_argument"}': 1,
        'pareto_call_seconds_count{method="Solve"}': 2,
        'pareto_points_total{method="Solve"}': 4,
        "pareto_running_calls": 1,
        "pareto_busy_threads": 1,
        "pareto_thread_budget": 32,
    }
    metrics = server.metrics()
    assert {name: metrics[name] for name in expected} == expected


def test_environment_sets_flags_of_a_shared_server_only(programs):
    env = os.environ | {"PARETOD_THREADS": "7", "PARETOD_MAX_VARIABLES": "1"}
    for flags, threads in ([], "7"), (["--threads=5"], "5"):
        assert programs.server(*flags, env=env).wait_for_log(r"threads=(\d+)") == threads
    assert programs.solve(SMALL.file.content.decode(), env=env).finish().code == 0
    run = programs.pareto(program=BIN / "paretod", env=env | {"PARETOD_THREADS": "x"}).finish()
    assert (run.code, "--threads" in run.err) == (2, True)


def test_port_in_use_is_an_error(programs, server):
    run = programs.pareto(f"--listen={server.address}", program=BIN / "paretod").finish()
    assert run.code == 1
    assert f"cannot listen on {server.address}" in run.err


def test_default_address_is_loopback(programs):
    assert "=127.0.0.1:50051" in programs.pareto("--help", program=BIN / "paretod").finish().out


@pytest.mark.parametrize(
    "flag",
    [
        "--listen=127.0.0.1",
        "--listen=127.0.0.1:70000",
        "--spare-workers=-1",
        "--threads=0",
        "--max-time=nan",
        "--max-memory=lots",
        "--max-request=2GiB",
        "--metrics-listen=9464",
        "--tls-key=key.pem",
    ],
)
def test_bad_flag(programs, flag):
    run = programs.pareto(flag, program=BIN / "paretod").finish()
    assert run.code == 2
    assert flag.partition("=")[0] in run.err


@pytest.mark.parametrize(
    ("words", "flag"), [("--lisen=127.0.0.1:0", "--listen"), ("--token_file a", "--token-file")]
)
def test_mistyped_flag_gets_a_suggestion(programs, words, flag):
    run = programs.pareto(*words.split(), program=BIN / "paretod").finish()
    assert run.code == 2
    assert f"Did you mean {flag}?" in run.err
