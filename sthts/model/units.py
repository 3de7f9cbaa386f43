"""The generating units. Power is in MW, discharge in the system's unit of water per hour."""

import math
from itertools import pairwise
from typing import Annotated, Self

from pydantic import Field, model_validator

from sthts.model.series import Series
from sthts.record import Count, NonNegative, Positive, Record


class Emission(Record):
    """Per hour: alpha + beta P + gamma P^2 + eta exp(delta P)."""

    alpha: float = 0.0
    beta: float = 0.0
    gamma: float = 0.0
    eta: float = 0.0
    delta: float = 0.0


class Thermal(Record):
    """Fuel cost per hour: a + b P + c P^2, plus the valve-point ripple d sin(e (p_min - P))."""

    a: float
    b: float
    c: float
    d: NonNegative = 0.0
    e: NonNegative = 0.0
    p_min: NonNegative
    p_max: Positive
    emission: Emission | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        _ordered(self, "p_min", "p_max")
        if self.emission and self.emission.delta * self.p_max > 100:
            raise ValueError("exp(delta * p_max) overflows. Give emission.delta per MW.")
        return self


class Segment(Record):
    """Discharge from `from_mw` up: q0 + q1 (P - from_mw) + q2 (P - from_mw)^2."""

    from_mw: NonNegative = 0.0
    q0: NonNegative
    q1: Positive
    q2: float = 0.0

    def discharge(self, power: float) -> float:
        above = power - self.from_mw
        return self.q0 + self.q1 * above + self.q2 * above**2


class Pumping(Record):
    """In `periods`, counted from 1, the plant draws `power` and lifts `lift` an hour."""

    periods: list[Count]
    power: Positive
    lift: Positive


Zone = Annotated[list[float], Field(min_length=2, max_length=2)]


class Hydro(Record):
    """A plant with a discharge curve or head-dependent power, on a reservoir or a water budget."""

    discharge_curve: list[Segment] = []
    power_coefficients: Annotated[list[float], Field(min_length=6, max_length=6)] | None = None
    p_min: NonNegative = 0.0
    p_max: Positive
    q_min: NonNegative | None = None
    q_max: Positive | None = None
    can_stop: bool = False
    prohibited_discharge: list[Zone] = []
    pumping: Pumping | None = None

    water_budget: Positive | None = None
    v_min: float = -math.inf
    v_max: float = math.inf
    v_initial: float = 0.0
    v_final: float = 0.0
    inflow: Series = [0.0]
    downstream: str | None = None
    delay: Annotated[int, Field(ge=0)] = 0
    in_transit: list[NonNegative] = []

    @property
    def start(self) -> float:
        """The water at hand before period 1. A budget is a store that must end empty."""
        return self.water_budget or self.v_initial

    @property
    def volume_range(self) -> tuple[float, float]:
        return (0.0, self.water_budget) if self.water_budget else (self.v_min, self.v_max)

    @property
    def floors(self) -> tuple[float, float]:
        """The lower limits of discharge and power, which are zero for a plant that can stop."""
        return (0.0, 0.0) if self.can_stop else (self.q_min or 0.0, self.p_min)

    def discharge_at(self, power: float) -> float:
        reached = [segment for segment in self.discharge_curve if segment.from_mw <= power]
        return (reached or self.discharge_curve[:1])[-1].discharge(power)

    @property
    def running_range(self) -> tuple[float, float]:
        """The least and most discharge while generating."""
        low, high = self.q_min or 0.0, self.q_max or math.inf
        if self.discharge_curve:
            return max(low, self.discharge_at(self.p_min)), min(high, self.discharge_at(self.p_max))
        return low, high

    @model_validator(mode="after")
    def _check_power(self) -> Self:
        if bool(self.discharge_curve) == bool(self.power_coefficients):
            raise ValueError("give either discharge_curve or power_coefficients.")
        if self.power_coefficients and (self.q_max is None or self.water_budget or self.can_stop):
            raise ValueError("power_coefficients needs q_max and a reservoir, and no can_stop.")
        _ordered(self, "p_min", "p_max")
        for before, after in pairwise(self.discharge_curve):
            reached = before.discharge(after.from_mw)
            if after.from_mw <= before.from_mw or not math.isclose(reached, after.q0):
                raise ValueError(
                    f"the segment from {after.from_mw:g} MW must follow the one before it, "
                    f"with q0: {reached:.12g}."
                )
        ends = [segment.from_mw for segment in self.discharge_curve[1:]] + [self.p_max]
        if any(
            s.q1 + 2 * s.q2 * (end - s.from_mw) <= 0 for s, end in zip(self.discharge_curve, ends)
        ):
            raise ValueError("discharge_curve must rise all the way to p_max. Check q2.")
        low, high = self.running_range
        if low > high:
            raise ValueError(f"the least discharge, {low:g}, is above the most, {high:g}.")
        edges = [edge for zone in self.prohibited_discharge for edge in zone]
        if edges != sorted(edges):
            raise ValueError("prohibited_discharge needs [low, high] pairs in rising order.")
        return self

    @model_validator(mode="after")
    def _check_water(self) -> Self:
        volumes = {"v_min", "v_max", "v_initial", "v_final"}
        if self.water_budget:
            if extra := (volumes | {"inflow", "pumping"}) & self.model_fields_set:
                raise ValueError(f"a plant with a water_budget takes no {min(extra)}.")
        elif missing := volumes - self.model_fields_set:
            raise ValueError(f"give {', '.join(sorted(missing))}, or else a water_budget.")
        _ordered(self, "v_min", "v_initial", "v_max")
        _ordered(self, "v_min", "v_final", "v_max")
        if self.in_transit and len(self.in_transit) != self.delay:
            raise ValueError(
                f"in_transit needs one release for each of {self.delay} delay periods."
            )
        return self


def _ordered(unit: Record, *fields: str) -> None:
    for low, high in pairwise(fields):
        if getattr(unit, low) > getattr(unit, high):
            raise ValueError(
                f"{low} ({getattr(unit, low):g}) must not exceed {high} ({getattr(unit, high):g})."
            )
