"""`pareto plot`, as a reader of the page sees it."""

import json
import random
import struct
from xml.etree import ElementTree

import models
import pytest

POINT, DROPPED, EDGE, CHOSEN = "2563c4", "d5dae1", "7ba3e0", "e0461f"
CANDIDATE = "c77700"


def result(points, names=None, variables=lambda _: {}, status="complete", **header) -> str:
    """JSON Lines for points whose objectives are all minimised."""
    names = names or [f"z{k}" for k in range(len(points[0]))]
    counts = {"variable_count": 2, "integer_variable_count": 2, "constraint_count": 1}
    records = [
        {"type": "header", "format_version": 1, "coverage": "all_points"}
        | {"objective_names": names, "senses": ["minimize"] * len(names)}
        | counts
        | header,
        *({"type": "point", "objectives": z, "variables": variables(z)} for z in points),
        {"type": "summary", "status": status, "points": len(points)},
    ]
    return "".join(json.dumps(record) + "\n" for record in records)


def test_two_objectives(plot):
    page = plot(models.line(10))
    (chart,) = page.all(".plot")
    assert page.texts("#status, #count") == ["Complete", "11 of 11 shown"]
    assert not page.ink(chart, EDGE)
    dots = page.ink(chart, POINT)
    page.drag(chart, max(dots))
    assert page.table("#objectives") == {"max left": 10, "max right": 0}
    assert page.table("#variables") == {"x": 10}
    page.one("#previous").click()
    assert page.table("#variables") == {"x": 9, "y": 1}

    (left, top), (right, bottom) = min(dots), max(dots)
    page.drag(chart, (left - 9, top - 9), (left + (right - left) * 0.35, bottom))
    assert page.texts("#count") == ["4 of 11 shown"]
    assert 3 < float(page.all("#ranges input")[1].get_attribute("value")) < 4
    assert max(page.ink(chart, POINT)) < min(page.ink(chart, DROPPED)[-40:])
    page.one("#zoom").click()
    assert max(page.ink(chart, POINT))[0] == pytest.approx(right, abs=20)
    page.one("#reset").click()
    assert page.ink(chart, POINT) == dots


def test_continuous_front_has_edges_and_rays(plot):
    page = plot(models.WEDGE)
    chart = page.one(".plot")
    dots, edges = page.ink(chart, POINT), page.ink(chart, EDGE)
    (left, top), (right, bottom) = min(dots), max(dots)
    middle = [y for x, y in edges if x == (left + right) // 2]
    assert middle[0] == pytest.approx((top + bottom) / 2, abs=5)
    assert min(edges)[0] >= left
    assert max(edges)[0] > right + 50
    assert "is on the front" in page.one("figcaption").text


@pytest.mark.parametrize(
    "cone",
    [{"generators": [[2, 1], [1, 2]]}, {"generators": [[1, 1], [2, -1], [-1, 2]], "is_dual": True}],
)
def test_edges_follow_the_front_under_a_cone(plot, cone):
    page = plot(result([[0, 0], [0, 1], [1, 0]], coverage="vertices", cone=cone))
    chart = page.one(".plot")
    xs, ys = zip(*page.ink(chart, POINT), strict=True)
    edges = page.ink(chart, EDGE) + page.ink(chart, POINT)
    assert len(edges) > 500
    assert all(x < min(xs) + 10 or y > max(ys) - 10 for x, y in edges)


def test_charts_of_more_objectives_are_linked(plot):
    knapsack = models.Knapsack.random(seed=2)
    page = plot(knapsack.lp())
    parallel, *scatters = page.all(".plot")
    assert len(scatters) == 3
    first_axis = parallel.size["width"] // 6
    page.drag(parallel, (first_axis, 10))
    best = knapsack.front()[-1]
    assert next(iter(page.table("#objectives").values())) == best[0]
    chosen = [int(name.removeprefix("item")) for name in page.table("#variables")]
    assert knapsack.value(chosen) == tuple(page.table("#objectives").values())
    page.drag(parallel, (first_axis, 2), (first_axis, parallel.size["height"] // 2))
    assert all(page.ink(chart, CHOSEN, layer=1) for chart in (parallel, *scatters))
    least = float(page.one("#ranges input").get_attribute("value"))
    kept = sum(z[0] >= least for z in knapsack.front())
    assert 0 < kept < len(knapsack.front())
    assert page.texts("#count") == [f"{kept} of {len(knapsack.front())} shown"]
    assert all(page.ink(chart, DROPPED) for chart in scatters)


def test_ten_thousand_points(plot):
    rng = random.Random(1)
    points = [
        [i, a := rng.randrange(999), b := rng.randrange(999), -i - a - b] for i in range(10**4)
    ]
    page = plot(result(points, variables=lambda z: {"x": z[0] + 1}))
    assert page.texts("#count") == ["10,000 of 10,000 shown"]
    assert len(page.all(".plot")) == 7
    page.one("#ranges input").send_keys("9990")
    page.wait_until_drawn()
    assert page.texts("#count") == ["10 of 10,000 shown"]
    page.one("#next").click()
    assert page.table("#variables") == {"x": 9991}
    assert len(page.ink(page.all(".plot")[1], DROPPED)) > 5000


def test_the_count_says_shown_only_once_all_is_drawn(plot):
    page = plot(result([[i, -i] for i in range(4000)]))
    script = "arguments[0].click(); return arguments[1].textContent"
    count = page.browser.execute_script(script, page.one("#reset"), page.one("#count"))
    assert count == "Drawing 4,000 of 4,000…"
    page.wait_until_drawn()
    assert page.texts("#count") == ["4,000 of 4,000 shown"]


def with_candidates(text: str, *candidates) -> str:
    first, rest = text.split("\n", 1)
    records = [{"type": "candidate", "objectives": z, "variables": {"x": 7}} for z in candidates]
    return "\n".join([first, *map(json.dumps, records), rest])


def test_the_best_candidates_are_drawn_apart_until_the_run_is_complete(plot):
    candidates = [0, 9], [6, 6], [9, 0]
    page = plot(with_candidates(result([[5, 5]], status="time_limit"), *candidates))
    assert page.texts("#status, #count") == ["Incomplete", "3 of 3 shown"]
    assert "unproven" in page.one("figcaption").text
    page.drag(page.one(".plot"), min(page.ink(page.one(".plot"), CANDIDATE)))
    assert page.texts("#chosen") == ["Candidate 1, unproven"]
    assert page.table("#objectives") == {"min z0": 0, "min z1": 9}

    page = plot(with_candidates(result([], ["a", "b"], status="cancelled"), *candidates))
    assert page.texts("#status, #count") == ["No point proven", "3 of 3 shown"]
    page = plot(with_candidates(result([[5, 5]]), *candidates))
    assert page.texts("#status, #count") == ["Complete", "1 of 1 shown"]


def test_two_points_side_by_side(plot):
    solutions = {10: {"same": 1, "gone": 2}, 14: {}, 40: {"same": 1, "new": 3}}
    text = result([[10, 8], [40, 2], [14, 6]], ["cost", "co2"], lambda z: solutions[z[0]])
    page = plot(text, "--title=Plan <b>", "--unit=cost=EUR", "--unit=co2=t")
    assert page.texts("#title, #ranges .axis") == ["Plan <b>", "cost (EUR)", "co2 (t)"]
    for button in "#next", "#next":
        page.one(button).click()
    assert page.texts("#rate") == ["Trade-off from point 1: 2 cost (EUR) per co2 (t)"]
    for button in "#previous", "#pin", "#previous":
        page.one(button).click()
    assert page.texts("#columns td") == ["Point 1", "Point 3", "Change"]
    assert page.texts("#objectives td") == ["10", "40", "+30", "8", "2", "-6"]
    assert page.texts("#variables :is(th, td)") == ["gone", "2", "0", "-2", "new", "0", "3", "+3"]
    assert page.texts("#rate") == ["Trade-off from point 1: 5 cost (EUR) per co2 (t)"]


def test_the_colour_bar_has_numbers(plot):
    page = plot(result([[1, 2, 30], [2, 1, 10]]))
    assert page.texts("#stops span") == ["30 (worst)", "20", "10 (best)"]


@pytest.mark.parametrize("size", [2, 3])
def test_pictures(plot, tmp_path, size):
    points = [[i, -i, i % 3][:size] for i in range(7)]
    page = plot(result(points, ["<a>\x01", "b", "c"][:size], status="time_limit"), "--title=R&D")
    svg = ElementTree.fromstring(page.save("svg", tmp_path))
    texts = [node.text for node in svg.findall(".//{*}text")]
    assert texts[:2] == ["R&D", "Incomplete"]
    assert any("<a>" in text for text in texts if text)
    paths = svg.findall(".//{*}path")
    if size == 2:
        assert sum(path.get("fill") == f"#{POINT}" for path in paths) == len(points)
    else:
        assert sum(path.get("d").count("L") == 2 for path in paths) == len(points)
    png = page.save("png", tmp_path)
    assert png.startswith(b"\x89PNG")
    assert struct.unpack(">I", png[16:20]) == (2 * int(svg.get("width")),)


def test_names_stay_text(plot):
    names = [
        "</script><script>document.body.remove()</script>",
        '"><img src=x onerror=document.body.remove()>',
        "<!--<script>",
        "__proto__",
        "{{records}} @script@ &amp; \\u003c ${1} é価",
    ]
    text = result([[1] * 5], names, lambda _: dict.fromkeys(names, 2), model_name=names[0])
    page = plot(text, suffix="<img src=x>")
    page.one("#next").click()
    assert page.texts("#variables th") == names
    assert (
        page.texts("#objectives th") == page.texts(".titles .axis") == [f"min {n}" for n in names]
    )
    assert page.texts("#model")[0].startswith(names[0])
    assert page.texts("#title")[0].endswith("<img src=x>")
    assert (len(page.all("script")), page.all("img")) == (2, [])


@pytest.mark.parametrize(
    ("text", "status"),
    [
        (result([[1, 2]], status="time_limit"), "Incomplete"),
        (result([[1, 2], [2, 1]])[:-20], "Incomplete"),
        (result([[1, 2]]).replace('"points": 1', '"points": 2'), "Incomplete"),
        (result([[1, 2]], shard={"index": 0, "count": 2}), "One shard only"),
        (result([[1, 2]], scope="z0 at most 3"), "Complete within its scope"),
        (result([[1, 2]], coverage="within_steps"), "Complete within steps"),
        (result([[1, 2]], coverage="answer"), "An answer, not the whole front"),
        (result([[1, 2]], mip_gap=0.007), "Complete within a gap of 0.7%"),
        (models.INFEASIBLE, "Infeasible"),
    ],
    ids=range(9),
)
def test_a_part_does_not_pass_for_the_whole(plot, text, status):
    page = plot(text)
    assert page.texts("#status") == [status]
    assert not page.all("#status.whole")


@pytest.mark.parametrize(
    "points",
    [[[3]], [[0, 0]], [[1e15, 1e-12], [1e15 + 1, 0]], [[-1e30, 1e300], [1e30, 0]], [[1] * 64]],
)
def test_odd_sizes_are_drawn(plot, points):
    page = plot(result(points))
    page.one("#next").click()
    assert page.ink(page.all(".plot")[-1], CHOSEN, layer=1)


def test_refusals_leave_the_old_page(programs):
    old = programs.new_file(".html", "old")
    for text, flags, code, cause in [
        (result([[1, 2]]) * 2, [], 2, "holds 2 runs"),
        (result([[1, 2]]), ["--step=1"], 2, "for a model"),
        (result([[1, 2]]), ["--mip-gap=0.1"], 2, "for a model"),
        (result([[1, 2]]), ["--unit=cost=EUR"], 2, "it has z0, z1"),
        (result([[1, 2]]).replace("[1, 2]", "[1]"), [], 2, "line 2"),
        (models.line(3), ["--time-limit=0"], 5, "nothing was written"),
    ]:
        run = programs.pareto("plot", programs.new_file("", text), "-o", old, *flags).finish()
        assert (run.code, old.read_text()) == (code, "old")
        assert cause in run.err


def test_a_page_never_takes_the_place_of_a_model(programs):
    model = programs.new_file(".lp", "kept")
    run = programs.pareto("plot", programs.new_file("", result([[1, 2]])), "-o", model).finish()
    assert (run.code, model.read_text()) == (2, "kept")
    assert "cannot end in .lp" in run.err


def test_a_result_saved_by_powershell_goes_to_standard_output(programs):
    path = programs.new_file(".jsonl")
    path.write_text(result([[1, 2]], ["é", "b"], status="time_limit"), "utf-16", newline="\r\n")
    with path.open() as stream:
        run = programs.pareto("plot", "-", stdin=stream).finish()
    assert run.code == 0
    assert run.out.startswith("<!doctype html>")
    assert '["é","b"]' in run.out
    assert "Incomplete" in run.err
