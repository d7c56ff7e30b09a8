"""Solves that are cut short keep their points, say so, and leave nothing running."""

import os
import signal
from pathlib import Path

import models
import pytest
from harness import freeze, is_running, wait_for, wait_until_ended, wait_until_idle

ENDLESS = models.line(models.ENDLESS)


def assert_ends_early(run, code, status):
    summary = run.finish().summary()
    assert (run.code, summary["status"], run.err) == (code, status, "")
    assert summary["coverage"] == "all_points"
    points = [tuple(point["objectives"]) for point in run.records("point")]
    assert len(set(points)) == len(points)
    assert all(sum(point) == models.ENDLESS for point in points)


@pytest.mark.parametrize("send", [os.kill, os.killpg])
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_signal(programs, send, number):
    run = programs.solve(ENDLESS).first_point()
    processes = run.private_processes()
    send(run.process.pid, number)
    assert_ends_early(run, 128 + number, "cancelled")
    assert not any(map(is_running, processes))


def test_signal_while_the_worker_is_stuck(programs):
    run = programs.solve(ENDLESS).first_point()
    _, worker = run.private_processes()
    freeze(worker)
    run.process.send_signal(signal.SIGINT)
    assert_ends_early(run, 130, "cancelled")
    assert not is_running(worker)


def test_signal_stops_the_work_while_output_is_blocked(programs):
    run = programs.solve(models.line(models.ENDLESS, ballast=500)).first_point()
    _, worker = run.private_processes()
    wait_until_idle(run.process.pid)
    run.process.send_signal(signal.SIGINT)
    wait_until_ended(worker)

    def insist():
        run.process.send_signal(signal.SIGINT)
        return run.process.poll()

    assert wait_for(insist) == 130


def test_time_limit(programs):
    # On a slow machine, a short limit runs out before the search has begun.
    runs = (programs.solve(ENDLESS, f"--time-limit={0.2 * 2**i}").finish() for i in range(8))
    assert_ends_early(next(run for run in runs if run.records("point")), 5, "time_limit")


def test_time_limit_before_the_model_is_read(programs, server):
    freeze(server.spare())
    run = programs.solve(ENDLESS, "--time-limit=0", f"--server={server.address}").finish()
    assert (run.code, run.summary()["status"]) == (5, "time_limit")
    assert run.records()[0] == {"type": "header", "format_version": 1}


def test_killed_worker(programs):
    run = programs.solve(ENDLESS).first_point()
    os.kill(run.private_processes()[1], signal.SIGKILL)
    assert_ends_early(run, 1, "worker_lost")


def test_killed_private_server(programs):
    run = programs.solve(ENDLESS).first_point()
    server, worker = run.private_processes()
    freeze(worker)
    os.kill(server, signal.SIGKILL)
    assert_ends_early(run, 6, "connection_lost")
    wait_until_ended(server, worker)


@pytest.mark.parametrize(
    ("number", "status"),
    [(signal.SIGKILL, "connection_lost"), (signal.SIGTERM, "server_stopped")],
)
def test_server_goes_away_before_the_model_is_read(programs, server, number, status):
    freeze(server.spare())
    run = programs.solve(ENDLESS, f"--server={server.address}")
    server.worker()
    wait_until_idle(server.process.pid)
    server.process.send_signal(number)
    assert (run.finish().code, run.summary()["status"]) == (6, status)


def test_closed_pipe_ends_quietly(programs):
    run = programs.solve(ENDLESS).first_point()
    processes = run.private_processes()
    run.process.stdout.close()
    assert (run.finish().code, run.err) == (141, "")
    assert not any(map(is_running, processes))


def test_killed_cli_takes_its_server_along_and_leaves_no_file(programs, tmp_path):
    folder = tmp_path / "scratch"
    folder.mkdir()
    env = os.environ | {"TMPDIR": str(folder)}
    run = programs.solve(ENDLESS, env=env, cwd=folder).first_point()
    processes = run.private_processes()
    freeze(processes[1])
    run.process.kill()
    wait_until_ended(*processes)
    assert list(folder.iterdir()) == []


def test_private_server_has_no_address(programs):
    run = programs.solve(ENDLESS).first_point()
    server, _ = run.private_processes()
    targets = map(os.readlink, Path(f"/proc/{server}/fd").iterdir())
    sockets = {target[8:-1] for target in targets if target.startswith("socket:[")}
    rows = (line.split() for line in Path("/proc/net/unix").read_text().splitlines())
    # The seventh column is the inode, and an eighth would be the address.
    assert sockets
    assert sockets <= {row[6] for row in rows if len(row) == 7}


def test_killed_client_stops_the_work_on_a_shared_server(programs, server):
    run = programs.solve(ENDLESS, f"--server={server.address}").first_point()
    freeze(server.worker())
    run.process.kill()
    wait_until_ended(server.worker())
    assert server.result() == "cancelled"
