"""One arm's results, and their summary."""

from dataclasses import dataclass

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

    @property
    def trials(self) -> int:
        return len(self.costs) + self.infeasible + self.failed


@dataclass(frozen=True)
class Summary:
    n: int
    mean: float | None = None
    sd: float | None = None
    min: float | None = None
    median: float | None = None
    max: float | None = None


def summarise(costs: Array) -> Summary:
    if not len(costs):
        return Summary(0)
    best = float(costs.min())
    above = costs - best  # costs share their leading digits; these keep the rest
    sd = float(above.std(ddof=1)) if len(costs) > 1 else None
    mean, median = best + float(above.mean()), float(np.median(costs))
    return Summary(len(costs), mean, sd, best, median, float(costs.max()))
