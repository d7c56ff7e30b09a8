"""Candidates, MIP gaps, roundings and conflicts, in each format and back from a stored result."""

import csv
import io
import random
import signal

import grpc
import pytest
from records import candidate, header, point, summary
from terminal import Terminal

GAPS = {
    "gap": {"objectives": [4, 5], "relative": 0.5},
    "candidate_gap": {"objectives": [1, 2], "relative": 0.125},
}

# The first objective is minimised, and the second maximised.
RECORDS = [
    header(),
    candidate([9, 8], [1]),  # A later candidate beats it.
    candidate([5, 5], [2]),  # It comes again as a point.
    candidate([1, 1], [3]),
    point([5, 5], [2]),
    candidate([6, 5], [4]),  # That point beats it.
    candidate([9, 9], [0.5, 6]),
]
STOPPED = [*RECORDS, summary("OUTCOME_TIME_LIMIT", point_count=1, candidate_count=5, **GAPS)]


def csv_rows(run) -> list[dict]:
    return list(csv.DictReader(io.StringIO(run.out[1:])))


def reprint(programs, run, form: str):
    return programs.pareto("merge", programs.new_file("", run.out), f"--format={form}").finish()


@pytest.fixture
def storable(scripted):
    """Runs a script whose header gets the fingerprint that merge needs."""

    def run(script):
        first = {"header": script[0]["header"] | {"model_fingerprint": "f"}}
        return scripted.run([first, *script[1:]]).finish()

    return run


def test_jsonl_has_every_candidate_and_both_gaps(scripted):
    run = scripted.run(STOPPED).finish()
    assert scripted.request.options.candidates
    assert '{"type":"candidate","objectives":[9,9],"variables":{"x":0.5,"y":6}}\n' in run.out
    ending = run.summary()
    assert (len(run.records("candidate")), ending["candidates"], ending["points"]) == (5, 5, 1)
    assert (ending["gap"], ending["relative_gap"]) == ([4, 5], 0.5)
    assert (ending["candidate_gap"], ending["relative_candidate_gap"]) == ([1, 2], 0.125)


def test_table_marks_the_best_candidates(scripted):
    assert scripted.run(STOPPED, "--format=table").finish().out.splitlines()[2:] == [
        "    #  min cost  max value  cost per value  nonzero variables",
        "    ?         1          1                  (unproven) x=3",
        "    1         5          5               1  x=2",
        "    ?         9          9               1  (unproven) x=0.5 y=6",
        "",
        '"cost per value" is the trade-off rate between a row and the one before.',
        "Stopped at the time limit.",
        "Incomplete: 1 nondominated point in 1.50 s.",
        "The points are final, but there may be more.",
        "2 candidates are feasible but unproven: better solutions may exist.",
        "Whatever is missing, one of the points is worse by at most 50.0% of each "
        "objective's range.",
        "Whatever is missing, one of the points or candidates is worse by at most 12.5% of each "
        "objective's range.",
    ]


def test_csv_keeps_just_the_candidates_that_nothing_beats(scripted):
    rng = random.Random(1)
    found = [[rng.randrange(6) for _ in range(3)] for _ in range(150)]
    found = [[a, b, 3 + b - a + c // 2] for a, b, c in found]
    points = found[::30]
    script = [point(z) if i % 30 == 0 else candidate(z) for i, z in enumerate(found)]
    run = scripted.run([header("abc"), *script, summary("OUTCOME_TIME_LIMIT")], "--format=csv")

    def covers(w, z):
        return w[0] <= z[0] and w[1] >= z[1] and w[2] <= z[2]

    best = {tuple(z) for z in found if not any(covers(w, z) and w != z for w in found)}
    rows = [row for row in csv_rows(run.finish()) if row["type"] == "candidate"]
    assert {row["efficiency"] for row in rows} == {"unproven"}
    shown = [tuple(int(row[title]) for title in ("min a", "max b", "min c")) for row in rows]
    assert shown == sorted(best - set(map(tuple, points)))


@pytest.mark.parametrize("form", ["table", "csv"])
def test_a_complete_run_shows_no_candidate(scripted, programs, form):
    path = programs.new_file("")
    script = [*RECORDS, summary(point_count=1, candidate_count=5)]
    run = scripted.run(script, f"--format={form}", "-o", path).finish()
    text = path.read_text() + run.err
    assert "Complete: 1 nondominated point" in text
    assert "unproven" not in text
    assert "candidate" not in text


def test_a_summary_written_by_the_client_keeps_what_qualifies_the_points(scripted):
    notes = {"notes": {"rounding": {"number_count": 3, "allowance": 1e-12}}}
    script = [header(mip_gap=0.01), notes, {"progress": GAPS}, {"progress": {}}, candidate([1, 2])]
    run = scripted.run([*script, scripted.WAIT_FOR_CANCEL]).read_until("candidate")
    run.process.send_signal(signal.SIGINT)
    ending = run.finish().summary()
    assert (ending["status"], ending["candidates"], ending["mip_gap"]) == ("cancelled", 1, 0.01)
    assert (ending["relative_gap"], ending["relative_candidate_gap"]) == (0.5, 0.125)
    assert ending["rounding"] == {"numbers": 3, "allowance": 1e-12}


def test_a_terminal_shows_the_outline_and_the_activity_until_the_end(scripted):
    progress = GAPS | {"elapsed_seconds": 2, "candidate_count": 5, "activity": "at the root\x1b"}
    with Terminal() as terminal:
        script = [*RECORDS, {"progress": progress}, scripted.WAIT_FOR_CANCEL]
        run = scripted.run(script, "--format=table", **terminal.streams())
        during = terminal.screen_once("Now:")
        run.process.send_signal(signal.SIGINT)
        after = terminal.screen_once("points or candidates")
    assert during[-9:] == [
        "# min cost max value nonzero variables",
        "1 5 5 x=2",
        "Outline so far: min cost max value",
        "unproven 1 1",
        "5 5",
        "unproven 9 9",
        "2.0 s: 0 points proven, 0 regions settled, 0 open, gap 50.0%",
        "5 candidates, gap with them 12.5%",
        "Now: at the root\\x1b",
    ]
    assert after[3:9] == [
        "1 5 5 x=2",
        "",
        "In order:",
        "",
        "# min cost max value cost per value nonzero variables",
        "? 1 1 (unproven) x=3",
    ]


def test_a_stored_result_with_candidates_reads_back(scripted, programs, storable):
    stored = storable(STOPPED)
    again = reprint(programs, stored, "jsonl")
    assert (again.code, sorted(again.out.splitlines())) == (5, sorted(stored.out.splitlines()))
    table = scripted.run(STOPPED, "--format=table").finish().out
    assert reprint(programs, stored, "table").out == table
    scripted.run([summary()], f"--resume={programs.new_file('', stored.out)}").finish()
    assert [list(known.objectives) for known in scripted.request.resume.points] == [[5, 5]]

    stored.out = stored.out.replace('"type":"candidate","objectives":[9,9]', '"type":"other"')
    ending = reprint(programs, stored, "jsonl").summary()
    assert (ending["status"], ending["candidates"]) == ("time_limit", 4)
    assert "candidate_gap" not in ending


@pytest.mark.parametrize("coverage", ["ALL_POINTS", "VERTICES", "ANSWER"])
@pytest.mark.parametrize("outcome", ["COMPLETE", "TIME_LIMIT"])
def test_a_mip_gap_claims_no_more_than_it_allows(scripted, coverage, outcome):
    fields = {"coverage": f"COVERAGE_{coverage}", "mip_gap": 0.007}
    script = [
        header(**fields),
        point([1, 2]),
        summary(f"OUTCOME_{outcome}", point_count=1, **fields),
    ]
    run = scripted.run(script, "--format=csv", "--mip-gap=0.007").finish()
    assert scripted.request.options.mip_gap == 0.007
    assert [row["mip_gap"] for row in csv_rows(run)] == ["0.007"]
    assert "by more than 0.7% in every objective at once" in run.err
    assert [
        word for word in ("nondominated", "no others", "final", "edges") if word in run.err
    ] == []


def test_conflict_and_rounding(programs, storable):
    conflict = {
        "constraints": ["demand", "cap\x1b"],
        "variable_bounds": [{"name": "x", "is_upper": True, "value": 2.5}],
        "objective_bounds": [{"name": "value", "value": 7}],
        "integers": ["x"],
        "margin": 2e-9,
    }
    rounding = {"number_count": 12, "allowance": 5e-12}
    run = storable([header(), summary("OUTCOME_INFEASIBLE", conflict=conflict, rounding=rounding)])
    assert run.summary()["conflict"] == conflict | {
        "variable_bounds": [{"name": "x", "upper": 2.5}],
        "objective_bounds": [{"name": "value", "lower": 7}],
        "is_irreducible": False,
    }
    assert reprint(programs, run, "table").out.splitlines()[2:] == [
        "Infeasible.",
        "These cannot hold together:",
        "  constraints: demand, cap\\x1b",
        "  bounds: x <= 2.5",
        "  whole numbers: x",
        "  bounds on objectives: value >= 7",
        "The search for them was cut short, so this set may not be the smallest.",
        "The conflict is only by a hair: it would end if each constraint gave way by about 2e-09.",
        "Read 12 numbers as computed, allowing for relative rounding errors of up to 5e-12 "
        "(see --numbers).",
    ]


COMPUTED, LITERAL = {"numbers": "NUMBER_READING_COMPUTED"}, {"numbers": "NUMBER_READING_LITERAL"}
ROUNDED = {"rounding": {"number_count": 1, "allowance": 1e-12}}


@pytest.fixture
def merge(programs, storable):
    """Joins shards, each given as more fields for its header and for its summary."""

    def run(*shards):
        files = []
        for index, (start, end) in enumerate(shards):
            first = header(shard={"index": index, "count": len(shards)}, **start)
            last = summary(point_count=1, candidate_count=1, **end)
            stored = storable([first, candidate([7, 0]), point([index, index], [1]), last])
            files.append(programs.new_file("", stored.out))
        return programs.pareto("merge", *files, "--format=jsonl").finish()

    return run


def test_merge_keeps_the_widest_mip_gap(merge):
    run = merge(({}, {}), ({"mip_gap": 0.1}, {"mip_gap": 0.1}), ({"mip_gap": 0.01}, {}))
    assert (run.records("header")[0]["mip_gap"], run.summary()["mip_gap"]) == (0.1, 0.1)
    assert (run.summary()["points"], run.records("candidate")) == (3, [])


@pytest.mark.parametrize("literal", [LITERAL, {}])
def test_merge_mixes_readings_only_if_they_agree_in_effect(merge, literal):
    assert merge((literal, {}), (COMPUTED, {})).code == 0
    assert "rounding" in merge((COMPUTED, ROUNDED), (COMPUTED, ROUNDED)).summary()
    run = merge((literal, {}), (COMPUTED, ROUNDED))
    assert (run.code, run.out) == (2, "")
    assert "same --numbers" in run.err


def test_merge_needs_one_choice_of_variables(merge):
    x, y = (({"variables": [name], "omitted_variable_count": 1}, {}) for name in "xy")
    assert merge(x, x).records("header")[0]["chosen_variables"] == ["x"]
    for other in y, ({}, {}):
        assert "other --variables" in merge(x, other).err


@pytest.mark.parametrize(
    ("start", "end", "flags", "kept"),
    [
        ({"mip_gap": 0.1}, {}, [], 0),
        ({"mip_gap": 0.1}, {}, ["--mip-gap=0.1"], 1),
        (COMPUTED, ROUNDED, ["--numbers=literal"], 0),
        (COMPUTED, {}, ["--numbers=literal"], 1),
    ],
)
def test_resume_takes_no_weaker_proof_on_trust(
    programs, scripted, storable, start, end, flags, kept
):
    stored = storable(
        [header(**start), point([1, 2]), {"checkpoint": {"token": "t"}}, summary(**end)]
    )
    scripted.run([summary()], f"--resume={programs.new_file('', stored.out)}", *flags).finish()
    resume = scripted.request.resume
    assert (resume.model_fingerprint, len(resume.points), len(resume.checkpoints)) == (
        "f",
        kept,
        kept,
    )


def test_an_older_server_is_asked_again_without_options(scripted):
    def refuse_options(request, context):
        if request.HasField("options"):
            text = "the request has a field numbered 14, which this server does not know"
            context.abort(grpc.StatusCode.INVALID_ARGUMENT, text)

    script = [refuse_options, header(), point([1, 2]), summary(point_count=1)]
    for flags in [], ["--numbers=literal", "--mip-gap=0"]:
        run = scripted.run(script, *flags).finish()
        assert (run.code, run.summary()["points"]) == (0, 1)
        assert "reads every number literally" in run.records("header")[0]["warnings"][0]
    for flag in "--numbers=computed", "--mip-gap=0.1", "--variables=x":
        run = scripted.run(script, flag).finish()
        assert (run.code, run.out) == (2, "")
        assert f"too old for {flag.split('=')[0]}" in run.err
