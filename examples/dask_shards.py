"""Solves an integer model in shards on a Dask cluster, and prints the merged front.

    python3 examples/dask_shards.py plan.lp --shards=8 [--scheduler=tcp://HOST:8786]

`pareto` must be on the PATH here and on every worker. Dask does the scheduling, and runs a
shard again if its worker dies.
"""

import argparse
import subprocess
import sys
from pathlib import Path

from distributed import Client  # type: ignore[import-not-found]

ANSWERS = 0, 3, 4  # The exit codes for complete, infeasible and unbounded.


def solve_shard(model: bytes, index: int, count: int) -> bytes:
    command = ["pareto", "solve", "-", f"--shard={index}/{count}", "--threads=1", "--format=jsonl"]
    run = subprocess.run(command, input=model, capture_output=True)
    if run.returncode not in ANSWERS:
        raise RuntimeError(f"shard {index} exited with {run.returncode}: {run.stderr.decode()}")
    return run.stdout


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("model", type=Path)
    parser.add_argument("--shards", type=int, default=8)
    parser.add_argument("--scheduler", help="a running scheduler (default: a local cluster)")
    parser.add_argument("--format", default="table", help="as for pareto merge")
    flags = parser.parse_args()
    model = flags.model.read_bytes()

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with Client(flags.scheduler, **({} if flags.scheduler else local)) as client:
        futures = [
            client.submit(solve_shard, model, index, flags.shards, retries=2)
            for index in range(flags.shards)
        ]
        shards = client.gather(futures)
    merge = ["pareto", "merge", "-", f"--format={flags.format}"]
    return subprocess.run(merge, input=b"".join(shards)).returncode


if __name__ == "__main__":
    sys.exit(main())
