"""The epsilon-constraint method, and the reference fronts that ship."""

import numpy as np
import pandas as pd
import pytest

from sthts.audit.schedule import audit
from sthts.model.schedule_file import read_schedule
from sthts.problems.evaluators import evaluator
from sthts.problems.problem import parse_problem
from sthts.solver.pareto.cost_bound import CostBound
from sthts.solver.pareto.epsilon_constraint import solve_front
from sthts.trial import figures_of, run_trial
from tests.random_systems import random_system
from tests.support import ROOT, arm, problem

PARETO = "problem.objective=pareto"
NONE = {"alpha": 0, "beta": 0, "gamma": 0}


def system_of(load, **units):
    unit = {"a": 0, "b": 0, "c": 0, "p_min": 0, "p_max": 10, "emission": NONE}
    thermal = {name: unit | keys for name, keys in units.items()}
    data = {"name": "own", "objective": "pareto", "hours": 1, "load": load, "thermal": thermal}
    return parse_problem(data)


def figures(solution):
    return np.array([[point.cost, point.emission] for point in solution.points])


@pytest.mark.parametrize(("money", "smoke"), [(1, 1), (1e-5, 1e6), (1e7, 1e-6)])
def test_the_front_of_two_quadratic_units_is_found_and_proven_in_any_units(money, smoke):
    """One unit costs p**2 and the other emits p**2, so the roots of the two add up to the load."""
    system = system_of([10], gas={"c": money}, coal={"emission": NONE | {"gamma": smoke}})
    solution = solve_front(system, 7, 60)
    roots = np.sqrt(figures(solution) / [money, smoke])
    assert len(roots) == 7
    assert roots.sum(axis=1) == pytest.approx(10, abs=1e-4)
    assert roots[[0, -1], 0] == pytest.approx([0, 10], abs=0.01)
    assert np.diff(roots[:, 0]).max() < 3.6
    for point in solution.points[:-1]:
        assert point.cost - 1e-3 * money <= point.lower_bound <= point.cost


def test_of_equally_cheap_schedules_the_end_is_the_cleanest_and_the_reverse():
    def unit(price, rate):
        return {"b": price, "emission": NONE | {"beta": rate}}

    system = system_of([10], a=unit(1, 9), b=unit(1, 5), c=unit(8, 2), d=unit(3, 2), e=unit(1, 7))
    solution = solve_front(system, 3, 60)
    assert figures(solution) == pytest.approx(np.array([[10, 50], [20, 35], [30, 20]]))


def test_without_a_trade_off_the_front_is_one_point():
    unit = {"c": 1, "emission": NONE | {"gamma": 2}}
    solution = solve_front(system_of([10], one=unit, other=unit), 11, 60)
    assert figures(solution) == pytest.approx(np.array([[50, 100]]))
    assert not solution.is_out_of_time


def test_a_search_that_time_cuts_short_says_so_and_keeps_what_it_has():
    solution = solve_front(problem("ramps5", PARETO), 11, 1e-3)
    assert solution.is_out_of_time
    assert len(solution.points) == len(solution.schedules) > 0


@pytest.mark.slow
def test_a_front_with_valve_points_and_gaps_agrees_with_a_dense_search():
    valves = {"b": 1, "d": 4, "e": 1.2, "emission": NONE | {"gamma": 1}}
    solution = solve_front(system_of([10], coal=valves, gas={"b": 2}), 9, 60)
    coal = np.linspace(0, 10, 2_000_001)
    costs = coal + 4 * abs(np.sin(1.2 * coal)) + 2 * (10 - coal)
    assert len(solution.points) == 9
    for point in solution.points:
        least = costs[coal**2 <= point.emission + 1e-4].min()
        assert point.cost == pytest.approx(least, abs=1e-3)
        assert point.lower_bound == pytest.approx(least, abs=1e-3)


@pytest.mark.slow
def test_in_many_periods_with_valve_points_the_bounds_from_prices_hold(monkeypatch):
    """The periods are alike, so the least priced cost is that of one, times their number."""
    monkeypatch.setattr("sthts.solver.pareto.epsilon_constraint.END_TURNS", 0.5)
    valves = {"b": 1, "d": 1, "e": 1.2, "emission": NONE | {"gamma": 1}}
    solution = solve_front(system_of([10] * 7, coal=valves, gas={"b": 2}), 4, 12)
    coal = np.linspace(0, 10, 200_001)
    costs = coal + abs(np.sin(1.2 * coal)) + 2 * (10 - coal)
    assert len(solution.points) > 2
    for point in solution.points:
        prices = np.geomspace(1e-3, 10, 200)
        on_hull = max(
            7 * (costs + price * coal**2).min() - price * point.emission for price in prices
        )
        assert point.cost >= on_hull - 1e-3
        in_even_shares = 7 * costs[7 * coal**2 <= point.emission + 1e-9].min()
        assert point.lower_bound <= in_even_shares + 1e-3


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_no_trial_on_a_random_system_lies_below_a_bound(seed):
    system = parse_problem(random_system(seed).data | {"objective": "pareto"})
    solution = solve_front(system, 4, 8)
    reference = solution.reference(system)
    trial = run_trial(arm(system, "moead_de", "budget.evaluations=10000"), evaluator(system), 0)
    assert trial.front
    assert solution.withdrawn_bounds == 0
    assert not any(reference.rules_out(*point) for point in figures_of(trial.front))


def test_a_bound_holds_up_to_its_cap_and_falls_with_its_price():
    assert [CostBound(7, most_emission=2).at(emission) for emission in (1, 2, 3)] == [7, 7, -np.inf]
    assert CostBound(7, price=2).at(3) == 1
    assert CostBound(7, price=2).is_refuted_by(np.array([[9, 0], [0.9, 3]]))
    assert not CostBound(7, price=2).is_refuted_by(np.array([[9, 0], [1, 3]]))


@pytest.mark.slow
@pytest.mark.parametrize("name", ["fixed_head_2h4t", "ramps5", "cascade4_mixed"])
def test_each_shipped_point_is_the_audited_cost_and_emission_of_a_stored_schedule(name, tmp_path):
    points = problem(name, PARETO).reference_front.points
    schedules = pd.read_csv(ROOT / "docs" / "schedules" / f"{name}_front.csv", dtype=str)
    by_point = [rows for _, rows in schedules.groupby("point", sort=False)]
    assert len(by_point) == len(points) == len(problem(name, PARETO).reference_front.front)
    for point, rows in zip(points, by_point):
        rows.drop(columns="point").to_csv(tmp_path / "schedule.csv", index=False)
        printed = read_schedule(problem(name), tmp_path / "schedule.csv")
        for_cost = audit(problem(name), printed)
        for_emission = audit(problem(name, "problem.objective=emission"), printed)
        assert for_cost.feasible
        assert [for_cost.cost, for_emission.cost] == pytest.approx(
            [point.cost, point.emission], rel=1e-8
        )
        assert point.lower_bound <= point.cost
    assert points[0].cost == pytest.approx(problem(name).reference.value, abs=1e-3)


def test_the_ends_of_the_fixed_head_front_are_those_computed_elsewhere():
    front = problem("fixed_head_2h4t", PARETO).reference_front.front
    expected = np.array([[65311.21, 41989.68], [89276.79, 23222.68]])
    assert front[[0, -1]] == pytest.approx(expected, abs=0.01)
