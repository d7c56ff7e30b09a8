"""A client that does not state its request's size still cannot make the server hold too much."""

import contextlib

import grpc
import pytest
from calls import ENDLESS, SMALL, read_a_point, refusal, summary_of
from harness import identity, peak_bytes
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveRequest, SolveResponse

LIMIT = 128 << 20
SOLVE = "/pareto.v1.ParetoService/Solve"
METHODS = [
    SOLVE,
    "/grpc.health.v1.Health/Check",
    "/grpc.health.v1.Health/Watch",
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
]


@pytest.fixture(params=["plain", "tls"])
def connection(request, programs, keys):
    """A server, and a way to make calls to it that all share one connection."""
    flags = [f"--max-request={LIMIT}", "--threads=4", "--max-threads=1"]
    options = [("grpc.enable_http_proxy", 0)]
    if request.param == "tls":
        server = programs.server(*flags, *identity(keys, "server"))
        trust = grpc.ssl_channel_credentials((keys / "ca.crt").read_bytes())
        channel = grpc.secure_channel(server.address, trust, options)
    else:
        server = programs.server(*flags)
        channel = grpc.insecure_channel(server.address, options)

    def call(method: str, data: bytes, **options):
        return channel.unary_stream(method, None, SolveResponse.FromString)(data, **options)

    with channel:
        yield server, call


@contextlib.contextmanager
def without_harm(server, call):
    """Afterwards, the server has held nothing near the limit, and other calls go on."""
    bystander = call(SOLVE, ENDLESS.SerializeToString())
    read_a_point(bystander)
    before = peak_bytes(server.process.pid)
    yield
    assert peak_bytes(server.process.pid) - before < LIMIT / 2
    assert summary_of(call(SOLVE, SMALL.SerializeToString())).outcome == front_pb2.OUTCOME_COMPLETE
    assert "solve=1 result" not in server.log.read_text()
    read_a_point(bystander)


def test_message_past_the_limit_is_refused_unread(connection):
    _, call = connection
    data = bytes(LIMIT + 1)
    with without_harm(*connection):
        for method in METHODS:
            message = refusal(call(method, data), grpc.StatusCode.RESOURCE_EXHAUSTED)
            assert f"({LIMIT + 1} vs. {LIMIT})" in message


@pytest.mark.parametrize("connection", ["plain"], indirect=True)
def test_compressed_message_is_never_unpacked(connection):
    _, call = connection
    data = bytes(LIMIT)
    with without_harm(*connection):
        for method in METHODS:
            bomb = call(method, data, compression=grpc.Compression.Gzip)
            refusal(bomb, grpc.StatusCode.UNIMPLEMENTED)


@pytest.mark.flags("--max-request=100kB")
def test_message_of_exactly_the_limit_is_solved(solve):
    request = SolveRequest(file={"content": b"\n" * 90_000 + SMALL.file.content})
    request.file.content = b"\n" * (100_000 - request.ByteSize()) + request.file.content
    assert request.ByteSize() == 100_000
    assert summary_of(solve(request)).point_count == 4
