import itertools
import random

import pareto
import pytest
from samples import front, manual_examples, nondominated, optional

pyo = optional("pyomo.environ")


def plant(seed=0):
    """Parameters, constants, a fixed factor, a range, blocks, and parts that must not count."""
    rng = random.Random(seed)
    m = pyo.ConcreteModel("plant")
    m.x = pyo.Var(["a b", "ü"], [1, 2], domain=pyo.Integers, bounds=(-1, 2))
    m.shifts = pyo.Var(initialize=2)
    m.shifts.fix()
    m.unused = pyo.Var()
    m.limit = pyo.Param(initialize=rng.randint(8, 12), mutable=True)

    def row():
        return sum(rng.randint(1, 5) * v for v in m.x.values())

    m.site = pyo.Block()
    m.site.range = pyo.Constraint(expr=pyo.inequality(3, row() + 2, m.limit))
    m.pair = pyo.Constraint(expr=m.shifts * m.x["a b", 1] >= m.x["ü", 2] - 1)
    m.off = pyo.Block()
    m.off.never = pyo.Constraint(expr=m.x["ü", 1] ** 2 >= 99)
    m.off.deactivate()
    m.cost = pyo.Objective(expr=row() + 50 * m.shifts)
    m.output = pyo.Objective(expr=row() - 7, sense=pyo.maximize)
    m.output.deactivate()
    return m


def is_feasible(m):
    return all(c.slack() >= 0 for c in m.component_data_objects(pyo.Constraint, active=True))


def state(m):
    components = [(c.name, c.active) for c in m.component_objects()]
    return components, [(v.value, v.bounds, v.fixed) for v in m.component_data_objects(pyo.Var)]


@pytest.mark.parametrize("seed", range(4))
def test_front_is_that_of_enumeration_and_goes_back_into_the_model(client, seed):
    m = plant(seed)
    before = state(m)
    model = pareto.from_pyomo(m)
    assert state(m) == before
    reached = []
    for values in itertools.product(range(-1, 3), repeat=4):
        m.x.set_values(dict(zip(m.x, values, strict=True)))
        if is_feasible(m):
            reached.append((m.cost(), m.output()))
    answer = client.solve(model)
    assert front(answer) == nondominated(reached, "-+")
    assert answer.objective_names == ["cost", "output"]
    assert answer.variable_names == [*(v.name for v in m.x.values()), "shifts"]
    for point in answer:
        model.apply(point)
        assert is_feasible(m) and (m.cost(), m.output()) == point.objectives
        assert point.variables["shifts"] == 2


def test_row_of_a_frame_goes_back_though_a_variable_has_an_objectives_name(client):
    m = pyo.ConcreteModel()
    m.co2 = pyo.Var(bounds=(1, 4))
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    m.dual[m.co2] = 1
    model = pareto.from_pyomo(m, {"co2": ("min", 10 * m.co2), "profit": (pyo.maximize, m.co2)})
    model.apply(client.solve(model).to_frame().iloc[-1])
    assert (m.co2.value, len(m.dual)) == (4, 0)
    with pytest.raises(ValueError, match="no value for the variable 'co2'"):
        model.apply(client.solve(model).to_frame(variables=False).iloc[0])
    with pytest.raises(ValueError, match="another model"):
        pareto.from_pyomo(plant()).apply(client.solve(model).point)


@pytest.mark.parametrize("level", [1, 2])
def test_special_ordered_set(client, level):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(range(3), domain=pyo.Binary)
    m.sos = pyo.SOSConstraint(var=m.x, sos=level, weights={0: 1, 1: 3, 2: 2})
    answer = client.solve(pareto.from_pyomo(m, [("max", v) for v in m.x.values()]))
    pairs = [(0, 1, 1), (1, 0, 1)]
    assert front(answer) == ([(0, 0, 1), (0, 1, 0), (1, 0, 0)] if level == 1 else pairs)


def test_piecewise_component(client):
    m = pyo.ConcreteModel()
    m.x = pyo.Var(domain=pyo.Integers, bounds=(0, 4))
    m.y = pyo.Var(domain=pyo.Integers, bounds=(0, 20))
    shape = {"pw_pts": [0, 2, 4], "f_rule": [0, 10, 12], "pw_constr_type": "EQ"}
    m.curve = pyo.Piecewise(m.y, m.x, pw_repn="SOS2", **shape)
    answer = client.solve(pareto.from_pyomo(m, [("max", m.x), ("min", m.y)]))
    assert front(answer) == [(0, 0), (1, 5), (2, 10), (3, 11), (4, 12)]


def test_kernel_model(client):
    kernel = optional("pyomo.kernel")
    b = kernel.block()
    b.x = kernel.variable_list(kernel.variable(domain=kernel.Binary) for _ in range(2))
    b.one = kernel.constraint(b.x[0] + b.x[1] <= 1)
    b.first = kernel.objective(b.x[0] + 5, sense=kernel.maximize)
    model = pareto.from_pyomo(b, [b.first, ("max", b.x[1])])
    assert front(client.solve(model)) == [(5, 1), (6, 0)]


def test_example_in_the_manual():
    optional("matplotlib").use("agg")
    (example,) = (text for text in manual_examples() if "pyomo" in text)
    exec(example, names := {})
    # With CO2 at 60, a unit costs 74 from gas, 84 from coal and 90 from wind.
    assert [v.value for v in names["m"].component_data_objects(pyo.Var)] == [20, 80, 0]


def add_disjunction(m):
    from pyomo.gdp import Disjunction

    m.bad = Disjunction(expr=[[m.unused <= 1], [m.unused >= 2]])


def add_variable(m, **options):
    m.bad = pyo.Var(**options)
    m.uses = pyo.Constraint(expr=m.bad + m.unused >= 1)
    return m.bad


def add_blank_parameter(m):
    m.blank = pyo.Param(mutable=True)
    m.bad = pyo.Constraint(expr=m.blank * m.unused >= 1)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda m: m.off.activate(), "constraint 'off.never' is not linear"),
        (lambda m: m.shifts.unfix(), "constraint 'pair' is not linear"),
        (lambda m: m.cost.set_value(pyo.exp(m.unused)), "objective 'cost' is not linear"),
        (add_disjunction, "'bad.*' is a Disjunct"),
        (lambda m: add_variable(m, domain=pyo.RangeSet(0, 6, 3)), "'bad' has the domain"),
        (lambda m: add_variable(m).fix(), "constraint 'uses' .* without a value"),
        (add_blank_parameter, "constraint 'bad'"),
    ],
)
def test_refusal_names_the_component(spoil, message):
    m = plant()
    spoil(m)
    with pytest.raises(ValueError, match=message):
        pareto.from_pyomo(m)


def test_misuse(client):
    m = plant()
    with pytest.raises(TypeError, match="pareto.from_pyomo"):
        client.pick(m, weights={"cost": 1})
    with pytest.raises(TypeError, match="pareto.from_pyomo"):
        pareto.from_pulp(m, [])
    with pytest.raises(ValueError, match="create_instance"):
        pareto.from_pyomo(pyo.AbstractModel())
    for objective, message in [
        (m.unused, "needs a sense"),
        ((m.unused, "min"), "needs a sense"),
        (("min", m.x), "is indexed"),
        (("min", m.unused <= 1), "is a condition"),
        (("min", m.pair), "is a condition"),
        (("min", "cost"), "is a str"),
    ]:
        with pytest.raises((TypeError, ValueError), match=f"'waste' {message}"):
            pareto.from_pyomo(m, {"waste": objective})
