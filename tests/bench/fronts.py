"""Compares Pareto's front with another solver's. Every objective is minimised."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
from runs import Point, Run
from scipy.optimize import linprog
from scipy.spatial import KDTree

# Vertices this close are the same, as a share of each objective's largest magnitude.
TOLERANCE = 1e-6


@dataclass
class Difference:
    text: str
    against_product: bool


def is_covered(point: Point, others: list[Point]) -> bool:
    return bool(others) and bool((np.array(others) <= point).all(axis=1).any())


def compare_points(ours: Run, theirs: Run, rival: str) -> list[Difference]:
    """For integer fronts. Of an unfinished rival, only checks that it beats no point."""
    only_ours = set(ours.points) - set(theirs.points)
    only_theirs = set(theirs.points) - set(ours.points)
    beaten = {point for point in only_ours if is_covered(point, theirs.points)}
    missed = {point for point in only_theirs if not is_covered(point, ours.points)}
    counts = [
        ("Pareto repeats {} points", sum(n > 1 for n in Counter(ours.points).values()), True),
        (f"{{}} of Pareto's points are dominated by {rival}'s", len(beaten), True),
        (f"Pareto misses {{}} of {rival}'s points", len(missed), True),
    ]
    if theirs.complete:
        counts += [
            (f"{{}} of {rival}'s points are dominated", len(only_theirs - missed), False),
            (f"{rival} misses {{}} of Pareto's points", len(only_ours - beaten), False),
        ]
    return [Difference(text.format(count), ours) for text, count, ours in counts if count]


def compare_covers(ours: Run, theirs: Run, rival: str, step: float) -> list[Difference]:
    """For covers, which need share no point. The rival's values are only near the truth."""
    margin = step / 1000

    def count_uncovered(points: list[Point], cover: list[Point]) -> int:
        return sum(not is_covered(tuple(np.add(point, step + margin)), cover) for point in points)

    beaten = sum(is_covered(tuple(np.subtract(p, margin)), theirs.points) for p in ours.points)
    missed = count_uncovered(theirs.points, ours.points)
    counts = [
        (f"{{}} of Pareto's points are dominated by {rival}'s", beaten, True),
        (f"Pareto leaves {{}} of {rival}'s points uncovered", missed, True),
    ]
    if theirs.complete:
        uncovered = count_uncovered(ours.points, theirs.points)
        counts.append((f"{rival} leaves {{}} of Pareto's points uncovered", uncovered, False))
    return [Difference(text.format(count), ours) for text, count, ours in counts if count]


def count_outside(points: np.ndarray, vertices: np.ndarray) -> int:
    """How many points lie beyond all that convex combinations of the vertices dominate."""
    count, dimension = vertices.shape
    unmatched = points[KDTree(vertices).query(points, p=np.inf)[0] > TOLERANCE]
    # The variables are the combination's weights, and by how much it exceeds the point.
    excess = {
        "c": [0] * count + [1],
        "A_ub": np.hstack([vertices.T, -np.ones((dimension, 1))]),
        "A_eq": [[1] * count + [0]],
        "b_eq": [1],
    }
    return sum(linprog(b_ub=point, **excess).fun > TOLERANCE for point in unmatched)


def compare_vertices(ours: Run, theirs: Run, rival: str) -> list[Difference]:
    """For continuous fronts, which agree if they span the same upper image."""
    if not theirs.complete or not ours.points:
        return []
    scale = np.maximum(np.abs(ours.points).max(axis=0), 1)
    mine, other = np.array(ours.points) / scale, np.array(theirs.points) / scale
    differences = []
    if count := count_outside(other, mine):
        differences.append(Difference(f"Pareto misses {count} of {rival}'s vertices", True))
    if count := count_outside(mine, other):
        differences.append(Difference(f"{rival} misses {count} of Pareto's vertices", False))
    return differences
