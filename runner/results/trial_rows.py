"""Stored trials as rows."""

from collections.abc import Sequence
from typing import Any

from runner.results.records import ProblemResult
from runner.tracking.encoding.trial import StoredTrial

_COUNTS = ("iterations", "evaluations", "converged_at")
_METRICS = ("feasible", "violation", *_COUNTS, "time_s")


def trial_rows(results: Sequence[ProblemResult]) -> list[dict[str, Any]]:
    """One row per trial. Its gap, or its front's scores, are against the reference known now."""
    rows = []
    for result in results:
        for arm in result.arms:
            names = {"problem": result.name, "algo": arm.params["algo"], "label": arm.label}
            settings = {key: value for key, value in arm.params.items() if key not in names}
            if arm.failed_checks:
                settings["failed_checks"] = " ".join(arm.failed_checks)
            rows += [names | _figures(trial, result) | settings for trial in arm.trials]
    return rows


def _figures(trial: StoredTrial, result: ProblemResult) -> dict[str, Any]:
    row: dict[str, Any] = {"seed": trial.seed, "status": "failed" if trial.failed else "finished"}
    row |= dict.fromkeys(result.score.columns)
    row |= dict.fromkeys(_METRICS) | trial.metrics
    row["feasible"] = trial.feasible
    if "gap" in result.score.columns:
        reference = result.reference
        row["gap"] = reference.gap(row["cost"]) if reference and trial.feasible else None
    for count in (*_COUNTS, "front_points"):
        if row.get(count) is not None:
            row[count] = int(row[count])
    row["run_id"] = trial.run_id
    return row
