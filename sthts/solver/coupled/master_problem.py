"""The Dantzig-Wolfe master problem: a linear programme that mixes known trajectories.

A column is a trajectory of one thermal unit, or of all other units together. The rows are each
period's balance, and for each unit a sum of shares that is 1. The duals of the balances lead to the
next prices of power. It only steers the search, so no bound depends on its being right.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from sthts.record import Array
from sthts.solver.coupled.unit_trajectories import DynamicProgramme, PowerLimit, Trajectory

LEAST_SHARE = 1e-6
LEAST_SPREAD = 4  # steps of a unit's grid; a split would not part trajectories that are nearer


@dataclass(frozen=True)
class MasterSolution:
    marginal_costs: Array  # of each period's load
    shares: dict[str, list[tuple[float, Trajectory]]]  # of each thermal unit's trajectories

    def widest_spread(self, grids: dict[str, DynamicProgramme]) -> PowerLimit | None:
        """Up to its mean, the power on which a unit's columns differ most. None if all agree."""
        widest = 0.0
        found = None
        for name, shares in self.shares.items():
            weights = [share for share, _ in shares]
            powers = np.array([trajectory.powers for _, trajectory in shares])
            means = np.average(powers, axis=0, weights=weights)
            spreads = np.average(np.abs(powers - means), axis=0, weights=weights)
            t = int(spreads.argmax())
            if spreads[t] > max(widest, LEAST_SPREAD * grids[name].step):
                widest = spreads[t]
                found = PowerLimit(name, t, high=float(means[t]))
        return found


def solve_master(
    thermal: dict[str, list[Trajectory]],
    others: list[Trajectory],
    load: Array,
    prices: Array,
    reach: float,
) -> MasterSolution | None:
    """Power may also be bought and sold at `reach` from `prices`, to keep marginal costs near."""
    periods = len(load)
    groups = [*thermal.values(), others]
    # The rows are a balance for each period, and then shares that sum to 1 in each group.
    columns = []
    rates = []
    for group, membership in zip(groups, np.eye(len(groups))):
        for trajectory in group:
            columns.append(np.concatenate([trajectory.powers, membership]))
            rates.append(trajectory.rate)
    # Buying and selling are the slack columns of the box-step method, which steadies the duals.
    trade = np.eye(periods + len(groups), periods)
    costs = np.concatenate([rates, prices + reach, reach - prices])
    effects = np.column_stack([*columns, trade, -trade])
    needs = np.concatenate([load, np.ones(len(groups))])
    result = optimize.linprog(costs / reach, A_eq=effects, b_eq=needs)
    if not result.success:
        return None

    shares = {}
    first = 0
    for name, trajectories in thermal.items():
        own = zip(result.x[first : first + len(trajectories)], trajectories)
        shares[name] = [(share, trajectory) for share, trajectory in own if share > LEAST_SHARE]
        first += len(trajectories)
    return MasterSolution(reach * result.eqlin.marginals[:periods], shares)
