"""JSON Lines, the table and the progress line."""

import math
import os
import pty
import random
import struct

from records import header, point, summary

HOSTILE = 'a"\\\n\x1b[2J\x7f\x9b\u202e\u2028é😀'


def test_jsonl_of_every_record(scripted):
    script = [
        header(model_name="plan", warnings=["read so"], coverage="COVERAGE_WITHIN_STEPS"),
        {"progress": {"point_count": 0}},
        point([52, 28], [1, 4.5]),
        point([1, -0.5], kind="direction"),
        {"facet": {"weights": [0.25, -0.75], "bound": -8}},
        {},  # As a record of a newer kind would look.
        summary(
            coverage="COVERAGE_WITHIN_STEPS",
            steps=[1, 0.5],
            blended=True,
            proof="PROOF_TOLERANCE",
            method="a+b",
            warnings=["large"],
            point_count=1,
            direction_count=1,
            facet_count=1,
        ),
    ]
    run = scripted.run(script).finish()
    assert (run.code, run.err) == (0, "")
    assert run.out == (
        '{"type":"header","format_version":1,"model_name":"plan",'
        '"objective_names":["cost","value"],"senses":["minimize","maximize"],'
        '"variable_count":2,"integer_variable_count":2,"constraint_count":1,'
        '"coverage":"within_steps","warnings":["read so"]}\n'
        '{"type":"point","objectives":[52,28],"variables":{"x":1,"y":4.5}}\n'
        '{"type":"direction","objectives":[1,-0.5],"variables":{}}\n'
        '{"type":"facet","weights":[0.25,-0.75],"bound":-8}\n'
        '{"type":"summary","status":"complete","coverage":"within_steps","steps":[1,0.5],'
        '"blended":true,"proof":"tolerance","method":"a+b","points":1,"directions":1,'
        '"facets":1,"seconds":1.5,"warnings":["large"]}\n'
    )


def test_jsonl_numbers_are_whole_or_shortest(scripted):
    numbers = [1e6, -0.0, 2.0**53, -1e19, 0.1, 0.1 + 0.2, 1e-7]
    run = scripted.run([header("abcdefg"), point(numbers), summary()]).finish()
    assert (
        "[1000000,0,9007199254740992,-10000000000000000000,0.1,0.30000000000000004,1e-07]"
        in run.out
    )


def test_jsonl_numbers_read_back_exactly(scripted):
    numbers = struct.unpack("2000d", random.Random(1).randbytes(16000))
    numbers = [number for number in numbers if math.isfinite(number)]
    run = scripted.run([header(["z"] * len(numbers)), point(numbers), summary()]).finish()
    assert list(map(float, run.records("point")[0]["objectives"])) == numbers


def test_names_stay_text(scripted):
    script = [
        header([HOSTILE], [HOSTILE], model_name=HOSTILE, warnings=[HOSTILE]),
        point([1], [2]),
        {"facet": {"weights": [1]}},
        summary("OUTCOME_FAILED", detail=HOSTILE, warnings=[HOSTILE]),
    ]
    jsonl = scripted.run(script).finish()
    assert jsonl.records("point")[0]["variables"] == {HOSTILE: 2}
    table = scripted.run(script, "--format=table").finish()
    assert table.out.count(r'a"\\x0a\x1b[2J\x7f\x9b\u202e\u2028é😀') == 7
    assert (jsonl.out + table.out).replace("\n", "").isprintable()


def test_table(scripted):
    names = [f"amount{j}" for j in range(30)]
    script = [
        header(["cost", "価値"], names, model_name="plan", warnings=["read so"]),
        point([1200, 7], [1, 2.5]),
        point([-35, 1 / 4]),
        point([1e6, 123], [1] * 30),
        summary(point_count=3),
    ]
    assert scripted.run(script, "--format=table").finish().out.splitlines() == [
        "plan: 2 objectives, 30 integer variables, 1 constraint",
        "Note: read so",
        "",
        "    #  min cost  max 価値  cost per 価値  nonzero variables",
        "    1       -35      0.25                 none",
        "    2      1200         7            183  amount0=1 amount1=2.5",
        "    3   1000000       123         8610.3  "
        + " ".join(f"{name}=1" for name in names[:5])
        + " +25 more",
        "",
        '"cost per 価値" is the trade-off rate between a row and the one before.',
        "Complete: 3 nondominated points in 1.50 s.",
        "The model has no others.",
    ]


def test_table_of_a_continuous_front_cut_short(scripted):
    script = [
        header(integer_variable_count=0, coverage="COVERAGE_VERTICES"),
        point([2 / 3, 1234567890.25], [1 / 3]),
        {"facet": {"weights": [0.25, -0.75], "bound": -8}},
        point([1, 0.5], [2, 1], kind="direction"),
        {"facet": {"weights": [0, -1], "bound": -9}},
        summary("OUTCOME_TIME_LIMIT", coverage="COVERAGE_VERTICES", point_count=1, facet_count=2),
    ]
    assert scripted.run(script, "--format=table").finish().out.splitlines()[2:] == [
        "    #      min cost     max value  nonzero variables",
        "    1   0.666666667  1234567890.2  x=0.333333",
        "  ray             1           0.5  x=2 y=1",
        "",
        "facet  0.25 cost - 0.75 value >= -8",
        "facet  value <= 9",
        "",
        "Stopped at the time limit.",
        "Incomplete: 1 nondominated vertex and 2 facets in 1.50 s.",
        "What is shown is final, but there may be more.",
    ]


def test_progress_shows_on_a_terminal_and_is_erased(scripted):
    progress = {"point_count": 1, "open_region_count": 7, "elapsed_seconds": 2}
    script = [header(), point([1, 2]), {"progress": progress}, summary(point_count=1)]
    screen, terminal = pty.openpty()
    run = scripted.run(script, stderr=terminal, env={"TERM": "xterm"}).finish()
    os.write(terminal, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(screen, 1000)
    os.close(screen)
    os.close(terminal)
    assert shown == b"\r\x1b[K2.0 s: 1 point proven, 0 regions settled, 7 open\r\x1b[K$"
    assert len(run.records()) == 3
