"""One update of each of the paper's algorithms, worked out by hand on x^2 + y^2 in [-5, 5]^2."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sthts.algorithms.apso import apso
from sthts.algorithms.de import other_than
from sthts.algorithms.iapso import iapso, squeeze
from sthts.algorithms.pso import pso
from sthts.problems.evaluators import evaluator
from sthts.search import Budget, Search
from sthts.trial import run_trial
from tests.support import OPTIMA, arm, problem

FIRST = [[0.6, 0.7], [0.9, 0.1]]  # the swarm (1, 2) and (4, -4), so g = (1, 2)


class Scripted(Search):
    def __init__(self, iterations, *draws):
        super().__init__(evaluator(problem("dejong")), Budget(iterations=iterations), None)
        self.draws, self.swarms = iter(draws), []

    def random(self, size):
        return np.array(next(self.draws))

    def evaluate(self, population):
        self.swarms.append(np.array(population))
        return super().evaluate(population)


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
