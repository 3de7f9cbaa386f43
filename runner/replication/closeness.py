"""How close our trials come to the means, deviations and counts of the paper's summary tables."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import fmean, geometric_mean

from runner.replication.published import SUMMARY_TRIALS, value_of
from runner.replication.runs import CaseRuns
from sthts.stats.sample import summarise


@dataclass(frozen=True)
class Figures:
    """One algorithm on one case. None stands for a figure that the paper or the runs lack."""

    problem: str
    algo: str
    mean_gap: float | None
    sd: float | None
    acceptable: float | None  # per 100 trials


@dataclass(frozen=True)
class Closeness:
    """A factor of 2 means that our figures are typically twice or half the published ones."""

    mean_gap_factor: float | None
    sd_factor: float | None
    acceptable_difference: float | None  # per 100 trials


def published_figures(cases: Sequence[CaseRuns]) -> list[Figures]:
    figures = []
    for case in cases:
        for algo, row in case.published.summary.items():
            mean = value_of(row.mean)
            mean_gap = None if mean is None else case.reference.gap(mean)
            acceptable = value_of(row.acceptable)
            figures.append(Figures(case.name, algo, mean_gap, value_of(row.sd), acceptable))
    return figures


def our_figures(cases: Sequence[CaseRuns]) -> list[Figures]:
    """In the same order as the published ones."""
    figures = []
    for case in cases:
        for algo in case.published.summary:
            sample = case.summary.result.arm(algo).sample
            costs = summarise(sample.costs)
            mean_gap = None if costs.mean is None else case.reference.gap(costs.mean)
            count = case.reference.count_acceptable(sample.costs)
            acceptable = count * SUMMARY_TRIALS / sample.trials
            figures.append(Figures(case.name, algo, mean_gap, costs.sd, acceptable))
    return figures


def closeness(ours: Sequence[Figures], published: Sequence[Figures]) -> Closeness:
    pairs = list(zip(ours, published, strict=True))
    return Closeness(
        mean_gap_factor=_typical_factor([(a.mean_gap, b.mean_gap) for a, b in pairs]),
        sd_factor=_typical_factor([(a.sd, b.sd) for a, b in pairs]),
        acceptable_difference=_mean_difference([(a.acceptable, b.acceptable) for a, b in pairs]),
    )


def _typical_factor(pairs: Sequence[tuple[float | None, float | None]]) -> float | None:
    """The geometric mean of the larger figure over the smaller.

    It is a ratio because the gaps range from cents to hundreds of dollars. A figure of zero has
    no ratio, and leaving it out would flatter the rest, so then there is no factor.
    """
    known = [(a, b) for a, b in pairs if a is not None and b is not None]
    if not known or any(min(pair) <= 0 for pair in known):
        return None
    return geometric_mean(max(pair) / min(pair) for pair in known)


def _mean_difference(pairs: Sequence[tuple[float | None, float | None]]) -> float | None:
    differences = [abs(a - b) for a, b in pairs if a is not None and b is not None]
    return fmean(differences) if differences else None
