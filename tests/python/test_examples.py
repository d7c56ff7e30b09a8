"""The worked examples run as they are, and their answers are checked independently."""

import itertools
import runpy
from pathlib import Path

import numpy as np
import pareto
import pytest
from samples import front, nondominated, optional


@pytest.fixture
def run(tmp_path, monkeypatch):
    def run_example(name: str, tool: str) -> dict:
        optional(tool)
        optional("matplotlib").use("agg")
        monkeypatch.chdir(tmp_path)
        names = runpy.run_path(str(Path(__file__).parents[2] / "examples" / name))
        (picture,) = tmp_path.glob("*.png")
        assert picture.read_bytes().startswith(b"\x89PNG")
        return names

    return run_example


def test_supply_chain(run, capsys):
    example = run("supply_chain_pyomo.py", "pyomo")
    depots, pallets = list(example["DEPOTS"].values()), list(example["PALLETS"].values())
    least_pallet_km = {}  # For each rent.
    for choice in itertools.product(range(len(depots)), repeat=len(pallets)):
        loads, pallet_km = [0] * len(depots), 0
        for town, depot in enumerate(choice):
            loads[depot] += pallets[town]
            pallet_km += pallets[town] * depots[depot][2][town]
        if all(load <= depot[1] for load, depot in zip(loads, depots, strict=True)):
            rent = sum(depots[depot][0] for depot in set(choice))
            least_pallet_km[rent] = min(pallet_km, least_pallet_km.get(rent, pallet_km))
    reached = [(1500 + rent + 0.11 * km, 0.08 * km) for rent, km in least_pallet_km.items()]
    np.testing.assert_allclose(front(example["front"]), nondominated(reached, "--"), rtol=1e-12)
    cost, co2 = min(z for z in reached if z[1] <= 1500)
    assert f"Chosen: {cost:.0f} euros and {co2:.0f} kg" in capsys.readouterr().out


def test_projects(run, capsys):
    example = run("projects_pulp.py", "pulp")
    reached = []
    for choice in itertools.product([0, 1], repeat=len(example["fund"])):
        for variable, value in zip(example["fund"].values(), choice, strict=True):
            variable.varValue = value
        if example["problem"].valid():
            reached.append([example[name].value() for name in ("cost", "value", "risk")])
    assert front(example["front"]) == nondominated(reached, "-+-")
    best = max(value for _, value, risk in reached if risk <= 12)
    assert f"Chosen: value {best:.0f}," in capsys.readouterr().out


def test_energy(run, client):
    example = run("energy_pypsa.py", "pypsa")
    n, m, co2, plan = (example[name] for name in ("n", "m", "co2", "plan"))
    emitted = n.generators_t.p @ example["tonnes_per_mwh"] * example["HOURS_EACH"]
    assert (n.objective, emitted.sum()) == pytest.approx(plan.objectives)
    assert n.statistics.capex().sum() + n.statistics.opex().sum() == pytest.approx(n.objective)

    # HiGHS finds the same least cost under a cap at each end, and between vertices.
    costs, tonnes = np.array(front(example["front"]))[::-1].T
    cap = m.add_constraints(co2 <= 0, name="cap")
    for most in [*np.linspace(tonnes[0], tonnes[-1] * 1.1, 6), plan.objectives[1]]:
        cap.rhs = most
        n.optimize.solve_model(solver_name="highs", threads=1, output_flag=False)
        assert n.objective == pytest.approx(np.interp(most, tonnes, costs), rel=1e-6)
    assert n.objective == pytest.approx(plan.objectives[0], rel=1e-6)

    assert not n.buses_t.marginal_price.empty
    example["model"].apply(plan)
    assert n.buses_t.marginal_price.empty
    with pytest.raises(TypeError, match="pareto.from_linopy"):
        client.solve(n)
    with pytest.raises(ValueError, match="create_model"):
        pareto.from_linopy(type(n)(), {})
