"""Examples, and suggestions for what was mistyped."""

import re
from pathlib import Path

import pytest

PROJECTS = str(Path(__file__).parents[2] / "examples" / "projects.lp")


def test_each_subcommand_has_examples_of_its_own_flags(programs):
    listing = programs.pareto("--help").finish().out.split("Subcommands:")[1].split("Examples:")[0]
    commands = re.findall(r"^  (\w+) ", listing, re.MULTILINE)
    assert {"solve", "plot", "convert", "health"} <= set(commands)
    for command in commands:
        flags, examples = programs.pareto(command, "--help").finish().out.split("Examples:")
        uses = re.findall(rf"pareto {command} ([^|\n]*)", examples)
        assert uses
        assert all(flag in flags for use in uses for flag in re.findall(r"--[a-z-]+", use))


@pytest.mark.parametrize(
    ("words", "advice"),
    [
        ("slove FILE", "did you mean solve?"),
        ("optimise FILE", "did you mean optimize?"),
        ("FILE", "start with one of check, convert"),
        ("/check/model", "start with one of check, convert"),
        ("plots/a.lp", "start with one of check, convert"),
        ("solvency.lp", "start with one of check, convert"),
        ("help.lp", "start with one of check, convert"),
        ("version2/a.lp", "start with one of check, convert"),
        ("--verison", "did you mean --version?"),
        ("solve FILE --fromat=csv", "did you mean --format?"),
        ("solve --timeout 5 FILE", "did you mean --time-limit?"),
        ("solve FILE --time_limit=5", "did you mean --time-limit?"),
        ("solve FILE -threads 1", "did you mean --threads?"),
        ("solve FILE –step=1", "did you mean --step?"),
        ("solve FILE --limit=3", "which is for rank"),
        ("convert FILE -o a.mps", "see pareto convert --help"),
        ("solve FILE --zebra", "see pareto solve --help"),
        ("solve FILE --format=xlsx", "table, jsonl, csv"),
        ("rank FILE --maximise=park", "did you mean --maximize?"),
        ("rank FILE --maximize=prak", 'did you mean the variable "park"?'),
        ("solve FILE --add-minimize=2*Clinic", 'did you mean the variable "clinic"?'),
        ("check FILE --solution=scool=1", 'did you mean the variable "school"?'),
        ("solve FILE --at-most=cots=1", 'did you mean the objective "cost"?'),
        ("pick FILE --order=resident", 'did you mean the objective "residents"?'),
        ("optimize FILE --maximize=resident", 'did you mean the objective "residents"?'),
    ],
)
def test_suggestion(programs, words, advice):
    run = programs.pareto(*(word.replace("FILE", PROJECTS) for word in words.split())).finish()
    assert (run.code, run.out) == (2, "")
    assert advice in run.err
