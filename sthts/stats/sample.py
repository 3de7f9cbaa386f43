"""One arm's results, and their summary."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from sthts.record import Array


@dataclass(frozen=True)
class Sample:
    """The costs of the feasible trials. Other trials are only counted."""

    label: str
    costs: Array
    seeds: NDArray[np.int64] | None = None
    stream: str | None = None  # samples on one stream are paired by seed
    infeasible: int = 0
    failed: int = 0
    acceptable: int | None = None  # how many costs the problem's reference accepts, if it has one
    below_bound: int = 0  # how many costs its bound rules out
    has_copies: bool = False  # whether some trials are copies of each other, and so no sample
    rounding: float = 0.0  # how far a file's printed digits may have moved each cost

    @property
    def trials(self) -> int:
        return len(self.costs) + self.infeasible + self.failed


@dataclass(frozen=True)
class Reported:
    """An arm of which a table gives only some figures, and no trials."""

    label: str
    mean: float | None = None
    sd: float | None = None
    n: int | None = None
    best: float | None = None
    worst: float | None = None
    # How far the printed digits may have moved the "best", the "mean" and the "worst".
    rounding: dict[str, float] = field(default_factory=dict, compare=False)
    min_and_max: bool = False  # the table's words; `best` holds its min, and `worst` its max

    @property
    def costs(self) -> dict[str, float]:
        """Those of the best, the mean and the worst that are given."""
        costs = {"best": self.best, "mean": self.mean, "worst": self.worst}
        return {name: cost for name, cost in costs.items() if cost is not None}


@dataclass(frozen=True)
class Summary:
    n: int
    mean: float | None = None
    sd: float | None = None
    min: float | None = None
    median: float | None = None
    max: float | None = None


def summarise(costs: Array) -> Summary:
    if len(costs) == 0:
        return Summary(n=0)
    best = float(costs.min())
    # Costs share their leading digits. Subtracting the best keeps the other digits exact.
    above_best = costs - best
    return Summary(
        n=len(costs),
        mean=best + float(above_best.mean()),
        sd=standard_deviation(above_best) if len(costs) > 1 else None,
        min=best,
        median=float(np.median(costs)),
        max=float(costs.max()),
    )


def standard_deviation(values: Array) -> float:
    """The sample's standard deviation, also of values such as 1e-200, whose squares underflow."""
    _, exponent = math.frexp(float(np.abs(values).max()))
    unit = math.ldexp(1.0, exponent - 1)  # dividing by a power of two changes no digit
    return unit * float((values / unit).std(ddof=1))
