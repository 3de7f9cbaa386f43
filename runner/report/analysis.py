"""Which arms of a problem are compared with which, and the results as JSON."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from itertools import combinations
from typing import Any

from runner.config.settings import Stats
from runner.report.summary import acceptable, below_bound, gap
from runner.tracking.results import ArmResult, ProblemResult, differing
from sthts.errors import InputError, suggest
from sthts.stats.comparison import Comparison, compare_all
from sthts.stats.ranking import ranks_of
from sthts.stats.sample import summarise

ALL_PAIRS_UP_TO = 15  # arms
GRID_FROM = 6  # arms of one algorithm


@dataclass(frozen=True)
class Analysis:
    result: ProblemResult
    ranked: list[ArmResult]  # best first
    comparisons: list[Comparison]
    against_best: bool  # too many pairs to read, so each arm meets only the first-ranked

    def arm(self, label: str) -> ArmResult:
        return next(arm for arm in self.result.arms if arm.label == label)


def grids(result: ProblemResult) -> list[tuple[list[ArmResult], list[str]]]:
    """The arms of each algorithm that was swept over two or more keys, and those keys."""
    found = []
    for algo in dict.fromkeys(arm.params.get("algo") for arm in result.arms):
        arms = [arm for arm in result.arms if arm.params.get("algo") == algo]
        keys = [
            key
            for key in differing([arm.params for arm in arms])
            if all(key in arm.params for arm in arms)
        ]
        keys.sort(key=lambda key: -len({str(arm.params[key]) for arm in arms}))
        if len(keys) > 1 and len(arms) >= 4:
            found.append((arms, keys))
    return found


def analyse(results: Sequence[ProblemResult], stats: Stats) -> list[Analysis]:
    labels = {arm.label for result in results for arm in result.arms}
    if stats.control and stats.control not in labels:
        raise InputError(
            f"stats.control: no arm is called '{stats.control}'. {suggest(stats.control, labels)}"
        )
    return [_analyse(result, stats) for result in results]


def _analyse(result: ProblemResult, stats: Stats) -> Analysis:
    samples = [arm.sample for arm in result.arms]
    ranks = ranks_of(samples)
    ranked = [result.arms[i] for i in sorted(range(len(ranks)), key=ranks.__getitem__)]
    control = next((sample for sample in samples if sample.label == stats.control), None)
    many = len(samples) > ALL_PAIRS_UP_TO or any(
        len(arms) >= GRID_FROM for arms, _ in grids(result)
    )
    against_best = many and control is None
    control = ranked[0].sample if against_best else control
    if control is None:
        pairs = list(combinations(samples, 2))
    else:
        pairs = [(sample, control) for sample in samples if sample is not control]
    threshold = result.reference.acceptable_cost if result.reference else None
    # The best was picked after the fact, out of all pairs; the adjustment has to cover those.
    family = len(samples) * (len(samples) - 1) // 2 if against_best else len(pairs)
    return Analysis(
        result, ranked, compare_all(pairs, stats.alpha, threshold, family), against_best
    )


def arm_records(analysis: Analysis) -> list[dict[str, Any]]:
    result, records = analysis.result, []
    ranks = {arm.label: rank for rank, arm in enumerate(analysis.ranked, start=1)}
    for arm in result.arms:
        sample, summary = arm.sample, summarise(arm.sample.costs)
        records.append(
            {"problem": result.name, "label": arm.label}
            | asdict(summary)
            | {"trials": sample.trials, "infeasible": sample.infeasible, "failed": sample.failed}
            | {
                "acceptable": acceptable(arm, result.reference),
                "below_bound": below_bound(result, arm),
            }
            | {"reference": result.reference.value if result.reference else None}
            | {"mean_gap": gap(summary.mean, result.reference), "rank": ranks[arm.label]}
            | {
                key: arm.mean(key)
                for key in ("iterations", "converged_at", "evaluations", "time_s")
            }
            | {"settings": arm.params}
        )
    return records
