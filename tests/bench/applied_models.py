"""Seeded models of the kinds that planners solve, each with a cost and a harm to minimise.

Their numbers are computed in doubles and written in full, as a modelling tool writes them.
"""

import itertools
import math
import random

from families import ones, start
from linear_model import Model
from mixed_models import places

HOURS_A_YEAR = 8760


def daily_load(rng: random.Random, hours: int) -> list[float]:
    """As shares of the peak."""
    return [
        0.75 - 0.2 * math.cos(2 * math.pi * (hour - 3) / 24) + rng.uniform(-0.05, 0.05)
        for hour in range(hours)
    ]


def weather(rng: random.Random, hours: int) -> list[float]:
    """Shares between 0 and 1 that drift over a day or so."""
    levels = itertools.accumulate(range(hours), lambda level, _: 0.96 * level + rng.gauss(0, 0.4))
    return [1 / (1 + math.exp(0.5 - level)) for level in levels]


def annuity(price: float, years: int) -> float:
    interest = 0.07
    return price * interest / (1 - (1 + interest) ** -years)


def burner(rng: random.Random) -> tuple[float, float]:
    """The cost and the emissions of a MWh from lignite, coal or gas."""
    price, emissions = rng.choice([(6, 0.4), (12, 0.34), (30, 0.2)])
    efficiency = rng.uniform(0.33, 0.55)
    return price / efficiency, emissions / efficiency


def capacity_expansion(objectives: int, hours: int) -> Model:
    """How much wind, sun, coal, gas and storage to build, and how to run it in each hour."""
    model, rng = start("expansion", objectives, hours)
    sun = [
        max(0, -math.cos(2 * math.pi * (hour + 0.5) / 24)) * (0.4 + 0.6 * clear)
        for hour, clear in enumerate(weather(rng, hours))
    ]
    # What is available in each hour, a MW's price and life, and a MWh's cost and emissions.
    plants = [
        (weather(rng, hours), 1.6e6, 25, 1.3, 0.011),
        (sun, 7e5, 25, 0.1, 0.04),
        ([1] * hours, 1.3e6, 40, 8 / 0.43, 0.34 / 0.43),
        ([1] * hours, 8e5, 30, 30 / 0.58, 0.2 / 0.58),
    ]
    cost, harm, outputs = {}, {}, []
    for available, price, life, running, emissions in plants:
        (built,), output = model.add_variables(1, upper=5000), model.add_variables(hours)
        cost[built] = annuity(price, life) * hours / HOURS_A_YEAR
        for made, share in zip(output, available, strict=True):
            model.add_row({made: 1, built: -share} if share else {made: 1}, "<=", 0)
            cost[made], harm[made] = running, emissions
        outputs.append(output)
    (store,) = model.add_variables(1, upper=20_000)
    cost[store] = annuity(2e5, 15) * hours / HOURS_A_YEAR
    charge, discharge, level = (model.add_variables(hours) for _ in range(3))
    efficiency = math.sqrt(0.88)
    for t, load in enumerate(daily_load(rng, hours)):
        supply = ones(output[t] for output in outputs)
        model.add_row(supply | {discharge[t]: 1, charge[t]: -1}, "=", 1000 * load)
        change = {charge[t]: -efficiency, discharge[t]: 1 / efficiency}
        model.add_row({level[t]: 1, level[t - 1]: -1} | change, "=", 0)
        model.add_row({level[t]: 1, store: -1}, "<=", 0)
        model.add_row({charge[t]: 1, discharge[t]: 1, store: -1 / 6}, "<=", 0)
    model.objectives = [cost, harm]
    return model


def network_dispatch(objectives: int, hours: int) -> Model:
    """Linearised power flow between 100 buses, each with a plant that ramps slowly."""
    model, rng = start("dispatch", objectives, hours)
    buses = places(rng, 100)
    lines = []
    for end, place in enumerate(buses):
        nearest = sorted((math.dist(place, other), bus) for bus, other in enumerate(buses[:end]))
        for length, bus in nearest[: rng.randint(1, 2)]:
            lines.append((bus, end, 200 / (0.05 + length), rng.uniform(60, 200)))
    peaks = [rng.uniform(20, 120) for _ in buses]
    plants = [model.add_variables(hours, upper=peak * rng.uniform(1, 3)) for peak in peaks]
    cost, harm = {}, {}
    for output, peak in zip(plants, peaks, strict=True):
        price, emissions = burner(rng)
        cost |= dict.fromkeys(output, price)
        harm |= dict.fromkeys(output, emissions)
        for before, after in itertools.pairwise(output):
            model.add_row({after: 1, before: -1}, "<=", 0.3 * peak)
    for t, load in enumerate(daily_load(rng, hours)):
        angles = model.add_variables(len(buses))
        model.add_row({angles[0]: 1}, "=", math.pi)
        balances = [{output[t]: 1} for output in plants]
        for source, sink, susceptance, capacity in lines:
            forth, back = model.add_variables(2, upper=capacity)
            drop = {angles[source]: -susceptance, angles[sink]: susceptance}
            model.add_row({forth: 1, back: -1} | drop, "=", 0)
            balances[source] |= {forth: -1, back: 1}
            balances[sink] |= {forth: 1, back: -1}
        for balance, peak in zip(balances, peaks, strict=True):
            model.add_row(balance, "=", peak * load * rng.uniform(0.9, 1))
    model.objectives = [cost, harm]
    return model


def depot_location(objectives: int, customers: int) -> Model:
    """Each customer is served from one of 20 depots. More depots cost more, and save driving."""
    model, rng = start("depots", objectives, customers)
    sites = places(rng, 20)
    opened = model.add_binaries(len(sites))
    cost = {depot: customers * rng.uniform(20, 60) for depot in opened}
    harm = {depot: customers * rng.uniform(0.2, 0.6) for depot in opened}
    for place in places(rng, customers):
        tonnes = rng.lognormvariate(1, 0.6)
        served = model.add_binaries(len(sites))
        model.add_row(ones(served), "=", 1)
        for route, depot, site in zip(served, opened, sites, strict=True):
            model.add_row({route: 1, depot: -1}, "<=", 0)
            haul = tonnes * 300 * math.dist(place, site)
            cost[route], harm[route] = 0.31 * haul, 0.11 * haul * rng.uniform(0.8, 1.2)
    model.objectives = [cost, harm]
    return model


def reserve_selection(objectives: int, parcels: int) -> Model:
    """Protects 30% of the habitat of each of 12 species. Carbon in other parcels is lost."""
    model, rng = start("reserves", objectives, parcels)
    spots = places(rng, parcels)
    chosen = model.add_binaries(parcels)
    for centre in places(rng, 12):
        reach = rng.uniform(0.15, 0.4)
        habitat = {
            parcel: math.exp(-distance / reach) * rng.uniform(0.5, 1)
            for parcel, spot in zip(chosen, spots, strict=True)
            if (distance := math.dist(spot, centre)) < reach
        }
        model.add_row(habitat, ">=", 0.3 * sum(habitat.values()))
    cost, harm = {}, {}
    for parcel, (east, north) in zip(chosen, spots, strict=True):
        cost[parcel] = (1 + 2 * east) * rng.lognormvariate(2, 0.5)
        harm[parcel] = -(1 + north) * rng.lognormvariate(3, 0.7)
    model.add_row(ones(chosen), "<=", parcels // 2)
    model.objectives = [cost, harm]
    return model


def unit_commitment(objectives: int, plants: int) -> Model:
    """A day of plants with a least output, a cost to start, and six ever less efficient bands."""
    model, rng = start("commitment", objectives, plants)
    hours, bands, least = 24, 6, 0.35
    cost, harm = {}, {}
    supplies = [{} for _ in range(hours)]
    sizes = [rng.uniform(50, 400) for _ in range(plants)]
    for size in sizes:
        price, emissions = burner(rng)
        running, started = model.add_binaries(hours), model.add_variables(hours, upper=1)
        cost |= dict.fromkeys(started, size * rng.uniform(10, 40))
        for t, on in enumerate(running):
            above = model.add_variables(bands)
            for band in above:
                model.add_row({band: 1, on: -(1 - least) * size / bands}, "<=", 0)
            model.add_row({started[t]: 1, on: -1, running[t - 1]: 1}, ">=", 0)
            supplies[t] |= ones(above) | {on: least * size}
            fuel = {on: 1.15 * least * size} | {j: 1.03**band for band, j in enumerate(above)}
            cost |= {j: price * amount for j, amount in fuel.items()}
            harm |= {j: emissions * amount for j, amount in fuel.items()}
    for supply, load in zip(supplies, daily_load(rng, hours), strict=True):
        model.add_row(supply, "=", 0.7 * sum(sizes) * load)
    model.objectives = [cost, harm]
    return model


# A family, its objectives, its size, and its size with --tiny.
CASES = [
    (capacity_expansion, 2, 1460, 24),
    (network_dispatch, 2, 48, 2),
    (depot_location, 2, 600, 10),
    (reserve_selection, 2, 10_000, 40),
    (unit_commitment, 2, 60, 3),
]
