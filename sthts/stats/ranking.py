"""Arms ranked over several problems, after Demšar (2006), JMLR 7, 1-30."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from sthts.stats.comparison import NOISE, tie
from sthts.stats.sample import Sample

ENOUGH_PROBLEMS = 10


@dataclass(frozen=True)
class Ranking:
    problems: int
    mean_ranks: dict[str, float]  # best first
    chi_square: float | None  # Friedman's; None if all arms tie on every problem
    p: float | None
    critical_difference: float  # Nemenyi's


def rank_over_problems(problems: Sequence[Sequence[Sample]], alpha: float) -> Ranking:
    """Each problem lists the same arms in the same order."""
    ranks = np.array([ranks_of(samples) for samples in problems])
    n, k = ranks.shape
    # Friedman's statistic corrected for ties, in the form that also holds for two arms.
    centred = ranks - (k + 1) / 2
    chi_square = p = None
    if centred.any():
        chi_square = float((k - 1) * (centred.sum(axis=0) ** 2).sum() / (centred**2).sum())
        p = float(stats.chi2.sf(chi_square, k - 1))
    reach = stats.studentized_range.isf(alpha, k, np.inf) * math.sqrt(k * (k + 1) / (12 * n))
    means = {sample.label: float(mean) for sample, mean in zip(problems[0], ranks.mean(axis=0))}
    return Ranking(
        n, dict(sorted(means.items(), key=lambda item: item[1])), chi_square, p, float(reach)
    )


def ranks_of(samples: Sequence[Sample]) -> list[float]:
    """From 1 for the best: by the share of feasible trials, then by their mean cost."""
    means = np.array([sample.costs.mean() if len(sample.costs) else 0.0 for sample in samples])
    by_cost = stats.rankdata(tie(means, NOISE * np.abs(means).max()))
    by_share = stats.rankdata([-len(s.costs) / s.trials for s in samples], method="dense")
    return list(stats.rankdata(by_share * (len(samples) + 1) + by_cost).tolist())
