"""Which tests apply to two arms, and their results."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from sthts.record import Array
from sthts.stats import rank_tests, two_sample
from sthts.stats.direction import MINIMISE, Direction
from sthts.stats.rank_tests import MannWhitney, SignedRank
from sthts.stats.sample import Sample, standard_deviation
from sthts.stats.ties import noise_of, tie_arms, tied_differences
from sthts.stats.two_sample import Levene, Moments, Rates, TTest

Obstacle = Literal["below_bound", "copies", "no_results", "one_trial", "rounding", "constant"]


@dataclass(frozen=True)
class Comparison:
    """None stands for what does not apply. With an `obstacle`, no test of the costs does."""

    a: str
    b: str
    design: Literal["independent", "paired"]
    n_a: int
    n_b: int
    feasibility: Rates | None
    success: Rates | None
    mean_difference: float | None = None
    obstacle: Obstacle | None = None
    levene: Levene | None = None
    pooled: TTest | None = None
    welch: TTest | None = None
    paired: TTest | None = None
    mann_whitney: MannWhitney | None = None
    signed_rank: SignedRank | None = None
    hedges_g: float | None = None
    a12: float | None = None
    ranks_favour_a: bool | None = None
    normality_p: float | None = None  # the least of the arms', or that of the paired differences
    trials_needed: int | None = None
    t_p_holm: float | None = None
    rank_p_holm: float | None = None

    @property
    def is_ruled_out(self) -> bool:
        """Whether an arm's trials are in doubt, so that not even their rates are compared."""
        return self.obstacle in ("below_bound", "copies")

    @property
    def t_test(self) -> TTest | None:
        return self.paired or self.welch

    @property
    def rank_test(self) -> SignedRank | MannWhitney | None:
        return self.signed_rank or self.mann_whitney


def compare_all(
    pairs: Sequence[tuple[Sample, Sample]],
    alpha: float,
    *,
    family: int = 0,
    direction: Direction = MINIMISE,
) -> list[Comparison]:
    """Compare each pair, and adjust p by Holm's method; for `family` tests if that is more."""
    comparisons = [_compare(a, b, alpha, direction) for a, b in pairs]
    t_adjusted = holm([pair.t_test for pair in comparisons], family)
    rank_adjusted = holm([pair.rank_test for pair in comparisons], family)
    return [
        replace(pair, t_p_holm=t_p, rank_p_holm=rank_p)
        for pair, t_p, rank_p in zip(comparisons, t_adjusted, rank_adjusted)
    ]


def holm(
    tests: Sequence[TTest | SignedRank | MannWhitney | None], family: int
) -> list[float | None]:
    """Each test's adjusted p, and None where there is no test."""
    p_values = np.array([test.p for test in tests if test is not None])
    if family > len(tests):
        # The p of the other tests is unknown, which leaves Bonferroni's bound on Holm's.
        p_values = np.minimum(p_values * family, 1.0)
    elif len(p_values) > 1:
        from statsmodels.stats.multitest import multipletests  # slow to import

        _, p_values, _, _ = multipletests(p_values, method="holm")
    adjusted = iter(p_values.tolist())
    return [None if test is None else next(adjusted) for test in tests]


def _compare(first: Sample, second: Sample, alpha: float, direction: Direction) -> Comparison:
    pairs = _costs_by_common_seed(first, second)
    a, b = pairs or (first.costs, second.costs)
    counts = Comparison(
        a=first.label,
        b=second.label,
        design="paired" if pairs else "independent",
        n_a=len(a),
        n_b=len(b),
        feasibility=_feasibility(first, second),
        success=_success(first, second),
    )
    if first.below_bound or second.below_bound:
        # Whatever gave one impossible cost also gave the arm's other costs, so none is tested.
        return replace(counts, obstacle="below_bound")
    if first.has_copies or second.has_copies:
        return replace(counts, obstacle="copies", feasibility=None, success=None)
    if len(a) == 0 or len(b) == 0:
        return replace(counts, obstacle="no_results")

    above_a, above_b = _above_least(a, b)
    means = replace(counts, mean_difference=float(above_a.mean() - above_b.mean()))
    if len(a) == 1 or len(b) == 1:
        return replace(means, obstacle="one_trial")
    if pairs:
        return _with_paired_tests(means, a, b, alpha, direction)
    return _with_independent_tests(means, a, b, alpha, direction)


def _feasibility(a: Sample, b: Sample) -> Rates:
    return two_sample.fisher(len(a.costs), a.trials, len(b.costs), b.trials)


def _success(a: Sample, b: Sample) -> Rates | None:
    if a.acceptable is None or b.acceptable is None:
        return None
    return two_sample.fisher(a.acceptable, a.trials, b.acceptable, b.trials)


def _costs_by_common_seed(a: Sample, b: Sample) -> tuple[Array, Array] | None:
    """The costs seed by seed, if the arms drew the same random numbers."""
    if a.stream is None or a.stream != b.stream:
        return None
    if a.seeds is None or b.seeds is None:
        return None
    common, places_in_a, places_in_b = np.intersect1d(a.seeds, b.seeds, return_indices=True)
    all_in_common = len(common) == len(a.costs) == len(b.costs)
    if len(common) > 1 or all_in_common:
        return a.costs[places_in_a], b.costs[places_in_b]
    return None


def _with_independent_tests(
    result: Comparison, a: Array, b: Array, alpha: float, direction: Direction
) -> Comparison:
    tied_a, tied_b = tie_arms(a, b)
    if np.ptp(np.concatenate([tied_a, tied_b])) == 0:
        return replace(result, obstacle="rounding")
    if not _either_varies(a, b):
        return replace(result, obstacle="constant")

    a, b = _above_least(a, b)
    a12 = rank_tests.a12(tied_a, tied_b)
    normality = [two_sample.normality(tied_a), two_sample.normality(tied_b)]
    first, second = Moments.of(a), Moments.of(b)
    typical_sd = math.hypot(first.sd, second.sd) / math.sqrt(2)
    effect = float(a.mean() - b.mean()) / typical_sd
    return replace(
        result,
        levene=two_sample.levene(a, b),
        pooled=two_sample.pooled_t(first, second, alpha),
        welch=two_sample.welch_t(first, second, alpha),
        mann_whitney=rank_tests.mann_whitney(tied_a, tied_b),
        hedges_g=two_sample.hedges_g(first, second),
        a12=a12,
        ranks_favour_a=direction.as_costs(a12 - 0.5) < 0,
        normality_p=min((p for p in normality if p is not None), default=None),
        trials_needed=two_sample.trials_needed(effect, alpha, paired=False),
    )


def _with_paired_tests(
    result: Comparison, a: Array, b: Array, alpha: float, direction: Direction
) -> Comparison:
    differences = a - b
    tied = tied_differences(a, b)
    if not tied.any():
        return replace(result, obstacle="rounding")
    one_sign = differences.min() > 0 or differences.max() < 0
    if one_sign and np.ptp(differences) <= _largest_noise(a, b):
        return replace(result, obstacle="constant")

    hedges_g = None
    if _either_varies(a, b):
        above_a, above_b = _above_least(a, b)
        hedges_g = two_sample.hedges_g(Moments.of(above_a), Moments.of(above_b))
    ranks_won_by_a, ranks_won_by_b = rank_tests.signed_rank_sums(direction.as_costs(tied))
    effect = float(differences.mean()) / standard_deviation(differences)
    return replace(
        result,
        paired=two_sample.paired_t(differences, alpha),
        signed_rank=rank_tests.signed_rank(tied),
        hedges_g=hedges_g,
        a12=rank_tests.a12(*tie_arms(a, b)),
        ranks_favour_a=ranks_won_by_a > ranks_won_by_b,
        normality_p=two_sample.normality(tied),
        trials_needed=two_sample.trials_needed(effect, alpha, paired=True),
    )


def _above_least(a: Array, b: Array) -> tuple[Array, Array]:
    """The costs without the leading digits that they share, which keeps their means exact."""
    least = min(a.min(), b.min())
    return a - least, b - least


def _either_varies(a: Array, b: Array) -> bool:
    return bool(max(np.ptp(a), np.ptp(b)) > _largest_noise(a, b))


def _largest_noise(a: Array, b: Array) -> float:
    return float(max(noise_of(a).max(), noise_of(b).max()))
