"""Arms ranked over several problems, after Demšar (2006), JMLR 7, 1-30."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import stats

from sthts.stats.direction import MINIMISE, Direction
from sthts.stats.friedman import FriedmanMethod, friedman
from sthts.stats.sample import Sample
from sthts.stats.ties import noise_of, tie


@dataclass(frozen=True)
class Ranking:
    problems: int
    mean_ranks: dict[str, float]  # best first
    chi_square: float | None  # Friedman's; None if all arms tie on every problem
    p: float | None
    method: FriedmanMethod | None  # how p was found
    critical_difference: float  # Nemenyi's
    not_told_apart: list[list[str]]  # groups of arms, between which no test finds a difference


def rank_over_problems(
    problems: Sequence[Sequence[Sample]], alpha: float, direction: Direction = MINIMISE
) -> Ranking:
    """Each problem lists the same arms in the same order."""
    labels = [sample.label for sample in problems[0]]
    return ranking_of(labels, [ranks_of(samples, direction) for samples in problems], alpha)


def ranking_of(labels: Sequence[str], problems: Sequence[Sequence[float]], alpha: float) -> Ranking:
    """From each problem's ranks, in the order of the labels."""
    ranks = np.array(problems)
    means = dict(zip(labels, ranks.mean(axis=0).tolist()))
    best_first = sorted(labels, key=lambda label: means[label])
    mean_ranks = {label: means[label] for label in best_first}

    test = friedman(ranks)
    critical_difference = _critical_difference(len(labels), len(problems), alpha)
    if test is None or test.p >= alpha:
        groups = [best_first]  # Nemenyi's test only follows up a difference that Friedman's found
    elif len(labels) == 2:
        groups = []  # the difference that it found can only lie between these two
    else:
        groups = _groups_within(critical_difference, mean_ranks)
    return Ranking(
        problems=len(problems),
        mean_ranks=mean_ranks,
        chi_square=test.chi_square if test else None,
        p=test.p if test else None,
        method=test.method if test else None,
        critical_difference=critical_difference,
        not_told_apart=groups,
    )


def _critical_difference(arms: int, problems: int, alpha: float) -> float:
    quantile = float(stats.studentized_range.isf(alpha, arms, np.inf))
    return quantile * math.sqrt(arms * (arms + 1) / (12 * problems))


def _groups_within(distance: float, mean_ranks: dict[str, float]) -> list[list[str]]:
    """The longest runs of two or more arms whose mean ranks span at most `distance`."""
    labels = list(mean_ranks)
    groups: list[list[str]] = []
    for place, first in enumerate(labels):
        group = [
            label for label in labels[place:] if mean_ranks[label] - mean_ranks[first] <= distance
        ]
        inside_previous = bool(groups) and group[-1] == groups[-1][-1]
        if len(group) > 1 and not inside_previous:
            groups.append(group)
    return groups


def ranks_of_means(means: Sequence[float], direction: Direction) -> list[float]:
    """From 1 for the best. Means that tie share their mean rank."""
    if not means:
        return []
    costs = direction.as_costs(np.array(means))
    return [float(rank) for rank in stats.rankdata(tie(costs, noise_of(costs)))]


def ranks_of(samples: Sequence[Sample], direction: Direction = MINIMISE) -> list[float]:
    """From 1 for the best: by the share of feasible trials, then by their mean cost."""
    if not samples:
        return []
    shares = np.array([len(sample.costs) / sample.trials for sample in samples])
    means = [float(sample.costs.mean()) if len(sample.costs) else 0.0 for sample in samples]
    by_share = stats.rankdata(-shares, method="dense")
    by_cost = np.array(ranks_of_means(means, direction))
    # One step in the share outweighs any difference in the rank by cost.
    combined = by_share * (len(samples) + 1) + by_cost
    return [float(rank) for rank in stats.rankdata(combined)]
