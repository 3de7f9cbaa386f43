"""Ramp limits, renewable units and stores in the kernels, on cases that are worked by hand."""

import numpy as np
import pytest

from sthts.errors import InputError
from sthts.problems.evaluators import ScheduleEvaluator, evaluator
from sthts.problems.kernels.score_rows import COST, VIOLATION
from sthts.problems.problem import parse_problem
from tests.support import problem

UNIT = {"a": 0, "b": 10, "c": 0, "p_min": 0, "p_max": 200}
STORE = {
    "e_min": 0,
    "e_max": 100,
    "e_initial": 50,
    "e_final": 50,
    "charge_max": 20,
    "discharge_max": 20,
    "charge_efficiency": 0.8,
    "discharge_efficiency": 0.5,
}


def system(load, **parts):
    return {"name": "town", "hours": 2, "load": load, "thermal": {"coal": UNIT}} | parts


def outcome(data, point):
    """The powers, cost and violation of a point."""
    scorer = evaluator(parse_problem(data))
    point = np.array(point, float)
    score = scorer.score(np.column_stack([point, point]))[:, 0]
    return scorer.judge(point).solution, score[COST], score[VIOLATION]


RAMPED = {
    "coal": UNIT | {"ramp_up": 5, "ramp_down": 10, "p_initial": 50},
    "gas": UNIT | {"p_max": 100},
}


def test_a_ramp_is_per_hour_and_starts_from_the_initial_power():
    powers, _, violation = outcome(
        system([100, 100], thermal=RAMPED, constraints="reject"), [0, 50]
    )
    assert powers["power_coal"] == [100, 50]
    assert violation == (50 - 2 * 5) + (50 - 2 * 10)


def test_repair_holds_the_slack_unit_to_its_ramps():
    powers, _, violation = outcome(system([100, 100], thermal=RAMPED), [0, 100])
    assert powers["power_coal"] == pytest.approx([60, 40])
    assert powers["power_gas"] == pytest.approx([40, 60])
    assert violation == pytest.approx(0, abs=1e-12)


def test_repair_curtails_what_the_load_cannot_take():
    wind = {"wind": {"available": [150, 0], "curtailment_cost": 3}}
    powers, cost, violation = outcome(system([100, 100], renewable=wind), [150, 0])
    assert powers["power_wind"] == pytest.approx([100, 0])
    assert cost == pytest.approx(2 * (3 * 50 + 10 * 100))
    assert violation == pytest.approx(0, abs=1e-12)


@pytest.mark.parametrize(("constraints", "point"), [("repair", [-10, -20]), ("reject", [-10])])
def test_a_store_gives_back_what_its_efficiencies_leave(constraints, point):
    data = system([100, 100], storage={"battery": STORE}, constraints=constraints)
    powers, cost, violation = outcome(data, point)
    assert powers["power_battery"] == pytest.approx([-10, 10 * 0.8 * 0.5])
    assert cost == pytest.approx(2 * 10 * (110 + 96))
    assert violation == pytest.approx(0, abs=1e-12)


def test_repair_draws_on_a_store_where_the_thermal_units_fall_short():
    powers, _, violation = outcome(system([205, 100], storage={"battery": STORE}), [0, 0])
    assert powers["power_battery"] == pytest.approx([5, -5 / 0.5 / 0.8])
    assert violation == pytest.approx(0, abs=1e-12)


def test_a_plant_without_a_limit_moves_the_water_that_the_load_cannot_take():
    plant = {"discharge_curve": [{"q0": 0, "q1": 1}], "p_max": None, "water_budget": 2 * 90}
    powers, _, violation = outcome(system([20, 100], hydro={"dam": plant}), [60, 30])
    assert powers["discharge_dam"] == pytest.approx([20, 70])
    assert violation == pytest.approx(0, abs=1e-12)


def test_a_black_box_is_refused_rather_than_left_to_break_ramps_for_nothing():
    with pytest.raises(InputError, match="no prices for ramp limits"):
        parse_problem(system([100, 100], thermal=RAMPED, black_box={"thermal_power": 1}))


@pytest.mark.parametrize("name", ["ramps5", "wind_storage", "cascade4_mixed", "nguyen2"])
def test_plain_python_decodes_alike_and_keeps_a_feasible_schedule(name):
    compiled, plain = evaluator(problem(name)), ScheduleEvaluator(problem(name), jit=False)
    points = np.random.default_rng(0).uniform(plain.lower, plain.upper, (500, len(plain.lower)))
    best = points[compiled.score(points.T)[0].argmin()]
    assert compiled.judge(best).feasible
    schedule = compiled.decode(best)
    again = plain.decode(plain.encode(schedule))
    for column, values in schedule.items():
        assert again[column] == pytest.approx(values, abs=1e-8), column
