"""Which projects should a firm fund? Value against cost and risk, in PuLP.

The data are made up. Writes projects.png.
"""

import pareto
import pulp

# For each project: its value and its cost in thousands, its risk in points, and its engineers.
PROJECTS = {
    "web_shop": (420, 180, 2, 4),
    "mobile_app": (310, 140, 4, 3),
    "new_plant": (980, 620, 7, 5),
    "robot_line": (540, 300, 6, 4),
    "solar_roof": (150, 110, 1, 1),
    "export_office": (460, 170, 9, 2),
    "training": (120, 40, 1, 1),
    "recycling": (200, 130, 2, 2),
}
BUDGET, ENGINEERS, OVERHEAD = 1200, 14, 100

problem = pulp.LpProblem("projects")
fund = {name: problem.add_variable(name, cat=pulp.LpBinary) for name in PROJECTS}
value, spent, risk, engineers = (
    pulp.lpSum(figures[k] * fund[name] for name, figures in PROJECTS.items()) for k in range(4)
)
cost = spent + OVERHEAD
problem += cost <= BUDGET, "budget"
problem += engineers <= ENGINEERS, "engineers"
problem += fund["mobile_app"] <= fund["web_shop"], "app_needs_shop"
problem += fund["robot_line"] <= fund["training"], "robots_need_training"

# From the model to a plan.
goals = {"cost": ("min", cost), "value": ("max", value), "risk": ("min", risk)}
model = pareto.from_pulp(problem, goals)
with pareto.Client() as client:
    front = client.solve(model)
    frame = front.to_frame()
print(frame[["cost", "value", "risk"]])
plan = frame[frame["risk"] <= 12].nlargest(1, "value").iloc[0]
front.plot(chosen=plan).savefig("projects.png")
model.apply(plan)
print(f"Chosen: value {value.value():.0f}, cost {cost.value():.0f}, risk {risk.value():.0f}")
print(" ", ", ".join(name for name in PROJECTS if fund[name].value()))
