"""The load benchmark; tests/bench/load runs it. It asserts answers, and prints speed and memory."""

import collections
import contextlib
import os
import random
import re
import signal
import socket
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import grpc
import models
import pytest
from google.protobuf.wrappers_pb2 import BytesValue
from harness import BIN, PATIENCE, children, peak_bytes, wait_for, wait_until_idle
from pareto.v1 import front_pb2
from pareto.v1.service_pb2 import SolveRequest, SolveResponse

HAPROXY_FOLDER = Path(__file__).parents[2] / "docker/haproxy"


class Case:
    def __init__(self, model: str, front: list):
        self.request = SolveRequest(file={"content": model.encode()}).SerializeToString()
        self.front = set(front)


def line(total: int) -> Case:
    return Case(models.line(total), [(x, total - x) for x in range(total + 1)])


TINY = line(3)
KNAPSACKS = [Case(k.lp(), k.front()) for k in map(models.Knapsack.random, range(8))]
MIX = [TINY, line(20), line(60), *KNAPSACKS]


@contextlib.contextmanager
def connection(address: str):
    options = [("grpc.enable_http_proxy", 0), ("grpc.use_local_subchannel_pool", 1)]
    with grpc.insecure_channel(address, options) as channel:
        yield channel.unary_stream(
            "/pareto.v1.ParetoService/Solve", response_deserializer=SolveResponse.FromString
        )


def solve(method, case: Case, cancel_after: int | None = None) -> str:
    """Checks the answer against the known front, and returns how the call ended."""
    points = []
    call = method(case.request, timeout=PATIENCE)
    try:
        if cancel_after == 0:
            call.cancel()
        for count, response in enumerate(call, start=1):
            if response.HasField("point"):
                points.append(tuple(response.point.objectives))
            if count == cancel_after:
                call.cancel()
        ending = front_pb2.Outcome.Name(response.summary.outcome).removeprefix("OUTCOME_")
        assert response.summary.point_count == len(points)
    except grpc.RpcError as error:
        ending = error.code().name
    assert len(set(points)) == len(points)
    assert set(points) == case.front if ending == "COMPLETE" else set(points) <= case.front
    return ending


def run_clients(address: str, clients: int, work) -> collections.Counter:
    """`work(method, rng)` yields endings. Each client has its own connection."""

    def client(seed: int) -> collections.Counter:
        with connection(address) as method:
            return collections.Counter(work(method, random.Random(seed)))

    with ThreadPoolExecutor(clients) as pool:
        return sum(pool.map(client, range(clients)), collections.Counter())


@pytest.mark.parametrize("flags", [[], ["--calls-per-worker=1"]], ids=["reused", "fresh"])
@pytest.mark.parametrize("case", [TINY, KNAPSACKS[0]], ids=["line", "knapsack"])
def test_latency_and_throughput(programs, case, flags):
    server = programs.server(*flags)
    times = []
    with connection(server.address) as method:
        for _ in range(1000):
            start = time.perf_counter()
            assert solve(method, case) == "COMPLETE"
            times.append(1000 * (time.perf_counter() - start))
    start = time.perf_counter()
    endings = run_clients(server.address, 8, lambda m, _: (solve(m, case) for _ in range(250)))
    rate = endings.total() / (time.perf_counter() - start)
    assert set(endings) == {"COMPLETE"}
    cuts = statistics.quantiles(times, n=100)
    print(
        f"\n{len(case.front)} points {flags}: median {cuts[49]:.2f} ms, "
        f"99th percentile {cuts[98]:.2f} ms, {rate:.0f} solves a second"
    )


def kill_workers(server_pid: int, done: threading.Event) -> int:
    rng = random.Random(1)
    kills = 0
    while not done.wait(0.1):
        with contextlib.suppress(IndexError, ProcessLookupError):
            victim = rng.choice(children(server_pid))
            handle = os.pidfd_open(victim)
            try:
                if victim in children(server_pid):  # The id may have been reused.
                    signal.pidfd_send_signal(handle, signal.SIGKILL)
                    kills += 1
            finally:
                os.close(handle)
    return kills


def test_soak(programs):
    server = programs.server("--threads=2", "--spare-workers=2", "--metrics-listen=127.0.0.1:0")
    process = Path(f"/proc/{server.process.pid}")

    def work(method, rng):
        for _ in range(32):
            yield solve(method, rng.choice(MIX), rng.randrange(4) if rng.random() < 0.2 else None)

    def descriptors() -> int:
        """Besides the socket to each worker."""
        return len(list((process / "fd").iterdir())) - len(children(server.process.pid))

    wait_until_idle(server.process.pid)
    at_start = descriptors()
    total = collections.Counter()
    for _ in range(5):
        signal.alarm(2 * PATIENCE)
        done = threading.Event()
        with ThreadPoolExecutor(1) as pool:
            kills = pool.submit(kill_workers, server.process.pid, done)
            try:
                endings = run_clients(server.address, 64, work)
            finally:
                done.set()
        total += endings
        wait_until_idle(server.process.pid)
        metrics = server.metrics()
        assert metrics["pareto_busy_threads"] == metrics["pareto_queued_calls"] == 0
        wait_for(lambda: descriptors() <= at_start)
        workers = len(children(server.process.pid))
        assert workers <= 2 + 2  # The spares, and one for each thread.
        status = re.findall(r"(VmRSS|Threads):\s*(.*)", (process / "status").read_text())
        print(f"\n{dict(endings)}, {kills.result()} kills, {workers} workers, {dict(status)}")
    assert set(total) == {"COMPLETE", "CANCELLED", "WORKER_LOST"}


def test_rolling_restart_behind_haproxy(programs):
    flags = "--drain-delay=2", "--threads=2"
    replicas = [programs.server(*flags) for _ in range(2)]
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        front = f"127.0.0.1:{free.getsockname()[1]}"
    env = {
        "PATH": f"{BIN}:{HAPROXY_FOLDER}:/usr/sbin:/usr/bin",
        "FRONT": front,
        "REPLICA_A": replicas[0].address,
        "REPLICA_B": replicas[1].address,
    }
    programs.start(["haproxy", "-db", "-f", HAPROXY_FOLDER / "haproxy.cfg"], env=env)
    wait_for(lambda: programs.pareto("health", f"--server={front}").finish().code == 0)
    done = threading.Event()

    def work(method, rng):
        for _ in range(10_000):
            if done.is_set():
                return
            yield solve(method, rng.choice(MIX))

    with ThreadPoolExecutor(1) as pool:
        clients = pool.submit(run_clients, front, 8, work)
        try:
            for old in replicas:
                old.result(100)
                old.process.terminate()
                assert old.process.wait(PATIENCE) == 0
                programs.server(*flags, listen=old.address).result(100)
        finally:
            done.set()
    print(f"\n{dict(clients.result())}")
    assert set(clients.result()) == {"COMPLETE"}


def test_large_requests(programs):
    server = programs.server("--threads=2")
    padded = Case(models.line(3) + ("\\" + " " * 1022 + "\n") * (256 << 10), TINY.front)
    many = Case("", [])
    # Empty variables as the request's field 1, in a fraction of the time that objects take.
    many.request = BytesValue(value=b"\x12\x00" * 20_000_000).SerializeToString()
    for name, case, expected in [
        ("20 million variables", many, "RESOURCE_EXHAUSTED"),
        ("256 MiB", padded, "COMPLETE"),
        ("600 MiB", Case(" " * (600 << 20), []), "RESOURCE_EXHAUSTED"),
    ]:
        start = time.perf_counter()
        with connection(server.address) as method:
            assert solve(method, case) == expected
        seconds, peak = time.perf_counter() - start, peak_bytes(server.process.pid) >> 20
        print(f"\n{name}: {expected} in {seconds:.2f} s; the server's peak so far is {peak} MiB")
