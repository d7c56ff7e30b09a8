"""What should an island build? Cost against CO2 for one typical day, in PyPSA.

The data are made up. Writes energy.png.
"""

import pareto
import pypsa

HOURS_EACH = 1095  # Eight snapshots stand for a year.
DEMAND = [62, 58, 80, 96, 92, 98, 110, 78]
WIND = [0.55, 0.6, 0.4, 0.2, 0.15, 0.1, 0.25, 0.45]
SUN = [0, 0, 0.15, 0.55, 0.65, 0.3, 0, 0]

n = pypsa.Network(name="island")
n.set_snapshots(range(len(DEMAND)))
n.snapshot_weightings.loc[:, ["objective", "generators"]] = HOURS_EACH
n.snapshot_weightings.loc[:, "stores"] = 3
n.add("Carrier", ["AC", "coal", "gas", "wind", "solar"], co2_emissions=[0, 0.9, 0.4, 0, 0])
n.add("Bus", "island")
n.add("Load", "demand", bus="island", p_set=DEMAND)
for name, capital, marginal, available in [
    ("coal", 90_000, 22, 1),
    ("gas", 55_000, 58, 1),
    ("wind", 160_000, 0, WIND),
    ("solar", 75_000, 0, SUN),
]:
    costs = {"capital_cost": capital, "marginal_cost": marginal, "p_nom_extendable": True}
    n.add("Generator", name, bus="island", carrier=name, p_max_pu=available, **costs)
battery = {"capital_cost": 140_000, "max_hours": 4, "cyclic_state_of_charge": True}
n.add("StorageUnit", "battery", bus="island", p_nom_extendable=True, **battery)
m = n.optimize.create_model(include_objective_constant=False)
tonnes_per_mwh = n.generators.carrier.map(n.carriers.co2_emissions)
co2 = (m["Generator-p"] * tonnes_per_mwh * HOURS_EACH).sum()

# From the model to a plan.
model = pareto.from_linopy(n, {"cost": m.objective, "co2": ("min", co2)})
with pareto.Client() as client:
    front = client.solve(model)
    print(front.to_frame(variables=False, rates=True).round())
    plan = client.pick(model, weights={"cost": 1, "co2": 45}).point  # 45 euros a tonne.
front.plot(chosen=plan).savefig("energy.png")
model.apply(plan)
print(f"Chosen: {n.objective:.0f} euros and {float(co2.solution):.0f} tonnes of CO2 a year")
print(n.generators.p_nom_opt.round(1))
