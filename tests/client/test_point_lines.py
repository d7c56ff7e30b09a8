"""A point's line is read as Python reads it, whether or not it is as plain as most are."""

import json

import models
import pytest


def merge_with(programs, variables: str):
    lines = programs.solve(models.Knapsack.random(seed=2).lp()).finish().out.splitlines()
    number = next(i for i, line in enumerate(lines) if '"type":"point"' in line)
    lines[number] = lines[number].split('"variables":')[0] + f'"variables":{variables}}}'
    path = programs.new_file(".jsonl", "\n".join(lines) + "\n")
    return number + 1, programs.pareto("merge", path, "--format=jsonl").finish()


@pytest.mark.parametrize(
    "variables",
    [
        '{"a":1,"b":20}',
        '{"a":999999999999999,"b":9007199254740992,"c":100000000000000000000}',
        '{"a":1,"b":-2}',
        '{"a":1,"b":2.5}',
        '{"a":1,"b":2e3}',
        '{"a":1, "b" : 2}',
        '{"a":1,"b\\":2,\\"c":3}',
        '{"a":1,"\\u00e9":2,"ü":3}',
        '{"a}}":1,"]":2}',
    ],
)
def test_good_variables(programs, variables):
    _, run = merge_with(programs, variables)
    assert run.code == 0, run.err
    assert json.loads(variables) in [point["variables"] for point in run.records("point")]


@pytest.mark.parametrize(
    "variables",
    ['{"a":01}', '{"a":}', '{"a":1,}', '{"a":1"b":1}', '{"a\t":1}', '{"a":1}}', '{"a":1,"a":1}'],
)
def test_damaged_variables(programs, variables):
    line, run = merge_with(programs, variables)
    assert (run.code, run.out) == (2, "")
    assert f"line {line}" in run.err
