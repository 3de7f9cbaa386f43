"""What report.json holds of each arm that has trials."""

from dataclasses import asdict
from typing import Any

from runner.report.analysis.below_bound import below_bound
from runner.report.analysis.gaps import acceptable, mean_gap
from runner.report.analysis.pairs import Analysis
from runner.report.sections.front_compromises import front_figures
from runner.results.records import ArmResult, ProblemResult
from sthts.stats.sample import summarise


def arm_records(analysis: Analysis) -> list[dict[str, Any]]:
    ranks = {arm.label: rank for rank, arm in enumerate(analysis.ranked, start=1)}
    return [_arm_record(analysis.result, arm, ranks.get(arm.label)) for arm in analysis.result.arms]


def _arm_record(result: ProblemResult, arm: ArmResult, rank: int | None) -> dict[str, Any]:
    figures = summarise(arm.sample.costs)
    best, worst = result.direction.best_and_worst(figures.min, figures.max)
    record = {
        "problem": result.name,
        "label": arm.label,
        **asdict(figures),
        "best": best,
        "worst": worst,
        "maximise": result.direction.maximise,
        "trials": arm.sample.trials,
        "infeasible": arm.sample.infeasible,
        "failed": arm.sample.failed,
        "acceptable": acceptable(arm, result.reference),
        "below_bound": below_bound(result, arm),
        "failed_checks": arm.failed_checks,
        "copies": arm.sample.has_copies,
        "reference": result.reference.value if result.reference else None,
        "mean_gap": mean_gap(arm, result.reference),
        "rank": rank,
        "iterations": arm.mean("iterations"),
        "converged_at": arm.mean("converged_at"),
        "evaluations": arm.mean("evaluations"),
        "time_s": arm.mean("time_s"),
        "settings": arm.params,
    }
    return record | front_figures(result, arm)
