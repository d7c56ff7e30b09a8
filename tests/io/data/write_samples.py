"""Writes the files in this folder. Last run with PuLP 3.3.2 and Pyomo 6.11.0."""

import pulp
import pyomo.environ as pyo


def write_with_pulp() -> None:
    problem = pulp.LpProblem("workshop", pulp.LpMaximize)
    chairs = problem.add_variable("chairs", 0, 4, "Integer")
    tables = problem.add_variable("tables", 0, None, "Integer")
    shift = problem.add_variable("bin", cat="Binary")
    waste = problem.add_variable("waste")
    problem += 3 * chairs + 5.5 * tables - 2 * shift, "profit"
    problem += 2 * chairs + 4 * tables - 10 * shift <= 3, "wood"
    problem += waste == 0.1 * chairs + 0.3 * tables, "offcuts"
    problem.writeLP("pulp.lp")
    problem.writeMPS("pulp.mps")


def write_with_pyomo() -> None:
    model = pyo.ConcreteModel("workshop")
    model.x = pyo.Var(["a", "b"], domain=pyo.NonNegativeIntegers)
    model.x["a"].setub(4)
    model.waste = pyo.Var()
    a, b = model.x["a"], model.x["b"]
    model.profit = pyo.Objective(expr=3 * a + 5.5 * b + 7, sense=pyo.maximize)
    model.wood = pyo.Constraint(expr=(1, 2 * a + 4 * b, 13))
    model.offcuts = pyo.Constraint(expr=model.waste == 0.1 * a)
    for name in ("pyomo.lp", "pyomo.mps"):
        model.write(name, io_options={"symbolic_solver_labels": True})


if __name__ == "__main__":
    write_with_pulp()
    write_with_pyomo()
