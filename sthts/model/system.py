"""A hydrothermal system: units, load, losses, conventions and objective."""

import re
from functools import cached_property
from graphlib import CycleError, TopologicalSorter
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from sthts.errors import suggest
from sthts.model.series import Series
from sthts.model.units import Hydro, Thermal
from sthts.record import Array, Positive, Record, Share, fingerprint

MAX_UNIT_PERIODS = 200_000


class Conventions(Record):
    """The choices on which papers differ, each of which moves the optimum."""

    valve_points: Literal["rectified", "signed", "ignored"] = "rectified"
    ripple_while_pumping: bool = True
    prohibited_zones: bool = True
    losses: bool = True
    negative_power: Literal["forbidden", "clipped"] = "forbidden"
    head_volume: Literal["end", "start"] = "end"
    spill: bool = False


class Losses(Record):
    """MW lost: scale * P'bP + b0'P + b00, where P lists hydro plants, then thermal units."""

    b: list[list[float]]
    scale: Positive = 1.0
    b0: list[float] = []
    b00: float = 0.0


class System(Record):
    hours: Positive
    load: Annotated[Series, Field(min_length=1)]
    thermal: Annotated[dict[str, Thermal], Field(min_length=1)]
    hydro: Annotated[dict[str, Hydro], Field(min_length=1)]
    losses: Losses | None = None
    conventions: Conventions = Field(default_factory=Conventions)
    objective: Literal["cost", "emission", "weighted"] = "cost"
    cost_weight: Share = 0.5

    @property
    def periods(self) -> int:
        return len(self.load)

    @property
    def units(self) -> list[str]:
        return [*self.hydro, *self.thermal]

    @property
    def fuel_weight(self) -> float:
        """The objective is this share of the fuel cost, and the rest of the emission."""
        return {"cost": 1.0, "emission": 0.0, "weighted": self.cost_weight}[self.objective]

    @cached_property
    def digest(self) -> str:
        """Identifies the data that fix the optimum. A later field leaves it as it is if unused."""
        data = self.model_dump(include=set(System.model_fields), exclude_defaults=True)
        if self.conventions == Conventions():
            data.pop("conventions", None)
        return fingerprint([self.units, data])

    @cached_property
    def upstream_first(self) -> list[str]:
        feeders = {name: self.upstream(name) for name in self.hydro}
        return list(TopologicalSorter(feeders).static_order())

    @cached_property
    def slack(self) -> str:
        """The thermal unit that balances the load: the one with the widest range."""
        return max(self.thermal, key=lambda u: self.thermal[u].p_max - self.thermal[u].p_min)

    @cached_property
    def loss_terms(self) -> list[tuple[str | None, str | None, float]]:
        """Losses as a sum of coefficient * P[i] * P[j], where the power of None is 1."""
        if not (self.losses and self.conventions.losses):
            return []
        terms: list[tuple[str | None, str | None, float]] = [(None, None, self.losses.b00)]
        terms += [(unit, None, b) for unit, b in zip(self.units, self.losses.b0)]
        for i, row in zip(self.units, self.losses.b):
            terms += [(i, j, self.losses.scale * b) for j, b in zip(self.units, row)]
        return [term for term in terms if term[2]]

    def with_conventions(self, changes: dict[str, Any]) -> "System":
        data = {key: getattr(self, key) for key in System.model_fields}
        return System.parse(data | {"conventions": self.conventions.model_copy(update=changes)})

    def upstream(self, name: str) -> list[str]:
        return [other for other, plant in self.hydro.items() if plant.downstream == name]

    def inflow(self, name: str) -> Array:
        """Natural inflow, and the water that was on its way before period 1."""
        inflow = np.zeros(self.periods) + self.hydro[name].inflow
        for other in self.upstream(name):
            arriving = self.hydro[other].in_transit[: self.periods]
            inflow[: len(arriving)] += arriving
        return inflow

    def pumps(self, name: str) -> np.typing.NDArray[np.bool_]:
        """In which periods the plant pumps."""
        pumps = np.zeros(self.periods, dtype=bool)
        if pumping := self.hydro[name].pumping:
            pumps[np.array(pumping.periods, dtype=int) - 1] = True
        return pumps

    def discharge_range(self, name: str) -> tuple[Array, Array]:
        """The least and most discharge in each period; negative while pumping."""
        plant, pumps = self.hydro[name], self.pumps(name)
        low, high = plant.running_range
        lifted = -plant.pumping.lift if plant.pumping else 0.0
        return np.where(pumps, lifted, 0.0 if plant.can_stop else low), np.where(
            pumps, lifted, high
        )

    def zones(self, name: str) -> list[list[float]]:
        """Open intervals of discharge to avoid, with the gap between stopped and running."""
        plant = self.hydro[name]
        stopped = [[0.0, plant.running_range[0]]] if plant.can_stop else []
        return stopped + (plant.prohibited_discharge if self.conventions.prohibited_zones else [])

    def spills(self, name: str) -> bool:
        return self.conventions.spill and not self.hydro[name].water_budget

    def clips(self, name: str) -> bool:
        """Whether the plant gives 0 MW where its formula gives less."""
        plant = self.hydro[name]
        clipped = self.conventions.negative_power == "clipped" and not plant.discharge_curve
        return clipped or plant.can_stop

    @cached_property
    def ripple(self) -> Array:
        """1 in the periods whose cost has the valve-point ripple, else 0."""
        ripple = np.full(self.periods, float(self.conventions.valve_points != "ignored"))
        if not self.conventions.ripple_while_pumping:
            ripple[np.any([self.pumps(name) for name in self.hydro], axis=0)] = 0.0
        return ripple

    @model_validator(mode="after")
    def _check_units(self) -> Self:
        if self.periods * len(self.units) > MAX_UNIT_PERIODS:
            raise ValueError(f"units times periods exceeds the limit of {MAX_UNIT_PERIODS:,}.")
        for name in self.units:
            twice = [unit.casefold() for unit in self.units].count(name.casefold()) > 1
            if twice or not re.fullmatch(r"[^\W_]+(_[^\W_]+)*", name):
                raise ValueError(f"'{name}' needs a name of its own, in letters, digits and _.")
        size = len(self.units)
        if self.losses and (
            [len(row) for row in self.losses.b] != [size] * size
            or len(self.losses.b0) not in (0, size)
        ):
            raise ValueError(
                f"losses needs a row and a column for each of {', '.join(self.units)}."
            )
        for name, unit in self.thermal.items():
            if self.objective != "cost" and unit.emission is None:
                raise ValueError(f"objective={self.objective} needs emission data for unit {name}.")
        return self

    @model_validator(mode="after")
    def _check_rivers(self) -> Self:
        for name, plant in self.hydro.items():
            if len(plant.inflow) not in (1, self.periods):
                raise ValueError(
                    f"the inflow of {name} has {len(plant.inflow)} periods and the load has "
                    f"{self.periods}. Give both for the same periods."
                )
            if plant.pumping and not set(plant.pumping.periods) < set(range(1, self.periods + 1)):
                raise ValueError(f"{name} must pump in some, not all, of periods 1-{self.periods}.")
            reservoirs = [other for other in self.hydro if not self.hydro[other].water_budget]
            if plant.downstream is not None and plant.downstream not in reservoirs:
                hint = suggest(plant.downstream, reservoirs)
                raise ValueError(f"{name} flows into '{plant.downstream}', not a reservoir. {hint}")
        try:
            _ = self.upstream_first
        except CycleError as loop:
            path = " -> ".join(loop.args[1])
            raise ValueError(f"the cascade has a loop: {path}. Correct a downstream.") from None
        return self
