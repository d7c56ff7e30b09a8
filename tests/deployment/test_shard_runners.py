"""The shipped ways of running shards survive the loss of a worker."""

import os
import shlex
import signal
import sys
from pathlib import Path

import models
from distributed import LocalCluster
from harness import BIN, PATIENCE, Cli, is_running, wait_for

ROOT = Path(__file__).parents[2]
KNAPSACK = models.Knapsack.random(seed=2)


def assert_whole_front(run: Cli):
    assert (run.code, run.summary()["status"]) == (0, "complete"), run.err
    assert sorted(tuple(p["objectives"]) for p in run.records("point")) == KNAPSACK.front()


def wrap_pareto(folder: Path, monkeypatch, script: str):
    """Puts a `pareto` on the PATH that runs `script` in `folder`, then the real one."""
    real = shlex.quote(str(BIN / "pareto"))
    path = folder / "pareto"
    path.write_text(f'#!/bin/sh\ncd "${{0%/*}}"\nreal={real}\n{script}\nexec "$real" "$@"\n')
    path.chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}:{os.environ['PATH']}")


def test_dask_example_survives_a_killed_worker(programs, tmp_path, monkeypatch):
    # The first shard to start names its Dask worker, and hangs for as long as that lives.
    hang = "echo $PPID >first/pid; mv first/pid victim; while kill -0 $PPID; do sleep 0.1; done"
    wrap_pareto(tmp_path, monkeypatch, f"if mkdir first; then {hang}; fi 2>/dev/null")
    model = programs.new_file(".lp", KNAPSACK.lp())
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    size = {"n_workers": 2, "threads_per_worker": 1}
    with LocalCluster(**size, **loopback, local_directory=tmp_path) as cluster:
        flags = "--shards=4", "--format=jsonl", f"--scheduler={cluster.scheduler_address}"
        run = programs.pareto(
            ROOT / "examples/dask_shards.py", model, *flags, program=sys.executable
        )
        wait_for((tmp_path / "victim").exists)
        victim = int((tmp_path / "victim").read_text())
        assert victim in [nanny.pid for nanny in cluster.workers.values()]
        os.kill(victim, signal.SIGKILL)
        assert_whole_front(run.finish())
        assert not is_running(victim)


def test_job_script_resumes_an_evicted_attempt(programs, tmp_path, monkeypatch):
    evict = 'if mkdir first 2>/dev/null; then "$real" "$@" | head -c 600; exit 137; fi'
    wrap_pareto(tmp_path, monkeypatch, f'echo "$@" >>calls; {evict}')
    model = programs.new_file(".lp", KNAPSACK.lp())
    script = ROOT / "docker/kubernetes/shards/run-shard"
    results = tmp_path / "the results"
    codes = [programs.start([script, model, i, "2", results]).wait(PATIENCE) for i in "0011"]
    assert codes == [137, 0, 0, 0]
    calls = (tmp_path / "calls").read_text().splitlines()
    assert ["--resume" in call for call in calls] == [False, True, False]
    assert_whole_front(
        programs.pareto("merge", *results.glob("*.jsonl"), "--format=jsonl").finish()
    )
