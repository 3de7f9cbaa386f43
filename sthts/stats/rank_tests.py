"""Two-sided tests on the ranks of two arms' costs. Tied values share their mean rank.

Exact p-values are counted here, because SciPy's take seconds to minutes for a small arm beside a
large one, and for tied values.
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np
from scipy import stats

from sthts.record import Array

RankTestMethod = Literal["exact", "normal approximation"]

SMALL_ARM = 8  # trials; Mann-Whitney's p is exact if an arm has no more
TIED_TRIALS_UP_TO = 500  # with ties, it also needs both arms together to have no more than this
EXACT_PAIRS_UP_TO = 50  # the signed-rank p is exact up to here without ties
TIED_PAIRS_UP_TO = 13  # and up to here with them


@dataclass(frozen=True)
class MannWhitney:
    u: float  # the smaller of the two, as SPSS prints it
    p: float
    method: RankTestMethod


@dataclass(frozen=True)
class SignedRank:
    w: float  # the smaller of the two rank sums
    p: float
    method: RankTestMethod


def a12(a: Array, b: Array) -> float:
    """Vargha and Delaney's chance that a trial of a costs more than one of b; ties count half."""
    ranks_of_a = stats.rankdata(np.concatenate([a, b]))[: len(a)]
    return float((ranks_of_a.mean() - (len(a) + 1) / 2) / len(b))


def mann_whitney(a: Array, b: Array) -> MannWhitney:
    """Exact for a small arm. Otherwise normal, without continuity correction, as in SPSS."""
    approximate = stats.mannwhitneyu(a, b, use_continuity=False, method="asymptotic")
    u_of_a = float(approximate.statistic)
    u = min(u_of_a, len(a) * len(b) - u_of_a)

    small, large = sorted([a, b], key=len)
    costs = np.concatenate([small, large])
    if len(small) <= SMALL_ARM and not _has_ties(costs):
        one_tail = _chance_of_u_up_to(int(u), len(small), len(large))
        return MannWhitney(u, _two_sided(one_tail), "exact")
    if len(small) <= SMALL_ARM and len(costs) <= TIED_TRIALS_UP_TO:
        one_tail = _tail_of_rank_sum(_doubled_ranks(costs), len(small))
        return MannWhitney(u, _two_sided(one_tail), "exact")
    return MannWhitney(u, float(approximate.pvalue), "normal approximation")


def _chance_of_u_up_to(u: int, small: int, large: int) -> float:
    """The chance that U is at most `u`, for arms of these sizes without ties.

    The number of orders that give U = k is the coefficient of q^k in the Gaussian binomial
    coefficient: the product of (1 - q^(large + i)) / (1 - q^i) for i from 1 to `small`.
    """
    orders = np.zeros(u + 1)
    orders[0] = 1.0
    for i in range(1, small + 1):
        # Multiply by 1 - q^(large + i).
        orders[large + i :] -= orders[: -(large + i)].copy()
        # Divide by 1 - q^i, which is a running sum over every i-th coefficient.
        for start in range(i):
            orders[start::i] = orders[start::i].cumsum()
    return float(orders.sum()) / math.comb(small + large, small)


def _tail_of_rank_sum(ranks: list[int], size: int) -> float:
    """The smaller tail of the sum of the first `size` ranks, among all choices of that many."""
    # choices[count, total] is the number of ways to choose `count` ranks that add up to `total`.
    choices = np.zeros((size + 1, size * max(ranks) + 1))
    choices[0, 0] = 1.0
    for rank in ranks:
        choices[1:, rank:] += choices[:-1, :-rank].copy()
    observed = sum(ranks[:size])
    at_most = choices[size, : observed + 1].sum()
    at_least = choices[size, observed:].sum()
    return float(min(at_most, at_least)) / math.comb(len(ranks), size)


def signed_rank(differences: Array) -> SignedRank:
    """Wilcoxon's test. Differences of zero are dropped, and there is no continuity correction."""
    differences = differences[differences != 0]
    sizes = np.abs(differences)
    w = min(signed_rank_sums(differences))
    exact_up_to = TIED_PAIRS_UP_TO if _has_ties(sizes) else EXACT_PAIRS_UP_TO
    if len(differences) <= exact_up_to:
        one_tail = _chance_of_signed_sum_up_to(round(2 * w), _doubled_ranks(sizes))
        return SignedRank(w, _two_sided(one_tail), "exact")
    approximate = stats.wilcoxon(differences, correction=False, method="asymptotic")
    return SignedRank(w, float(approximate.pvalue), "normal approximation")


def signed_rank_sums(differences: Array) -> tuple[float, float]:
    """The sums of the ranks of the negative differences, and of the positive ones."""
    differences = differences[differences != 0]
    ranks = stats.rankdata(np.abs(differences))
    return float(ranks[differences < 0].sum()), float(ranks[differences > 0].sum())


def _chance_of_signed_sum_up_to(observed: int, ranks: list[int]) -> float:
    """The chance of a sum of at most `observed`, if a coin decides whether each rank counts."""
    subsets = np.zeros(observed + 1)  # by their sum
    subsets[0] = 1.0
    for rank in ranks:
        subsets[rank:] += subsets[:-rank].copy()
    return float(subsets.sum()) / 2.0 ** len(ranks)


def _doubled_ranks(values: Array) -> list[int]:
    """Twice the ranks, which makes the half ranks of ties whole numbers."""
    return [round(2 * rank) for rank in stats.rankdata(values)]


def _has_ties(values: Array) -> bool:
    return len(np.unique(values)) < len(values)


def _two_sided(one_tail: float) -> float:
    return min(2 * one_tail, 1.0)
