"""Solves that run to their end, through the CLI and its private server."""

import os
import shutil
import socket

import models
import pytest
from harness import BIN


def objectives(run, kind="point"):
    return sorted(tuple(record["objectives"]) for record in run.records(kind))


@pytest.mark.parametrize("threads", [1, 2])
def test_integer_front_matches_enumeration(programs, threads):
    knapsack = models.Knapsack.random(seed=threads)
    run = programs.solve(knapsack.lp(), f"--threads={threads}").finish()
    assert (run.code, run.err) == (0, "")
    summary = run.summary()
    assert (summary["status"], summary["coverage"]) == ("complete", "all_points")
    assert run.records()[0]["objective_names"] == ["profit0", "profit1", "profit2"]
    assert objectives(run) == knapsack.front()
    for point in run.records("point"):
        chosen = [int(name.removeprefix("item")) for name in point["variables"]]
        assert knapsack.fits(chosen)
        assert list(knapsack.value(chosen)) == point["objectives"]


def test_continuous_front_has_vertices_rays_and_facets(programs):
    run = programs.solve(models.WEDGE, "--facets").finish()
    assert (run.code, run.summary()["coverage"]) == (0, "vertices")
    assert objectives(run) == [(0, 3), (1, 1)]
    assert objectives(run, "direction") == [(1, -1)]
    facets = [(*facet["weights"], facet["bound"]) for facet in run.records("facet")]
    assert {(2 / 3, 1 / 3, 1), (0.5, 0.5, 1)} <= set(facets)
    assert programs.solve(models.WEDGE).finish().records("facet") == []


def test_steps_thin_the_front(programs):
    run = programs.solve(models.line(100), "--step=10,20").finish()
    summary = run.summary()
    assert (summary["coverage"], summary["steps"]) == ("within_steps", [10, 20])
    found = objectives(run)
    assert len(found) < 50
    for x in range(101):
        assert any(a > x - 10 and b > 100 - x - 20 for a, b in found)


def test_infeasible_model_is_a_result(programs):
    run = programs.solve(models.INFEASIBLE).finish()
    assert (run.code, run.summary()["status"], run.err) == (3, "infeasible", "")


def test_unbounded_model_names_the_objective(programs):
    run = programs.solve(models.UNBOUNDED).finish()
    assert (run.code, run.summary()["status"]) == (4, "unbounded")
    assert run.summary()["unbounded_objective"] == "right"


def test_table_is_the_default_and_dash_is_standard_input(programs):
    with programs.new_file(".txt", models.line(3)).open() as model:
        run = programs.pareto("solve", "-", stdin=model).finish()
    assert run.code == 0
    assert "max left  max right" in run.out
    assert "2 1 2 1 x=1 y=2 3 2 1 1 x=2 y=1" in " ".join(run.out.split())
    assert "Complete: 4 nondominated points" in run.out


def test_malformed_file_is_refused_with_its_line(programs):
    run = programs.solve(models.line(3).replace("<= 3", "<= <= 3")).finish()
    assert (run.code, run.out) == (2, "")
    assert "line 7" in run.err


@pytest.mark.parametrize(
    ("flag", "words"), [("--method=guess", ["guess", "auto"]), ("--step=1,2,3", ["step"])]
)
def test_options_that_do_not_fit_are_refused(programs, flag, words):
    run = programs.solve(models.line(3), flag).finish()
    assert (run.code, run.out) == (2, "")
    assert all(word in run.err for word in words)


def test_file_name_need_not_be_utf8(programs, tmp_path):
    path = tmp_path / os.fsdecode(b"caf\xe9 plan.lp")
    path.write_text(models.line(3))
    assert programs.pareto("solve", path).finish().code == 0


def test_file_over_four_mebibytes(programs):
    comments = f"\\ {'-' * 77}\n" * 70_000
    assert programs.solve(comments + models.line(3)).finish().summary()["points"] == 4


@pytest.mark.parametrize("name", ["odd ?#%41:\n", "long" * 50, "missing/folder"])
def test_private_server_needs_no_temporary_folder(programs, tmp_path, name):
    folder = tmp_path / name
    if not name.startswith("missing"):
        folder.mkdir()
    run = programs.solve(models.line(3), env=os.environ | {"TMPDIR": str(folder)}).finish()
    assert (run.code, run.err) == (0, "")
    assert list(folder.glob("*")) == []


def test_proxy_settings_do_not_divert_local_calls(programs, server):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        proxy = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        env = dict.fromkeys(["grpc_proxy", "https_proxy", "http_proxy"], proxy)
        for flags in [], [f"--server={server.address}"]:
            assert programs.solve(models.line(3), *flags, env=env).finish().code == 0


def test_server_on_a_unix_socket(programs, tmp_path):
    # A full path may be longer than a socket's address can be.
    server = programs.server(listen="unix:socket", cwd=tmp_path)
    run = programs.solve(models.line(3), f"--server={server.address}", cwd=tmp_path).finish()
    assert run.summary()["points"] == 4
    assert server.result() == "complete"


def test_programs_find_each_other_from_their_own_folder(programs, tmp_path):
    folder = tmp_path / "moved here"
    folder.mkdir()
    link = tmp_path / "link"
    link.symlink_to(shutil.copy(BIN / "pareto", folder))
    for missing in "paretod", "paretod-worker":
        run = programs.solve(models.line(3), program=link).finish()
        assert (run.code, run.out) == (6, "")
        assert f"{folder / missing}: No such file" in run.err
        shutil.copy(BIN / missing, folder)
    assert programs.solve(models.line(3), program=link, cwd="/").finish().code == 0


def test_objectives_can_be_added_to_a_file(programs):
    model = "Maximize\n x\nSubject To\n share: x + y <= 2\nGenerals\n x y\nEnd\n"
    run = programs.solve(model, "--add-minimize=loss: - y").finish()
    assert run.records()[0]["objective_names"][1] == "loss"
    assert objectives(run) == [(0, -2), (1, -1), (2, 0)]
