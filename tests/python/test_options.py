"""Options that the server and the solver must carry out."""

import numpy as np
import pareto
import pytest
from samples import ITEMS, KNAPSACK, SMALL, front


def test_chosen_variables(client):
    answer = client.solve(SMALL, variables="y")
    assert answer.to_frame().values.tolist() == [[x, 3 - x, 3 - x] for x in range(4)]
    assert client.rank(SMALL, maximize=[1, 0], variables=False).point.variables == {}
    assert client.pick(SMALL, weights={"left": 2, "right": 1}, variables="x").point.x == [3]
    with pytest.raises(ValueError, match="lacks 1 of the model's variables"):
        client.check(SMALL, answer.point)
    with pytest.raises(ValueError, match="every variable"):
        client.solve(SMALL, resume=answer)
    with pytest.raises(pareto.RequestError, match="nothing"):
        client.solve(SMALL, variables="nothing*")


def test_mip_gap_is_kept_and_reported(client):
    answer = client.solve(ITEMS, mip_gap=0.1)
    for streamed in np.array(front(answer)):
        assert not (np.array(KNAPSACK.front()) > 1.1 * streamed).all(axis=1).any()
    assert answer.to_frame().attrs["mip_gap"] == 0.1
    assert "MIP gap of 0.1" in answer.notes[0]


def test_computed_and_literal_numbers(client):
    model = pareto.from_arrays([[1]], [[3 * 0.1]], sense="max", row_upper=0.9, integer=True)
    computed, literal = client.solve(model), client.solve(model, numbers="literal")
    assert (front(computed), front(literal)) == ([(3,)], [(2,)])
    assert "as computed" in computed.notes[0] and literal.notes == []


def test_chosen_objectives(client):
    text = SMALL.content
    assert front(client.solve(pareto.from_text(text, objectives="right"))) == [(3,)]
    answer = client.solve(pareto.from_text(text, objectives={"right": None, "left": "min"}))
    assert (answer.objective_names, front(answer)) == (["right", "left"], [(3, 0)])


def test_infeasible_model_says_why(client):
    model = pareto.from_arrays(
        np.eye(2),
        [[1, 1], [1, -1], [1, 0]],
        sense="min",
        row_lower=[5, -9, -np.inf],
        row_upper=[np.inf, 9, 2],
        upper=[np.inf, 1],
        constraint_names=["demand", "balance", "capacity"],
    )
    with pytest.raises(pareto.InfeasibleError, match="x2 <= 1") as error:
        list(client.solve(model))
    assert sorted(error.value.conflict.constraints) == ["capacity", "demand"]


def test_pick_with_bounds_and_scaled_weights(client):
    plans = [[0, 400, 1000], [10, 3, 0]]
    one = {"row_lower": 1, "row_upper": 1, "integer": True, "objective_names": ["cost", "co2"]}
    model = pareto.from_arrays(plans, [[1, 1, 1]], sense="min", **one)
    equal = {"cost": 1, "co2": 1}
    assert client.pick(model, weights=equal).point.objectives == (0, 10)
    assert client.pick(model, weights=equal, scale_by_ranges=True).point.objectives == (400, 3)
    assert client.pick(model, weights=equal, at_most={"co2": 2}).point.objectives == (1000, 0)
