"""Tables and CSV in an order that a person can read, however large they are."""

import random
import signal
from pathlib import Path

import pytest
from harness import wait_for
from records import header, point, summary

ARRIVALS = [header(), point([5, 1]), point([-2, 3]), point([10, 2]), summary(point_count=3)]


def costs(text: str) -> list[int]:
    if text.startswith("\ufeff"):
        return [int(line.split(",")[3]) for line in text.splitlines()[1:]]
    return [int(line.split()[1]) for line in text.splitlines() if line[:5].strip().isdigit()]


@pytest.mark.parametrize("form", ["table", "csv"])
@pytest.mark.parametrize(
    ("flags", "expected"),
    [
        ([], [-2, 5, 10]),
        (["--sort=cost:desc"], [10, 5, -2]),
        (["--sort=value"], [5, 10, -2]),
        (["--sort=none"], [5, -2, 10]),
    ],
)
def test_order(scripted, programs, form, flags, expected):
    assert costs(scripted.run(ARRIVALS, f"--format={form}", *flags).finish().out) == expected
    path = programs.new_file("")
    scripted.run(ARRIVALS, f"--format={form}", *flags, "-o", path).finish()
    assert costs(path.read_text()) == expected


def test_an_answer_keeps_its_order(scripted):
    script = [header(coverage="COVERAGE_ANSWER"), *ARRIVALS[1:]]
    assert costs(scripted.run(script, "--format=table").finish().out) == [5, -2, 10]


def test_a_table_in_a_file_has_its_rows_before_the_end(scripted, programs):
    path = programs.new_file(".txt")
    run = scripted.run([*ARRIVALS[:-1], scripted.WAIT_FOR_CANCEL], "--format=table", "-o", path)
    wait_for(lambda: costs(path.read_text()) == [5, -2, 10])
    run.process.send_signal(signal.SIGINT)
    assert (run.finish().code, costs(path.read_text())) == (130, [-2, 5, 10])


def test_a_bad_sort_is_refused_and_leaves_the_old_file(scripted, programs):
    path = programs.new_file(".csv", "old")
    for flags, advice in [
        (["--format=csv", "--sort=cots"], 'did you mean "cost"?'),
        (["--format=jsonl", "--sort=cost"], "for a table or CSV"),
    ]:
        run = scripted.run(ARRIVALS, *flags, "-o", path).finish()
        assert (run.code, path.read_text()) == (2, "old")
        assert advice in run.err


def test_an_answer_of_one_solution_shows_all_of_it(scripted):
    names = [f"amount{j}" for j in range(1, 41)]
    answer = {"coverage": "COVERAGE_ANSWER"}
    script = [header(variables=names, **answer), point([1, 2], range(1, 41)), summary(**answer)]
    text = scripted.run(script, "--format=table").finish().out
    assert "more" not in text
    listed = [line.split() for line in text.splitlines() if " = " in line]
    assert listed == [[name, "=", name.removeprefix("amount")] for name in names]


@pytest.mark.parametrize("has_folder", [True, False])
def test_large_solutions_wait_in_a_file_if_there_is_a_folder_for_one(
    scripted, tmp_path, has_folder
):
    width, count = 10_000, 400
    order = random.Random(1).sample(range(count), count)
    one = point([0, 0], [1] * width)["point"]["variables"]

    def records():
        yield header(variables=[f"x{j}" for j in range(width)])
        for i in order:
            yield {"point": {"objectives": [i, i], "variables": one | {"values": [i + 1] * width}}}
        yield summary()

    folder = tmp_path / "spool"
    if has_folder:
        folder.mkdir()
    run = scripted.run(records(), "--format=csv", env={"TMPDIR": str(folder)})
    run.process.stdout.readline()
    files = [path.readlink() for path in Path(f"/proc/{run.process.pid}/fd").iterdir()]
    assert any(folder in path.parents for path in files) == has_folder
    for i in range(count):
        cells = f"complete,all_points,point,{i},{i}" + f",{i + 1}" * width
        assert run.process.stdout.readline().decode() == cells + "\r\n"
    assert run.finish().code == 0
    assert not has_folder or not any(folder.iterdir())
