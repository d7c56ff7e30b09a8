"""A server that follows a script, for streams that no real model gives on demand."""

import threading
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from pareto.v1.service_pb2 import SolveRequest, SolveResponse


class ScriptedServer(grpc.GenericRpcHandler):
    # Steps of a script, besides a response as a dict, a grpc.StatusCode to end with, and a function
    # of the request and the call's context.
    WAIT_FOR_CANCEL = object()

    def __init__(self, programs):
        self._programs = programs
        self._script = []
        self.address = None
        self.request = None
        self.call_ended = threading.Event()

    def run(self, script, *flags, **options):
        self._script = script
        return self._programs.solve("a model", f"--server={self.address}", *flags, **options)

    def service(self, handler_call_details):
        return grpc.unary_stream_rpc_method_handler(
            self._play, SolveRequest.FromString, SolveResponse.SerializeToString
        )

    def _play(self, request, context):
        self.request = request
        context.add_callback(self.call_ended.set)
        for step in self._script:
            if step is self.WAIT_FOR_CANCEL:
                self.call_ended.wait()
            elif isinstance(step, grpc.StatusCode):
                context.abort(step, "as scripted\x1b")
            elif callable(step):
                step(request, context)
            else:
                yield SolveResponse(**step)


@pytest.fixture
def scripted(programs):
    handler = ScriptedServer(programs)
    server = grpc.server(ThreadPoolExecutor(2), [handler])
    handler.address = f"127.0.0.1:{server.add_insecure_port('127.0.0.1:0')}"
    server.start()
    yield handler
    server.stop(0).wait()
