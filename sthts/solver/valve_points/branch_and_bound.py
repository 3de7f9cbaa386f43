"""Best-first branch and bound on each period's thermal load, with Lagrangian bounds.

The relaxation lets a period mix two cusps. A branch forbids the mixture by keeping the period's
load below or above a point, and then seeks water values of its own, by L-BFGS on the smoothed dual.
Its bound is the unsmoothed dual on the floor, which holds however poor those values are.

Loads that no schedule below a known cost can use are set aside. Every other dispatch lies in some
branch, so the bound is the lesser of that cost and the lowest branch. It assumes what
`water_values.py` does.
"""

import heapq
import math
import time
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray
from scipy import optimize

from sthts.model.sizes import Sizes
from sthts.record import Array
from sthts.solver.valve_points.cost_floor import CostFloor
from sthts.solver.valve_points.water_values import Cascade, DualFunction, LoadOptions, SmoothedDual

# Shares of the worth of the range of thermal loads. None of these settings affects validity.
SMOOTHINGS = (1e-2, 2e-3, 5e-4)
ROOT_ITERATIONS = 100
BRANCH_ITERATIONS = 10
NUDGE = 0.02  # to measure curvature
FLAT = 0.1  # no curvature is taken for less than this share of the median
UNMIXED = 1e-4  # a spread of a period's loads, as a share of their range, that is worth no split


@dataclass(frozen=True, order=True)
class LoadNode:
    """The schedules whose row of the floor begins, in each period, from `low` and below `high`."""

    bound: float
    low: Array = field(compare=False)
    high: Array = field(compare=False)
    values: Array = field(compare=False)
    mean_loads: Array = field(compare=False)
    variances: Array = field(compare=False)  # of the loads that each period mixes
    polished: bool = field(default=False, compare=False)  # whether its values had a long search


class BranchAndBound:
    def __init__(
        self, cascade: Cascade, options: LoadOptions, floor: CostFloor, deadline: float
    ) -> None:
        system = cascade.system
        self._cascade = cascade
        self._options = options
        self._deadline = deadline
        self._floors = [floor] * system.periods
        self._worth = cascade.price * float(np.ptp(options.loads))
        self._unit = 0.01 * self._worth  # in which the search for values counts the dual
        self._ceiling = math.inf  # no schedule that was set aside costs less

        # A move changes a plant's values up to some period, and so the price of one volume.
        flows = Sizes.of(system).flow
        size_of_each_plant = np.diag([self._unit / flows[name] for name in system.hydro])
        up_to_each_period = np.tri(system.periods).T
        self._moves = np.kron(size_of_each_plant, up_to_each_period)
        values = np.zeros((len(system.hydro), system.periods))
        everywhere = np.full(system.periods, np.inf)
        allowed = self._allowed(-everywhere, everywhere)
        for smoothing in SMOOTHINGS:
            values = self._improve(values, allowed, smoothing, ROOT_ITERATIONS)
        self.root = DualFunction(cascade, values)
        self._open = [self._branch(values, -everywhere, everywhere, -math.inf)]
        self._evened = False

    @property
    def bound(self) -> float:
        return min(self._open[0].bound, self._ceiling) if self._open else self._ceiling

    @property
    def ended(self) -> bool:
        """Whether the lowest branch mixes nothing, so that no split can raise the bound."""
        if not self._open or self._open[0].bound >= self._ceiling:
            return True
        return self._open[0].polished and not self._mixes(self._open[0])

    @property
    def likely_loads(self) -> Array:
        """The thermal loads of the lowest branch."""
        return self._open[0].mean_loads

    def set_aside_above(self, cost: float) -> None:
        """Drop the rows of the floor that no schedule below this cost can use."""
        if cost >= self._ceiling:
            return
        self._ceiling = cost
        bounds = [self.root.row_bounds(t, floor) for t, floor in enumerate(self._floors)]
        least = self.root.constant + sum(rows.min() for rows in bounds)
        room = max(cost / self._cascade.system.hours - least, 0.0)
        for t, rows in enumerate(bounds):
            self._floors[t] = self._floors[t].only(rows <= rows.min() + room)

    def split(self) -> None:
        """Split the lowest branch in the period that mixes the most."""
        if not self._evened:
            self._even_out_moves()
        parent = heapq.heappop(self._open)
        if not self._mixes(parent):
            allowed = self._allowed(parent.low, parent.high)
            values = self._improve(parent.values, allowed, SMOOTHINGS[-1], ROOT_ITERATIONS)
            branch = self._branch(values, parent.low, parent.high, parent.bound)
            heapq.heappush(self._open, replace(branch, polished=True))
            return
        t = np.argmax(parent.variances)
        loads = self._options.loads
        above = np.searchsorted(loads, parent.mean_loads[t])
        raised_low = parent.low.copy()
        lowered_high = parent.high.copy()
        between_the_mixed = (loads[above - 1] + loads[above]) / 2
        raised_low[t] = lowered_high[t] = between_the_mixed
        for low, high in ((parent.low, lowered_high), (raised_low, parent.high)):
            allowed = self._allowed(low, high)
            values = self._improve(parent.values, allowed, SMOOTHINGS[-1], BRANCH_ITERATIONS)
            heapq.heappush(self._open, self._branch(values, low, high, parent.bound))

    def _mixes(self, branch: LoadNode) -> bool:
        return bool(np.sqrt(branch.variances.max()) > UNMIXED * np.ptp(self._options.loads))

    def _allowed(self, low: Array, high: Array) -> NDArray[np.bool_]:
        return (low[:, None] <= self._options.loads) & (self._options.loads < high[:, None])

    def _branch(self, values: Array, low: Array, high: Array, known_bound: float) -> LoadNode:
        dual = DualFunction(self._cascade, values)
        total = dual.constant
        for t, floor in enumerate(self._floors):
            first, end = np.searchsorted(floor.low, [low[t], high[t]])
            in_branch = floor.only(slice(first, end))
            total += dual.row_bounds(t, in_branch).min(initial=np.inf)
        bound = max(float(self._cascade.system.hours * total), known_bound)

        loads = self._options.loads
        smoothing = SMOOTHINGS[-1] * self._worth
        shares = dual.estimate(self._options, self._allowed(low, high), smoothing).shares
        means = shares @ loads
        variances = np.sum(shares * (loads - means[:, None]) ** 2, axis=1)
        return LoadNode(bound, low, high, values, means, variances)

    def _estimate(
        self, values: Array, allowed: NDArray[np.bool_], smoothing: float
    ) -> SmoothedDual:
        dual = DualFunction(self._cascade, values)
        return dual.estimate(self._options, allowed, smoothing * self._worth)

    def _improve(
        self, values: Array, allowed: NDArray[np.bool_], smoothing: float, iterations: int
    ) -> Array:
        """Water values with a higher bound."""

        def moved(amounts: Array) -> Array:
            return values + (self._moves @ amounts).reshape(values.shape)

        def loss(amounts: Array) -> tuple[float, Array]:
            estimate = self._estimate(moved(amounts), allowed, smoothing)
            gradient = -estimate.slopes.ravel() @ self._moves / self._unit
            return -estimate.total / self._unit, gradient

        def stop_when_late(_: Array) -> None:
            if time.monotonic() > self._deadline:
                raise StopIteration

        settings = {"maxiter": iterations, "maxfun": 1.5 * iterations, "maxcor": 60, "ftol": 1e-12}
        start = np.zeros(values.size)
        result = optimize.minimize(
            loss, start, method="L-BFGS-B", jac=True, callback=stop_when_late, options=settings
        )
        return moved(result.x)

    def _even_out_moves(self) -> None:
        """Precondition the moves by the Hessian at the root, so a branch needs few iterations."""
        root = self._open[0]
        allowed = self._allowed(root.low, root.high)
        changes = []
        for move in self._moves.T:
            nudge = NUDGE * move.reshape(root.values.shape)
            below = self._estimate(root.values - nudge, allowed, SMOOTHINGS[1]).slopes
            above = self._estimate(root.values + nudge, allowed, SMOOTHINGS[1]).slopes
            change_of_gradient = (below - above).ravel() @ self._moves
            changes.append(change_of_gradient / (2 * NUDGE * 0.01 * self._worth))
        hessian = np.array(changes)
        curvatures, directions = np.linalg.eigh((hessian + hessian.T) / 2)
        flattest = FLAT * np.median(np.abs(curvatures)) or 1.0
        self._moves = self._moves @ directions / np.sqrt(np.maximum(curvatures, flattest))
        self._evened = True
