"""Writes the files in this folder that are named after a tool.

Last run with PuLP 3.3.2, Pyomo 6.11.0, linopy 0.10.1, highspy 1.16.1, gurobipy 14.0.0,
cplex 22.2.0.1 and lp_solve 5.5.2.5. The tests need none of them.
"""

import subprocess
from pathlib import Path

import cplex
import gurobipy
import highspy
import linopy
import pandas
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


def write_names_with_pulp() -> None:
    problem = pulp.LpProblem("names", pulp.LpMinimize)
    first = problem.add_variable("1st", 0, 4)
    second = problem.add_variable("k=2", 0, 5)
    problem += 2 * first - second + 3
    problem += first + 3 * second >= 1, "in==out"
    problem.sos1["one"] = {first: 1, second: 2}
    problem.writeLP("pulp_names.lp")


def write_set_with_pyomo() -> None:
    model = pyo.ConcreteModel("blend")
    model.x = pyo.Var([1, 2, 3], bounds=(0, 4))
    model.cost = pyo.Objective(expr=model.x[1] + 3)
    model.need = pyo.Constraint(expr=sum(model.x.values()) >= 1)
    model.near = pyo.SOSConstraint(var=model.x, sos=2)
    for name in ("pyomo_set.lp", "pyomo_set.mps"):
        model.write(name, io_options={"symbolic_solver_labels": True})


def write_with_linopy() -> None:
    model = linopy.Model()
    x = model.add_variables(0, 4, coords=[pandas.Index([1, 2], name="i")])
    batch = model.add_variables(2, 5, semi_continuous=True)
    is_on = model.add_variables(binary=True)
    model.add_objective(x.sum() + 2 * batch)
    model.add_constraints(x.sum() + batch >= 1)
    model.add_indicator_constraints(is_on, 1, x.sum() <= 2)
    model.add_sos_constraints(x, 1, "i")
    model.to_file(Path("linopy.lp"))


def write_with_highs() -> None:
    model = highspy.Highs()
    model.silent()
    kinds = highspy.HighsVarType
    flow = model.addVariable(2, 9, name="flow", type=kinds.kSemiContinuous)
    lots = model.addVariable(3, 7, name="lots", type=kinds.kSemiInteger)
    model.addConstr(flow + lots <= 12, name="cap")
    model.addConstr(flow - lots <= highspy.kHighsInf, name="gap")
    model.setObjective(flow + 2 * lots + 10, highspy.ObjSense.kMaximize)
    model.writeModel("highs.lp")
    model.writeModel("highs.mps")


def write_with_gurobi() -> None:
    model = gurobipy.Model("constructs")
    x, y, r = (model.addVar(-4, 6, name=name) for name in "xyr")
    a, b, c = (model.addVar(vtype="B", name=name) for name in "abc")
    flow = model.addVar(2, vtype="S", name="flow")
    lots = model.addVar(3, 7, vtype="N", name="lots")
    model.setObjective(x + flow + lots + 10)
    model.setPWLObj(y, [-1, 2, 2, 5], [-3, 1, 4, 0])
    model.addGenConstrIndicator(a, False, x - 2 * y <= -2, name="off")
    model.addSOS(2, [x, y, r], [-1, 2.5, 3])
    model.addGenConstrMax(r, [x, y], -2.5, name="most")
    model.addGenConstrMin(r, [x, y], name="least")
    model.addGenConstrAbs(r, x, name="size")
    model.addGenConstrAnd(c, [a, b], name="both")
    model.addGenConstrOr(c, [a, b], name="either")
    model.addGenConstrPWL(x, r, [-1, 2, 5], [-3, 1, 0], name="curve")
    model.write("gurobi.lp")
    model.write("gurobi.mps")


def write_names_with_gurobi() -> None:
    model = gurobipy.Model("names")
    names = ["a==b", "gas-new", "arc_1->2", "1st", "12", "x*y", "(1,2)", "End"]
    x = [model.addVar(ub=3, vtype="I", name=name) for name in names]
    model.setObjectiveN(gurobipy.quicksum(x) + 5, 0, name="co-st")
    model.setObjectiveN(2 * x[4] - 2, 1, weight=-1, name="2nd")
    model.addRange(x[1] - x[4], 1, 3, "mix<=3")
    model.addConstr(x[2] <= 2, "late").Lazy = 3
    model.write("gurobi_names.lp")
    model.write("gurobi_names.mps")


def write_with_cplex() -> None:
    model = cplex.Cplex()
    model.variables.add(
        obj=[1, 2, 0, 1],
        lb=[-4, 0, 0, 3],
        ub=[6, 6, 1, 7],
        types="CIBN",
        names=["x", "y", "b", "lots"],
    )
    model.objective.set_offset(10)
    indicators = model.indicator_constraints
    indicators.add([["x", "y"], [1, -2]], "L", -2, "b", 1, "off")
    indicators.add([["y"], [2]], "G", 4.5, "b", 0, "just", indicators.type_.iff)
    indicators.add([["y"], [1]], "L", 1, "b", 1, "only", indicators.type_.onlyif)
    model.SOS.add("1", [["x", "y"], [1, 2.5]], "one")
    model.pwl_constraints.add("y", "x", -0.5, 2, [-1, 2, 2], [-3, 1, 4], "curve")
    model.write("cplex.lp")
    model.write("cplex.mps")


def write_with_lp_solve() -> None:
    typed = """
        max: 3x + 2y - z + 5;
        cap: 2 <= x + y <= 8;
        x >= 2 z - 1;
        -y >= -6; y >= 2; z >= -1e30;
        int x;
        sec y;
        sos2
        near: x:5, y:9, z:12;
    """
    subprocess.run(
        ["lp_solve", "-parse_only", "-wlp", "lp_solve.lp"],
        input="\n".join(line.strip() for line in typed.splitlines()),
        text=True,
        check=False,  # Without a solution its status is not 0.
    )


if __name__ == "__main__":
    write_with_pulp()
    write_names_with_pulp()
    write_with_pyomo()
    write_set_with_pyomo()
    write_with_linopy()
    write_with_highs()
    write_with_gurobi()
    write_names_with_gurobi()
    write_with_cplex()
    write_with_lp_solve()
