"""paretod as an operator meets it."""

import signal

import pytest
from harness import BIN, PATIENCE, freeze, is_running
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
    services, files = ask(iter([list_services, file_containing_symbol]))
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


def test_port_in_use_is_an_error(programs, server):
    run = programs.pareto(f"--listen={server.address}", program=BIN / "paretod").finish()
    assert run.code == 1
    assert f"cannot listen on {server.address}" in run.err


def test_default_address_is_loopback(programs):
    assert "=127.0.0.1:50051" in programs.pareto("--help", program=BIN / "paretod").finish().out


@pytest.mark.parametrize(
    "flag", ["--listen=127.0.0.1", "--listen=127.0.0.1:70000", "--spare-workers=-1"]
)
def test_bad_flag(programs, flag):
    run = programs.pareto(flag, program=BIN / "paretod").finish()
    assert run.code == 2
    assert flag.partition("=")[0] in run.err
