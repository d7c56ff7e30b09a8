"""The questions, and the options of solve that change its scope, through the CLI."""

import itertools
import signal

import models
import pytest

PROFITS = models.Knapsack.random(seed=3)

# Its efficient solutions are the edge from (4, 6) to (7, 3).
PENTAGON = """Maximize multi-objectives
 wheat: Priority=2 AbsTol=1
  x
 maize: Priority=1
  y
Subject To
 land: x + y <= 10
Bounds
 x <= 7
 y <= 6
End
"""

# Both ways to make up `left` reach each of its points.
TIED = """Maximize multi-objectives
 left:
  a + b
 right:
  c
Subject To
 share: a + b + c <= 2
Bounds
 c <= 2
Generals
 c
Binaries
 a b
End
"""

QUESTIONS = [
    ("check", "--solution=x=1"),
    ("rank", "--maximize=x"),
    ("optimize", "--maximize=x"),
    ("pick",),
    ("sketch",),
]


def ask(programs, command, model, *flags, **options):
    path = programs.new_file(".lp", model)
    return programs.pareto(command, path, "--format=jsonl", *flags, **options)


def answer(programs, command, model, *flags):
    run = ask(programs, command, model, *flags).finish()
    assert (run.code, run.err) == (0, "")
    assert run.summary()["status"] == "complete"
    return run


def column(run, field="objectives"):
    return [point.get(field) for point in run.records("point")]


def test_rank_and_optimize_match_enumeration(programs):
    items = range(len(PROFITS.weights))
    subsets = (itertools.combinations(items, size) for size in range(len(items) + 1))
    front = set(PROFITS.front())
    values = sorted(
        sum(j + 1 for j in chosen)
        for chosen in itertools.chain(*subsets)
        if PROFITS.fits(chosen) and PROFITS.value(chosen) in front
    )
    criterion = " + ".join(f"{j + 1} item{j}" for j in items)
    ranked = answer(programs, "rank", PROFITS.lp(), f"--minimize={criterion}")
    assert ranked.summary()["coverage"] == "answer"
    assert column(ranked, "value") == values
    top = answer(programs, "rank", PROFITS.lp(), f"--maximize={criterion}", "--limit=2")
    assert column(top, "value") == values[:-3:-1]
    best = answer(programs, "optimize", PROFITS.lp(), "--maximize", criterion + " + 0.5")
    assert column(best, "value") == [values[-1] + 0.5]


def test_a_criterion_may_be_an_objective(programs):
    run = answer(programs, "optimize", PENTAGON, "--minimize=wheat")
    assert (column(run), column(run, "value")) == ([[4, 6]], [4])


@pytest.mark.parametrize(
    ("solution", "verdict", "better"),
    [
        ("x=5, y=5", "efficient", 0),
        ("x=6.666666666666667,y=3.3333333333333335", "efficient", 0),
        ("x=7,y=1", "weakly_efficient", 1),
        ("", "dominated", 1),
        ("x=6,y=5", "infeasible", 0),
    ],
)
def test_check_gives_each_verdict(programs, solution, verdict, better):
    run = answer(programs, "check", PENTAGON, f"--solution={solution}", "--threads=2")
    (record,) = run.records("verdict")
    assert (record["verdict"], len(column(run))) == (verdict, better)
    assert ("row land" in record.get("violation", "")) == (verdict == "infeasible")
    for point in column(run):
        assert sum(point) == 10
        assert all(new >= old for new, old in zip(point, record["objectives"], strict=True))


@pytest.mark.parametrize(
    ("epsilon", "expected"), [("0.5", (False, False)), ("3,0", (True, True)), ("1", (True, True))]
)
def test_check_with_epsilon(programs, epsilon, expected):
    run = answer(programs, "check", PENTAGON, "--solution=x=4,y=4", f"--epsilon={epsilon}")
    (record,) = run.records("verdict")
    assert (record["epsilon_efficient"], record["epsilon_weakly_efficient"]) == expected


def test_check_takes_names_with_commas_and_earlier_results(programs):
    model = PENTAGON.replace(" x", " x(1,2)")
    run = answer(programs, "check", model, "--solution=x(1,2)=7", "--solution=y=3")
    assert run.records("verdict")[0]["verdict"] == "efficient"
    picked = programs.new_file(".jsonl", answer(programs, "pick", model).out)
    run = answer(programs, "check", model.replace("10", "11"), f"--solution-from={picked}")
    assert run.records("verdict")[0]["verdict"] == "dominated"


@pytest.mark.parametrize(
    ("flags", "point"),
    [
        ([], [6, 4]),
        (["--absolute-tolerance=0"], [7, 3]),
        (["--weights=1,2"], [4, 6]),
        (["--order=maize,wheat", "--relative-tolerance=0.25"], [5.5, 4.5]),
        (["--reference=-1,-2"], [5.5, 4.5]),
        (["--reference=7,6", "--weights=2,1"], [6, 4]),
    ],
)
def test_pick(programs, flags, point):
    assert column(answer(programs, "pick", PENTAGON, *flags)) == [point]


def test_sketch_keeps_estimates_apart_from_points(programs):
    run = answer(programs, "sketch", PENTAGON, "--near=7,5", "--points=1", "--surface-points=3")
    (sketch,) = run.records("sketch")
    assert (sketch["ideal"], sketch["nadir"], sketch["center"]) == ([7, 6], [4, 3], [5.5, 4.5])
    assert sketch["nadir_is_exact"]
    assert sketch["exponent"] == pytest.approx(1)
    assert [sum(point) for point in sketch["surface"]] == pytest.approx([10] * 3)
    assert column(run) == [[6, 4]]


def test_sketch_proves_the_nadir_on_request(programs):
    (rough,) = answer(programs, "sketch", PROFITS.lp(), "--points=0").records("sketch")
    (exact,) = answer(programs, "sketch", PROFITS.lp(), "--exact-nadir").records("sketch")
    assert (rough["nadir_is_exact"], exact["nadir_is_exact"]) == (False, True)
    assert exact["nadir"] == [min(values) for values in zip(*PROFITS.front(), strict=True)]


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        (["check", "--solution=x=7,y=1"], ["is weakly efficient", "given 7 1", "1 7 3 x=7 y=3"]),
        (["optimize", "--maximize=2 x"], ["max maize value", "1 7 3 14 x=7", "Answered in"]),
        (["sketch"], ["ideal 7 6", "~ 4 6", "estimates, not solutions", "1 5.5 4.5 x=5.5"]),
        (["solve", "--weakly-efficient"], ["Scope: weakly", "7 0 (weakly efficient) x=7"]),
    ],
)
def test_tables(programs, arguments, lines):
    command, *flags = arguments
    text = " ".join(answer_as_table(programs, command, flags).split())
    assert [line for line in lines if line not in text] == []


def answer_as_table(programs, command, flags):
    return ask(programs, command, PENTAGON, *flags, "--format=table").finish().out


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["check", "--solution=X=1"], 'no variable "X"; did you mean the variable "x"?'),
        (["check", "--solution=x=1,x=2"], "each name once"),
        (["check", "--solution=x"], "NAME=NUMBER"),
        (["check"], "--solution"),
        (["optimize", "--maximize=2 x + 3 Y"], 'did you mean the variable "y"?'),
        (["optimize", "--maximize=x", "--minimize=y"], "--maximize,--minimize"),
        (["rank", "--maximize=x"], "no integer variables"),
        (["rank", "--maximize=x", "--limit=0"], "1 or more"),
        (["pick", "--order=weat"], 'did you mean the objective "wheat"?'),
        (["pick", "--order=1"], "it has wheat, maize"),
        (["pick", "--weights=1,2,3"], "weights has 3 entries"),
        (["pick", "--method=lupsa"], '"auto" or "exact"'),
        (["sketch", "--near=1,nan"], "expected numbers"),
        (["solve", "--at-most=maiz=1"], 'did you mean the objective "maize"?'),
    ],
)
def test_mistakes_are_explained(programs, arguments, message):
    command, *flags = arguments
    run = ask(programs, command, PENTAGON, *flags).finish()
    assert (run.code, run.out) == (2, "")
    assert message in run.err


@pytest.mark.parametrize("question", QUESTIONS, ids=lambda question: question[0])
def test_every_question_has_help_limits_and_outcomes(programs, question):
    command, *flags = question
    assert f"Examples:\n  pareto {command} " in programs.pareto(command, "--help").finish().out
    late = ask(programs, command, models.line(3), *flags, "--time-limit=0").finish()
    assert (late.code, late.summary()["status"]) == (5, "time_limit")
    assert ask(programs, command, models.UNBOUNDED, *flags).finish().code == 4
    infeasible = ask(programs, command, models.INFEASIBLE, *flags).finish()
    assert infeasible.code == (0 if command == "check" else 3)


def test_an_interrupted_ranking_keeps_its_order(programs):
    run = ask(programs, "rank", models.line(models.ENDLESS), "--maximize=x").first_point()
    run.process.send_signal(signal.SIGINT)
    assert run.finish().summary()["status"] == "cancelled"
    values = column(run, "value")
    assert values == list(range(models.ENDLESS, models.ENDLESS - len(values), -1))


def test_questions_need_the_token_too(programs):
    tokens = programs.new_file(".txt", "a-token-for-this-test-only\n")
    address = f"--server={programs.server(f'--token-file={tokens}').address}"
    for command, *flags in QUESTIONS:
        assert ask(programs, command, models.line(3), *flags, address).finish().code == 9
        answer(programs, command, models.line(3), *flags, address, f"--token-file={tokens}")


def test_all_solutions_survive_shards(programs):
    expected = [[0, 2], [1, 1], [1, 1], [2, 0]]
    assert sorted(column(answer(programs, "solve", TIED, "--all-solutions"))) == expected

    def shard(index, *flags):
        run = answer(programs, "solve", TIED, f"--shard={index}/2", *flags)
        return programs.new_file(".jsonl", run.out)

    first, second = (shard(index, "--all-solutions") for index in range(2))
    merged = programs.pareto("merge", first, second, "--format=jsonl").finish()
    assert sorted(column(merged)) == expected
    mixed = programs.pareto("merge", first, shard(1)).finish()
    assert (mixed.code, "other bounds or options" in mixed.err) == (2, True)


def test_weakly_efficient_points_are_labelled_and_can_be_resumed(programs):
    def labelled(*flags):
        run = answer(programs, "solve", TIED.replace("c <= 2\nG", "c <= 1\nG"), *flags)
        return run, sorted(zip(column(run), column(run, "efficiency"), strict=True), key=str)

    run, points = labelled("--weakly-efficient")
    weak = "weakly_efficient"
    assert points == [([0, 1], weak), ([1, 0], weak), ([1, 1], None), ([2, 0], None)]
    earlier = programs.new_file(".jsonl", run.out)
    assert labelled("--weakly-efficient", f"--resume={earlier}")[1] == points


def test_epsilon_adds_labelled_vertices(programs):
    run = answer(programs, "solve", PENTAGON, "--epsilon=0,3")
    labels = dict(zip(map(tuple, column(run)), column(run, "efficiency"), strict=True))
    assert labels[4, 6] is labels[7, 3] is None
    assert labels[7, 0].startswith("epsilon_")
    assert (0, 0) not in labels


def test_bounds_give_part_of_the_front(programs):
    run = answer(programs, "solve", models.line(9), "--at-least=left=2,right=5", "--at-most=left=3")
    assert sorted(column(run)) == [[2, 7], [3, 6]]
    assert run.records()[0]["scope"] == "left at least 2; left at most 3; right at least 5"
