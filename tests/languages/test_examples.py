"""Clients in other languages, which know only the published proto, against the real server."""

import base64
import json
import os
import re
import shutil
import subprocess
from pathlib import Path

import models
import pytest

ROOT = Path(__file__).parents[2]
GRPCURL = "github.com/fullstorydev/grpcurl/cmd/grpcurl@v1.8.9"  # Debian 12's Go can build it.
KNAPSACK = models.Knapsack.random(seed=5)


@pytest.fixture(scope="module")
def copy(tmp_path_factory):
    """The proto and the examples, with nothing else of the project and nothing built."""
    folder = tmp_path_factory.mktemp("copy")
    built = shutil.ignore_patterns("gen", "node_modules")
    for name in "proto", "examples":
        shutil.copytree(ROOT / name, folder / name, ignore=built)
    return folder


def build(folder: Path, command: str, **variables) -> None:
    path = os.pathsep.join([os.environ["PARETO_TEST_TOOLS"], os.environ["PATH"]])
    # With -trimpath, Go's cache serves a copy in any folder. The rest saves compile time.
    flags = f"{os.environ.get('GOFLAGS', '')} -trimpath -gcflags=all=-l"
    environment = os.environ | {"PATH": path, "GOFLAGS": flags, "GOGC": "400"} | variables
    subprocess.run(command.split(), cwd=folder, env=environment, check=True, timeout=600)


@pytest.fixture(scope="module", params=["go", "node"])
def example(request, copy):
    folder = copy / "examples" / request.param
    if request.param == "node":
        build(folder, "npm ci --ignore-scripts --no-audit --no-fund --prefer-offline")
        return ["node", folder / "front.mjs"]
    build(folder, "buf generate")
    build(folder, "go build -o front .")
    return [folder / "front"]


@pytest.fixture
def run_example(example, programs, server):
    def run(model: str):
        program, *arguments = *example, server.address, programs.new_file(".lp", model)
        return programs.pareto(*arguments, program=program).finish()

    return run


def points(lines: str) -> list[tuple[int, ...]]:
    return sorted(tuple(map(int, re.findall(r"-?\d+", line))) for line in lines.splitlines())


def test_example_prints_the_front(run_example):
    run = run_example(KNAPSACK.lp())
    assert (run.code, points(run.out)) == (0, KNAPSACK.front()), run.err


def test_example_prints_rays(run_example):
    run = run_example(models.WEDGE)
    (ray,) = re.findall("ray.*", run.out)
    assert (run.code, points(ray)) == (0, [(1, -1)])


def test_example_reports_a_refusal(run_example):
    run = run_example("Maximize\n x +\nSubject To\n <= <=\nEnd\n")
    assert (run.code, run.out, "line" in run.err) == (1, "", True), run.err


@pytest.mark.flags("--max-time=0.05")
def test_example_fails_on_a_front_that_is_cut_short(run_example):
    run = run_example(models.line(models.ENDLESS))
    assert (run.code, "OUTCOME_TIME_LIMIT" in run.err) == (1, True), run.err


@pytest.fixture(scope="module")
def grpcurl(tmp_path_factory):
    folder = tmp_path_factory.mktemp("grpcurl")
    build(folder, f"go install {GRPCURL}", GOBIN=str(folder))
    return folder / "grpcurl"


@pytest.fixture
def ask_grpcurl(grpcurl, programs, server):
    def ask(method: str, request: str) -> list[dict]:
        with programs.new_file(".json", request).open() as data:
            arguments = "-plaintext", "-d", "@", server.address, method
            run = programs.pareto(*arguments, program=grpcurl, stdin=data).finish()
        assert run.code == 0, run.err
        return json.loads("[" + run.out.replace("\n}\n{", "\n},\n{") + "]")

    return ask


def test_grpcurl_needs_no_code_and_no_proto(ask_grpcurl):
    file = {"file": {"content": base64.b64encode(KNAPSACK.lp().encode()).decode()}}
    for request, front in [
        ((ROOT / "examples/request.json").read_text(), [(0, 2), (2, 1), (4, 0)]),
        (json.dumps(file), KNAPSACK.front()),
    ]:
        *records, last = ask_grpcurl("pareto.v1.ParetoService/Solve", request)
        assert sorted(tuple(r["point"]["objectives"]) for r in records if "point" in r) == front
        assert last["summary"]["outcome"] == "OUTCOME_COMPLETE"
    assert ask_grpcurl("grpc.health.v1.Health/Check", "{}") == [{"status": "SERVING"}]
