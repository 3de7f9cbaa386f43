"""How the arms of a problem rank, and which are compared with which."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import TypeVar

from runner.config.settings import Stats
from runner.report.analysis.below_bound import below_bound
from runner.report.analysis.doubts import ruled_out_by
from runner.report.analysis.gaps import acceptable
from runner.report.analysis.grids import grids
from runner.results.records import ArmResult, ProblemResult
from runner.results.reportable import check_reportable
from runner.tracking.store import Store
from runner.wording import listed
from sthts.stats.comparison import Comparison, compare_all
from sthts.stats.direction import Direction
from sthts.stats.ranking import ranks_of
from sthts.stats.sample import Reported, Sample

ALL_PAIRS_UP_TO = 15  # arms
GRID_FROM = 6  # arms of one algorithm; such a grid is ranked instead of compared in pairs

Contender = TypeVar("Contender", Sample, Reported)


@dataclass(frozen=True)
class Analysis:
    """What each section on a problem is written from. The lists are of the arms with trials."""

    result: ProblemResult
    stats: Stats
    store: Store | None  # with the trials' curves and schedules, if figures may use them
    ranked: list[ArmResult]  # best first
    ruled_out: list[ArmResult]  # these have impossible costs or copied trials, and no rank
    comparisons: list[Comparison]
    against_best: bool  # too many pairs to read, so each arm meets only the first-ranked

    @property
    def why_ruled_out(self) -> str:
        """What the arms without a rank have."""
        return listed((str(ruled_out_by(self.result, arm)) for arm in self.ruled_out), "or")


def analyse(
    results: Sequence[ProblemResult], stats: Stats, store: Store | None = None
) -> list[Analysis]:
    check_reportable(results, stats)
    return [_analyse(result, stats, store) for result in results]


def _analyse(result: ProblemResult, stats: Stats, store: Store | None) -> Analysis:
    ruled_out = [arm for arm in result.arms if ruled_out_by(result, arm)]
    direction = result.direction
    ranked = _best_first([arm for arm in result.arms if not ruled_out_by(result, arm)], direction)
    samples = [_judged_sample(result, arm) for arm in result.arms]
    has_control = any(arm.label == stats.control for arm in result.arms)
    against_best = _too_many_pairs(result) and not has_control

    comparisons = []
    if ranked or not against_best:
        pairs, family = choose_pairs(
            samples, stats.control, ranked[0].label if against_best else None
        )
        comparisons = compare_all(pairs, stats.alpha, family=family, direction=direction)
    return Analysis(result, stats, store, ranked, ruled_out, comparisons, against_best)


def choose_pairs(
    arms: Sequence[Contender], control: str | None, best: str | None
) -> tuple[list[tuple[Contender, Contender]], int]:
    """Each arm with the control, else with the best if one is named, else all pairs.

    The number is how many tests p must be adjusted for, or 0 for just these. The best was picked
    after the fact, out of all pairs, so the adjustment then has to cover those.
    """
    for label, family in ((control, 0), (best, math.comb(len(arms), 2))):
        if rival := next((arm for arm in arms if arm.label == label), None):
            return [(arm, rival) for arm in arms if arm is not rival], family
    return list(combinations(arms, 2)), 0


def _judged_sample(result: ProblemResult, arm: ArmResult) -> Sample:
    """The arm's sample, with the counts that depend on the problem's reference."""
    return replace(
        arm.sample,
        acceptable=acceptable(arm, result.reference),
        below_bound=below_bound(result, arm),
    )


def _best_first(arms: Sequence[ArmResult], direction: Direction) -> list[ArmResult]:
    ranks = ranks_of([arm.sample for arm in arms], direction)
    rank_of = {arm.label: rank for arm, rank in zip(arms, ranks)}
    return sorted(arms, key=lambda arm: rank_of[arm.label])


def _too_many_pairs(result: ProblemResult) -> bool:
    if len(result.arms) > ALL_PAIRS_UP_TO:
        return True
    return any(len(grid.arms) >= GRID_FROM for grid in grids(result))
