import itertools
import random

import pareto
import pytest
from samples import front, nondominated, optional

pulp = optional("pulp")
pytestmark = pytest.mark.filterwarnings("error::DeprecationWarning:pareto")


@pytest.mark.parametrize("seed", range(4))
def test_front_is_that_of_enumeration_and_goes_back_into_the_problem(client, seed):
    rng = random.Random(seed)
    problem = pulp.LpProblem("plan", pulp.LpMaximize)
    x = [problem.add_variable(f"x_{j}", -1, 2, pulp.LpInteger) for j in range(4)]
    x[3].setInitialValue(1)
    x[3].fixValue()
    bonus = problem.add_variable("bonus", cat=pulp.LpBinary)  # Only in an objective.

    def row():
        return pulp.lpSum(rng.randint(1, 5) * v for v in x)

    problem += row() - 3, "output"
    problem += row() + 2 <= 14, "limit"
    problem += x[0] + 1 >= x[1]
    cost = row() + 2 * bonus + 100
    before = problem.toDict()
    model = pareto.from_pulp(problem, [problem.objective, ("min", cost), ("max", bonus)])
    assert problem.toDict() == before
    assert [row.name for row in model.message.constraints] == ["limit", "_C1"]

    def point():
        return problem.objective.value(), cost.value(), bonus.value()

    reached = []
    for values in itertools.product(*[range(-1, 3)] * 3, [1], [0, 1]):
        for variable, value in zip([*x, bonus], values, strict=True):
            variable.varValue = value
        if problem.valid():
            reached.append(point())
    answer = client.solve(model)
    assert front(answer) == nondominated(reached, "+-+")
    assert answer.objective_names == ["output", "z2", "bonus"]
    for each in answer:
        model.apply(each)
        assert problem.valid() and point() == each.objectives
    assert pulp.LpStatus[problem.status] == "Optimal"


def test_special_ordered_sets(client):
    problem = pulp.LpProblem("sets")
    a, b, c, d = (problem.add_variable(name, 0, 1, pulp.LpInteger) for name in "abcd")
    problem.sos2["neighbours"] = {a: 1, b: 3, c: 2}
    problem.sos1["either"] = {a: 1, d: 2}
    model = pareto.from_pulp(problem, [("max", v) for v in (a, b, c, d)])
    assert front(client.solve(model)) == [(0, 1, 1, 1), (1, 0, 1, 0)]


def test_row_without_variables_still_counts(client):
    problem = pulp.LpProblem("empty")
    problem += pulp.lpSum([]) >= 1, "demand"
    answer = client.solve(pareto.from_pulp(problem, [("min", problem.add_variable("x", 0))]))
    assert answer.status == "infeasible"


def test_misuse(client):
    problem = pulp.LpProblem("twins")
    x, twin = problem.add_variable("x"), problem.add_variable("x")
    with pytest.raises(TypeError, match="pareto.from_pulp"):
        client.solve(problem)
    with pytest.raises(TypeError, match="'cost' is a LpConstraint"):
        pareto.from_pulp(problem, {"cost": ("min", x <= 1)})
    with pytest.raises(ValueError, match="more than one variable named 'x'"):
        pareto.from_pulp(problem, [("min", x), ("max", twin)])
