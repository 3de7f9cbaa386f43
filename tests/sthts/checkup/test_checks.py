"""The check-up on algorithms whose faults are known, in this process."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runner.config.request import Request
from runner.config.settings import algorithm_alone
from sthts.arm import objectives_of, parse_algorithm
from sthts.checkup.probes import Probe
from sthts.checkup.procedure import Examiner
from sthts.search import Budget
from tests.data import habits
from tests.support import ALGORITHMS, FRONT_ALGORITHMS

CALL = ["fobj", "lb", "ub", "population", "iterations"]


def here(function, *arguments):
    return function(*arguments)


def classic(function, **keys):
    data = {"name": "mine", "_target_": function, "_call_": CALL, "population": 20} | keys
    return parse_algorithm(data, 13)


def failed(function, **keys):
    found = Examiner(classic(function, **keys), 1, here).check_up()
    assert found.error is None
    return found.failed


def examiner_for(*words):
    config = Request("check", words).config()
    return Examiner(algorithm_alone(config, 13, []), min(objectives_of(config["algo"])), here)


FAULTS = {
    habits.sound: [],
    habits.in_columns: [],
    habits.tries_opposites: [],
    habits.opens_with_a_design: [],
    habits.rests_in_a_corner: [],
    habits.seeds_all_but_its_start: ["seeds_differ"],
    habits.seeds_itself: ["seeds_differ"],
    habits.seeds_everything: ["seeds_differ"],
    habits.unseeded: ["repeats"],
    habits.unseeded_at_the_end: ["repeats"],
    habits.first_bound: ["inside_box", "whole_box"],
    habits.widest_bounds: ["inside_box"],
    habits.first_width: ["whole_box"],
    habits.maximises: ["minimises"],
    habits.stops_early: ["spends_budget"],
    habits.two_phases: ["spends_budget"],
}


@pytest.mark.parametrize("function", FAULTS, ids=lambda function: function.__name__)
def test_each_fault_fails_its_own_check(function):
    assert failed(function) == FAULTS[function]


@pytest.mark.parametrize("function", [habits.first_bound, habits.widest_bounds, habits.first_width])
def test_one_range_for_all_variables_mends_misread_bounds(function):
    assert failed(function, _box_=[-5, 5], _arrays_=True) == []


@pytest.mark.parametrize("function", [habits.stops_early, habits.two_phases])
def test_fitted_iterations_mend_the_spending(function):
    assert failed(function, iterations="auto") == []


def test_a_files_own_iterations_count_only_at_a_budget_that_is_given():
    examiner = Examiner(classic(habits.sound, iterations=500), 1, here)
    assert examiner.check_up().failed == []
    assert examiner.spending_at(Budget(evaluations=10_000), None).passed
    assert "100 of its 500" in examiner.spending_at(Budget(evaluations=2000), None).evidence


@pytest.mark.parametrize(("dimension", "expected"), [(20, ["minimises"]), (21, [])])
def test_points_in_columns_are_misread_only_in_a_square(dimension, expected):
    algorithm = classic(habits.in_columns)
    examiner = Examiner(algorithm, 1, here)
    assert examiner.for_dimension(examiner.check_up(), algorithm, dimension).failed == expected


def test_a_square_of_points_in_rows_is_no_fault():
    algorithm = classic(habits.sound, population=11)
    examiner = Examiner(algorithm, 1, here)
    assert examiner.for_dimension(examiner.check_up(), algorithm, 11).failed == []


@pytest.mark.parametrize("box", [None, [-5, 5]])
@pytest.mark.parametrize(
    ("function", "is_drawn"), [(habits.shrinks_to_zero, True), (habits.sound, False)]
)
def test_a_pull_towards_the_origin_is_told_and_fails_nothing(function, is_drawn, box):
    examiner = Examiner(classic(function, _box_=box, _arrays_=True), 1, here)
    found = examiner.check_up()
    assert (found.failed, examiner.is_drawn_to_origin(found)) == ([], is_drawn)


def test_an_error_judges_nothing():
    found = Examiner(classic(lambda fobj, *rest: 1 / 0), 1, here).check_up()
    assert "ZeroDivisionError" in found.error
    assert (found.failed, len(found.unjudged)) == ([], 6)


@pytest.mark.parametrize(
    ("function", "unjudged"),
    [
        (habits.sound, ["spends_budget"]),
        (habits.opens_with_a_design, ["seeds_differ", "spends_budget"]),
    ],
)
def test_a_run_that_is_ended_for_its_time_says_nothing_of_its_rest(function, unjudged):
    def hurried(function, *arguments):
        return function(*arguments, patience=0)

    found = Examiner(classic(function, population=100), 1, hurried).check_up()
    assert (found.failed, found.unjudged) == ([], unjudged)


def test_a_shrinking_population_spends_its_iterations_and_an_early_stop_does_not():
    def stops_at_ten(fobj, lb, ub, size, steps):
        habits.sound(fobj, lb, ub, size, min(steps, 10))

    for function, passed in [(habits.shrinks_its_population, True), (stops_at_ten, False)]:
        examiner = Examiner(classic(function), 1, here)
        examiner.check_up()
        assert examiner.spending_at(Budget(iterations=50), None).passed is passed


def climb(fobj, lb, ub, evaluations, step, sign):
    """A local search, which sees little of the box in one run."""
    best = np.random.uniform(lb, ub)
    least = sign * fobj(best)
    for _ in range(evaluations // 20):
        points = np.clip(best + step * (ub - lb) * np.random.randn(20, len(lb)), lb, ub)
        values = sign * fobj(points)
        if values.min() < least:
            best, least = points[values.argmin()], values.min()


@pytest.mark.slow
@settings(max_examples=20)
@given(st.floats(1e-6, 2), st.integers(4, 600))
def test_sound_searches_raise_no_alarm_whatever_their_step_or_size(step, population):
    call = ["fobj", "lb", "ub", "evaluations", "step", "sign"]
    assert failed(climb, _call_=call, _arrays_=True, step=step, sign=1) == []
    assert failed(habits.sound, population=population) == []


@pytest.mark.slow
@pytest.mark.parametrize("name", ALGORITHMS + FRONT_ALGORITHMS)
def test_no_shipped_algorithm_raises_an_alarm(name):
    found = examiner_for(f"algo={name}").check_up()
    assert (found.failed, found.unjudged) == ([], [])


@pytest.mark.slow
@pytest.mark.parametrize("name", ["apso", "cmaes", "de", "ga", "gwo", "lshade", "pso"])
def test_shipped_algorithms_fail_when_they_are_told_the_opposite(name, monkeypatch):
    score = Probe.score
    monkeypatch.setattr(Probe, "score", lambda probe, x: 2e7 - score(probe, x))
    assert examiner_for(f"algo={name}").check_up().failed == ["minimises"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("library", "optimizer", "expected"),
    [
        ("mealpy", "PSS.OriginalPSS", ["repeats"]),
        ("mealpy", "GWO.OriginalGWO", []),
        ("pymoo", "PatternSearch", ["repeats"]),
        ("pymoo", "DE", []),
    ],
)
def test_the_optimisers_of_libraries(library, optimizer, expected):
    found = examiner_for(f"algo={library}", f"algo.optimizer={optimizer}").check_up()
    assert (found.failed, found.unjudged) == (expected, [])
