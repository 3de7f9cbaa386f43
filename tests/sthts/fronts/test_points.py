"""Dominance, thinning and the compromise, against their definitions written out."""

import moocore
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from sthts.fronts.archive import Archive
from sthts.fronts.points import best_compromise, non_dominated, thinned

# Few values, so that points often tie in one objective or in both.
clouds = st.lists(st.tuples(st.integers(-3, 8), st.integers(-3, 8)), min_size=1, max_size=40)
seeds = st.integers(0, 2**32)


def by_definition(cloud):
    def is_beaten(point):
        return any(other != point and np.less_equal(other, point).all() for other in cloud)

    return [list(point) for point in sorted(set(cloud)) if not is_beaten(point)]


def drawn_front(seed, size):
    steps = np.random.default_rng(seed).exponential(size=(size, 2))
    return steps.cumsum(axis=0) * [1, -1]


@given(clouds)
def test_the_non_dominated_points_are_those_that_no_other_beats(cloud):
    points = np.array(cloud, dtype=float)
    assert points[non_dominated(points)].tolist() == by_definition(cloud)


@given(clouds)
def test_the_archive_ends_with_them_in_any_order_of_arrival(cloud):
    archive = Archive()
    for cost, emission in cloud:
        if not archive.covers(cost, emission):
            archive.add(np.array([cost, emission]), cost, emission)
    assert archive.front.tolist() == by_definition(cloud)
    assert np.array(archive.points).tolist() == by_definition(cloud)


@given(seeds, st.integers(1, 30), st.integers(3, 12))
def test_thinning_drops_the_least_contribution_each_time_and_keeps_the_ends(seed, points, size):
    front = drawn_front(seed, points)
    expected = front
    while len(expected) > size:
        own = moocore.hv_contributions(expected, ref=front.max(axis=0) + 1)
        expected = np.delete(expected, 1 + own[1:-1].argmin(), axis=0)
    assert front[thinned(front, size)].tolist() == expected.tolist()


@given(seeds)
def test_other_units_change_neither_the_thinning_nor_the_compromise(seed):
    front = drawn_front(seed, 30)
    rescaled = front * [1e6, 1e-4] + [5e6, 1]
    assert thinned(rescaled, 7).tolist() == thinned(front, 7).tolist()
    assert best_compromise(rescaled) == best_compromise(front)


def test_the_compromise_has_the_greatest_sum_of_memberships():
    # The sums are 1, 0.8 + 0.5, 0.5 + 0.9 and 1.
    assert best_compromise(np.array([[100, 30], [120, 25], [150, 21], [200, 20]])) == 2
    assert best_compromise(np.array([[100.0, 30.0]])) == 0
