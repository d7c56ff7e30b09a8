"""Which depots should open, and which towns should each serve? Cost against CO2, in Pyomo.

The data are made up. Writes supply_chain.png.
"""

import pareto
import pyomo.environ as pyo

# For each depot: its rent in euros a week, its capacity in pallets, and its distance to each town.
DEPOTS = {
    "port": (2100, 260, [35, 160, 240, 310, 190, 120]),
    "junction": (3400, 190, [150, 40, 110, 170, 90, 140]),
    "valley": (4300, 150, [250, 120, 25, 80, 130, 230]),
    "upland": (5200, 120, [320, 180, 70, 20, 150, 270]),
    "coast": (3900, 130, [130, 150, 210, 240, 60, 30]),
}
PALLETS = {"Ash": 70, "Birch": 55, "Cedar": 48, "Elm": 36, "Fir": 62, "Oak": 41}
EUROS_PER_KM, KG_CO2_PER_KM = 0.11, 0.08  # For one pallet.
HEAD_OFFICE_EUROS = 1500

m = pyo.ConcreteModel("supply chain")
m.open = pyo.Var(list(DEPOTS), domain=pyo.Binary)
m.serves = pyo.Var(list(DEPOTS), list(PALLETS), domain=pyo.Binary)
m.served = pyo.Constraint(list(PALLETS), rule=lambda m, town: sum(m.serves[:, town]) == 1)
m.capacity = pyo.Constraint(
    list(DEPOTS),
    rule=lambda m, d: sum(PALLETS[t] * m.serves[d, t] for t in PALLETS) <= DEPOTS[d][1] * m.open[d],
)
pallet_km = sum(
    km * PALLETS[town] * m.serves[depot, town]
    for depot, (_, _, distances) in DEPOTS.items()
    for town, km in zip(PALLETS, distances, strict=True)
)
rent = sum(DEPOTS[depot][0] * m.open[depot] for depot in DEPOTS)
m.cost = pyo.Expression(expr=HEAD_OFFICE_EUROS + rent + EUROS_PER_KM * pallet_km)
m.co2 = pyo.Expression(expr=KG_CO2_PER_KM * pallet_km)

# From the model to a plan.
model = pareto.from_pyomo(m, {"cost": ("min", m.cost), "co2": ("min", m.co2)})
with pareto.Client() as client:
    front = client.solve(model)
    frame = front.to_frame(rates=True)
print(frame[["cost", "co2", "cost per co2"]])
plan = frame[frame["co2"] <= 1500].iloc[0]  # The cheapest that meets the target.
front.plot(chosen=plan).savefig("supply_chain.png")
model.apply(plan)
print(f"Chosen: {pyo.value(m.cost):.0f} euros and {pyo.value(m.co2):.0f} kg of CO2 a week")
for depot in DEPOTS:
    if m.open[depot].value:
        print(f"  {depot} serves {', '.join(t for t in PALLETS if m.serves[depot, t].value)}")
