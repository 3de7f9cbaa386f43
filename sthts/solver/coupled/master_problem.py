"""The cheapest way to meet the load if each unit could run a weighted mean of its courses."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from sthts.record import Array
from sthts.solver.coupled.unit_trajectories import Course, Limit, UnitGrid

LEAST_SHARE = 1e-6
LEAST_SPREAD = 4  # steps of a unit's grid; a split would not part courses that are nearer


@dataclass(frozen=True)
class Blend:
    marginal_costs: Array  # of each period's load
    shares: dict[str, list[tuple[float, Course]]]  # of each thermal unit's courses

    def widest_spread(self, grids: dict[str, UnitGrid]) -> Limit | None:
        """Up to its mean, the power on which a unit's courses differ most. None if all agree."""
        widest = 0.0
        found = None
        for name, shares in self.shares.items():
            weights = [share for share, _ in shares]
            powers = np.array([course.powers for _, course in shares])
            means = np.average(powers, axis=0, weights=weights)
            spreads = np.average(np.abs(powers - means), axis=0, weights=weights)
            t = int(spreads.argmax())
            if spreads[t] > max(widest, LEAST_SPREAD * grids[name].step):
                widest = spreads[t]
                found = Limit(name, t, high=float(means[t]))
        return found


def cheapest_blend(
    thermal: dict[str, list[Course]], others: list[Course], load: Array, prices: Array, reach: float
) -> Blend | None:
    """Power may also be bought and sold at `reach` from `prices`, to keep marginal costs near."""
    periods = len(load)
    groups = [*thermal.values(), others]
    # The rows are a balance for each period, and then shares that sum to 1 in each group.
    columns = []
    rates = []
    for group, membership in zip(groups, np.eye(len(groups))):
        for course in group:
            columns.append(np.concatenate([course.powers, membership]))
            rates.append(course.rate)
    trade = np.eye(periods + len(groups), periods)
    costs = np.concatenate([rates, prices + reach, reach - prices])
    effects = np.column_stack([*columns, trade, -trade])
    needs = np.concatenate([load, np.ones(len(groups))])
    result = optimize.linprog(costs / reach, A_eq=effects, b_eq=needs)
    if not result.success:
        return None

    shares = {}
    first = 0
    for name, courses in thermal.items():
        own = zip(result.x[first : first + len(courses)], courses)
        shares[name] = [(share, course) for share, course in own if share > LEAST_SHARE]
        first += len(courses)
    return Blend(reach * result.eqlin.marginals[:periods], shares)
