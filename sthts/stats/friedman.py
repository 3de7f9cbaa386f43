"""Friedman's test of whether arms rank alike over several problems."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import permutations
from typing import Literal

import numpy as np
from scipy import stats

from sthts.record import Array

FriedmanMethod = Literal["exact", "permutation", "chi-square"]

ENOUGH_PROBLEMS = 10  # with fewer, the chi-square distribution is too rough
EXACT_UP_TO = 4  # arms; more have too many orders to count
SHUFFLES = 100_000
_SHUFFLES_AT_ONCE = 1000
_SEED = 0


@dataclass(frozen=True)
class Friedman:
    chi_square: float
    p: float
    method: FriedmanMethod


def friedman(ranks: Array) -> Friedman | None:
    """The test on a row of ranks per problem, or None if all arms tie on every problem."""
    arms = ranks.shape[1]
    centred = ranks - (arms + 1) / 2
    centred = centred[centred.any(axis=1)]  # a problem on which all arms tie tells nothing
    problems = len(centred)
    if problems == 0:
        return None

    # The statistic corrected for ties, in the form that also holds for two arms. Reordering the
    # ranks within a problem changes only `spread`, so the exact p is that of `spread`.
    spread = float((centred.sum(axis=0) ** 2).sum())
    chi_square = (arms - 1) * spread / float((centred**2).sum())

    # For two arms this is the sign test, where chi-square stays too small on many problems too.
    if problems >= ENOUGH_PROBLEMS and arms > 2:
        return Friedman(chi_square, float(stats.chi2.sf(chi_square, arms - 1)), "chi-square")
    if arms <= EXACT_UP_TO:
        return Friedman(chi_square, _exact_p(centred, spread), "exact")
    return Friedman(chi_square, _permutation_p(centred, spread), "permutation")


def _exact_p(centred: Array, spread: float) -> float:
    """The chance of at least this spread, if each problem's ranks fell to the arms at random."""
    arms = centred.shape[1]
    chance_of_sums: dict[tuple[float, ...], float] = {(0.0,) * arms: 1.0}
    for ranks in centred.tolist():
        orders = set(permutations(ranks))
        with_this_problem: dict[tuple[float, ...], float] = defaultdict(float)
        for sums, chance in chance_of_sums.items():
            for order in orders:
                # Sorted, because it does not matter which arm has which sum.
                new_sums = sorted(total + rank for total, rank in zip(sums, order))
                with_this_problem[tuple(new_sums)] += chance / len(orders)
        chance_of_sums = with_this_problem

    p = 0.0
    for sums, chance in chance_of_sums.items():
        if sum(total**2 for total in sums) >= spread:
            p += chance
    return min(p, 1.0)


def _permutation_p(centred: Array, spread: float) -> float:
    """The same chance, estimated from seeded shuffles."""
    rng = np.random.default_rng(_SEED)
    arms = centred.shape[1]
    # Sorted, so that the estimate does not depend on the order of the arms or the problems.
    problems = sorted(np.sort(centred, axis=1).tolist())
    as_extreme = 0
    for _ in range(SHUFFLES // _SHUFFLES_AT_ONCE):
        sums = np.zeros((_SHUFFLES_AT_ONCE, arms))
        for ranks in problems:
            sums += rng.permuted(np.tile(ranks, (_SHUFFLES_AT_ONCE, 1)), axis=1)
        as_extreme += int(np.count_nonzero((sums**2).sum(axis=1) >= spread))
    # The observed order counts as one more shuffle, so that p is never zero.
    return (as_extreme + 1) / (SHUFFLES + 1)
