import numpy as np
import pytest

from sthts.model import physics
from sthts.model.cost_curve import total_rate
from sthts.model.least_cost import LeastCost
from sthts.model.system import System
from tests.support import problem


def random_units(seed, count=3):
    """Thermal units alone, with any convention and objective, in any unit of money."""
    rng = np.random.default_rng(seed)
    money = 10.0 ** rng.integers(-6, 7)
    thermal = {}
    for number in range(count):
        p_min = rng.uniform(1, 80)
        thermal[f"t{number}"] = {
            "a": money * rng.uniform(0, 200),
            "b": money * rng.uniform(1, 10),
            "c": money * rng.choice([0, -0.002, 0.002, 0.5]),
            "d": money * rng.choice([0, 50, 300]),
            "e": rng.uniform(0.02, 0.2),
            "p_min": p_min,
            "p_max": p_min + rng.choice([0, 60, 150, 300]) * rng.uniform(0.5, 1),
            "emission": {
                "beta": money * rng.uniform(-2, 2),
                "gamma": money * rng.uniform(0, 0.02),
                "eta": money * rng.uniform(-0.2, 1),
                "delta": rng.uniform(-0.02, 0.02),
            },
        }
    return System.parse(
        {
            "hours": 1,
            "load": [sum(unit["p_max"] for unit in thermal.values())],
            "thermal": thermal,
            "conventions": {"valve_points": ["rectified", "signed", "ignored"][seed % 3]},
            "objective": ["cost", "cost", "weighted", "emission"][seed % 4],
        }
    )


def dense_search(system, load):
    """The least objective of three units by the physics, with each in turn taking the rest."""
    least = np.inf
    for rest, unit in system.thermal.items():
        others = [name for name in system.thermal if name != rest]
        axes = []
        for other in (system.thermal[name] for name in others):
            valve_points = np.arange(other.p_min, other.p_max, np.pi / other.e)
            axes.append(np.append(np.linspace(other.p_min, other.p_max, 150), valve_points))
        first, second = (grid.reshape(-1, 1) for grid in np.meshgrid(*axes))
        left = load - first - second
        powers = {f"power_{others[0]}": first, f"power_{others[1]}": second, f"power_{rest}": left}
        allowed = (left >= unit.p_min - 1e-12) & (left <= unit.p_max + 1e-12)
        least = min(least, physics.objective(system, powers)[allowed[:, 0]].min(initial=np.inf))
    return least


@pytest.mark.parametrize("seed", range(12))
def test_the_powers_meet_the_load_as_cheaply_as_a_dense_search(seed):
    system = random_units(seed)
    table = LeastCost.of(system, ripple=bool(system.ripple[0]))
    loads = np.linspace(table.loads[0], table.loads[-1], 8)
    searched = np.array([dense_search(system, load) for load in loads])
    for powers in (table.powers(loads), table.best_powers(loads)):
        assert powers.sum(axis=1) == pytest.approx(loads, abs=1e-10)
        columns = {}
        for (name, unit), power in zip(system.thermal.items(), powers.T):
            assert np.all((unit.p_min <= power) & (power <= unit.p_max))
            columns[f"power_{name}"] = power[:, None]
        costs = physics.objective(system, columns)
        assert total_rate(table.curves, powers) == pytest.approx(costs, rel=1e-12)
        assert np.all(costs <= searched + 5e-4 * np.abs(searched).max())


@pytest.mark.parametrize(("name", "optimum"), [("dispatch13", 17963.83), ("dispatch40", 121412.54)])
def test_the_table_holds_the_published_optimum(name, optimum):
    system = problem(name)
    table = LeastCost.of(system, ripple=True)
    load = np.array(system.load)
    assert total_rate(table.curves, table.powers(load)) == pytest.approx(optimum, rel=5e-5)
    assert total_rate(table.curves, table.best_powers(load)) == pytest.approx(optimum, abs=0.005)


def test_a_huge_number_for_no_limit_leaves_the_grid_fine():
    table = LeastCost.of(problem("cascade4_valve", "problem.thermal.t1.p_max=1e12"), ripple=True)
    assert table.step < 1
