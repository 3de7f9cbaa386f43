"""What a share of an arm's trials attains: Grunert da Fonseca, Fonseca and Hall (2001).

A trial attains a cost and an emission if a point of its front is at least as good in both.
"""

import math
from collections.abc import Sequence

import numpy as np

from sthts.fronts.points import COST
from sthts.record import Array


def attained(fronts: Sequence[Array], trials: int, share: float) -> Array:
    """The corners of the region that at least this share of the trials attains, as a front.

    `fronts` are those of the trials that have one. The other trials attain nothing, so the region
    may be empty.
    """
    import moocore  # here, so that a report on one objective does not wait for it

    needed = math.ceil(share * trials)
    if needed > len(fronts):
        return np.empty((0, 2))
    trial_of_point = np.repeat(range(len(fronts)), [len(front) for front in fronts])
    # moocore rounds a percentile up to whole trials. Half a trial less keeps that free of noise.
    percentile = 100 * (needed - 0.5) / len(fronts)
    found = moocore.eaf(np.concatenate(fronts), trial_of_point, percentiles=[percentile])
    corners: Array = found[found[:, COST].argsort(), :2]
    return corners
