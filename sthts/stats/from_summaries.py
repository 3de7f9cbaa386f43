"""Tests between arms of which only the mean, the sd and the number of trials are known."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from sthts.stats import two_sample
from sthts.stats.comparison import holm
from sthts.stats.direction import Direction
from sthts.stats.sample import Reported, Sample, summarise
from sthts.stats.ties import NOISE
from sthts.stats.two_sample import Moments, TTest

MissingFigure = Literal["no_mean", "no_sd", "no_n", "one_trial", "constant"]


@dataclass(frozen=True)
class SummaryComparison:
    """With an `obstacle`, no test applies."""

    a: str
    b: str
    n_a: int | None
    n_b: int | None
    mean_difference: float | None = None
    obstacle: MissingFigure | None = None
    pooled: TTest | None = None
    welch: TTest | None = None
    hedges_g: float | None = None
    t_p_holm: float | None = None
    better: str | None = None  # by Welch's test, after Holm's adjustment
    rests_on_rounding: bool = False  # means that print the same might give no winner
    design: Literal["independent"] = "independent"

    @property
    def t_test(self) -> TTest | None:
        return self.welch


def figures_of(sample: Sample, direction: Direction) -> Reported:
    """What a paper would print of these trials."""
    summary = summarise(sample.costs)
    best, worst = direction.best_and_worst(summary.min, summary.max)
    rounding = dict.fromkeys(["best", "mean", "worst"], sample.rounding)
    return Reported(sample.label, summary.mean, summary.sd, summary.n, best, worst, rounding)


def obstacle_of(arm: Reported) -> MissingFigure | None:
    """What keeps this arm out of every test."""
    if arm.mean is None:
        return "no_mean"
    if arm.n == 1:
        return "one_trial"
    if arm.sd is None:
        return "no_sd"
    if arm.n is None:
        return "no_n"
    return None


def compare_summaries(
    pairs: Sequence[tuple[Reported, Reported]], alpha: float, direction: Direction, family: int = 0
) -> list[SummaryComparison]:
    """Compare each pair, and adjust p by Holm's method; for `family` tests if that is more."""
    comparisons = [_compare(a, b, alpha) for a, b in pairs]
    adjusted = holm([comparison.welch for comparison in comparisons], family)
    narrowest = holm([_at_narrowest(a, b, alpha) for a, b in pairs], family)

    judged = []
    for comparison, p, narrowest_p in zip(comparisons, adjusted, narrowest):
        comparison = replace(comparison, t_p_holm=p)
        if comparison.welch and p is not None and p < alpha:
            difference = comparison.welch.mean_difference
            better, _ = direction.better_first(comparison.a, comparison.b, difference)
            in_doubt = narrowest_p is not None and narrowest_p >= alpha
            comparison = replace(comparison, better=better, rests_on_rounding=in_doubt)
        judged.append(comparison)
    return judged


def _compare(a: Reported, b: Reported, alpha: float) -> SummaryComparison:
    difference = None if a.mean is None or b.mean is None else a.mean - b.mean
    untested = SummaryComparison(a.label, b.label, a.n, b.n, difference, _obstacle(a, b))
    if untested.obstacle:
        return untested
    first, second = _moments(a), _moments(b)
    return replace(
        untested,
        pooled=two_sample.pooled_t(first, second, alpha),
        welch=two_sample.welch_t(first, second, alpha),
        hedges_g=two_sample.hedges_g(first, second),
    )


def _at_narrowest(a: Reported, b: Reported, alpha: float) -> TTest | None:
    """Welch's test with the means as close together as their printed digits allow."""
    if _obstacle(a, b):
        return None
    first, second = _moments(a), _moments(b)
    rounding = a.rounding.get("mean", 0.0) + b.rounding.get("mean", 0.0)
    distance = max(abs(first.mean - second.mean) - rounding, 0.0)
    return two_sample.welch_t(replace(first, mean=distance), replace(second, mean=0.0), alpha)


def _obstacle(a: Reported, b: Reported) -> MissingFigure | None:
    obstacle = obstacle_of(a) or obstacle_of(b)
    if obstacle:
        return obstacle
    first, second = _moments(a), _moments(b)
    noise = NOISE * max(abs(first.mean), abs(second.mean))
    return "constant" if max(first.sd, second.sd) <= noise else None


def _moments(arm: Reported) -> Moments:
    assert arm.mean is not None and arm.sd is not None and arm.n is not None
    return Moments(arm.mean, arm.sd, arm.n)
