"""Stored trials as rows."""

from collections.abc import Sequence
from typing import Any

from runner.tracking.results import ProblemResult

_METRICS = (
    "cost",
    "gap",
    "feasible",
    "violation",
    "iterations",
    "evaluations",
    "converged_at",
    "time_s",
)


def trial_rows(results: Sequence[ProblemResult]) -> list[dict[str, Any]]:
    """One row per trial. Its gap is against the reference that is known now."""
    rows = []
    for result in results:
        for arm in result.arms:
            names = {"problem": result.name, "algo": arm.params["algo"], "label": arm.label}
            settings = {key: value for key, value in arm.params.items() if key not in names}
            for trial in arm.trials:
                status = "failed" if trial.failed else "finished"
                row: dict[str, Any] = names | {"seed": trial.seed, "status": status}
                row |= (
                    dict.fromkeys(_METRICS)
                    | trial.metrics
                    | {"feasible": trial.feasible, "gap": None}
                )
                if result.reference and trial.feasible:
                    row["gap"] = row["cost"] - result.reference.value
                for count in ("iterations", "evaluations", "converged_at"):
                    row[count] = None if trial.failed else int(row[count])
                rows.append(row | {"run_id": trial.run_id} | settings)
    return rows
