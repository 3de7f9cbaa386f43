"""A plant's subproblem: its best discharge and head in each period, at prices of water and power.

The power is assumed to be a strictly concave quadratic, so the best response has a formula and is
the global one. The limits of discharge and head are no tighter than any schedule keeps. So its net
cost is at most that of any schedule, which is what the Lagrangian bound needs.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from sthts.model.physics import generation
from sthts.model.sizes import Sizes
from sthts.model.system import System
from sthts.model.units import Hydro
from sthts.record import Array

BISECTIONS = 24


@dataclass(frozen=True)
class Response:
    """A row for each period, and a column for each price of power."""

    discharge: Array
    head: Array  # the volume that the power depends on
    power: Array
    net_cost: Array  # at most the cost of the water less the worth of the power, in any schedule


@dataclass(frozen=True)
class HeadDependentPlant:
    """A plant, and limits that no schedule passes. Each limit has a row for each period."""

    plant: Hydro
    discharges: tuple[Array, Array]
    heads: tuple[Array, Array]
    volumes: tuple[Array, Array]  # at the end of each period
    powers: tuple[float, float]
    most_spill: float

    @classmethod
    def of(cls, system: System, name: str) -> Self:
        plant = system.hydro[name]
        most_release = Sizes.of(system).throughput[name] / system.hours
        q_low, q_high = system.discharge_range(name)
        q_high = np.maximum(np.minimum(q_high, most_release), q_low)
        v_low, v_high = _volume_limits(system, name)
        head_low, head_high = v_low, v_high
        if system.conventions.head_volume == "start":
            head_low = np.append(plant.start, v_low[:-1])
            head_high = np.append(plant.start, v_high[:-1])
        return cls(
            plant=plant,
            discharges=(q_low[:, None], q_high[:, None]),
            heads=(head_low[:, None], head_high[:, None]),
            volumes=(v_low[:, None], v_high[:, None]),
            powers=system.power_limits(name),
            most_spill=most_release if system.spills(name) else 0.0,
        )

    def response(self, discharge_price: Array, head_price: Array, power_prices: Array) -> Response:
        """The plant's best response to each of a rising series of prices of power.

        Where that response would pass a limit of power, the plant responds to another price, and
        the difference is paid on the limit. That can only lower the net cost of a valid power.
        """
        p_min, p_max = self.powers
        prices = np.tile(power_prices, (len(discharge_price), 1))
        discharge, head = self._cheapest(discharge_price, head_price, prices)
        power = generation(self.plant, discharge, head)
        own_prices = prices
        if power.min() < p_min or power.max() > p_max:
            limits = self._prices_of_limits(discharge_price, head_price, power_prices[-1])
            own_prices = np.clip(prices, limits[:, :1], limits[:, 1:])
            discharge, head = self._cheapest(discharge_price, head_price, own_prices)
            power = generation(self.plant, discharge, head)
        premium = own_prices - prices
        net_cost = discharge_price * discharge + head_price * head - own_prices * power
        net_cost += premium * np.where(premium > 0, p_min, p_max)
        return Response(discharge, head, np.clip(power, p_min, p_max), net_cost)

    def _prices_of_limits(self, discharge_price: Array, head_price: Array, most: float) -> Array:
        """In two columns, the prices at which the plant reaches its least and its most power."""
        limits = np.array(self.powers)
        low = np.zeros((len(discharge_price), 2))
        high = np.full(low.shape, most)
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            power = generation(self.plant, *self._cheapest(discharge_price, head_price, middle))
            low = np.where(power < limits, middle, low)
            high = np.where(power < limits, high, middle)
        return high

    def _cheapest(self, q_price: Array, v_price: Array, power_price: Array) -> tuple[Array, Array]:
        """The discharge and head with the least net cost. The prices of power are above zero.

        The net cost is a convex quadratic. So the best discharge for a head has a formula, and
        the best head is that for a free discharge or for one at a limit, whichever is cheapest.
        """
        assert self.plant.power_coefficients is not None
        c1, c2, c3, c4, c5, _ = self.plant.power_coefficients
        q_gain = c5 - q_price / power_price
        v_gain = c4 - v_price / power_price
        # The gain is the power, less the cost of the water in MW. Its slopes vanish at these heads.
        determinant = 4 * c1 * c2 - c3**2
        free_head = (c3 * q_gain - 2 * c2 * v_gain) / determinant
        at_limits = [-(v_gain + c3 * limit) / (2 * c1) for limit in self.discharges]
        head = np.clip(np.stack([free_head, *at_limits]), *self.heads)
        free_discharge = -(q_gain + c3 * head) / (2 * c2)
        discharge = np.clip(free_discharge, *self.discharges)
        gain_of_head = head * (c1 * head + c3 * discharge + v_gain)
        gain_of_discharge = discharge * (c2 * discharge + q_gain)
        best = np.argmax(gain_of_head + gain_of_discharge, axis=0)
        return np.choose(best, discharge), np.choose(best, head)


def is_concave(plant: Hydro) -> bool:
    """Whether the plant's power is a strictly concave function of discharge and volume."""
    if not plant.power_coefficients:
        return False
    c1, c2, c3 = plant.power_coefficients[:3]
    return c1 < 0 and 4 * c1 * c2 > c3**2


def _volume_limits(system: System, name: str) -> tuple[Array, Array]:
    """The volumes that can be reached from the start, and from which the end can be reached."""
    plant = system.hydro[name]
    least_release, most_release = _release_limits(system, name)
    least_gain = system.inflow(name) - most_release
    most_gain = system.inflow(name) - least_release
    for other in system.upstream(name):
        delay = system.hydro[other].delay
        least_arrival, most_arrival = _release_limits(system, other)
        least_gain[delay:] += least_arrival
        most_gain[delay:] += most_arrival
    least_gained = system.hours * np.cumsum(least_gain)
    most_gained = system.hours * np.cumsum(most_gain)
    low = np.maximum(plant.start + least_gained, plant.v_min)
    high = np.minimum(plant.start + most_gained, plant.v_max)
    least_final, most_final = plant.final_range
    low = np.maximum(low, least_final - (most_gained[-1] - most_gained))
    high = np.minimum(high, most_final - (least_gained[-1] - least_gained))
    return np.minimum(low, high), np.maximum(low, high)


def _release_limits(system: System, name: str) -> tuple[float, float]:
    """The least and the most that a plant discharges and spills in an hour."""
    least, most = system.running_range(name)
    all_water = Sizes.of(system).throughput[name] / system.hours
    return least, all_water if system.spills(name) else min(most, all_water)
