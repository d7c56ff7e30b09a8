"""The private server, and the ways to reach a shared one."""

import gc
import os
import shutil
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor

import grpc
import models
import pareto
import pytest
from harness import BIN, children, identity, wait_for, wait_until_ended
from samples import ENDLESS, SMALL, SMALL_FRONT, front

UNAVAILABLE = grpc.StatusCode.UNAVAILABLE


def refusal(address: str | None, **options) -> grpc.StatusCode | None:
    try:
        with pareto.Client(address, **options) as client:
            assert front(client.solve(SMALL)) == SMALL_FRONT
    except pareto.RequestError as error:
        return error.code
    return None


def test_private_server_ends_with_its_client():
    with pareto.Client() as client:
        assert client.is_serving()
        assert len(children(os.getpid())) == 1
    assert children(os.getpid()) == []
    with pytest.raises(pareto.Error, match="closed"):
        client.solve(SMALL)


def test_private_server_lasts_as_long_as_an_answer_needs_it():
    answer = pareto.Client().solve(SMALL)
    gc.collect()
    assert front(answer) == SMALL_FRONT
    del answer
    wait_for(lambda: not children(os.getpid()))


@pytest.mark.parametrize("killed", [True, False])
def test_private_server_ends_with_python(programs, killed):
    script = (
        "import pareto, sys\n"
        "answer = pareto.Client().solve(pareto.from_text(sys.argv[1]))\n"
        "print(next(iter(answer)), flush=True)\n"
        "sys.stdin.read()"
    )
    model = models.line(models.ENDLESS)
    run = programs.pareto("-c", script, model, program=sys.executable, stdin=-1)
    started = run.read_until("Point").private_processes()
    if killed:
        run.process.kill()
    run.process.stdin.close()
    wait_until_ended(*started)
    assert (run.finish().code, run.err) == (-signal.SIGKILL if killed else 0, "")


def test_private_server_is_replaced_after_a_crash(client):
    answer = client.solve(ENDLESS)
    os.kill(*children(os.getpid()), signal.SIGKILL)
    assert answer.status == "connection_lost"
    wait_for(client.is_serving)
    assert front(client.solve(SMALL)) == SMALL_FRONT


def test_private_server_serves_no_other_process(programs, client):
    address = client._connection._server.address
    other = programs.solve(models.line(3), f"--server={address}").finish()
    assert (other.code, other.out) == (6, "")
    assert front(client.solve(SMALL)) == SMALL_FRONT


def test_private_server_that_cannot_start(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(pareto.RequestError, match="not on the PATH"):
        pareto.Client()
    assert refusal(None, program=BIN / "paretod") is None
    shutil.copy(BIN / "paretod", tmp_path)  # Without its worker.
    with pareto.Client() as client, pytest.raises(pareto.RequestError, match="exited with 1"):
        client.solve(SMALL)


def test_threads_share_a_client(client):
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda _: front(client.solve(SMALL)), range(12))) == [SMALL_FRONT] * 12


def test_local_calls_ignore_a_proxy(server, monkeypatch):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("grpc_proxy", f"http://127.0.0.1:{deaf.getsockname()[1]}")
        monkeypatch.setenv("no_grpc_proxy", "")
        assert (refusal(server.address), refusal(None)) == (None, None)


def test_health(server, remote):
    assert remote.is_serving()
    server.process.kill()
    server.process.wait()
    assert (remote.is_serving(), refusal(server.address)) == (False, UNAVAILABLE)


def test_tls(programs, keys):
    address = programs.server(*identity(keys, "server")).address
    ca = keys / "ca.crt"
    assert refusal(address, tls=pareto.Tls(ca)) is None
    assert refusal(address, tls=pareto.Tls(ca, server_name="pareto.test")) is None
    stranger = pareto.Tls(keys / "stranger.crt")
    for tls in False, True, stranger, pareto.Tls(ca, server_name="other.test"):
        assert refusal(address, tls=tls) == UNAVAILABLE
    with pytest.raises(ValueError, match="not in PEM"):
        pareto.Client(address, tls=pareto.Tls(programs.new_file(".crt")))


def test_mutual_tls_with_tokens(programs, keys):
    tokens = f"--token-file={programs.new_file('.txt', 'secret')}"
    server = programs.server(*identity(keys, "server"), f"--tls-client-ca={keys}/ca.crt", tokens)

    def tls(name: str) -> pareto.Tls:
        return pareto.Tls(keys / "ca.crt", keys / f"{name}.crt", keys / f"{name}.key")

    assert refusal(server.address, tls=tls("client"), token="secret") is None
    for token in None, "guess":
        code = refusal(server.address, tls=tls("client"), token=token)
        assert code == grpc.StatusCode.UNAUTHENTICATED
    for refused in tls("stranger"), pareto.Tls(keys / "ca.crt"):
        assert refusal(server.address, tls=refused, token="secret") == UNAVAILABLE


def test_token_stays_on_this_machine_without_tls(programs, monkeypatch):
    server = programs.server(f"--token-file={programs.new_file('.txt', 'secret')}")
    assert refusal(server.address, token="secret") is None
    monkeypatch.setattr(grpc, "insecure_channel", lambda *_: pytest.fail("a channel was opened"))
    for address in "pareto.test:1", "dns:///localhost.test:1", "ipv4:127.0.0.1:1,192.0.2.1:1":
        with pytest.raises(ValueError, match="unencrypted"):
            pareto.Client(address, token="secret")
    with pytest.raises(ValueError, match="line ends"):
        pareto.Client(server.address, token="secret\n")


@pytest.mark.flags("--max-request=100kB")
def test_request_past_the_limit(remote):
    with pytest.raises(pareto.RequestError, match="the limit is 100000"):
        remote.solve(pareto.from_text("\n" * 200_000))


def test_programs_inside_the_package_come_before_the_path(tmp_path, monkeypatch):
    (tmp_path / "bin").symlink_to(BIN)
    monkeypatch.setattr(pareto._private_server, "__file__", str(tmp_path / "_private_server.py"))
    (tmp_path / "paretod").symlink_to("/bin/false")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pareto.Client() as client:
        assert front(client.solve(SMALL)) == SMALL_FRONT
