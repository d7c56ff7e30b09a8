"""A pytest plugin that runs the real programs, and ends whatever it started."""

import contextlib
import json
import os
import re
import signal
import subprocess
import time
import urllib.request
from collections.abc import Callable
from pathlib import Path

import pytest

BIN = Path(os.environ["PARETO_BIN"])

# Seconds after which a wait counts as a hang. No test is about speed.
PATIENCE = 60


def wait_for(condition: Callable):
    """Returns the condition's first true value."""
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline, "the condition never held"
        time.sleep(0.01)
    return value


def process_status(pid: int) -> list[str]:
    """The fields of /proc/PID/stat from the state on; none if it has gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except OSError:
        return []


def is_running(pid: int) -> bool:
    return process_status(pid)[:1] not in ([], ["Z"], ["X"])


def wait_until_ended(*pids: int) -> None:
    wait_for(lambda: not any(map(is_running, pids)))


def wait_until_idle(pid: int) -> None:
    """Waits until the process sleeps and has stopped using CPU time."""

    def is_idle() -> bool:
        ticks = process_status(pid)[11:13]
        time.sleep(0.3)
        after = process_status(pid)
        return after[0] == "S" and after[11:13] == ticks

    wait_for(is_idle)


def peak_bytes(pid: int) -> int:
    return 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])


def children(parent: int) -> list[int]:
    """Includes those that have ended and not been waited for."""
    pids = (int(name) for name in os.listdir("/proc") if name.isdigit())
    return [pid for pid in pids if process_status(pid)[1:2] == [str(parent)]]


def freeze(pid: int) -> None:
    """Makes a process as deaf as one stuck in a library."""
    os.kill(pid, signal.SIGSTOP)
    wait_for(lambda: process_status(pid)[0] == "T")


class Cli:
    """A run of `pareto` that may still be going."""

    def __init__(self, process: subprocess.Popen):
        self.process = process
        self.out = ""
        self.err = ""

    def read_until(self, text: str) -> "Cli":
        while text not in self.out:
            line = self.process.stdout.readline()
            assert line, f"the output ended without {text}: {self.out}"
            self.out += line.decode()
        return self

    def first_point(self) -> "Cli":
        return self.read_until('"type":"point"')

    def finish(self) -> "Cli":
        if self.process.stdout and not self.process.stdout.closed:
            self.out += self.process.stdout.read().decode()
        if self.process.stderr:
            self.err = self.process.stderr.read().decode()
        self.process.wait(PATIENCE)
        return self

    @property
    def code(self) -> int:
        return self.process.returncode

    def records(self, kind: str | None = None) -> list[dict]:
        records = map(json.loads, self.out.splitlines())
        return [record for record in records if kind in (None, record["type"])]

    def summary(self) -> dict:
        """Also checks what holds for every stream, however it ends."""
        first, *_, last = self.records()
        assert (first["type"], first["format_version"]) == ("header", 1)
        assert self.records("summary") == [last]
        assert last["points"] == len(self.records("point"))
        return last

    def private_processes(self) -> tuple[int, int]:
        """The ids of its server and of that server's worker."""
        (server,) = children(self.process.pid)
        (worker,) = children(server)
        return server, worker


class Server:
    """A running `paretod`."""

    def __init__(self, process: subprocess.Popen, log: Path):
        self.process = process
        self.log = log
        self.address = self.wait_for_log(r"event=listening address=(\S+) ")

    def wait_for_log(self, pattern: str) -> str:
        return wait_for(lambda: re.search(pattern, self.log.read_text()))[1]

    def worker(self, solve_id: int = 1) -> int:
        return int(self.wait_for_log(rf"solve={solve_id} worker=(\d+) "))

    def result(self, solve_id: int = 1) -> str:
        return self.wait_for_log(rf"solve={solve_id} result=(\w+) ")

    def metrics(self) -> dict[str, float]:
        address = self.wait_for_log(r"event=metrics address=(.+)\n")
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(f"http://{address}/metrics", timeout=PATIENCE) as page:
            lines = [line for line in page.read().decode().splitlines() if line[:1] != "#"]
        return {name: float(value) for name, value in map(str.split, lines)}

    def spare(self) -> int:
        (pid,) = wait_for(lambda: children(self.process.pid))
        wait_for(lambda: Path(f"/proc/{pid}/comm").read_text() == "paretod-worker\n")
        return pid


class Programs:
    def __init__(self, folder: Path, cleanup: contextlib.ExitStack):
        self._folder = folder
        self._cleanup = cleanup
        self._files = 0

    def new_file(self, suffix: str, text: str = "") -> Path:
        self._files += 1
        path = self._folder / f"file{self._files}{suffix}"
        path.write_text(text)
        return path

    def start(self, command: list, **options) -> subprocess.Popen:
        defaults = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "start_new_session": True,
        }
        process = subprocess.Popen(command, **(defaults | options))
        self._cleanup.enter_context(process)
        self._cleanup.callback(process.kill)
        return process

    def pareto(self, *arguments, program: Path = BIN / "pareto", **options) -> Cli:
        return Cli(self.start([program, *arguments], **options))

    def solve(self, model: str, *flags: str, **options) -> Cli:
        """Asks for JSON Lines, unless a flag says otherwise."""
        path = self.new_file(".lp", model)
        return self.pareto("solve", path, "--format=jsonl", *flags, **options)

    def server(self, *flags: str, listen: str = "127.0.0.1:0", **options) -> Server:
        log = self.new_file(".log")
        with log.open("w") as stream:
            command = [BIN / "paretod", f"--listen={listen}", *flags]
            return Server(self.start(command, stderr=stream, **options), log)


@pytest.fixture
def programs(tmp_path):
    def give_up(*_):
        pytest.fail("the test hangs")

    # Blocking reads have no timeout of their own.
    signal.signal(signal.SIGALRM, give_up)
    signal.alarm(2 * PATIENCE)
    with contextlib.ExitStack() as cleanup:
        yield Programs(tmp_path, cleanup)
    signal.alarm(0)


@pytest.fixture
def server(programs, request):
    """The same on any machine, and with a new worker for each call, unless marked otherwise."""
    usual = "--spare-workers=1 --calls-per-worker=1 --threads=32 --max-threads=1 --grace-period=0"
    marked = request.node.get_closest_marker("flags")
    return programs.server(*usual.split(), *(marked.args if marked else ()))


@pytest.fixture(scope="session")
def keys(tmp_path_factory):
    """A folder with NAME.crt and NAME.key: "ca" signed "server" and "client", not "stranger"."""
    folder = tmp_path_factory.mktemp("keys")
    new = "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2"
    signed = "-CA ca.crt -CAkey ca.key -addext subjectAltName=IP:127.0.0.1,DNS:pareto.test"
    for name, more in ("ca", ""), ("stranger", ""), ("server", signed), ("client", signed):
        command = f"{new} -subj /CN={name} -keyout {name}.key -out {name}.crt {more}"
        subprocess.run(command.split(), cwd=folder, check=True, capture_output=True)
    return folder


def identity(keys, name: str) -> list[str]:
    return [f"--tls-cert={keys}/{name}.crt", f"--tls-key={keys}/{name}.key"]


def isolate_environment() -> None:
    """The user's own server and gRPC settings play no part, and no proxy gets local calls."""
    for name in list(os.environ):
        if re.match(r"(?i)(no_)?grpc_|PARETOD_|PARETO_(?!BIN$|TEST_)", name):
            del os.environ[name]
    direct = os.environ.get("no_proxy") or os.environ.get("NO_PROXY")
    if direct != "*":
        local = "127.0.0.1,localhost"
        os.environ["no_proxy"] = os.environ["NO_PROXY"] = f"{direct},{local}" if direct else local


def pytest_configure(config):
    isolate_environment()
    config.addinivalue_line("markers", "flags(*flags): more flags for the server fixture")
