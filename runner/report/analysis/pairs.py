"""Which arms of a problem are compared with which, and the results as JSON."""

import math
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from itertools import combinations
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis.below_bound import below_bound
from runner.report.analysis.gaps import acceptable, mean_gap
from runner.report.analysis.grids import grids
from runner.report.sections.front_compromises import points_of_arm
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import HYPERVOLUME
from sthts.errors import InputError, suggest
from sthts.stats.comparison import Comparison, compare_all
from sthts.stats.direction import Direction
from sthts.stats.ranking import ranks_of
from sthts.stats.sample import Sample, summarise

ALL_PAIRS_UP_TO = 15  # arms
GRID_FROM = 6  # likewise; a grid of this size is ranked instead of compared in pairs


@dataclass(frozen=True)
class Analysis:
    result: ProblemResult
    ranked: list[ArmResult]  # best first
    comparisons: list[Comparison]
    against_best: bool  # too many pairs to read, so each arm meets only the first-ranked
    ruled_out: list[ArmResult]  # these have a cost below the proven bound, and no rank

    def arm(self, label: str) -> ArmResult:
        return next(arm for arm in self.result.arms if arm.label == label)

    def ran_different_code(self, comparison: Comparison) -> bool:
        return self.arm(comparison.a).ran_other_code_than(self.arm(comparison.b))


def analyse(results: Sequence[ProblemResult], stats: Stats) -> list[Analysis]:
    labels = {arm.label for result in results for arm in result.arms}
    labels |= {arm.label for result in results for arm in result.reported}
    if stats.control and stats.control not in labels:
        hint = suggest(stats.control, labels)
        raise InputError(f"stats.control: no arm is called '{stats.control}'. {hint}")
    return [_analyse(result, stats) for result in results]


def _analyse(result: ProblemResult, stats: Stats) -> Analysis:
    ruled_out = [arm for arm in result.arms if below_bound(result, arm)]
    direction = result.direction
    ranked = _best_first([arm for arm in result.arms if not below_bound(result, arm)], direction)
    samples = [_judged_sample(result, arm) for arm in result.arms]
    has_control = any(arm.label == stats.control for arm in result.arms)
    against_best = _too_many_pairs(result) and not has_control

    if not against_best:
        comparisons = compare_all(_pairs(samples, stats.control), stats.alpha, direction=direction)
    elif ranked:
        # The best was picked after the fact, out of all pairs; the adjustment has to cover those.
        all_pairs = math.comb(len(samples), 2)
        pairs = _pairs(samples, ranked[0].label)
        comparisons = compare_all(pairs, stats.alpha, family=all_pairs, direction=direction)
    else:
        comparisons = []
    return Analysis(result, ranked, comparisons, against_best, ruled_out)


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


def _pairs(samples: Sequence[Sample], control: str | None) -> list[tuple[Sample, Sample]]:
    """Each arm with the control, or all pairs if this problem has no such arm."""
    for candidate in samples:
        if candidate.label == control:
            return [(sample, candidate) for sample in samples if sample is not candidate]
    return list(combinations(samples, 2))


def arm_records(analysis: Analysis) -> list[dict[str, Any]]:
    ranks = {arm.label: rank for rank, arm in enumerate(analysis.ranked, start=1)}
    return [_arm_record(analysis.result, arm, ranks.get(arm.label)) for arm in analysis.result.arms]


def _arm_record(result: ProblemResult, arm: ArmResult, rank: int | None) -> dict[str, Any]:
    summary = summarise(arm.sample.costs)
    best, worst = result.direction.best_and_worst(summary.min, summary.max)
    record = {
        "problem": result.name,
        "label": arm.label,
        **asdict(summary),
        "best": best,
        "worst": worst,
        "maximise": result.direction.maximise,
        "trials": arm.sample.trials,
        "infeasible": arm.sample.infeasible,
        "failed": arm.sample.failed,
        "acceptable": acceptable(arm, result.reference),
        "below_bound": below_bound(result, arm),
        "reference": result.reference.value if result.reference else None,
        "mean_gap": mean_gap(arm, result.reference),
        "rank": rank,
        "iterations": arm.mean("iterations"),
        "converged_at": arm.mean("converged_at"),
        "evaluations": arm.mean("evaluations"),
        "time_s": arm.mean("time_s"),
        "settings": arm.params,
    }
    if result.score is HYPERVOLUME:
        record |= {"igd_plus": arm.mean("igd_plus"), "front_points": arm.mean("front_points")}
    if result.front_scorer:
        record |= points_of_arm(arm)
    return record
