"""What a search of two objectives hands out and keeps, against the readable physics."""

import contextlib
from copy import deepcopy

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runner.api import InputError, run_trial
from sthts.front_search import FrontSearch
from sthts.model import physics
from sthts.problems.evaluators import evaluator
from sthts.problems.problem import is_feasible_solution, parse_problem, simulated
from sthts.search import Budget, BudgetSpent
from tests.random_systems import random_system
from tests.support import problem

SYSTEMS = ["fixed_head_2h4t", "ramps5", "cascade4_mixed"]
PARETO = "problem.objective=pareto"
TWO = "+algo._objectives_=2"


def search_of(system, seed=0, size=1000, **budget):
    return FrontSearch(evaluator(system), Budget(**budget), np.random.default_rng(seed), size)


def in_other_units(name, factor, **changes):
    data = deepcopy(problem(name).model_dump(exclude_unset=True))
    for unit in data["thermal"].values():
        for key in ("alpha", "beta", "gamma", "eta"):
            unit["emission"][key] *= factor
    return parse_problem(data | {"objective": "pareto"} | changes)


@pytest.mark.parametrize("name", SYSTEMS)
@settings(max_examples=6)
@given(st.sampled_from([1e-6, 1.0, 1e9]), st.sampled_from(["repair", "reject"]), st.integers(0, 99))
def test_values_are_cost_and_emission_with_infeasible_points_behind(name, factor, rule, seed):
    assert_scored_as_judged(in_other_units(name, factor, constraints=rule), seed)


@settings(max_examples=15)
@given(st.integers(0, 10**6))
def test_so_they_are_on_any_system(seed):
    assert_scored_as_judged(parse_problem(random_system(seed).data | {"objective": "pareto"}), seed)


def assert_scored_as_judged(system, seed):
    scorer = evaluator(system)
    x, values = search_of(system, seed).sample(12)
    for point, value in zip(x, values):
        judged = scorer.judge(point)
        if judged.feasible:
            assert value == pytest.approx([judged.cost, judged.extras["emission"]], rel=1e-10)
            assert value.max() < scorer.ceiling
        else:
            assert value[0] == value[1] > scorer.ceiling


def test_a_penalty_is_added_to_both():
    system = problem("fixed_head_2h4t", PARETO, "problem.constraints=penalty")
    x, values = search_of(system).sample(10)
    judged = [evaluator(system).judge(point) for point in x]
    assert not all(one.feasible for one in judged)
    for one, value in zip(judged, values):
        penalty = system.penalty * one.violation
        assert value == pytest.approx([one.cost + penalty, one.extras["emission"] + penalty])


def test_one_point_has_the_bits_that_it_has_in_a_population_and_nan_is_infinite():
    search = search_of(problem("ramps5", PARETO))
    x, values = search.sample(5)
    assert [search.objective(point).tolist() for point in x] == values.tolist()
    assert search.objective(np.full(search.dimension, np.nan)).tolist() == [np.inf, np.inf]
    assert search.evaluate(x[:0]).shape == (0, 2)
    assert search.evaluations == 11


def test_the_front_is_the_non_dominated_part_of_what_the_budget_covered():
    search = search_of(problem("fixed_head_2h4t", PARETO), evaluations=250)
    x = search.lower + (search.upper - search.lower) * search.random(300)
    with contextlib.suppress(BudgetSpent):
        search.evaluate(x)
    values = search_of(problem("fixed_head_2h4t", PARETO)).evaluate(x[:250])
    beaten = [((values <= one).all(axis=1) & (values < one).any(axis=1)).any() for one in values]
    expected = sorted(values[~np.array(beaten)].tolist())
    points, front = search.front()
    assert front.tolist() == expected
    assert points[0].tolist() == search.best.tolist()


def test_redrawn_points_have_their_own_values():
    system = problem("fixed_head_2h4t", PARETO, "problem.constraints=reject")
    search = search_of(system)
    x, values = search.sample(50, redraw=True)
    assert search.evaluations > 50
    assert values.tolist() == search_of(system).evaluate(x).tolist()


def test_a_trial_stalls_when_its_front_stops_growing():
    def cheapest_first(search):
        other = search_of(problem("fixed_head_2h4t", PARETO))
        other.sample(2000)
        points, _ = other.front()
        for iteration in search.iterations():
            search.evaluate(points[: min(iteration, 4)])

    trial = run_trial("fixed_head_2h4t", cheapest_first, PARETO, TWO, "budget.stall=3")
    assert (trial.converged_at, trial.iterations) == (4, 7)


@pytest.mark.parametrize("name", SYSTEMS)
def test_a_trial_has_a_thinned_front_of_feasible_schedules_and_its_compromise(name):
    system = problem(name, PARETO, "problem.front_size=3")
    trial = run_trial(system, "random")
    assert len(trial.front) == trial.extras["front_points"] == 3
    for point in trial.front:
        schedule = simulated(system, point.solution)
        assert is_feasible_solution(system, point.solution)
        assert point.cost == pytest.approx(physics.cost(system, schedule).sum(), rel=1e-12)
        assert point.emission == pytest.approx(physics.emission(system, schedule).sum(), rel=1e-12)
    cheapest, middle, cleanest = trial.front
    of_cost = (cleanest.cost - middle.cost) / (cleanest.cost - cheapest.cost)
    of_emission = (cheapest.emission - middle.emission) / (cheapest.emission - cleanest.emission)
    best = middle if of_cost + of_emission > 1 else cheapest
    assert (trial.cost, trial.extras["emission"]) == (best.cost, best.emission)
    assert trial.solution == best.solution


def test_a_trial_without_a_feasible_point_has_no_front_and_no_score():
    trial = run_trial("cascade4_mixed", "random", PARETO, "problem.constraints=reject")
    assert (trial.error, trial.feasible, trial.front) == (None, False, [])
    assert "hypervolume" not in trial.extras


@pytest.mark.parametrize(
    ("name", "overrides", "message"),
    [
        ("case2", [PARETO], "needs emission data for unit t1"),
        ("ramps5", ["problem.front_size=20"], "front_size is for problem.objective=pareto"),
        ("ramps5", [PARETO, "problem.front_size=2"], "front_size"),
        ("fixed_head_2h4t", [PARETO, "problem.dispatch=optimal"], "has two"),
        ("fixed_head_2h4t", [PARETO, "+problem.black_box.volume=1"], "one penalised cost"),
    ],
)
def test_what_cannot_have_two_objectives_is_refused(name, overrides, message):
    with pytest.raises(InputError, match=message):
        problem(name, *overrides)
