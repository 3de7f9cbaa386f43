"""The front that trials are measured against, with what is proven about it."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Annotated

import numpy as np
from pydantic import BeforeValidator, Field

from sthts.errors import InputError
from sthts.fronts.points import non_dominated
from sthts.record import Array, Record
from sthts.tables.options import TableOptions
from sthts.tables.table import read_table

# Of the figure. A schedule is feasible within a tolerance, so it may pass a bound by a hair.
PRECISION = 1e-6


class BoundedPoint(Record):
    """A feasible schedule's figures. None that emits as little costs less than `lower_bound`."""

    cost: float
    emission: float
    lower_bound: float | None = None

    @property
    def gap(self) -> float | None:
        """How far the bound lies below the cost, as a share of the cost."""
        if self.lower_bound is None:
            return None
        return max(self.cost - self.lower_bound, 0.0) / (abs(self.cost) or 1.0)

    def rules_out(self, cost: float, emission: float) -> bool:
        """Whether the bound says that no feasible schedule has these figures."""
        if self.lower_bound is None or emission > self.emission:
            return False
        return cost < self.lower_bound - PRECISION * abs(self.lower_bound)


class _File(TableOptions):
    file: str


def _read(value: object) -> object:
    """The points of a file such as `solve` writes. Anything else is left to validation."""
    if isinstance(value, list) and len(value) == 1 and isinstance(value[0], dict):
        (entry,) = value
    else:
        entry = value
    if not isinstance(entry, dict) or "file" not in entry:
        return value
    source = _File.parse(entry)
    table = read_table(Path(source.file), set(BoundedPoint.model_fields), source)
    cost = table.find({"cost"})
    emission = table.find({"emission"})
    if cost is None or emission is None:
        raise InputError(f"{source.file} needs the columns cost and emission.")
    numbers = table.series([cost, emission])
    bound = table.find({"lower_bound"})
    bounds = {} if bound is None else table.numbers([bound])[bound]
    points = []
    for index, row in enumerate(table.rows):
        point = {"cost": float(numbers[cost][index]), "emission": float(numbers[emission][index])}
        if row in bounds and not bounds[row].is_nan():
            point["lower_bound"] = float(bounds[row])
        points.append(point)
    return points


class ReferenceFront(Record):
    """The best known points, for the data whose digest is `data`."""

    points: Annotated[list[BoundedPoint], BeforeValidator(_read), Field(min_length=1)]
    data: str = ""

    @cached_property
    def front(self) -> Array:
        """The cost and emission of the points that no other dominates."""
        figures = np.array([[point.cost, point.emission] for point in self.points])
        return figures[non_dominated(figures)]

    @cached_property
    def bounded_front(self) -> list[BoundedPoint]:
        """The points of `front`, each with the greatest bound that any point gives it."""
        return [
            BoundedPoint(cost=cost, emission=emission, lower_bound=self.least_cost(emission))
            for cost, emission in self.front.tolist()
        ]

    def least_cost(self, emission: float) -> float | None:
        """The greatest lower bound on the cost of a schedule that emits this much."""
        covering = [point for point in self.points if emission <= point.emission]
        bounds = [point.lower_bound for point in covering if point.lower_bound is not None]
        return max(bounds, default=None)

    def rules_out(self, cost: float, emission: float) -> bool:
        return any(point.rules_out(cost, emission) for point in self.points)


def joined(references: Sequence[ReferenceFront]) -> tuple[ReferenceFront, list[BoundedPoint]]:
    """All their points as one reference, and those whose bound another point refutes.

    A refuted bound is left out. A dominated point stays, since its bound may be the better one.
    """
    points = list(dict.fromkeys(point for reference in references for point in reference.points))
    standing = []
    refuted = []
    for point in points:
        if any(point.rules_out(other.cost, other.emission) for other in points):
            refuted.append(point)
            point = point.model_copy(update={"lower_bound": None})
        standing.append(point)
    return ReferenceFront(points=standing, data=references[0].data), refuted
