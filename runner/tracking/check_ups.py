"""An arm's check-up as it stands: what the probes showed, and what its stored trials show."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import SOLUTION, TRACE, StoredTrial
from runner.tracking.store import Store
from sthts.checkup.checks import SEEDS_FIX
from sthts.checkup.findings import Check, CheckUp
from sthts.checkup.spending import spends_budget
from sthts.classic.call import ARGUMENT_KEYS, names_in
from sthts.classic.iteration_plan import plan_iterations
from sthts.search import Budget

MOST_READ = 200  # of the trials that end alike, in the search for copies
LEAST_CURVE = 4  # points; trials that open with the same good guess share a shorter one


class ArmChecks(NamedTuple):
    check_up: CheckUp | None = None  # None for a shipped algorithm
    has_copies: bool = False


def arm_checks(store: Store, arm: StoredArm, trials: Sequence[StoredTrial]) -> ArmChecks:
    if arm.check_up is None and arm.is_shipped:
        return ArmChecks()
    found = arm.check_up or CheckUp()
    finished = [trial for trial in trials if not trial.failed]
    if not finished:
        return ArmChecks(found)
    found = found.with_check(_spending(arm, finished))
    if "seeds_differ" in found.failed:  # its trials may then differ, by no more than their start
        costs = {trial.metrics["cost"] for trial in finished}
        return ArmChecks(found, has_copies=len(costs) < len(finished))
    copies = _two_copies(store, arm, finished)
    if copies:
        evidence = f"Seeds {copies[0]} and {copies[1]} gave the same trial, step by step."
        found = found.with_check(Check("seeds_differ", False, evidence, SEEDS_FIX))
    return ArmChecks(found, has_copies=bool(copies))


def _spending(arm: StoredArm, trials: Sequence[StoredTrial]) -> Check:
    """The trials know better than the probes, since they had the arm's own problem and budget."""
    params = arm.params
    if params.get("budget.stall"):
        return Check("spends_budget", True, "budget.stall may end it at any time.")
    budget = Budget(
        iterations=params.get("budget.iterations"), evaluations=params.get("budget.evaluations")
    )
    names = _names_in_call(arm)
    settings = {key: params.get(f"algo.{key}") for key in ("population", "iterations") if names}
    plan = plan_iterations(names, settings, budget)
    spent = float(np.mean([trial.metrics["evaluations"] for trial in trials]))
    counted = [trial.metrics["iterations"] for trial in trials if "iterations" in trial.metrics]
    ran = float(np.mean(counted)) if counted else None
    return spends_budget(budget, plan, settings.get("population"), spent, ran)


def _names_in_call(arm: StoredArm) -> set[str]:
    prefixes = tuple(f"algo.{key}" for key in ARGUMENT_KEYS)
    listed = [value for key, value in arm.params.items() if key.startswith(prefixes)]
    return set(names_in(listed))


def _two_copies(
    store: Store, arm: StoredArm, trials: Sequence[StoredTrial]
) -> tuple[int, int] | None:
    """The seeds of two trials that took the same path, and did not merely end alike."""
    by_ending: dict[tuple[float, float], list[StoredTrial]] = {}
    for trial in trials:
        ending = (trial.metrics["cost"], trial.metrics["evaluations"])
        by_ending.setdefault(ending, []).append(trial)
    groups = sorted((group for group in by_ending.values() if len(group) > 1), key=len)
    seed_by_path: dict[str, int] = {}
    for trial in [trial for group in groups for trial in group][:MOST_READ]:
        path = _path_of(store, arm, trial)
        if path and seed_by_path.setdefault(path, trial.seed) != trial.seed:
            return seed_by_path[path], trial.seed
    return None


def _path_of(store: Store, arm: StoredArm, trial: StoredTrial) -> str | None:
    """A trial of an earlier release has no trace. Its curve and its solution stand in."""
    tags = store.run(trial.run_id).tags
    if TRACE in tags:
        return tags[TRACE]
    curve = store.curve(trial, arm.problem)
    if len(curve) < LEAST_CURVE:
        return None
    return f"{curve} {tags.get(SOLUTION)}"
