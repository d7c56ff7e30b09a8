"""Seeded models that are large, or hard without cuts. Big-M rows are left as loose as users
write them. A name ends in the number of objectives and the size."""

import itertools
import math
import random

from families import draw, ones, start
from linear_model import Model, Terms

BIG_M = 10_000


def places(rng: random.Random, count: int) -> list[tuple[float, float]]:
    return [(rng.random(), rng.random()) for _ in range(count)]


def add_switch(model: Model, flow: int, switch: int, capacity: int = BIG_M) -> None:
    model.add_row({flow: 1, switch: -capacity}, "<=", 0)


def facilities(name: str, objectives: int, customers: int, sites: int) -> Model:
    """Sites of limited capacity, and a big-M row for each flow to a customer."""
    model, rng = start(name, objectives, customers)
    opened = model.add_binaries(sites)
    flows = [model.add_variables(customers) for _ in opened]
    demands = [rng.randint(5, 35) for _ in range(customers)]
    for switch, row in zip(opened, flows, strict=True):
        for flow in row:
            add_switch(model, flow, switch)
        capacity = sum(demands) * rng.randint(20, 50) // (10 * sites)
        model.add_row(ones(row) | {switch: -capacity}, "<=", 0)
    for column, demand in zip(zip(*flows, strict=True), demands, strict=True):
        model.add_row(ones(column), "=", demand)
    for _ in range(objectives):
        pairs = itertools.product(places(rng, sites), places(rng, customers))
        prices = (round(1 + 20 * math.dist(*pair), 2) for pair in pairs)
        model.objectives.append(
            draw(rng, opened, 10 * customers, 60 * customers)
            | dict(zip(itertools.chain(*flows), prices, strict=True))
        )
    return model


def facility_flows(objectives: int, customers: int) -> Model:
    return facilities("facility-flows", objectives, customers, 10 + customers // 25)


def five_sites(objectives: int, customers: int) -> Model:
    """Few binaries on a large LP, where cuts do not pay."""
    return facilities("five-sites", objectives, customers, 5)


def fixed_charge_transport(objectives: int, customers: int) -> Model:
    """Ten plants, and a binary for each route."""
    model, rng = start("fixed-charge-transport", objectives, customers)
    demands = [rng.randint(5, 30) for _ in range(customers)]
    flows = [model.add_variables(customers) for _ in range(10)]
    used = model.add_binaries(10 * customers)
    for row in flows:
        model.add_row(ones(row), "<=", sum(demands) * rng.randint(12, 20) // 100)
    for flow, switch in zip(itertools.chain(*flows), used, strict=True):
        add_switch(model, flow, switch)
    for column, demand in zip(zip(*flows, strict=True), demands, strict=True):
        model.add_row(ones(column), "=", demand)
    model.objectives = [
        draw(rng, itertools.chain(*flows), 1, 20) | draw(rng, used, 20, 100)
        for _ in range(objectives)
    ]
    return model


def add_lots(model: Model, rng: random.Random, periods: int) -> range:
    """Adds the plan for one item, and returns the amounts made."""
    made, stock = model.add_variables(periods), model.add_variables(periods)
    set_up = model.add_binaries(periods)
    for t in range(periods):
        carried: Terms = {stock[t - 1]: 1} if t else {}
        model.add_row({made[t]: 1, stock[t]: -1} | carried, "=", rng.randint(10, 100))
        add_switch(model, made[t], set_up[t])
    model.objectives[0] |= draw(rng, set_up, 100, 500) | ones(stock)
    for terms in model.objectives[1:]:
        terms |= draw(rng, set_up, 10, 30) | dict.fromkeys(stock, 2.5)
    return made


def single_item_lots(objectives: int, periods: int) -> Model:
    model, rng = start("lots", objectives, periods)
    model.objectives = [{} for _ in range(objectives)]
    add_lots(model, rng, periods)
    return model


def capacitated_lots(objectives: int, periods: int) -> Model:
    """Three items share one machine."""
    model, rng = start("shared-lots", objectives, periods)
    model.objectives = [{} for _ in range(objectives)]
    for amounts in zip(*(add_lots(model, rng, periods) for _ in range(3)), strict=True):
        model.add_row(ones(amounts), "<=", 330)
    return model


def fixed_charge(name: str, objectives: int, nodes: int) -> Model:
    """Three sources supply a road map. Each arc has a binary, then a flow."""
    model, rng = start(name, objectives, nodes)
    map_ = places(rng, nodes)
    demands = [rng.randint(5, 25) * rng.randint(0, 1) for _ in range(nodes - 3)]
    total = sum(demands)
    arcs = {(i, (i + 1) % nodes) for i in range(nodes)}
    for i, here in enumerate(map_):
        nearest = sorted((math.dist(here, there), j) for j, there in enumerate(map_))
        arcs |= {(i, j) for _, j in nearest[1:4]}
    balances: list[Terms] = [{} for _ in range(nodes)]
    for tail, head in sorted(arcs | {(j, i) for i, j in arcs}):
        (switch,), (flow,) = model.add_binaries(1), model.add_variables(1)
        add_switch(model, flow, switch, rng.randint(total // 2, total))
        balances[tail][flow], balances[head][flow] = -1, 1
    for terms in balances[:3]:
        model.add_row(terms, ">=", -total // 2)
    for terms, demand in zip(balances[3:], demands, strict=True):
        model.add_row(terms, "=", demand)
    switches = range(0, len(model.variables), 2)
    model.objectives = [draw(rng, switches, 20, 200) for _ in range(objectives)]
    return model


def network_design(objectives: int, nodes: int) -> Model:
    """Only the arcs cost anything, so the front is finite."""
    return fixed_charge("network-design", objectives, nodes)


def network_flows(objectives: int, nodes: int) -> Model:
    model = fixed_charge("network-flows", objectives, nodes)
    rng = random.Random(nodes)
    for terms in model.objectives:
        terms |= draw(rng, range(1, len(model.variables), 2), 1, 10)
    return model


def sequencing(objectives: int, jobs: int) -> Model:
    """One machine, with a binary for each pair of jobs. Objectives weigh their tardiness."""
    model, rng = start("sequencing", objectives, jobs)
    lengths = [rng.randint(2, 20) for _ in range(jobs)]
    ends = model.add_variables(jobs)
    for end, length in zip(ends, lengths, strict=True):
        model.add_row({end: 1}, ">=", length + rng.randint(0, sum(lengths) // 3))
    for i, j in itertools.combinations(range(jobs), 2):
        (before,) = model.add_binaries(1)
        model.add_row({ends[j]: 1, ends[i]: -1, before: -BIG_M}, ">=", lengths[j] - BIG_M)
        model.add_row({ends[i]: 1, ends[j]: -1, before: BIG_M}, ">=", lengths[i])
    for _ in range(objectives):
        delays = model.add_variables(jobs)
        for end, delay in zip(ends, delays, strict=True):
            model.add_row({end: 1, delay: -1}, "<=", rng.randint(0, sum(lengths) * 2 // 3))
        model.objectives.append(draw(rng, delays, 1, 9))
    return model


def generalised_assignment(objectives: int, jobs: int) -> Model:
    model, rng = start("generalised-assignment", objectives, jobs)
    agents = [model.add_binaries(jobs) for _ in range(jobs // 6)]
    for choices in agents:
        loads = draw(rng, choices, 5, 25)
        model.add_row(loads, "<=", sum(loads.values()) * 4 // (5 * len(agents)))
    for column in zip(*agents, strict=True):
        model.add_row(ones(column), "=", 1)
    model.objectives = [draw(rng, itertools.chain(*agents), 10, 50) for _ in range(objectives)]
    return model


def set_covering(objectives: int, rows: int) -> Model:
    model, rng = start("set-covering", objectives, rows)
    chosen = model.add_binaries(3 * rows)
    for _ in range(rows):
        model.add_row(ones(rng.sample(chosen, 12)), ">=", 1)
    model.objectives = [draw(rng, chosen, 1, 100) for _ in range(objectives)]
    return model


def open_pit(objectives: int, blocks: int) -> Model:
    """A block can be dug only with three above it. Its value is set against its harm."""
    model, rng = start("open-pit", objectives, blocks)
    dug = model.add_binaries(blocks)
    for block in dug[5:]:
        for above in rng.sample(dug[max(block - 200, 0) : block], 3):
            model.add_row({block: 1, above: -1}, "<=", 0)
    model.objectives = [draw(rng, dug, -30, 15)]
    model.objectives += [draw(rng, dug, 1, 9) for _ in range(objectives - 1)]
    return model


# A family, its objectives, its size, its size with --tiny, and the step of every objective.
# Without a step, the whole front is wanted.
CASES = [
    (facility_flows, 2, 40, 3, 300),
    (facility_flows, 3, 25, 2, 1000),
    (facility_flows, 2, 250, 4, 10_000),
    (five_sites, 2, 1000, 3, 4000),
    (fixed_charge_transport, 2, 500, 2, 5000),
    (single_item_lots, 2, 50, 5, 400),
    (single_item_lots, 2, 2500, 6, 20_000),
    (capacitated_lots, 2, 10, 3, 200),
    (network_flows, 2, 22, 8, 100),
    (network_design, 2, 18, 8, None),
    (sequencing, 2, 8, 3, 20),
    (generalised_assignment, 2, 36, 12, 40),
    (set_covering, 2, 150, 10, 100),
    (open_pit, 2, 2000, 12, 2000),
]
