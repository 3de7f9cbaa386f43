"""Attainment, against a count of the trials at every point of a grid."""

import itertools
from fractions import Fraction

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sthts.fronts.attainment import attained
from sthts.fronts.points import non_dominated

GRID = list(itertools.product(range(6), repeat=2))
points = st.lists(st.sampled_from(GRID), min_size=1, max_size=6)


def attains(front, point):
    return any(cost <= point[0] and emission <= point[1] for cost, emission in front)


@given(st.lists(points, max_size=12), st.integers(1, 12), st.sampled_from([1, 2, 3, 4]))
def test_the_corners_bound_what_enough_trials_attain(found, fewest_trials, quarters):
    clouds = [np.array(cloud, dtype=float) for cloud in found]
    fronts = [cloud[non_dominated(cloud)] for cloud in clouds]
    trials = max(len(fronts), fewest_trials)
    corners = attained(fronts, trials, quarters / 4)
    for point in GRID:
        share = Fraction(sum(attains(front, point) for front in fronts), trials)
        assert attains(corners, point) == (share >= Fraction(quarters, 4))
    assert (np.diff(corners[:, 0]) > 0).all()
    assert (np.diff(corners[:, 1]) < 0).all()


def test_trials_without_a_front_push_the_median_outwards():
    fronts = [np.array([[level, level]], dtype=float) for level in (1, 2, 3)]
    assert attained(fronts, 3, 0.5).tolist() == [[2, 2]]
    assert attained(fronts, 5, 0.5).tolist() == [[3, 3]]
    assert attained(fronts, 7, 0.5).tolist() == []
