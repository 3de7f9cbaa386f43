"""One update of each of the paper's algorithms, worked out by hand on x^2 + y^2 in [-5, 5]^2."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sthts.algorithms.apso import apso
from sthts.algorithms.de import other_than
from sthts.algorithms.iapso import iapso, squeeze
from sthts.algorithms.outside import confine
from sthts.algorithms.pso import pso
from sthts.problems.evaluators import evaluator
from sthts.search import Budget, Search
from sthts.trial import run_trial
from tests.sthts.algorithms.scripted import Scripted, near
from tests.support import OPTIMA, arm, problem

FIRST = [[0.6, 0.7], [0.9, 0.1]]  # the swarm (1, 2) and (4, -4), so g = (1, 2)


def test_apso_takes_the_step_of_eq_2():
    search = Scripted(1, FIRST, [[0.0, 1.0], [0.75, 0.25]])
    apso(search, 2, alpha=0.2, beta=0.25, scaled=False, decay=1.0, redraw=True)
    assert search.swarms[1] == pytest.approx(np.array([[0.9, 2.1], [3.3, -2.55]]))


def test_scaled_noise_is_a_share_of_the_box_and_decays():
    search = Scripted(2, FIRST, [[0.5, 0.5]] * 2, [[1.0, 0.5], [0.5, 0.5]])
    apso(search, 2, alpha=0.2, beta=0.0, scaled=True, decay=0.5, redraw=True)
    assert search.swarms[2][0] == pytest.approx([1 + 0.2 * 10 * 0.5 * 0.5, 2])


def test_improved_apso_confines_the_next_step_to_the_squeezed_box():
    # x: -5 + 6 * 0.6 = -1.4 to 5 - 4 * 0.4 = 3.4;  y: -5 + 7 * 0.7 = -0.1 to 5 - 3 * 0.3 = 4.1
    search = Scripted(2, FIRST, [[0.5, 0.5]] * 2, [[0.5, 0.5]] * 2)
    iapso(search, 2, alpha=0.2, beta=0.0, scaled=False, decay=1.0, redraw=True)
    assert search.swarms[1] == pytest.approx(np.array([[1, 2], [4, -4]]))
    assert search.swarms[2] == pytest.approx(np.array([[1, 2], [3.4, -0.1]]))


def test_pso_takes_the_steps_of_eq_1():
    # v = 2 * (1, 0.75) * (-3, 6) = (-6, 9), to (-2, 5), which beats (4, -4) and becomes p.
    # v = 0.5 * (-6, 9) + 2 * (0, 1) * (3, -3) + 0 = (-3, -1.5), to (-5, 3.5), which does not.
    # v = 0.5 * (-3, -1.5) + 0 + 1 * (1, 0.5) * (3, 1.5) = (1.5, 0), to (-3.5, 3.5).
    draws = [[[0, 0], e] for e in ([1, 0.75], [1, 1], [0, 1], [1, 1], [0, 0], [1, 0.5])]
    search = Scripted(3, FIRST, *draws)
    pso(search, 2, theta=0.5, alpha=2.0, beta=1.0, squeezing=False, redraw=True)
    path = np.array([swarm[1] for swarm in search.swarms[1:]])
    assert path == pytest.approx(np.array([[-2, 5], [-5, 3.5], [-3.5, 3.5]]))


def test_squeezed_pso_stops_at_the_edge_of_the_squeezed_box():
    # Nothing pulls, so (4, -4) stays where it is until the box closes in on it, as above.
    still = [[0, 0], [0, 0]]
    search = Scripted(2, FIRST, *[still] * 4)
    pso(search, 2, theta=0.5, alpha=2.0, beta=1.0, squeezing=True, redraw=True)
    assert search.swarms[1] == near([[1, 2], [4, -4]])
    assert search.swarms[2] == near([[1, 2], [3.4, -0.1]])


def test_apso_draws_all_of_a_particle_anew_when_one_variable_leaves_the_box():
    # The noise takes (4, -4) to (6, -4). It is drawn anew at (-5 + 2.5, -5 + 5).
    search = Scripted(1, FIRST, [[0.5, 0.5], [1.0, 0.5]], [[0.25, 0.5]])
    apso(search, 2, alpha=4.0, beta=0.0, scaled=False, decay=1.0, redraw=True, outside="redraw")
    assert search.swarms[1] == near([[1, 2], [-2.5, 0]])


def test_improved_apso_draws_a_stray_anew_in_the_squeezed_box():
    # The box is -1.4 to 3.4 and -0.1 to 4.1, so (4, -4) becomes (-1.4 + 1.2, -0.1 + 2.1).
    no_noise = [[0.5, 0.5]] * 2
    search = Scripted(2, FIRST, no_noise, no_noise, [[0.25, 0.5]])
    iapso(search, 2, alpha=0.2, beta=0.0, scaled=False, decay=1.0, redraw=True, outside="redraw")
    assert search.swarms[2] == near([[1, 2], [-0.2, 2]])


def test_a_particle_of_pso_that_is_drawn_anew_starts_at_rest_and_keeps_its_own_best():
    # v = 2 * (1, 1) * (-3, 6) takes (4, -4) to (-2, 8). It is drawn anew at (5, 4), which is worse.
    # From rest, only p = (4, -4) pulls it: v = 1 * (1, 0.5) * (-1, -8), to (4, 0).
    first_step = [[0, 0], [1, 1]], [[0, 0], [0, 0]], [[1.0, 0.9]]
    second_step = [[0, 0], [0, 0]], [[0, 0], [1, 0.5]]
    search = Scripted(2, FIRST, *first_step, *second_step)
    pso(search, 2, theta=0.5, alpha=2.0, beta=1.0, squeezing=False, redraw=True, outside="redraw")
    assert search.swarms[1] == near([[1, 2], [5, 4]])
    assert search.swarms[2] == near([[1, 2], [4, 0]])


@given(st.floats(-1e6, 1e6), st.floats(0, 1e6), st.integers(0, 1000))
def test_redrawing_brings_every_stray_into_the_box_and_moves_no_other(low, width, seed):
    search = Search(evaluator(problem("dejong")), Budget(), np.random.default_rng(seed))
    high = low + width
    x = search.rng.uniform(low - width - 1, high + width + 1, (50, 2))
    stayed = [all(low <= value <= high for value in particle) for particle in x]
    confined = confine(search, x, np.full(2, low), np.full(2, high), "redraw")
    assert low <= confined.min() <= confined.max() <= high
    assert (confined == x).all(axis=1).tolist() == stayed


@given(st.floats(-1e6, 1e6), st.floats(0, 1e6), st.floats(0, 1))
def test_the_box_halves_around_g_until_it_closes_without_nan(low, width, share):
    low, high, g = np.array([low]), np.array([low + width]), np.array([low + share * width])
    for _ in range(80):
        before = high - low
        low, high = squeeze(low, high, g)
        assert high - low <= before / 2 + 1e-9
        assert (low + high) / 2 == pytest.approx(g, abs=1e-8)


def test_donors_differ_from_each_other_and_are_uniform():
    search = Search(evaluator(problem("dejong")), Budget(), np.random.default_rng(0))
    drawn = other_than(search, 5, np.full(6000, 3), np.full(6000, 1))
    assert np.bincount(drawn) == pytest.approx([2000, 0, 2000, 0, 2000], rel=0.08)


# Mean and sd of the gap over 1,000 trials of a separate, plain NumPy reading of the paper.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "algo", "setting", "mean", "sd"),
    [
        ("case1", "apso", "alpha=0.2", 2.98, 2.65),
        ("case1", "iapso", "alpha=0.2", 3.53, 2.55),
        ("case2", "apso", "alpha=0.2", 244, 156),
        ("case2", "iapso", "alpha=0.2", 252, 157),
        ("case3", "apso", "alpha=0.5", 52, 87),
        ("case3", "iapso", "alpha=0.5", 49, 86),
        ("case4", "apso", "alpha=0.5", 37.6, 11.8),
        ("case4", "iapso", "alpha=0.5", 34.8, 12.1),
        ("case2", "apso", "redraw=false", 670, 435),
    ],
)
def test_mean_gaps_are_those_of_a_faithful_implementation(name, algo, setting, mean, sd):
    chosen, scorer = arm(problem(name), algo, f"algo.{setting}"), evaluator(problem(name))
    gaps = np.array([run_trial(chosen, scorer, seed).cost for seed in range(200)]) - OPTIMA[name]
    assert gaps.min() > -1e-4
    assert gaps.mean() == pytest.approx(mean, abs=3 * sd * np.sqrt(1 / 200 + 1 / 1000))


# Mean gap over 100 trials of a separate NumPy prototype, in which strays are drawn anew.
@pytest.mark.parametrize(
    ("name", "alpha", "redraw", "mean"),
    [
        ("case2", 0.2, True, 122),
        ("case2", 0.2, False, 213),
        ("case4", 0.5, True, 7.2),
        ("case4", 0.5, False, 9.2),
    ],
)
def test_redrawing_strays_gives_the_mean_gaps_of_a_separate_prototype(name, alpha, redraw, mean):
    settings = [f"algo.alpha={alpha}", f"algo.redraw={redraw}", "algo.outside=redraw"]
    chosen = arm(problem(name), "iapso", *settings)
    scorer = evaluator(problem(name))
    gaps = np.array([run_trial(chosen, scorer, seed).cost for seed in range(100)]) - OPTIMA[name]
    assert gaps.mean() == pytest.approx(mean, abs=3 * gaps.std() * np.sqrt(2 / 100))
