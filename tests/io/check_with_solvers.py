"""Checks that Gurobi, CPLEX and HiGHS and Pareto mean the same by their LP and MPS files.

Usage: check_with_solvers.py PARETO [MODELS]

Gurobi writes random models with awkward names and every construct. They pass through
`PARETO convert` in each format and through each solver that has their constructs, and the
optimum must stay the same. It needs gurobipy, cplex and highspy, so it is run by hand.
"""

import os
import random
import subprocess
import sys
import tempfile
from collections import Counter

import cplex
import gurobipy
import highspy

NAMES = ["x[0]", "x[1,-2]", "gas-new", "1_a", "a->b", "e1", "a/b", "7", "RHS", "café", "S2", "y"]
# Each solver reads the constructs of its level and below.
LEVELS = {"highs": 1, "cplex": 2, "gurobi": 3}


def random_model(rng, level, objectives):
    model = gurobipy.Model()
    x = []
    for name in rng.sample(NAMES, 5):
        kind = rng.choice("CISN" if level >= 1 else "CI")
        lower = rng.randint(1, 3) if kind in "SN" else rng.randint(-3, 0)
        x.append(model.addVar(lower, rng.randint(3, 6), vtype=kind, name=name))
    b = list(model.addVars(3, vtype="B", name="b").values())

    def expression():
        return gurobipy.quicksum(rng.randint(-9, 9) / 2 * v for v in x + b)

    def points():
        return sorted(rng.sample(range(-3, 6), 3)), [rng.randint(-4, 4) for _ in range(3)]

    model.ModelSense = rng.choice([-1, 1])
    if objectives == 1:
        model.setObjective(expression() + rng.randint(-9, 9))
    else:
        for k in range(objectives):
            model.setObjectiveN(expression() + rng.randint(-9, 9), k, weight=rng.choice([-2, 1]))
    model.addRange(expression(), -4, 7, "mix")
    model.addConstr(expression() <= 5, "in==out").Lazy = rng.choice([0, 2])
    if level >= 2:
        model.addGenConstrIndicator(b[0], rng.random() < 0.5, expression() <= -1)
        model.addSOS(rng.choice([1, 2]), rng.sample(x, 3), rng.sample(range(-3, 4), 3))
    if level >= 3:
        r, u, v = rng.sample(x, 3)
        additions = [
            lambda: model.addGenConstrMax(r, [u, v], rng.randint(-1, 2)),
            lambda: model.addGenConstrMin(r, [u, v]),
            lambda: model.addGenConstrAbs(r, u),
            lambda: model.addGenConstrAnd(b[0], b[1:]),
            lambda: model.addGenConstrOr(b[1], b[::2]),
            lambda: model.addGenConstrPWL(u, v, *points()),
            lambda: objectives > 1 or model.setPWLObj(u, *points()),
        ]
        for add in rng.sample(additions, 2):
            add()
    return model


def gurobi_optimum(model):
    model.optimize()
    if model.SolCount == 0:
        return None
    if not model.IsMultiObj:
        return model.ModelSense * model.ObjVal
    total = 0
    for k in range(model.NumObj):
        model.Params.ObjNumber = k
        total += model.ObjNWeight * model.ObjNVal
    return model.ModelSense * total


def solve(solver, path, copy):
    """Returns the best weighted sum, negated if maximised, and writes the model to `copy`."""
    if solver == "gurobi":
        model = gurobipy.read(path)
        model.write(copy)
        return gurobi_optimum(model)
    if solver == "highs":
        model = highspy.Highs()
        model.silent()
        assert model.readModel(path) != highspy.HighsStatus.kError, path
        model.writeModel(copy)
        model.setOptionValue("mip_rel_gap", 0)
        model.run()
        is_solved = model.getModelStatus() == highspy.HighsModelStatus.kOptimal
        sign = -1 if model.getLp().sense_ == highspy.ObjSense.kMaximize else 1
        return sign * model.getObjectiveValue() if is_solved else None
    model = cplex.Cplex()
    for set_stream in (model.set_results_stream, model.set_log_stream, model.set_warning_stream):
        set_stream(None)
    model.parameters.threads.set(1)
    model.read(path)
    model.write(copy)
    model.solve()
    if not model.solution.is_primal_feasible():
        return None
    sign = model.objective.get_sense()
    if model.multiobj.get_num() == 1:
        return sign * model.solution.get_objective_value()
    return sign * model.solution.multiobj.get_objval_by_priority(0)


def check(pareto, seed):
    """Yields each way that the model took, and whether its optimum stayed the same."""

    def convert(source, target):
        command = [pareto, "convert", source, target]
        return subprocess.run(command, check=True, capture_output=True, text=True).stderr

    def is_same(value, other):
        return value is other if None in (value, other) else abs(value - other) < 1e-3

    rng = random.Random(seed)
    level, objectives = rng.randrange(4), rng.choice([1, 2])
    model = random_model(rng, level, objectives)
    source = "gurobi." + rng.choice(["lp", "mps"])
    model.write(source)
    best = gurobi_optimum(model)
    convert(source, "ours.json")
    for extension in ("lp", "mps"):
        warnings = convert("ours.json", "ours." + extension)
        for solver, most in LEVELS.items():
            if level > most or (solver == "highs" and objectives > 1):
                continue
            copy = f"{solver}_copy.{extension}"
            value = solve(solver, "ours." + extension, copy)
            if (solver, extension) != ("highs", "mps") or "HiGHS" not in warnings:
                yield f"{solver} reads our {extension}", is_same(value, best)
            # CPLEX's MPS file of a maximised model is another model, so ask each solver again.
            value = solve(solver, copy, "last.lp")
            convert(copy, "back.lp")
            yield (
                f"we read {solver}'s {extension}",
                is_same(solve("gurobi", "back.lp", "last.lp"), value),
            )


def main():
    pareto = os.path.abspath(sys.argv[1])
    for name, value in (("OutputFlag", 0), ("Threads", 1), ("MIPGap", 0)):
        gurobipy.setParam(name, value)
    counts = Counter()
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for seed in range(int(sys.argv[2]) if len(sys.argv) > 2 else 100):
            for way, is_right in check(pareto, seed):
                counts[way, "same" if is_right else "DIFFERENT"] += 1
                if not is_right:
                    print(f"model {seed} differs when {way}")
    for (way, outcome), count in sorted(counts.items()):
        print(f"{way}: {count} {outcome}")
    sys.exit(any(outcome != "same" for _, outcome in counts))


if __name__ == "__main__":
    main()
