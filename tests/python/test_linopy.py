import itertools

import numpy as np
import pandas as pd
import pareto
import pytest
from samples import front, nondominated, optional

linopy = optional("linopy")
xr = optional("xarray")

SITES = pd.Index(["north", "a,b"], name="site")
YEARS = pd.Index([2030, 2040, 2050], name="year")


@pytest.mark.filterwarnings("ignore:.*absent slots")
@pytest.mark.parametrize("frozen", [False, True])
@pytest.mark.parametrize("seed", range(2))
def test_front_is_that_of_enumeration_and_goes_back_into_the_model(client, seed, frozen):
    use, price, gain = np.random.default_rng(seed).integers(1, 6, (3, 2, 3))
    exists = np.array([[True, False, True], [True, True, True]])

    def grid(values):
        return xr.DataArray(values, [SITES, YEARS])

    m = linopy.Model()
    x = m.add_variables(-1, 2, [SITES, YEARS], name="x", integer=True, mask=grid(exists))
    fee = m.add_variables(0, 9, name="fee", integer=True)
    fee.fix(3)
    capped = xr.DataArray([True, False, True], [YEARS])
    m.add_constraints((x * grid(use)).sum("site") <= 7, name="cap", mask=capped, freeze=frozen)
    m.add_constraints(x.sum() + x.sum() + fee >= 5, name="least", freeze=frozen)
    m.add_objective((x * grid(gain)).sum(), sense="max")
    cost = (x * grid(price)).sum() + fee + 100
    before = m.copy()
    model = pareto.from_linopy(m, {"gain": m.objective, "cost": ("min", cost)})
    optional("linopy.testing").assert_model_equal(m.copy(), before)
    assert [row.name for row in model.message.constraints] == ["cap[2030]", "cap[2050]", "least"]

    reached = []
    for values in itertools.product(range(-1, 3), repeat=5):
        v = np.zeros((2, 3))
        v[exists] = values
        if ((v * use).sum(axis=0)[[0, 2]] <= 7).all() and 2 * v.sum() + 3 >= 5:
            reached.append(((v * gain).sum(), (v * price).sum() + 103))
    answer = client.solve(model)
    assert front(answer) == nondominated(reached, "+-")
    assert answer.variable_names[:3] == ["x[north,2030]", "x[north,2050]", "x['a,b',2030]"]
    for point in answer.points[:3]:
        model.apply(point)
        assert (m.objective.value, float(cost.solution)) == point.objectives
        assert x.solution.loc["a,b", 2040] == point.variables.get("x['a,b',2040]", 0)
        assert (m.solution["x"].notnull() == exists).all()
    m.add_variables(name="later")
    with pytest.raises(ValueError, match="changed since"):
        model.apply(answer.point)


def test_special_ordered_sets(client):
    m = linopy.Model()
    x = m.add_variables(0, 1, [YEARS, SITES], name="x", integer=True)
    m.add_sos_constraints(x, sos_type=2, sos_dim="year")
    model = pareto.from_linopy(m, [("max", (1 * x).loc[year]) for year in YEARS])
    assert [each.name for each in model.message.sets] == ["x[north]", "x['a,b']"]
    assert front(client.solve(model)) == [(0, 2, 2), (1, 2, 1), (2, 2, 0)]


def test_semicontinuous_variable_and_indicator(client):
    m = linopy.Model()
    flow = m.add_variables(3, 5, name="flow", semi_continuous=True)
    load = m.add_variables(0, 9, name="load", integer=True)
    large = m.add_variables(name="large", binary=True)
    m.add_constraints(flow - load == 0)
    m.add_indicator_constraints(large, 0, 1 * load, "<=", 3, name="small")
    model = pareto.from_linopy(m, [("max", load), ("min", load + 10 * large)])
    assert front(client.solve(model)) == [(0, 0), (3, 3), (4, 14), (5, 15)]


def test_refusals(client):
    m = linopy.Model()
    x = m.add_variables(0, 1, [YEARS], name="x")
    with pytest.raises(TypeError, match="pareto.from_linopy"):
        client.solve(m)
    with pytest.raises(ValueError, match="'risk' is not linear"):
        pareto.from_linopy(m, {"risk": ("min", (x * x).sum())})
    with pytest.raises(ValueError, match="'other' belongs to another model"):
        pareto.from_linopy(m, {"other": ("min", linopy.Model().add_variables(name="y"))})
    m.add_constraints(x * xr.DataArray([1, np.inf, 1], [YEARS]) <= 1, name="cap")
    with pytest.raises(ValueError, match=r"'cap\[2040\]', the coefficient of 'x\[2040\]' is inf"):
        pareto.from_linopy(m, [("min", x)])
