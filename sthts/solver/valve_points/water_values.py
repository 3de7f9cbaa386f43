"""Lagrangian relaxation of the water balances, whose multipliers are the water values.

With a price on each reservoir's balance in each period, the periods are independent. A period then
only has to split its load between fuel and water. The floor lies below the cost of the fuel, and
tangents lie below that of the water, so the cheapest splits add up to a lower bound at any values
(weak duality). Everything here is per hour, so the bound is `hours` times the sum.

It assumes plants whose power is strictly concave, with no pumping, clipping or prohibited zones.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from sthts.model.physics import delayed
from sthts.model.system import System
from sthts.record import Array
from sthts.solver import fields
from sthts.solver.valve_points.cost_floor import CostFloor
from sthts.solver.valve_points.plant_response import HeadDependentPlant, Response, is_concave

UNDERSTOOD = fields.BASICS | fields.CASCADE
POWER_PRICES = np.geomspace(0.02, 20, 240)  # as multiples of the typical price


@dataclass(frozen=True)
class LoadOptions:
    """Total thermal loads in rising order, and the objective per hour of each."""

    loads: Array
    rates: Array


@dataclass(frozen=True)
class SmoothedDual:
    """Nearly the bound, with each period's choice blurred to make it smooth in the values."""

    total: float
    slopes: Array  # in each water value
    shares: Array  # of each option, in each period


def has_water_values(system: System) -> bool:
    is_understood = fields.in_use(system) <= UNDERSTOOD
    return is_understood and all(is_concave(plant) for plant in system.hydro.values())


class Cascade:
    """The plants of a system. `price` is a typical cost of one more MW for an hour, above zero."""

    def __init__(self, system: System, price: float) -> None:
        self.system = system
        self.price = price
        self.plants = {name: HeadDependentPlant.of(system, name) for name in system.hydro}
        self.power_prices = price * POWER_PRICES


class DualFunction:
    """What the plants do at given water values, which have a row for each plant."""

    def __init__(self, cascade: Cascade, values: Array) -> None:
        system = cascade.system
        self.cascade = cascade
        self.values = dict(zip(system.hydro, values))
        self.responses: dict[str, Response] = {}
        self.spills: dict[str, Array] = {}
        self.last_volumes: dict[str, float] = {}
        self.constant = 0.0  # the terms that do not depend on the load
        for name in system.hydro:
            self._add_plant(name)
        self._power = np.sum([response.power for response in self.responses.values()], axis=0)
        self._net_cost = np.sum([response.net_cost for response in self.responses.values()], axis=0)
        # Each price of power gives a tangent to the cost of the water. Neighbours cross at these.
        self._crossings = -np.diff(self._net_cost) / np.diff(cascade.power_prices)

    def _add_plant(self, name: str) -> None:
        system = self.cascade.system
        limits = self.cascade.plants[name]
        plant = limits.plant
        values = self.values[name]
        release_price = values.copy()
        if plant.downstream:
            later = self.values[plant.downstream][plant.delay :]
            release_price[: len(later)] -= later
        volume_price = (values - np.append(values[1:], 0.0)) / system.hours
        self.spills[name] = np.where(release_price < 0, limits.most_spill, 0.0)
        self.constant += release_price @ self.spills[name]
        worth_of_inflow = values @ system.inflow(name)
        worth_of_start = values[0] * plant.start / system.hours
        self.constant -= worth_of_inflow + worth_of_start

        head_price = volume_price
        if system.conventions.head_volume == "start":  # no power depends on the last volume
            head_price = np.append(0.0, volume_price[:-1])
            low, high = limits.volumes
            self.last_volumes[name] = low[-1, 0] if volume_price[-1] > 0 else high[-1, 0]
            self.constant += volume_price[-1] * self.last_volumes[name]
        self.responses[name] = limits.response(
            release_price[:, None], head_price[:, None], self.cascade.power_prices
        )

    def water_cost(self, t: int, hydro_power: Array) -> Array:
        """At most what the water for each total of hydro power costs in period t."""
        intercepts, prices = self._tangents(t, hydro_power)
        return intercepts + prices * hydro_power

    def _tangents(self, t: int, hydro_power: Array) -> tuple[Array, Array]:
        """For each power, the highest there of the lines that lie below the cost of the water."""
        best = np.searchsorted(self._crossings[t], hydro_power)
        return self._net_cost[t, best], self.cascade.power_prices[best]

    def row_bounds(self, t: int, floor: CostFloor) -> Array:
        """At most what period t costs in fuel and water, for each row of the floor."""
        load = self.cascade.system.load[t]
        intercepts, prices = self._tangents(t, load - (floor.low + floor.high) / 2)
        # Within a row, the sum of the two lines is least at one end.
        slopes = floor.price - prices
        at_worst_end = np.minimum(slopes * floor.low, slopes * floor.high)
        return np.asarray(floor.intercepts + intercepts + prices * load + at_worst_end)

    def period_costs(self, t: int, options: LoadOptions) -> Array:
        """What each option costs in fuel and water."""
        return options.rates + self.water_cost(t, self.cascade.system.load[t] - options.loads)

    def estimate(
        self, options: LoadOptions, allowed: NDArray[np.bool_], smoothing: float
    ) -> SmoothedDual:
        """`allowed` has a row for each period and a column for each option."""
        periods, prices = self._power.shape
        wanted = np.array(self.cascade.system.load)[:, None] - options.loads
        costs = np.empty(wanted.shape)
        places = np.empty(wanted.shape)  # among the prices of power
        for t in range(periods):
            costs[t] = self.water_cost(t, wanted[t])
            places[t] = np.interp(wanted[t], self._power[t], np.arange(prices))
        costs = np.where(allowed, costs + options.rates, np.inf)
        # A soft minimum over the options, which gives each a share.
        least = costs.min(axis=1, keepdims=True)
        odds = np.exp((least - costs) / smoothing)
        total_odds = odds.sum(axis=1, keepdims=True)
        shares = odds / total_odds
        soft_minima = least - smoothing * np.log(total_odds)

        # An option's share is split between the two prices of power on either side of its place.
        left = np.minimum(places.astype(int), prices - 2)
        right = left + 1
        weights = np.zeros((periods, prices))
        rows = np.arange(periods)[:, None]
        np.add.at(weights, (rows, left), shares * (right - places))
        np.add.at(weights, (rows, right), shares * (places - left))
        total = self.constant + np.sum(soft_minima)
        return SmoothedDual(float(total), self._imbalances(weights), shares)

    def _imbalances(self, weights: Array) -> Array:
        """By how much per hour the plants' responses overdraw each balance of water."""
        system = self.cascade.system
        releases = {}
        for name, response in self.responses.items():
            releases[name] = (weights * response.discharge).sum(axis=1) + self.spills[name]
        imbalances = []
        for name, plant in system.hydro.items():
            volumes = (weights * self.responses[name].head).sum(axis=1)
            if name in self.last_volumes:
                volumes = np.append(volumes[1:], self.last_volumes[name])
            stored = np.diff(volumes, prepend=plant.start) / system.hours
            imbalance = stored + releases[name] - system.inflow(name)
            for other in system.upstream(name):
                imbalance -= delayed(releases[other], system.hydro[other].delay, 0.0)
            imbalances.append(imbalance)
        return np.array(imbalances)
