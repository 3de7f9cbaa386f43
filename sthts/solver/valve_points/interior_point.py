"""A primal-dual interior-point method, after Mehrotra (1992), that checks a pattern.

It maximises the surplus: the power that the plants can give, in every period, above a wanted
series. With concave plants that problem is small, and convex but for the upper limits of power.
Dense matrices solve it in milliseconds, which a search that asks thousands of times needs, and
neither SCIP nor SciPy offers. Its releases become schedules, which the physics checks, and its
duals, the water values, steer the annealing. No bound depends on either.
"""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy import linalg

from sthts.model import physics
from sthts.model.sizes import Sizes
from sthts.model.system import System
from sthts.record import Array

MOST_STEPS = 50
PRECISION = 1e-8  # of the peak load
TO_BOUNDARY = 0.99  # the share of the way to a limit that one step may go


@dataclass(frozen=True)
class Surplus:
    power: float  # in MW; negative if the plants cannot give what is wanted
    releases: dict[str, Array]  # the columns of discharge and spill
    water_values: Array  # a row for each plant, if the mean price of power is 1


class InteriorPoint:
    """The unknowns are each discharge and spill as a share of its size, and last the surplus.

    Series of all plants are laid end to end. Powers count in peak loads.
    """

    def __init__(self, system: System) -> None:
        sizes = Sizes.of(system)
        periods = system.periods
        plants = system.hydro.values()
        self._system = system
        self._peak = sizes.power
        self._columns = {f"discharge_{name}": sizes.flow[name] for name in system.hydro}
        ranges = [system.discharge_range(name) for name in system.hydro]
        for name in filter(system.spills, system.hydro):
            self._columns[f"spill_{name}"] = sizes.flow[name]
            most_spill = sizes.throughput[name] / system.hours
            ranges.append((np.zeros(periods), np.full(periods, most_spill)))
        flows = np.repeat(list(self._columns.values()), periods)
        self._unknowns = len(flows) + 1
        self._low = np.concatenate([low for low, _ in ranges]) / flows
        self._high = np.concatenate([high for _, high in ranges]) / flows
        self._high = np.minimum(self._high, periods + self._low)

        self._flows = flows[: len(plants) * periods]
        self._discharges = self._flows[:, None] * np.eye(len(self._flows), self._unknowns)
        self._idle_volumes, self._volumes = self._linear_volumes()
        self._idle_heads = self._idle_volumes
        self._heads = self._volumes
        self._first = np.arange(len(self._flows)) % periods == 0
        if system.conventions.head_volume == "start":
            starts = np.repeat([plant.start for plant in plants], periods)
            self._idle_heads = np.where(self._first, starts, np.roll(self._idle_volumes, 1))
            self._heads = np.roll(self._volumes, 1, axis=0) * ~self._first[:, None]

        coefficients = np.array([plant.power_coefficients for plant in plants])
        self._coefficients = np.repeat(coefficients, periods, axis=0).T / self._peak
        limits = np.repeat([system.power_limits(name) for name in system.hydro], periods, axis=0)
        self._p_min, self._p_max = limits.T / self._peak
        self._add_linear_limits(sizes)

    def _linear_volumes(self) -> tuple[Array, Array]:
        """The volumes without any release, and how they change with each unknown."""
        points = np.vstack([np.zeros(self._unknowns), np.eye(self._unknowns)])
        schedule = self._system_at(points)
        volumes = np.hstack([schedule[f"volume_{name}"] for name in self._system.hydro])
        return volumes[0], (volumes[1:] - volumes[0]).T

    def _system_at(self, points: Array) -> dict[str, Array]:
        idle = {f"power_{name}": np.zeros(self._system.periods) for name in self._system.thermal}
        return physics.simulate(self._system, idle | self._releases(points))

    def _releases(self, points: Array) -> dict[str, Array]:
        shares = np.split(points[..., :-1], len(self._columns), axis=-1)
        return {name: size * share for (name, size), share in zip(self._columns.items(), shares)}

    def _add_linear_limits(self, sizes: Sizes) -> None:
        """Rows and offsets whose sums must not be negative, and those of fixed final volumes."""
        system = self._system
        lows = []
        highs = []
        for name, plant in system.hydro.items():
            before_the_end = [plant.volume_range] * (system.periods - 1)
            limits = np.array([*before_the_end, plant.final_range])
            reach = 2 * sizes.throughput[name]  # a limit may be a huge number for "none"
            lows.append(np.maximum(limits[:, 0], plant.start - reach))
            highs.append(np.minimum(limits[:, 1], plant.start + reach))
        size = system.hours * self._flows
        low = np.append((np.concatenate(lows) - self._idle_volumes) / size, self._low)
        high = np.append((np.concatenate(highs) - self._idle_volumes) / size, self._high)
        releases = np.eye(len(self._low), self._unknowns)
        rows = np.vstack([self._volumes / size[:, None], releases])
        self._fixed = low == high
        self._equal_rows = rows[self._fixed]
        self._equal_to = low[self._fixed]
        self._rows = np.vstack([rows[~self._fixed], -rows[~self._fixed]])
        self._offsets = np.append(-low[~self._fixed], high[~self._fixed])

    def solve(self, wanted: Array) -> Surplus | None:
        """None if the method does not converge, as where no releases are feasible."""
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("ignore", linalg.LinAlgWarning)
            return self._solve(wanted)

    def _solve(self, wanted: Array) -> Surplus | None:
        point = np.append(np.minimum((self._low + self._high) / 2, self._low + 0.5), 0.0)
        margins, _ = self._margins(point, wanted)
        slacks = np.maximum(margins, 0.1)
        prices = 0.003 / slacks
        for _ in range(MOST_STEPS):
            margins, slopes = self._margins(point, wanted)
            steps = self._newton_step(point, margins, slopes, slacks, prices)
            step, slack_step, price_step, equal_prices = steps
            if not np.isfinite(np.concatenate(steps)).all():
                return None
            duality_gap = slacks @ prices
            infeasibility = np.abs(margins - slacks).max()
            if max(duality_gap / 100, infeasibility) < PRECISION:
                values = self._water_values(point, prices, equal_prices)
                return Surplus(self._peak * point[-1], self._releases(point), values)
            length = _longest(slacks, slack_step)
            point = point + length * step
            slacks = slacks + length * slack_step
            prices = prices + _longest(prices, price_step) * price_step
        return None

    def _powers(self, point: Array) -> tuple[Array, Array, Array]:
        """Each power, and its slopes in the discharge and in the head."""
        c1, c2, c3, c4, c5, c6 = self._coefficients
        q = self._discharges @ point
        v = self._idle_heads + self._heads @ point
        power = c1 * v**2 + c2 * q**2 + c3 * v * q + c4 * v + c5 * q + c6
        return power, 2 * c2 * q + c3 * v + c5, 2 * c1 * v + c3 * q + c4

    def _margins(self, point: Array, wanted: Array) -> tuple[Array, Array]:
        """What must not be negative, and its slopes: the totals, the powers, the linear limits."""
        periods = self._system.periods
        power, by_discharge, by_head = self._powers(point)
        slopes = by_discharge[:, None] * self._discharges + by_head[:, None] * self._heads
        totals = power.reshape(-1, periods).sum(axis=0) - wanted / self._peak - point[-1]
        total_slopes = slopes.reshape(-1, periods, self._unknowns).sum(axis=0)
        total_slopes[:, -1] = -1.0
        linear = self._rows @ point + self._offsets
        margins = np.concatenate([totals, power - self._p_min, self._p_max - power, linear])
        return margins, np.vstack([total_slopes, slopes, -slopes, self._rows])

    def _power_prices(self, prices: Array) -> Array:
        """What one more unit of each plant's power is worth in each period."""
        periods = self._system.periods
        at_p_min, at_p_max = prices[periods : periods + 2 * len(self._flows)].reshape(2, -1)
        of_totals = np.tile(prices[:periods], len(self._system.hydro))
        return np.asarray(np.maximum(of_totals + at_p_min - at_p_max, 0.0))

    def _hessian(self, prices: Array) -> Array:
        """The second derivatives, in the unknowns, of what all the plants' power is worth."""
        priced = self._coefficients[:3] * self._power_prices(prices)
        c1, c2, c3 = priced[:, :, None]
        by_head = 2 * c1 * self._heads + c3 * self._discharges
        by_discharge = 2 * c2 * self._discharges + c3 * self._heads
        return np.asarray(self._heads.T @ by_head + self._discharges.T @ by_discharge)

    def _newton_step(
        self, point: Array, margins: Array, slopes: Array, slacks: Array, prices: Array
    ) -> tuple[Array, Array, Array, Array]:
        """Mehrotra's steps of the point, the slacks and the prices, and the equalities' prices."""
        hessian = self._hessian(prices)
        # The KKT system, with the slacks and the inequalities' prices eliminated.
        weighted = np.sqrt(prices / slacks)[:, None] * slopes
        equal = self._equal_rows
        regularisation = -1e-12 * np.eye(len(equal))
        matrix = np.block([[weighted.T @ weighted - hessian, equal.T], [equal, regularisation]])
        factors = linalg.lu_factor(matrix, check_finite=False)

        def towards(products: Array) -> tuple[Array, Array, Array, Array]:
            """Newton's step for these products of each slack and its price."""
            infeasibility = margins - slacks
            prices_if_still = (products - prices * infeasibility) / slacks
            pull = slopes.T @ prices_if_still
            pull[-1] += 1.0  # the gradient of the objective, which is the last unknown
            sides = np.append(pull, self._equal_to - equal @ point)
            solved = linalg.lu_solve(factors, sides, check_finite=False)
            step, equal_prices = np.split(solved, [len(point)])
            slack_step = slopes @ step + margins - slacks
            prices_after_step = (products - prices * slack_step) / slacks
            return step, slack_step, prices_after_step - prices, -equal_prices

        # The predictor aims at the optimum. How far it gets sets the centring of the corrector.
        _, slack_step, price_step, _ = towards(np.zeros(len(slacks)))
        next_slacks = slacks + _longest(slacks, slack_step) * slack_step
        next_prices = prices + _longest(prices, price_step) * price_step
        share_of_gap_left = float(next_slacks @ next_prices / (slacks @ prices))
        centring = max(share_of_gap_left**2, 0.02)
        second_order = slack_step * price_step
        return towards(centring * np.mean(slacks * prices) - second_order)

    def _water_values(self, point: Array, prices: Array, equal_prices: Array) -> Array:
        """Water is worth what it adds to the head, and to the limits on volume, from then on."""
        system = self._system
        at_low, at_high = prices[-len(self._rows) :].reshape(2, -1)
        of_limits = np.zeros(len(self._fixed))
        of_limits[self._fixed] = equal_prices
        of_limits[~self._fixed] = at_low - at_high
        of_head = self._power_prices(prices) * self._powers(point)[2]
        if system.conventions.head_volume == "start":
            of_head = np.roll(of_head * ~self._first, -1)
        of_volume = system.hours * of_head + of_limits[: len(self._flows)] / self._flows
        last_period_first = of_volume.reshape(-1, system.periods)[:, ::-1]
        from_then_on = np.cumsum(last_period_first, axis=1)[:, ::-1]
        values: Array = self._peak * system.periods * from_then_on
        return values


def _longest(positive: Array, step: Array) -> float:
    """The share of a step that keeps every number above zero."""
    return TO_BOUNDARY / max(float(np.max(-step / positive)), TO_BOUNDARY)
