"""What a cost curve says of its shape, against differences of the physics on a fine grid."""

import numpy as np
import pytest

from sthts.model import physics
from sthts.model.cost_curve import cost_curves
from tests.sthts.model.test_least_cost import random_units


@pytest.fixture(params=range(24))
def curve(request):
    system = random_units(request.param, count=1)
    (curve,) = cost_curves(system, ripple=bool(system.ripple[0]))
    return curve


def objective(curve, powers):
    return physics.objective(curve.system, {"power_t0": powers[:, None]})


def test_its_rate_is_the_objective_of_an_hour(curve):
    powers = np.linspace(curve.low, curve.high, 50)
    assert curve.rate(powers) == pytest.approx(objective(curve, powers), rel=1e-12)


def test_no_chord_is_steeper_than_its_steepest_slope(curve):
    powers = np.linspace(curve.low, curve.high, 5000)
    rises = abs(np.diff(objective(curve, powers)))
    assert (rises <= curve.steepest_slope * np.diff(powers) * (1 + 1e-6)).all()


def test_between_its_corners_it_bends_up_by_at_most_its_curvature(curve):
    assert curve.corners[[0, -1]].tolist() == [curve.low, curve.high]
    for low, high in zip(curve.corners, curve.corners[1:]):
        powers, step = np.linspace(low, high, 40, retstep=True)
        values = objective(curve, powers)
        noise = 1e-12 * abs(values).max()
        assert np.diff(values, 2).max() <= curve.curvature * step**2 + noise
