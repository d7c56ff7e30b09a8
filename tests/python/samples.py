import models
import pareto

KNAPSACK = models.Knapsack.random(seed=3)
ITEMS = pareto.from_text(KNAPSACK.lp())
SMALL = pareto.from_text(models.line(3))
SMALL_FRONT = [(0, 3), (1, 2), (2, 1), (3, 0)]
ENDLESS = pareto.from_text(models.line(models.ENDLESS))


def front(points) -> list[tuple[float, ...]]:
    return sorted(point.objectives for point in points)
