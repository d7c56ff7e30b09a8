"""Values in a mapping or a pandas object go by their labels, in whatever order they come."""

import numpy as np
import pandas as pd
import pareto
import pytest
from samples import SMALL, SMALL_FRONT, front


@pytest.fixture(params=[dict, pd.Series])
def named(request):
    return lambda **values: request.param(values)


def test_values_for_objectives(client, named):
    def picked(**options):
        return client.pick(SMALL, **options).point.objectives

    assert picked(weights=named(right=2, left=1)) == (0, 3)
    assert picked(reference=named(right=1, left=2)) == (2, 1)
    order = ["left", "right"]
    assert picked(order=order, absolute_tolerances=named(right=0, left=1)) == (2, 1)
    assert picked(order=order, relative_tolerances=named(left=0.7)) == (1, 2)
    assert front(client.sketch(SMALL, near=named(right=2, left=1), points=1)) == [(1, 2)]
    assert list(client.solve(SMALL, steps=named(right=3, left=2)).summary.steps) == [2, 3]
    assert front(client.solve(SMALL, at_least=named(right=3))) == [(0, 3)]
    row = pareto.from_arrays(np.eye(2), sense="max", upper=1)
    for epsilon, is_enough in (named(z2=0, z1=0.1), True), (named(z2=0.1, z1=0), False):
        assert client.check(row, [1, 0.5], epsilon=epsilon).verdict.epsilon_efficient == is_enough


def test_values_for_variables(client, named):
    assert client.optimize(SMALL, maximize=named(y=1, x=2)).point.objectives == (3, 0)
    assert [point.value for point in client.rank(SMALL, maximize=named(y=2))] == [6, 4, 2, 0]
    assert client.check(SMALL, named(y=3)).verdict.objectives == [0, 3]


def test_series_without_labels_goes_by_position(client):
    assert client.pick(SMALL, weights=pd.Series([1, 2])).point.objectives == (0, 3)
    assert client.check(SMALL, pd.Series([0, 3])).verdict.objectives == [0, 3]


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ({"left": 1, "rihgt": 2}, "no objective 'rihgt'; did you mean 'right'"),
        ({"left": 1}, "no value for the objective 'right'"),
        (pd.Series([2, 1]).sort_values(), "no objective '1'"),
        (pd.Series([1, 2, 3], ["left", "right", "left"]), "'left' more than once"),
    ],
)
def test_labels_that_do_not_fit_are_refused(client, weights, message):
    with pytest.raises(ValueError, match=message):
        client.pick(SMALL, weights=weights)


def test_repeated_label_in_a_solution_is_refused(client):
    with pytest.raises(ValueError, match="'x' more than once"):
        client.check(SMALL, pd.Series([1, 2], ["x", "x"]))


def test_looking_up_names_repeats_no_warning(client):
    text = "Maximize\n 0\nSubject To\n x + y <= 3\n x > 1\n y > 2\nGenerals\n x y\nEnd\n"
    counts = []
    for criterion in [1, 0], {"x": 1}:
        with pytest.warns(pareto.ResultWarning) as caught:
            answer = client.rank(pareto.from_text(text), maximize=criterion)
        assert set(front(answer)) <= set(SMALL_FRONT)
        counts.append(len(caught))
    assert counts[0] == counts[1]


NAMES = {
    "variable_names": ["a", "b"],
    "objective_names": ["gain", "loss"],
    "constraint_names": ["wood", "iron"],
}
COSTS = pd.DataFrame([[1, 2], [3, 4]], ["gain", "loss"], ["a", "b"])
ROWS = pd.DataFrame([[5, 6], [0, 7]], ["wood", "iron"], ["a", "b"])


@pytest.mark.parametrize(
    ("objectives", "constraints", "names"),
    [
        (COSTS, ROWS[["b", "a"]], {}),
        (COSTS.iloc[::-1, ::-1], ROWS.iloc[::-1, ::-1], NAMES),
        ([COSTS.loc["gain"], COSTS.loc["loss"].iloc[::-1]], [{"b": 6, "a": 5}, {"b": 7}], NAMES),
    ],
)
def test_arrays(named, objectives, constraints, names):
    by_label = pareto.from_arrays(
        objectives,
        constraints,
        sense=named(loss="min", gain="max"),
        row_lower=named(iron=1),
        row_upper=named(iron=9, wood=8),
        lower=named(b=-1),
        upper=named(b=3, a=2),
        integer=named(b=True),
        constants=named(loss=10),
        cone=pd.DataFrame([[1, 2], [3, 1]], columns=["loss", "gain"]),
        **names,
    )
    assert by_label == pareto.from_arrays(
        COSTS.to_numpy(),
        ROWS.to_numpy(),
        sense=["max", "min"],
        row_lower=[-np.inf, 1],
        row_upper=[8, 9],
        lower=[0, -1],
        upper=[2, 3],
        integer=[False, True],
        constants=[0, 10],
        cone=[[2, 1], [1, 3]],
        **NAMES,
    )


def test_rows_of_a_sorted_table_keep_their_values():
    items = pd.DataFrame({"gain": [5, 3], "stock": [1, 2]})
    model = pareto.from_arrays([items.gain.sort_values()], sense="max", upper=items.stock)
    assert [(v.name, v.upper) for v in model.variables] == [("1", 2), ("0", 1)]
    assert model.objectives[0].terms.values == [3, 5]


def test_column_that_is_left_out_holds_zeros():
    model = pareto.from_arrays(COSTS, ROWS[["b"]], sense="min", row_upper=1)
    assert (model.constraints[0].terms.indices, model.constraints[0].terms.values) == ([1], [6])


def test_labels_need_names_to_match():
    with pytest.raises(ValueError, match="upper has labels, so give variable_names"):
        pareto.from_arrays(np.eye(2), sense="min", upper={"b": 1, "a": 2})
    with pytest.raises(ValueError, match="constraints: the model has no variable 'c'"):
        pareto.from_arrays(COSTS, ROWS.rename(columns={"b": "c"}), sense="min", row_upper=1)


@pytest.mark.parametrize(
    ("objectives", "constraints", "upper", "what"),
    [
        ([[1, 0], [0, 1]], [{"b": 2, "a": 1}], 1, "objectives"),
        ([{"b": 2}, {"a": 1}], np.ones((1, 2)), 1, "constraints"),
        ([{"b": 2}, {"a": 1}], pd.DataFrame([[1, 2]]), 1, "constraints"),
        ([{"b": 2}, {"a": 1}], [{"a": 1}], [1, 2], "upper"),
        ([{"b": 2}, {"a": 1}], [{"a": 1}], pd.Series([1, 2]), "upper"),
    ],
)
def test_order_of_keys_never_decides_a_position(objectives, constraints, upper, what):
    options = {"sense": "max", "row_upper": 4, "upper": upper}
    with pytest.raises(ValueError, match=f"{what} goes by position.*give variable_names"):
        pareto.from_arrays(objectives, constraints, **options)
    model = pareto.from_arrays(objectives, constraints, variable_names=["a", "b"], **options)
    assert [v.name for v in model.variables] == ["a", "b"]


def test_variable_may_be_in_no_objective():
    model = pareto.from_arrays([{"a": 1}, {"b": 1}], [{"s": 2, "a": 1}], sense="max", row_upper=1)
    terms = model.constraints[0].terms
    names = [model.variables[j].name for j in terms.indices]
    assert dict(zip(names, terms.values, strict=True)) == {"s": 2, "a": 1}
