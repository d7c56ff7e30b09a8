"""A model as arrays, to give to HiGHS and to check solutions against."""

from collections.abc import Sequence
from math import inf

import numpy as np
from linear_model import Model, Terms
from scipy.sparse import csr_matrix

# HiGHS's default for a MIP. Here it is a share of the sizes of the terms, or of 1 if that is more.
TOLERANCE = 1e-6


def sparse(rows: Sequence[Terms], width: int) -> csr_matrix:
    values = [value for terms in rows for value in terms.values()]
    columns = [j for terms in rows for j in terms]
    starts = np.cumsum([0, *map(len, rows)])
    return csr_matrix((values, columns, starts), shape=(len(rows), width), dtype=float)


class Arrays:
    def __init__(self, model: Model) -> None:
        width = len(model.variables)
        self.matrix = sparse([row.terms for row in model.rows], width)
        self.costs = sparse(model.objectives, width).toarray()
        self.least = np.array([-inf if row.relation == "<=" else row.side for row in model.rows])
        self.most = np.array([inf if row.relation == ">=" else row.side for row in model.rows])
        self.upper = np.array([variable.upper for variable in model.variables], dtype=float)
        self.integer = np.array([variable.integer for variable in model.variables])

    def values(self, variables: dict[str, float]) -> np.ndarray:
        """From a record of Pareto's, which leaves out zeros."""
        values = np.zeros(len(self.upper))
        values[[int(name.removeprefix("x")) for name in variables]] = list(variables.values())
        return values

    def fault(self, values: np.ndarray, objectives: Sequence[float]) -> str | None:
        """What is wrong with a solution that is said to have these objective values."""

        def within(least: np.ndarray, actual: np.ndarray, most: np.ndarray, sizes: np.ndarray):
            return np.maximum(least - actual, actual - most) <= TOLERANCE * np.maximum(sizes, 1)

        sizes, claimed = np.abs(values), np.array(objectives)
        checks = {
            "the bounds of x": within(np.zeros_like(values), values, self.upper, sizes),
            "the integrality of x": ~self.integer | (np.abs(values - values.round()) <= TOLERANCE),
            "row r": within(self.least, self.matrix @ values, self.most, abs(self.matrix) @ sizes),
            "its value of z": within(
                claimed, self.costs @ values, claimed, abs(self.costs) @ sizes
            ),
        }
        for name, holds in checks.items():
            if not holds.all():
                return f"misses {name}{holds.argmin()}"
        return None
