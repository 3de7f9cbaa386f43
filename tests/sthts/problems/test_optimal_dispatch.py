"""`problem.dispatch=optimal`, which takes the thermal powers out of the search."""

import numpy as np
import pytest

from runner.results.labels import labels_of
from sthts.errors import InputError
from sthts.model import physics
from sthts.problems.evaluators import evaluator
from sthts.problems.kernels.score_rows import COST, VIOLATION
from sthts.problems.problem import parse_problem
from tests.support import arm, problem

OPTIMAL = "problem.dispatch=optimal"
TOWN = {
    "name": "town",
    "hours": 1,
    "load": [100, 190],
    "thermal": {
        "coal": {"a": 0, "b": 10, "c": 0.01, "p_min": 0, "p_max": 100},
        "gas": {"a": 0, "b": 10, "c": 0.02, "p_min": 0, "p_max": 150},
    },
    "renewable": {"wind": {"available": [10, 10]}},
    "dispatch": "optimal",
}


def test_smooth_units_run_at_equal_marginal_cost_or_at_a_limit():
    solution = evaluator(parse_problem(TOWN)).judge(np.array([10.0, 10.0])).solution
    assert solution["power_coal"] == pytest.approx([60, 100], abs=0.05)
    assert solution["power_gas"] == pytest.approx([30, 80], abs=0.05)


def test_a_load_beyond_all_units_is_a_violation_that_repair_meets_with_wind():
    overloaded = TOWN | {"load": [100, 254]}
    for constraints, violation in [("reject", 4), ("repair", 0)]:
        scorer = evaluator(parse_problem(overloaded | {"constraints": constraints}))
        assert scorer.score(np.zeros((2, 2)))[VIOLATION] == pytest.approx(violation, abs=1e-9)
        assert scorer.judge(np.zeros(2)).violation == pytest.approx(violation)


@pytest.mark.parametrize("name", ["cascade4_thermal3", "cascade4_thermal40"])
def test_the_score_is_that_of_real_powers_which_beat_searched_ones(name):
    system = problem(name, OPTIMAL)
    scorer, searching = evaluator(system), evaluator(problem(name))
    assert len(scorer.lower) == system.dimension == 96
    points = np.random.default_rng(0).uniform(
        searching.lower, searching.upper, (5, len(searching.lower))
    )
    waters = points[:, :96]
    scores = scorer.score(waters.T)
    assert (scores[:, :1] == scorer.score(waters[:1].T)).all()
    assert (scores[COST] < searching.score(points.T)[COST]).all()
    for water, score in zip(waters, scores.T):
        schedule = physics.simulate(system, scorer.decode(water))
        violation = sum(physics.violations(system, schedule).values())
        assert score[COST] == pytest.approx(physics.objective(system, schedule), rel=1e-12)
        assert score[VIOLATION] == pytest.approx(violation, abs=scorer.tolerance)


def test_a_point_that_is_not_a_number_has_no_cost():
    scorer = evaluator(problem("cascade4_thermal3", OPTIMAL))
    assert (scorer.score(np.full((96, 2), np.nan))[0] == np.inf).all()


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("wind_storage", "the ramp limits of t1"),
        ("fixed_head_2h4t", "the losses of t1"),
        ("dispatch13", "nothing to search"),
        ("cec2011_t11_8", "is a black box"),
    ],
)
def test_it_is_refused_with_the_reason(name, reason):
    with pytest.raises(InputError, match=reason):
        problem(name, OPTIMAL)


def test_only_arms_that_use_it_log_it_and_the_reference_stays():
    plain, optimal = problem("cascade4_thermal3"), problem("cascade4_thermal3", OPTIMAL)
    arms = [arm(plain, "de"), arm(optimal, "de")]
    assert "problem.dispatch" not in arms[0].params
    assert labels_of([one.params for one in arms]) == ["de", "de dispatch=optimal"]
    assert optimal.reference == plain.reference
    named = problem("cascade4_thermal3", "problem.dispatch=searched")
    assert arm(named, "de").fingerprint == arms[0].fingerprint != arms[1].fingerprint
