"""A SCIP model that is written in the system's units, and that SCIP sees in units of its own.

SCIP takes numbers below 1e-9 for zero and lets a constraint miss by 1e-6, whatever they measure.
So every variable and every constraint is divided by a unit that follows from the system's data,
and SCIP gets the same numbers in any unit of water or money.
"""

import copy
import math
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
import pyscipopt as scip

from sthts.model.cost_curve import cost_curves
from sthts.model.physics import Schedule
from sthts.model.sizes import Sizes
from sthts.model.system import System

Term = Any  # a number, or a variable or expression of SCIP's

# The numbers that SCIP sees. They are large enough to make its tolerance negligible, and small
# enough to keep the coefficients of their squares well above its zero.
PEAK_LOAD = 1000
GREATEST_FLOW = 100
PEAK_RATE = 20_000  # the objective per hour, if the thermal units served the peak load alone


@dataclass(frozen=True)
class Scaling:
    """What 1 means to SCIP."""

    power: float
    flow: dict[str, float]
    volume: dict[str, float]
    rate: float  # of the objective, per hour

    @classmethod
    def of(cls, system: System, sizes: Sizes) -> Self:
        flow = {}
        volume = {}
        for name, plant in system.hydro.items():
            v_min, v_max = plant.volume_range
            swing = min(v_max - v_min, sizes.throughput[name])
            flow[name] = sizes.flow[name] / GREATEST_FLOW
            volume[name] = max(swing, system.hours * sizes.flow[name]) / GREATEST_FLOW
        share = sizes.power / len(system.thermal)
        peak_rate = sum(curve.size_at(share) for curve in cost_curves(system, ripple=True))
        for name, renewable in system.renewable.items():
            _, most_power = system.power_limits(name)
            peak_rate += system.fuel_weight * renewable.curtailment_cost * most_power
        return cls(sizes.power / PEAK_LOAD, flow, volume, (peak_rate or 1.0) / PEAK_RATE)


class Programme:
    """If `relaxed`, water and power may be wasted.

    That makes the curves and the losses convex constraints, and can only lower the optimum.
    """

    def __init__(self, system: System, relaxed: bool) -> None:
        self.system = system
        self.relaxed = relaxed
        self.sizes = Sizes.of(system)
        self.scale = Scaling.of(system, self.sizes)
        self.model = scip.Model()
        self.columns: dict[str, list[Term]] = {}  # under the column names of a schedule

    def measuring(self, objective: str) -> Self:
        """The same model and columns, with the weights and the scale of another objective."""
        other = copy.copy(self)
        other.system = self.system.model_copy(update={"objective": objective})
        other.scale = Scaling.of(other.system, self.sizes)
        return other

    def variable(self, low: float, high: float, unit: float, origin: float = 0.0) -> Term:
        """A quantity from `low` to `high`, which SCIP counts in `unit`s from `origin`."""
        scaled = self.model.addVar(lb=(low - origin) / unit, ub=(high - origin) / unit)
        return origin + unit * scaled

    def binary(self) -> Term:
        return self.model.addVar(vtype="B")

    def integer(self, most: int) -> Term:
        return self.model.addVar(vtype="I", ub=most)

    def at_most(self, left: Term, right: Term, unit: float) -> None:
        self.model.addCons((left - right) / unit <= 0)

    def equal(self, left: Term, right: Term, unit: float) -> None:
        self.model.addCons((left - right) / unit == 0)

    def equal_unless_wasted(self, used: Term, available: Term, unit: float) -> None:
        if self.relaxed:
            self.at_most(used, available, unit)
        else:
            self.equal(used, available, unit)

    def at_least(self, curve: Term, unit: float) -> Term:
        """A variable that stands for `curve` in the objective, which SCIP needs linear."""
        bound = self.variable(-math.inf, math.inf, unit)
        self.at_most(curve, bound, unit)
        return bound

    def minimise(self, rates: list[Term]) -> None:
        self.model.setObjective(scip.quicksum(rates) / self.scale.rate)

    def seek_below(self, cost: float) -> None:
        """Look only for solutions that cost less than this."""
        self.model.setObjlimit(cost / (self.system.hours * self.scale.rate))

    def cost(self, objective: float) -> float:
        """A value of SCIP's objective in the system's own unit."""
        if self.model.isInfinity(abs(objective)):
            return math.copysign(math.inf, objective)
        return self.system.hours * self.scale.rate * objective

    def schedule(self, solution: Any) -> Schedule:
        """The columns of one of SCIP's solutions, or for None, of its current point."""

        def value(term: Term) -> float:
            if isinstance(term, float):
                return term
            return float(self.model.getSolVal(solution, term))

        schedule = {}
        for column, terms in self.columns.items():
            schedule[column] = np.array([value(term) for term in terms])
        return schedule
