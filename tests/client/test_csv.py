"""CSV, from a server and from a stored result."""

import csv
import io
from pathlib import Path

import models
import pytest
from records import header, point, summary

EXAMPLES = Path(__file__).parents[2] / "examples"


def rows(run, **dialect) -> list[list[str]]:
    assert run.out.startswith("\ufeff")
    return list(csv.reader(io.StringIO(run.out[1:], newline=""), **dialect))


def test_every_record(scripted):
    script = [
        header(["coût", "value"], ["x", "status", "unused"], warnings=["read so"]),
        point([-52, 0.1 + 0.2], [1, 4.5]),
        point([1, -0.5], [2], kind="direction"),
        {"facet": {"weights": [0.25, -0.75], "bound": -8}},
        summary(point_count=1),
    ]
    run = scripted.run(script, "--format=csv").finish()
    assert run.out == (
        "\ufeffstatus,coverage,type,min coût,max value,bound,x,status (2),unused\r\n"
        "complete,all_points,point,-52,0.30000000000000004,,1,4.5,0\r\n"
        "complete,all_points,direction,1,-0.5,,2,0,0\r\n"
        "complete,all_points,facet,0.25,-0.75,-8,,,\r\n"
    )
    assert run.err.startswith("Note: read so\nComplete: ")


def test_every_row_says_that_the_front_is_not_whole(scripted):
    points = [point([1, 2]), point([2, 3])]
    script = [header(), *points, summary("OUTCOME_TIME_LIMIT", point_count=2)]
    run = scripted.run(script, "--format=csv").finish()
    assert run.code == 5
    assert [row[0] for row in rows(run)] == ["status", "time_limit", "time_limit"]
    assert "Incomplete" in run.err
    shard = scripted.run([header(shard={"count": 4}), *points, summary()], "--format=csv").finish()
    assert [row[2] for row in rows(shard)] == ["scope", "shard 0/4", "shard 0/4"]
    empty = scripted.run([summary("OUTCOME_INFEASIBLE")], "--format=csv").finish()
    assert rows(empty)[1] == ["infeasible", "all_points", "none"]


def test_no_name_becomes_a_formula_or_a_number(scripted):
    hostile = ["=1+1", "+A1", "-A1", "@SUM(1)", " =1", "\t=1", "\r=1", "＝1", "\u00a0=1", "1e5"]
    hostile += ['"=1', 'a",=1', "a;=1", 'a;"=1', "a; =1", "a\n=1", "a\t=1"]
    plain = ["x[1,2]", "été", "価値", "_a", "a;b"]
    script = [header(hostile, hostile + plain, scope="=1"), point([1] * len(hostile)), summary()]
    run = scripted.run(script, "--format=csv").finish()
    titles, row = rows(run)
    assert len(titles) == len(row)
    assert titles[-len(plain) :] == plain
    assert "'=1+1" in titles
    assert "\t" not in run.out
    for cell in [*titles, row[2], *rows(run, delimiter=";")[0]]:
        assert cell[0].isalpha() or cell[0] in "'_", cell


def test_a_wide_model_keeps_to_the_columns_of_a_spreadsheet(scripted):
    names = [f"x{j}" for j in range(20000)]
    run = scripted.run([header(variables=names), point([1, 2], [3]), summary()], "--format=csv")
    assert [row[-2:] for row in rows(run.finish())] == [["max value", "x0"], ["2", "3"]]
    assert "have no column" in run.err


def test_many_rows(programs):
    run = programs.solve(models.line(3000), "--format=csv").finish()
    assert sorted(int(row[3]) for row in rows(run)[1:]) == list(range(3001))


@pytest.mark.parametrize(
    ("words", "title", "kinds"),
    [
        ("solve power_mix.lp --facets", "bound", {"point", "facet"}),
        ("check projects.lp --solution=park=1,tram=1 --epsilon=1", "efficiency", {"verdict"}),
        ("rank projects.lp --maximize=park", "value", {"point"}),
        ("optimize projects.lp --maximize=park", "value", {"point"}),
        ("pick projects.lp", "park", {"point"}),
        ("sketch projects.lp", "park", {"ideal", "nadir", "center", "estimate", "point"}),
    ],
)
def test_each_subcommand_and_its_stored_result(programs, words, title, kinds):
    def output(*arguments):
        run = programs.pareto(*arguments, cwd=EXAMPLES).finish()
        assert run.code == 0, run.err
        return run

    titles, *body = rows(output(*words.split(), "--format=csv"))
    assert title in titles
    assert {len(row) for row in body} == {len(titles)}
    assert {row[2] for row in body} >= kinds
    jsonl = output(*words.split(), "--format=jsonl").out
    stored = programs.new_file(".jsonl", jsonl)
    again = output("merge", stored, "--format=jsonl").out
    assert sorted(again.splitlines()) == sorted(jsonl.splitlines())
    assert len(rows(output("merge", stored, "--format=csv"))) == 1 + len(body)


def test_a_stored_result_that_lacks_a_line_is_not_complete(programs):
    lines = programs.solve(models.WEDGE).finish().out.splitlines(keepends=True)
    for missing in range(1, len(lines)):
        stored = programs.new_file(".jsonl", "".join(lines[:missing] + lines[missing + 1 :]))
        run = programs.pareto("merge", stored, "--format=csv").finish()
        assert run.code == 1
        assert {row[0] for row in rows(run)[1:]} == {"unknown"}
