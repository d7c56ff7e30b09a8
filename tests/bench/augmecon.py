"""Solves a pickled model with PyAUGMECON on HiGHS, in one process, on a grid of unit steps."""

import operator
import pickle
import sys
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import pyomo.environ as pyo
from linear_model import Model, Terms
from pyaugmecon import PyAugmecon
from pyomo.contrib.appsi.base import TerminationCondition
from pyomo.contrib.appsi.solvers import Highs

RELATIONS = {"<=": operator.le, ">=": operator.ge, "=": operator.eq}


class PersistentHighs:
    """PyAUGMECON makes a solver for each call, with options that only Gurobi takes."""

    solver = Highs()
    solver.config.load_solution = False
    solver.highs_options = {"mip_rel_gap": 0.0, "threads": 1}

    def __init__(self, **_: Any) -> None:
        self.options: dict[str, Any] = {}

    def solve(self, model: Any) -> SimpleNamespace:
        results = self.solver.solve(model)
        if results.termination_condition == TerminationCondition.optimal:
            results.solution_loader.load_vars()
        condition = pyo.TerminationCondition[results.termination_condition.name]
        report = SimpleNamespace(status=pyo.SolverStatus.ok, termination_condition=condition)
        return SimpleNamespace(solver=report)


def to_pyomo(model: Model) -> Any:
    result = pyo.ConcreteModel()
    result.x = pyo.Var(
        range(len(model.variables)),
        domain=pyo.Integers,
        bounds=lambda _, j: (0, model.variables[j].upper),
    )

    def expression(terms: Terms) -> Any:
        return pyo.quicksum(value * result.x[j] for j, value in terms.items())

    result.rows = pyo.ConstraintList()
    for row in model.rows:
        result.rows.add(RELATIONS[row.relation](expression(row.terms), row.side))
    result.obj_list = pyo.ObjectiveList()
    for terms in model.objectives:
        result.obj_list.add(expression(terms)).deactivate()
    return result


def main(path: Path) -> None:
    model, ranges = pickle.loads(path.read_bytes())
    pyo.SolverFactory.register("persistent_highs")(PersistentHighs)
    # Every bounded objective gets the same number of grid points. They are maximised.
    span = max(high - low for low, high in ranges[1:])
    options = {
        "grid_points": span + 1,
        "nadir_points": [-low - span for low, _ in ranges[1:]],
        "penalty_weight": 0.5,
        "solver_name": "persistent_highs",
        "cpu_count": 1,
        "output_excel": False,
    }
    search = PyAugmecon(to_pyomo(model), options)
    search.solve()
    print()  # Ends the progress bar's line.
    for point in search.get_pareto_solutions():
        print("point", *map(round, point))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
