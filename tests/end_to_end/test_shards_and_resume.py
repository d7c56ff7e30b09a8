"""Result files go back in: to be merged, or continued."""

import json
import random

import models
import pytest

KNAPSACK = models.Knapsack.random(seed=2)


def assert_whole_front(run):
    assert (run.code, run.err, run.summary()["status"]) == (0, "", "complete")
    assert "shard" not in run.records()[0]
    assert sorted(tuple(p["objectives"]) for p in run.records("point")) == KNAPSACK.front()
    for point in run.records("point"):
        chosen = [int(name.removeprefix("item")) for name in point["variables"]]
        assert (list(KNAPSACK.value(chosen)), chosen) == (point["objectives"], sorted(chosen))


def assert_refused(run, cause: str):
    assert (run.code, run.out) == (2, "")
    assert cause in run.err


def without_last_line(text: str) -> str:
    return "".join(text.splitlines(keepends=True)[:-1])


def split(programs, model: str, count: int) -> list[str]:
    return [programs.solve(model, f"--shard={i}/{count}").finish().out for i in range(count)]


def merge(programs, *texts: str, form: str = "jsonl"):
    files = [programs.new_file(".jsonl", text) for text in texts]
    return programs.pareto("merge", *files, f"--format={form}").finish()


def resume(programs, text: str | bytes, *flags: str, model: str = KNAPSACK.lp()):
    path = programs.new_file(".jsonl")
    data = text.encode() if isinstance(text, str) else text
    path.write_bytes(data)
    run = programs.solve(model, f"--resume={path}", *flags).finish()
    assert path.read_bytes() == data
    return run


@pytest.fixture
def shards(programs):
    return split(programs, KNAPSACK.lp(), 3)


@pytest.fixture
def whole(programs):
    return programs.solve(KNAPSACK.lp()).finish().out


def test_shards_merge_into_the_front(programs, shards, whole):
    run = merge(programs, *reversed(shards))
    assert_whole_front(run)
    assert run.records()[0] == json.loads(whole.splitlines()[0])
    assert merge(programs, "".join(shards)).out == run.out
    assert "The model has no others" in merge(programs, *shards, form="table").out


def test_a_shard_does_not_pass_for_the_whole_front(programs):
    table = programs.solve(KNAPSACK.lp(), "--shard=1/3", "--format=table").finish().out
    assert "only shard 1/3" in table
    assert "no others" not in table


@pytest.mark.parametrize(("model", "code"), [(models.INFEASIBLE, 3), (models.UNBOUNDED, 4)])
def test_shards_of_a_model_without_a_front(programs, model, code):
    assert merge(programs, *split(programs, model, 2)).code == code


def test_merge_notices_what_is_wrong(programs, shards):
    a, b, c = shards
    foreign = split(programs, models.Knapsack.random(seed=3).lp(), 3)[2]
    for texts, cause in [
        ([a, c], "missing 1 of 3 shards: 1/3"),
        ([a, b, c, b], "is repeated"),
        ([a, b, without_last_line(c)], "continue it with --shard=2/3"),
        ([a, b[:-9], c], "continue it with --shard=1/3"),
        ([a + b[:-9] + c], "continue it with --shard=1/3"),
        ([a, b, c.replace('"complete"', '"time_limit"')], "is unfinished"),
        ([a, b, c.replace('"complete"', '"infeasible"')], "has another status"),
        ([a, b, ""], "is unfinished"),
        ([a, b, foreign], "another model"),
        ([a, b, split(programs, KNAPSACK.lp(), 2)[1]], "another split"),
        ([programs.solve(models.WEDGE).finish().out] * 2, "is no shard"),
    ]:
        assert_refused(merge(programs, *texts), cause)
    largest = max(shards, key=len)
    point = next(line for line in largest.splitlines(True) if '"type":"point"' in line)
    lacking = [shard.replace(point, "") for shard in shards]
    assert_refused(merge(programs, *lacking), "but its summary counts")
    doubled = [shard.replace("\n", "\n" + point, 1) for shard in lacking]
    assert_refused(merge(programs, *doubled), "repeats a point")


def test_resuming_from_a_cut_anywhere(programs, whole):
    cuts = random.Random(1).sample(range(len(whole)), 12)
    for cut in 0, 5, whole.index("\n"), len(whole) - 2, len(whole), *cuts:
        assert_whole_front(resume(programs, whole[:cut]))


def test_resuming_from_a_file_however_it_was_saved(programs, whole):
    half = whole[: len(whole) // 2]
    crlf = half.replace("\n", "\r\n")
    for data in crlf, "\ufeff" + half + "\n\n", crlf.encode("utf-16")[:-1], half + "\0" * 99:
        assert_whole_front(resume(programs, data))


def test_killed_run_is_resumed(programs):
    model = models.line(3000, ballast=20)  # More than a pipe holds, so the run cannot end.
    run = programs.solve(model).first_point()
    run.process.kill()
    assert '"summary"' not in run.finish().out
    resumed = resume(programs, run.out, model=model)
    assert sorted(p["objectives"][0] for p in resumed.records("point")) == list(range(3001))


def test_resuming_a_shard(programs, shards):
    a, b, c = shards
    assert_refused(resume(programs, b), "--shard=1/3")
    assert_whole_front(merge(programs, a, resume(programs, b[:-99], "--shard=1/3").out, c))


def test_checkpoints_go_back_to_the_solver(programs, whole):
    text = without_last_line(whole) + '{"type":"checkpoint","token":"made up"}\n'
    assert_refused(resume(programs, text), "checkpoint")


def test_resume_refuses_what_it_cannot_trust(programs, whole):
    header, *rest = whole.splitlines(keepends=True)
    point = next(json.loads(line) for line in rest if '"type":"point"' in line)
    everything = {f"item{j}": 1 for j in range(10)}
    heavy = point | {"variables": everything, "objectives": KNAPSACK.value(list(range(10)))}
    for text, cause in [
        (programs.solve(models.line(3)).finish().out, "another model's"),
        (header + json.dumps(heavy), "points[0]"),
        (header + json.dumps(point | {"variables": {"other": 1}}), "does not have"),
        (header + json.dumps(point | {"objectives": [1]}), "line 2: the record's objectives"),
        (header + json.dumps(point | {"objectives": ["1"] * 3}), "line 2: a value is no number"),
        (header + rest[0][:20] + "\n" + rest[1], "line 2: it is damaged"),
        (header + '{"type":' + "[" * 100_000, "line 2: it nests too deep"),
        (header.replace('"format_version":1', '"format_version":2'), "needs a newer pareto"),
        ("".join(rest), "line 1: a record needs a header"),
        ("Hello\n", "line 1: it is no JSON"),
        (whole + whole, "holds 2 runs"),
    ]:
        assert_refused(resume(programs, text), cause)


def test_output_may_not_go_to_the_file_being_resumed(programs, whole):
    path = programs.new_file(".jsonl", whole[:-9])
    with path.open("a") as output:
        run = programs.solve(KNAPSACK.lp(), f"--resume={path}", stdout=output).finish()
    assert_refused(run, "is also the output")
    assert path.read_text() == whole[:-9]
