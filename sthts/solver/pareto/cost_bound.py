"""What one search has proven about the cost at any emission.

A bound under a cap holds for every lower emission, since fewer schedules keep that. A bound on the
cost plus priced emission holds for all schedules, and so is a line below the whole front.
"""

import math
from dataclasses import dataclass

from sthts.fronts.reference import PRECISION
from sthts.record import Array


@dataclass(frozen=True)
class CostBound:
    """Up to `most_emission`, the cost plus `price` times the emission is at least `least`."""

    least: float
    price: float = 0.0
    most_emission: float = math.inf

    def at(self, emission: float) -> float:
        if emission > self.most_emission:
            return -math.inf
        return self.least - self.price * emission

    def is_refuted_by(self, front: Array) -> bool:
        return any(cost < self.at(emission) - PRECISION * abs(cost) for cost, emission in front)
