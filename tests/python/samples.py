import contextlib
import importlib
import os
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
import models
import pareto
import pytest
from pareto.v1 import service_pb2

KNAPSACK = models.Knapsack.random(seed=3)
ITEMS = pareto.from_text(KNAPSACK.lp())
SMALL = pareto.from_text(models.line(3))
SMALL_FRONT = [(0, 3), (1, 2), (2, 1), (3, 0)]
ENDLESS = pareto.from_text(models.line(models.ENDLESS))


def front(points) -> list[tuple[float, ...]]:
    return sorted(point.objectives for point in points)


@contextlib.contextmanager
def scripted_client(*records: dict, check=lambda request, context: None):
    """Of a stand-in server that sends these records, then ends the call as OK. Also gives the
    requests that it receives."""
    responses = [service_pb2.SolveResponse(**record).SerializeToString() for record in records]
    requests = []

    def solve(request, context):
        requests.append(service_pb2.SolveRequest.FromString(request))
        check(requests[-1], context)
        return iter(responses)

    methods = {"Solve": grpc.unary_stream_rpc_method_handler(solve)}
    service = grpc.method_handlers_generic_handler("pareto.v1.ParetoService", methods)
    server = grpc.server(ThreadPoolExecutor(1), [service])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        with pareto.Client(f"127.0.0.1:{port}") as client:
            yield client, requests
    finally:
        server.stop(None).wait()


@contextlib.contextmanager
def scripted_answer(*records: dict, **options):
    with scripted_client(*records) as (client, _):
        yield client.solve(SMALL, **options)


def nondominated(points, senses: str) -> list[tuple[float, ...]]:
    """`senses` has a "-" for each minimised objective, and a "+" for each maximised one."""
    signs = [1 if sense == "-" else -1 for sense in senses]
    distinct = set(map(tuple, points))
    return sorted(
        z
        for z in distinct
        if not any(
            y != z and all(s * a <= s * b for s, a, b in zip(signs, y, z, strict=True))
            for y in distinct
        )
    )


def optional(module: str):
    """The test tools must have it. With the system's Python, its absence skips the test."""
    if Path(sys.executable).parent.resolve() == Path(os.environ["PARETO_TEST_TOOLS"]).resolve():
        return importlib.import_module(module)
    return pytest.importorskip(module)


def manual_examples() -> list[str]:
    page = (Path(__file__).parents[2] / "docs/guide/python.md").read_text()
    return re.findall(r"```python\n(.*?)```", page.partition("## Servers")[0], re.DOTALL)
