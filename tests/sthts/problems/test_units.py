"""What counts as feasible must not depend on the unit of water or money."""

import numpy as np
import pytest

from sthts.audit.schedule import audit
from sthts.model.schedule_file import PrintedSchedule
from sthts.problems.evaluators import evaluator
from sthts.problems.problem import parse_problem
from tests.random_systems import rescaled

# The point is the first discharge, which gives as many MW. The second is 100 less that.
LAKE = {
    "name": "lake",
    "hours": 1,
    "load": [300, 200],
    "thermal": {"t1": {"a": 0, "b": 10, "c": 0.01, "p_min": 0, "p_max": 250}},
    "hydro": {
        "h1": {
            "discharge_curve": [{"q0": 0, "q1": 1}],
            "p_max": 100,
            "v_min": 920,
            "v_max": 2000,
            "v_initial": 1000,
            "v_final": 1000,
            "inflow": [0, 100],
        }
    },
    "constraints": "reject",
}
LEAST, MOST = 50, 80  # below, the thermal unit is overloaded; above, the lake is too low


def is_feasible(data, discharge):
    scorer = evaluator(parse_problem(data))
    point = np.array([float(discharge)])
    in_kernel = scorer.score(point[:, None])[1, 0] < scorer.ceiling
    assert in_kernel == scorer.judge(point).feasible
    return in_kernel


@pytest.mark.parametrize("water", [1e-7, 1e-3, 1, 1e7, 1e10])
def test_a_search_is_held_to_the_same_limits_in_any_unit_of_water(water):
    data = rescaled(LAKE, water)
    assert is_feasible(data, water * LEAST)
    assert is_feasible(data, water * MOST)
    assert not is_feasible(data, water * (LEAST - 1e-6))
    assert not is_feasible(data, water * (MOST + 1e-6))


def test_a_huge_number_for_no_limit_excuses_nothing():
    data = LAKE | {"hydro": {"h1": LAKE["hydro"]["h1"] | {"v_max": 1e20}}}
    assert is_feasible(data, MOST)
    assert not is_feasible(data, LEAST - 1e-6)
    assert not is_feasible(data, MOST + 1e-6)


@pytest.mark.parametrize("money", [1e-9, 1, 1e12])
def test_infeasible_points_keep_their_order_in_any_unit_of_money(money):
    scorer = evaluator(parse_problem(rescaled(LAKE, money=money)))
    values = scorer.score(np.array([[MOST, MOST + 1e-4, MOST + 2e-4]]))[0]
    assert values[0] < scorer.ceiling <= values[1] < values[2]


@pytest.mark.parametrize("water", [1e-7, 1e-3, 1, 1e7])
@pytest.mark.parametrize(("overdrawn", "broken"), [(1e-6, []), (1e-4, ["volume"])])
def test_the_audit_allows_the_same_water_in_any_unit(water, overdrawn, broken):
    discharge = water * np.array([MOST + overdrawn, 100 - MOST - overdrawn])
    found = audit(
        parse_problem(rescaled(LAKE, water)), PrintedSchedule({"discharge_h1": discharge}, {})
    )
    assert [violation.constraint for violation in found.violations] == broken


@pytest.mark.parametrize("money", [1e-9, 1, 1e9])
def test_a_claim_matches_alike_in_any_unit_of_money(money):
    printed = PrintedSchedule({"discharge_h1": np.array([80.0, 20.0])}, {})
    found = audit(parse_problem(rescaled(LAKE, money=money)), printed)
    cost = 10 * (220 + 180) + 0.01 * (220**2 + 180**2)
    assert found.matches(money * cost, rounding=0.0)
    assert not found.matches(money * (cost + 0.01), rounding=0.0)
