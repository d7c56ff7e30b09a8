"""The reading of numbers, choices of objectives and variables, gaps and conflicts, via the CLI."""

import fnmatch

import models
import pytest

KNAPSACK = models.Knapsack.random(seed=4)

# The bound is 3 * 0.7 as a double, which is a little less than 2.1.
COMPUTED = models.line(3).replace("x + y <= 3", f"0.7 x + 0.7 y <= {3 * 0.7!r}")

NAMES = ["flow(1,2)", "flow(1,10)", "flow(2,2)", "open_a", "open_é", "aab", "ab"]
NAMED = models.line(2).replace("Bounds", "\n".join(["Bounds", *(f" {n} = 1" for n in NAMES)]))


def ask(programs, command: str, model: str, *flags: str):
    path = programs.new_file(".lp", model)
    return programs.pareto(command, path, "--format=jsonl", *flags).finish()


def front(run) -> list[tuple]:
    return sorted(tuple(point["objectives"]) for point in run.records("point"))


@pytest.mark.parametrize(
    "words", ["solve", "pick", "sketch", "rank --maximize=x", "optimize --maximize=x"]
)
def test_numbers(programs, words):
    command, *flags = words.split()
    computed = ask(programs, command, COMPUTED, *flags)
    assert {sum(z) for z in front(computed)} == {3}
    assert computed.summary()["rounding"]["numbers"] == 1
    literal = ask(programs, command, COMPUTED, *flags, "--numbers=literal")
    assert {sum(z) for z in front(literal)} == {2}
    assert "rounding" not in literal.summary()
    assert literal.records("header")[0]["numbers"] == "literal"


def test_check_follows_the_reading(programs):
    for numbers, verdict in ("computed", "efficient"), ("literal", "infeasible"):
        run = ask(programs, "check", COMPUTED, "--solution=x=3", f"--numbers={numbers}")
        assert run.records("verdict")[0]["verdict"] == verdict


@pytest.mark.parametrize(("old", "new"), [("computed", "literal"), ("literal", "computed")])
def test_resuming_under_the_other_reading_gives_that_front(programs, old, new):
    stored = programs.new_file("", ask(programs, "solve", COMPUTED, f"--numbers={old}").out)
    run = ask(programs, "solve", COMPUTED, f"--numbers={new}", f"--resume={stored}")
    assert front(run) == front(ask(programs, "solve", COMPUTED, f"--numbers={new}"))


@pytest.mark.parametrize(
    "patterns", ["x", "flow(1,2),y", "flow(1,*)", "flow(?,2)", "open_?", "*ab", "a*b*", "*,x"]
)
def test_variables(programs, patterns):
    run = ask(programs, "solve", NAMED, f"--variables={patterns}")
    wanted = patterns.replace("(1,", "(1;").replace("(?,", "(?;").split(",")

    def is_chosen(name: str) -> bool:
        return any(fnmatch.fnmatchcase(name, pattern.replace(";", ",")) for pattern in wanted)

    assert front(run) == [(0, 2), (1, 1), (2, 0)]
    assert run.records("header")[0]["variable_count"] == len(NAMES) + 2
    for point in run.records("point"):
        values = dict(zip("xy", point["objectives"], strict=True)) | dict.fromkeys(NAMES, 1)
        assert point["variables"] == {n: v for n, v in values.items() if v and is_chosen(n)}


@pytest.mark.parametrize("command", ["solve", "pick"])
def test_no_variables(programs, command):
    run = ask(programs, command, NAMED, "--variables=none")
    assert {len(point["variables"]) for point in run.records("point")} == {0}
    stored = programs.new_file("", run.out)
    table = programs.pareto("merge", stored).finish().out
    assert "9 variables" in table
    assert "nonzero" not in table
    for words in ["solve", f"--resume={stored}"], ["check", f"--solution-from={stored}"]:
        refused = ask(programs, words[0], NAMED, words[1])
        assert (refused.code, refused.out) == (2, "")
        assert "was written with --variables" in refused.err


@pytest.mark.parametrize(
    ("pattern", "advice"),
    [
        ("opn_a", 'the variable "open_a"?'),
        ("flow", 'the pattern "flow*"?'),
        ("flwo*", 'the pattern "flow*"?'),
        ("quantity", 'the first is "x"'),
    ],
)
def test_a_name_that_matches_nothing(programs, pattern, advice):
    run = ask(programs, "solve", NAMED, f"--variables=x,{pattern}")
    assert (run.code, run.out) == (2, "")
    assert advice in run.err


def test_objective_chooses_orders_and_turns(programs):
    run = ask(programs, "solve", models.line(2), "--objective=right", "--objective=left:min")
    (header,) = run.records("header")
    assert (header["objective_names"], header["senses"]) == (
        ["right", "left"],
        ["maximize", "minimize"],
    )
    assert front(run) == [(2, 0)]
    assert "right" in ask(programs, "solve", models.line(2), "--objective=rihgt").err


@pytest.mark.parametrize("words", ["solve", "pick", "sketch", "optimize --maximize=item1"])
def test_mip_gap_holds_and_is_repeated(programs, words):
    command, *flags = words.split()
    run = ask(programs, command, KNAPSACK.lp(), "--mip-gap=0.05", *flags)
    assert (run.code, run.summary()["mip_gap"]) == (0, 0.05)
    assert front(run)
    for z in front(run):
        assert not any(
            all(a > 1.05 * b for a, b in zip(w, z, strict=True)) for w in KNAPSACK.front()
        )


def test_conflict(programs):
    model = models.INFEASIBLE.replace("Bounds", " idle: x <= 9\nBounds")
    conflict = ask(programs, "solve", model).summary()["conflict"]
    assert (sorted(conflict["constraints"]), conflict["is_irreducible"]) == (
        ["much", "share"],
        True,
    )
    table = ask(programs, "solve", models.line(3), "--at-least=left=4", "--format=table").out
    assert "constraints: share\n  bounds: y >= 0\n  bounds on objectives: left >= 4\n" in table


def test_sketch_puts_its_real_points_first(programs):
    table = ask(programs, "sketch", models.line(10), "--format=table").out
    labels = [line[:5].strip() for line in table.splitlines()]
    assert labels.index("#") + 1 == labels.index("1") < labels.index("ideal") < labels.index("~")
    rows = ask(programs, "sketch", models.line(10), "--format=csv").out.splitlines()
    assert rows[1].split(",")[2] == "point"


def test_pick_takes_weights_by_name(programs):
    assert front(ask(programs, "pick", models.line(5), "--weights=right=2,left=1")) == [(0, 5)]
    assert front(ask(programs, "pick", models.line(5), "--weights=left=1")) == [(5, 0)]
    assert '"right"?' in ask(programs, "pick", models.line(5), "--weights=rigt=1").err


@pytest.mark.parametrize("seed", range(5))
def test_pick_within_bounds_and_by_ranges(programs, seed):
    knapsack = models.Knapsack.random(seed)
    knapsack.profits = [knapsack.profits[0], [1000 * p for p in knapsack.profits[1]]]
    whole = knapsack.front()
    least = whole[len(whole) // 3][0]
    within = [z for z in whole if z[0] >= least]
    bound = f"--at-least=profit0={least}"

    def pick(*flags):
        (z,) = front(ask(programs, "pick", knapsack.lp(), *flags))
        return z

    assert pick(bound, "--order=profit1") == within[0]
    assert pick(bound, "--order=profit0,profit1", "--relative-tolerance=1") == within[0]
    for points, flags in (whole, []), (within, [bound]):
        ranges = [max(values) - min(values) or 1 for values in zip(*points, strict=True)]
        merits = {z: 3 * z[0] / ranges[0] + 2 * z[1] / ranges[1] for z in points}
        chosen = pick("--weights=3,2", "--scale-by-ranges", *flags)
        assert merits[chosen] == pytest.approx(max(merits.values()), rel=1e-5)


def test_pick_with_bounds_that_cannot_be_had(programs):
    run = ask(programs, "pick", models.line(3), "--at-least=left=2,right=2")
    assert (run.code, len(run.summary()["conflict"]["objective_bounds"])) == (3, 2)
    for flags, cause in [
        (["--at-most=left=2"], "takes a lower bound only"),
        (["--at-least=left=2", "--reference=1,1"], "cannot be combined with a reference"),
        (["--scale-by-ranges", "--order=left"], "scaled by the ranges"),
    ]:
        run = ask(programs, "pick", models.line(3), *flags)
        assert (run.code, cause in run.err) == (2, True)


def test_pick_allows_for_the_rounding_of_a_bound(programs):
    model = models.line(5).replace("left:\n  x", "left:\n  0.1 x")
    flags = "--order=right", f"--at-least=left={3 * 0.1!r}"
    assert front(ask(programs, "pick", model, *flags)) == [(0.3, 2)]
    assert front(ask(programs, "pick", model, *flags, "--numbers=literal")) == [(0.4, 1)]
