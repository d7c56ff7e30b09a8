import contextlib

import grpc
import pytest
from pareto.v1.service_pb2 import SolveResponse


@pytest.fixture
def channel(server):
    options = [("grpc.enable_http_proxy", 0), ("grpc.max_receive_message_length", -1)]
    with grpc.insecure_channel(server.address, options) as opened:
        yield opened


@pytest.fixture
def solve(channel):
    """Starts a call, from a SolveRequest or from raw bytes."""
    method = channel.unary_stream(
        "/pareto.v1.ParetoService/Solve", response_deserializer=SolveResponse.FromString
    )
    with contextlib.ExitStack() as calls:

        def start(request, **options):
            data = request if isinstance(request, bytes) else request.SerializeToString()
            call = method(data, **options)
            calls.callback(call.cancel)
            return call

        yield start
