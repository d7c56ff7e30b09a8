"""Seeded random models. A name ends in the number of objectives and the size."""

import itertools
import random
from collections.abc import Iterable

from linear_model import Model, Terms


def start(family: str, objectives: int, size: int) -> tuple[Model, random.Random]:
    name = f"{family}-{objectives}x{size}"
    return Model(name), random.Random(name)


def draw(rng: random.Random, variables: Iterable[int], low: int, high: int) -> Terms:
    return {j: value for j in variables if (value := rng.randint(low, high))}


def ones(variables: Iterable[int]) -> Terms:
    return dict.fromkeys(variables, 1)


def knapsack(objectives: int, items: int) -> Model:
    model, rng = start("knapsack", objectives, items)
    chosen = model.add_binaries(items)
    weights = draw(rng, chosen, 1, 1000)
    model.add_row(weights, "<=", sum(weights.values()) // 2)
    model.objectives = [draw(rng, chosen, -1000, -1) for _ in range(objectives)]
    return model


def assignment(objectives: int, size: int) -> Model:
    model, rng = start("assignment", objectives, size)
    pairs = model.add_binaries(size * size)
    for i in range(size):
        model.add_row(ones(pairs[i * size : (i + 1) * size]), "=", 1)
        model.add_row(ones(pairs[i::size]), "=", 1)
    model.objectives = [draw(rng, pairs, 1, 20) for _ in range(objectives)]
    return model


def general_integer(objectives: int, size: int) -> Model:
    """Dense rows, a few of whose coefficients are negative."""
    model, rng = start("integer", objectives, size)
    amounts = model.add_variables(size, upper=10, integer=True)
    for _ in range(size // 2):
        terms = draw(rng, amounts, -10, 100)
        model.add_row(terms, "<=", sum(terms.values()) // 2)
    model.objectives = [draw(rng, amounts, -100, 20) for _ in range(objectives)]
    return model


def set_packing(objectives: int, sets: int) -> Model:
    model, rng = start("set-packing", objectives, sets)
    chosen = model.add_binaries(sets)
    for _ in range(2 * sets):
        model.add_row(ones(rng.sample(chosen, rng.randint(2, 4))), "<=", 1)
    model.objectives = [draw(rng, chosen, -100, -1) for _ in range(objectives)]
    return model


def set_partitioning(objectives: int, duties: int, tasks: int = 20) -> Model:
    """Duties of a few tasks each must cover every task once. The first have one task."""
    model, rng = start("set-partitioning", objectives, duties)
    chosen = model.add_binaries(duties)
    covers = [[j] if j < tasks else rng.sample(range(tasks), rng.randint(2, 5)) for j in chosen]
    for task in range(tasks):
        model.add_row(ones(j for j in chosen if task in covers[j]), "=", 1)
    model.objectives = [
        {j: rng.randint(1, 100) * len(covers[j]) for j in chosen} for _ in range(objectives)
    ]
    return model


def facility_location(objectives: int, size: int) -> Model:
    """As many sites as customers, each of whom one open site serves."""
    model, rng = start("facility", objectives, size)
    opened = model.add_binaries(size)
    served = [model.add_binaries(size) for _ in range(size)]
    for by_site in served:
        model.add_row(ones(by_site), "=", 1)
        for serves, site in zip(by_site, opened, strict=True):
            model.add_row({serves: 1, site: -1}, "<=", 0)
    model.objectives = [
        draw(rng, opened, 1, 200) | draw(rng, itertools.chain(*served), 1, 100)
        for _ in range(objectives)
    ]
    return model


def lot_sizing(objectives: int, periods: int) -> Model:
    """Whole lots, stock, and a set-up in each period that produces."""
    model, rng = start("lot-sizing", objectives, periods)
    demands = [rng.randint(1, 5) for _ in range(periods)]
    set_up = model.add_binaries(periods)
    made = model.add_variables(periods, upper=sum(demands), integer=True)
    stock = model.add_variables(periods, upper=sum(demands), integer=True)
    for t, demand in enumerate(demands):
        model.add_row({made[t]: 1, stock[t]: -1} | ({stock[t - 1]: 1} if t else {}), "=", demand)
        model.add_row({made[t]: 1, set_up[t]: -sum(demands[t:])}, "<=", 0)
    model.objectives = [
        draw(rng, set_up, 1, 100) | draw(rng, made, 1, 10) | draw(rng, stock, 1, 5)
        for _ in range(objectives)
    ]
    return model


def blend(objectives: int, units: int) -> Model:
    """Whole units of as many ingredients as objectives, for fronts of any size.

    Each ingredient's values have the same sum, so every way to use all the units is
    nondominated: there are comb(units + objectives - 1, objectives - 1) points.
    """
    model = Model(f"blend-{objectives}x{units}")
    rng = random.Random(objectives)
    amounts = model.add_variables(objectives, upper=units, integer=True)
    model.add_row(ones(amounts), "<=", units)
    model.objectives = [draw(rng, amounts, -1000, -1) for _ in amounts]
    for j in amounts:
        model.objectives[j][j] -= 3000 * objectives + sum(terms[j] for terms in model.objectives)
    return model


def split(objectives: int, units: int) -> Model:
    """A blend in which each ingredient serves one objective. Ties leave far fewer zones."""
    model = blend(objectives, units)
    model.name = f"split-{objectives}x{units}"
    model.objectives = [{k: terms[k]} for k, terms in enumerate(model.objectives)]
    return model


def fractional_packing(objectives: int, size: int) -> Model:
    model, rng = start("packing", objectives, size)
    shares = model.add_variables(size, upper=1)
    for _ in range(size // 2):
        terms = draw(rng, rng.sample(shares, size // 2), 1, 100)
        model.add_row(terms, "<=", sum(terms.values()) // 4)
    model.objectives = [draw(rng, shares, -100, -1) for _ in range(objectives)]
    return model


def transport(objectives: int, size: int) -> Model:
    """As many sources as sinks."""
    model, rng = start("transport", objectives, size)
    flows = model.add_variables(size * size)
    for i in range(size):
        model.add_row(ones(flows[i * size : (i + 1) * size]), "<=", rng.randint(60, 100))
        model.add_row(ones(flows[i::size]), ">=", rng.randint(30, 70))
    model.objectives = [draw(rng, flows, 1, 100) for _ in range(objectives)]
    return model


def fractional_cover(objectives: int, size: int) -> Model:
    """Covers triples at the least load on each group of variables: very degenerate."""
    model, rng = start("cover", objectives, size)
    shares = model.add_variables(size)
    for _ in range(size):
        model.add_row(ones(rng.sample(shares, 3)), ">=", 1)
    model.objectives = [ones(shares[k::objectives]) for k in range(objectives)]
    return model


def production_plan(objectives: int, periods: int, products: int = 10) -> Model:
    """Products share a plant, and their stock decays, which makes for long fractions."""
    model, rng = start("plan", objectives, periods)
    made = [model.add_variables(periods) for _ in range(products)]
    stock = [model.add_variables(periods) for _ in range(products)]
    hours = [rng.randint(10, 30) / 10 for _ in range(products)]
    for t in range(periods):
        for k in range(products):
            carried = {stock[k][t - 1]: 0.98} if t else {}
            model.add_row({made[k][t]: 1, stock[k][t]: -1} | carried, "=", rng.randint(5, 30))
        model.add_row({made[k][t]: hours[k] for k in range(products)}, "<=", round(26 * sum(hours)))
    model.objectives = [
        draw(rng, itertools.chain(*made), 100, 900) | draw(rng, itertools.chain(*stock), 10, 90)
        for _ in range(objectives)
    ]
    return model


def decimals(rng: random.Random, variables: Iterable[int], low: float, high: float) -> Terms:
    return {j: value for j in variables if (value := round(rng.uniform(low, high), 2))}


def diet(objectives: int, foods: int) -> Model:
    """Dense rows of decimals, a fifth as many as foods, that bound nutrients from both sides."""
    model, rng = start("diet", objectives, foods)
    servings = model.add_variables(foods, upper=4)
    for _ in range(foods // 5):
        terms = decimals(rng, rng.sample(servings, 3 * foods // 4), 0, 10 ** rng.randint(0, 2))
        need = sum(terms.values()) / 2
        model.add_row(terms, ">=", round(need, 1))
        if rng.random() < 0.3:
            model.add_row(terms, "<=", round(1.2 * need, 1))
    model.objectives = [decimals(rng, servings, 0.1, 9) for _ in range(objectives)]
    return model


def commodity_flow(objectives: int, nodes: int, commodities: int = 5) -> Model:
    """Commodities share the arcs of a ring with random chords. Only the ring has no capacity."""
    model, rng = start("flow", objectives, nodes)
    arcs = [(i, (i + 1) % nodes) for i in range(nodes)]
    arcs += [(i, (i + rng.randrange(2, nodes)) % nodes) for i in range(nodes) for _ in range(3)]
    flows = [model.add_variables(len(arcs)) for _ in range(commodities)]
    for flow in flows:
        balances: list[Terms] = [{} for _ in range(nodes)]
        for j, (tail, head) in zip(flow, arcs, strict=True):
            balances[tail][j], balances[head][j] = -1, 1
        del balances[rng.randrange(nodes)]  # The source.
        for terms in balances:
            model.add_row(terms, "=", rng.randint(1, 20) if rng.random() < 0.3 else 0)
    for arc in range(nodes, len(arcs)):
        model.add_row(ones(flow[arc] for flow in flows), "<=", rng.randint(10, 60))
    model.objectives = [draw(rng, itertools.chain(*flows), 1, 100) for _ in range(objectives)]
    return model


def portfolio(objectives: int, assets: int) -> Model:
    """Mean shortfall over twice as many scenarios as assets, against return and other scores."""
    model, rng = start("portfolio", objectives, assets)
    shares = model.add_variables(assets, upper=0.2)
    shortfalls = model.add_variables(2 * assets)
    betas = [rng.uniform(0.3, 1.5) for _ in shares]
    model.add_row(ones(shares), "=", 1)
    for shortfall in shortfalls:
        market = rng.gauss(0, 0.02)
        returns = {j: round(betas[j] * market + rng.gauss(0, 0.04), 4) for j in shares}
        model.add_row({j: r for j, r in returns.items() if r} | {shortfall: 1}, ">=", 0)
    means = {j: -round(0.01 * betas[j] + rng.uniform(0, 0.005), 5) for j in shares}
    scores = [decimals(rng, shares, 1, 10) for _ in range(objectives - 2)]
    model.objectives = [ones(shortfalls), means, *scores]
    return model
