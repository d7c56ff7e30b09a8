"""Models from files and from arrays."""

import gzip
from pathlib import Path

import grpc
import models
import numpy as np
import pandas as pd
import pareto
import pytest
from samples import KNAPSACK, SMALL_FRONT, front, manual_examples
from scipy import sparse


def split_entries(rows):
    """A sparse matrix that holds each entry twice, as two parts, and out of order."""
    matrix = np.array(rows)
    count, width = matrix.shape
    values = np.hstack([matrix - 1, np.ones_like(matrix)]).ravel()
    columns = np.tile(np.arange(width), 2 * count)
    return sparse.csr_matrix((values, columns, np.arange(count + 1) * 2 * width))


@pytest.mark.parametrize(
    "matrix", [list, np.array, pd.DataFrame, sparse.csc_array, sparse.coo_matrix, split_entries]
)
def test_arrays_give_the_front(client, matrix):
    model = pareto.from_arrays(
        matrix(KNAPSACK.profits),
        matrix([KNAPSACK.weights]),
        sense="max",
        row_upper=KNAPSACK.capacity,
        upper=1,
        integer=True,
    )
    answer = client.solve(model)
    assert front(answer) == KNAPSACK.front()
    for point in answer:
        assert tuple(KNAPSACK.profits @ point.x) == point.objectives
        assert KNAPSACK.weights @ point.x <= KNAPSACK.capacity


def test_every_part_of_a_model_arrives(client):
    model = pareto.from_arrays(
        [[1, 0], [0, -1]],
        [[0, 0], [1, 1]],
        sense=["max", "min"],
        row_lower=[-1, 1],
        row_upper=[1, 1],
        lower=[-np.inf, -1],
        upper=[np.inf, 1.5],
        integer=np.array([True, False]),
        constants=[10, 0],
        variable_names=np.array(["é", "b"]),
        objective_names=["gain", "loss"],
        constraint_names=["empty", "sum"],
    )
    answer = client.solve(model, steps=0.5)
    assert answer.objective_names == ["gain", "loss"]
    assert {point.objectives: point.variables for point in answer} == {
        (10, -1): {"b": 1},
        (11, 0): {"é": 1},
        (12, 1): {"é": 2, "b": -1},
    }


def test_sparse_input_is_left_as_it_was():
    matrix = split_entries([[3, 4]])
    pareto.from_arrays(matrix, sense="min")
    assert matrix.data.tolist() == [2, 3, 1, 1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"objectives": [1, 2]}, "objectives has the shape"),
        ({"objectives": [[1j, 2]]}, "objectives must be an array of real"),
        ({"objectives": [["1", "2"]]}, "objectives must be an array of real"),
        ({"objectives": [[2**53 + 1, 2]]}, "9007199254740993, which a double cannot"),
        ({"constraints": [[1, 2, 3]], "row_upper": 1}, "3 columns, but objectives has 2"),
        ({"constraints": [[1, 2]]}, "needs row_lower, row_upper or both"),
        ({"row_upper": 1}, "no constraints"),
        ({"upper": [1]}, "upper has the shape"),
        ({"integer": [0, 2]}, "integer holds 2"),
        ({"sense": "maximum"}, "must be 'min' or 'max'"),
        ({"sense": ["max"]}, "sense has 1 entries"),
        ({"variable_names": ["x"]}, "variable_names has 1 entries"),
        ({"cone": np.eye(2), "dual_cone": np.eye(2)}, "not both"),
    ],
)
def test_arrays_that_do_not_fit_are_refused(arguments, message):
    with pytest.raises(ValueError, match=message):
        pareto.from_arrays(**({"objectives": np.eye(2), "sense": "min"} | arguments))


def test_missing_number_is_refused(client):
    with pytest.raises(pareto.RequestError, match=r"objectives\[0\].*nan") as error:
        client.solve(pareto.from_arrays([[1, None]], sense="min"))
    assert error.value.code == grpc.StatusCode.INVALID_ARGUMENT


def test_file_is_sent_as_saved(client, tmp_path):
    path = tmp_path / "caf\udce9.lp.gz"
    path.write_bytes(gzip.compress(models.line(3).encode("utf-16")))
    assert front(client.solve(pareto.read(path, format="lp"))) == SMALL_FRONT


def test_objectives_can_be_added(client):
    text = "Maximize\n x\nSubject To\n x + y <= 3\nGenerals\n x y\nEnd\n"
    answer = client.solve(pareto.from_text(text, add_objectives=[("max", "other: y")]))
    assert (front(answer), answer.objective_names[1]) == (SMALL_FRONT, "other")


def test_choice_made_in_reading_is_a_warning_at_the_callers_line(client):
    text = "Maximize\n 0\nSubject To\n x + y <= 3\n x > 1\n y > 2\nGenerals\n x y\nEnd\n"
    with pytest.warns(pareto.ResultWarning) as caught:
        assert front(client.solve(pareto.from_text(text))) == SMALL_FRONT
    assert caught[0].filename == __file__


def test_mistakes_are_named(client):
    with pytest.raises(TypeError, match="pareto.read"):
        client.solve("plan.lp")
    with pytest.raises(TypeError, match="solve.*timeout"):
        client.solve(pareto.from_text(""), timeout=1)
    with pytest.raises(ValueError, match="none of lp, "):
        pareto.from_text("", format="xls")
    with pytest.raises(TypeError, match="add_objectives.*pairs"):
        pareto.from_text("", add_objectives=("min", "waste"))
    with pytest.raises(TypeError, match="earlier answer"):
        client.solve(pareto.from_text(""), resume="first.jsonl")
    with pytest.raises(ValueError, match="upper holds None.*numpy.inf"):
        pareto.from_arrays([[1, 1]], sense="max", upper=[1, None])


def test_messages_pass_four_megabytes_both_ways(remote):
    names = [f"{j:x>5000}" for j in range(1000)]
    model = pareto.from_arrays(np.ones((1, 1000)), sense="min", variable_names=names)
    answer = remote.solve(model)
    assert (answer.variable_names, front(answer)) == (names, [(0,)])


def test_examples_in_the_manual_run(monkeypatch):
    monkeypatch.chdir(Path(__file__).parents[2])
    names = {}
    for example in manual_examples():
        if "pyomo" not in example:  # test_pyomo.py runs that.
            exec(example, names)
    with names["client"] as client:
        assert front(client.solve(names["knapsack"])) == [(11, 11), (14, 6)]


def test_large_arrays_arrive_unchanged():
    """Enough rows for several batches, and columns for indices of one, two and three bytes."""
    rng = np.random.default_rng(0)
    rows, columns, terms = 9000, 17000, 12000
    places = rng.integers(rows, size=terms), rng.integers(columns, size=terms)
    matrix = sparse.csr_matrix((rng.normal(size=terms), places), (rows, columns))
    names = [f"{'é' * (j % 90)}{j}" for j in range(columns)]
    upper = rng.normal(size=rows)
    model = pareto.from_arrays(
        np.ones((1, columns)), matrix, sense="min", row_upper=upper, variable_names=names
    )
    assert [variable.name for variable in model.variables] == names
    assert [row.upper for row in model.constraints] == upper.tolist()
    assert [len(row.terms.values) for row in model.constraints] == np.diff(matrix.indptr).tolist()
    assert [j for row in model.constraints for j in row.terms.indices] == matrix.indices.tolist()
    assert [a for row in model.constraints for a in row.terms.values] == matrix.data.tolist()
