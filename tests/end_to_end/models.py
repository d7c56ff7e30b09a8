"""Generated models whose fronts are known without the solver."""

import itertools
import random
from dataclasses import dataclass

# Too many points for any test to see the end of line(ENDLESS).
ENDLESS = 10**7


def line(total: int, ballast: int = 0) -> str:
    """Its front is every pair of whole numbers that add up to `total`.

    Each of the `ballast` variables is fixed at 1, and only makes points large.
    """
    names = [f"b{j}" for j in range(ballast)]
    return "\n".join(
        [
            "Maximize multi-objectives\n left:\n  x\n right:\n  y",
            f"Subject To\n share: x + y <= {total}",
            "Bounds",
            *(f" {name} = 1" for name in names),
            "Generals\n x y",
            *(f" {name}" for name in names),
            "End\n",
        ]
    )


INFEASIBLE = line(3).replace("Bounds", " much: x + y >= 4\nBounds")

UNBOUNDED = line(3).replace("x + y <= 3", "x <= 3")

# Vertices (0, 3) and (1, 1); from the second, a ray along (1, -1).
WEDGE = """Minimize multi-objectives
 across:
  x
 up:
  y
Subject To
 steep: 2 x + y >= 3
 gentle: x + y >= 2
Bounds
 y free
End
"""


@dataclass
class Knapsack:
    """Three profits to maximise over ten items."""

    profits: list[list[int]]
    weights: list[int]
    capacity: int

    @classmethod
    def random(cls, seed: int) -> "Knapsack":
        rng = random.Random(seed)
        weights, *profits = ([rng.randint(1, 40) for _ in range(10)] for _ in range(4))
        return cls(profits, weights, sum(weights) // 2)

    def value(self, chosen: list[int]) -> tuple[int, ...]:
        return tuple(sum(row[j] for j in chosen) for row in self.profits)

    def fits(self, chosen: list[int]) -> bool:
        return sum(self.weights[j] for j in chosen) <= self.capacity

    def front(self) -> list[tuple[int, ...]]:
        """By enumeration, in increasing order."""
        subsets = (
            [j for j, taken in enumerate(choice) if taken]
            for choice in itertools.product((0, 1), repeat=len(self.weights))
        )
        kept = []
        # A point's dominators come before it in this order.
        for z in sorted({self.value(s) for s in subsets if self.fits(s)}, reverse=True):
            if not any(all(a >= b for a, b in zip(w, z, strict=True)) for w in kept):
                kept.append(z)
        return kept[::-1]

    def lp(self) -> str:
        def terms(row: list[int]) -> str:
            return " + ".join(f"{value} item{j}" for j, value in enumerate(row))

        return "\n".join(
            [
                "Maximize multi-objectives",
                *(f" profit{k}:\n  {terms(row)}" for k, row in enumerate(self.profits)),
                f"Subject To\n room: {terms(self.weights)} <= {self.capacity}",
                "Binaries",
                *(f" item{j}" for j in range(len(self.weights))),
                "End\n",
            ]
        )
