"""What an arm's run shows of its trials: figures, a median curve, a description and a duration."""

from collections.abc import Sequence

from runner.score_kind import score_kind
from runner.tracking.backends.protocol import Run
from runner.tracking.check_ups import arm_checks
from runner.tracking.encoding.arm import FAILED_CHECKS, StoredArm
from runner.tracking.encoding.trial import StoredTrial, sample_of
from runner.tracking.front_standing import front_standing, measured
from runner.tracking.store import Store
from runner.tracking.ui.description import describe, is_still_true
from sthts.checkup.findings import CHECKS, CheckUp
from sthts.curves import median_curve
from sthts.problems.problem import Problem, SchedulingProblem, has_front
from sthts.problems.reference import Reference
from sthts.record import fingerprint
from sthts.stats.sample import summarise

MEDIAN_OF = 50  # trials at most, those with the lowest seeds
_NOTE = "mlflow.note.content"
_NOTE_AS_SAVED = "sthts.note"  # the fingerprint of our description, which tells a user's edit
_SUMMARISED = "sthts.summarised"  # the fingerprint of the trials that the run describes


def summarise_arm(
    store: Store, arm: StoredArm, problem: Problem, trials: Sequence[StoredTrial]
) -> None:
    """Bring the run up to date with all its stored trials. If it is, nothing is written."""
    if has_front(problem):
        trials = _rescored(store, problem, trials)
    store.summarise(arm, _figures(store, arm, problem, trials))
    _fill_page(store, arm, problem, trials, anew=False)


def rescore_arms(store: Store, problem: Problem) -> None:
    """Bring the problem's arms up to date with a new reference, and with a front their trials."""
    arms = [arm for arm in store.arms().values() if arm.params["problem.data"] == problem.digest]
    if not has_front(problem):
        reference = store.standing(problem).reference
        arms = [arm for arm in arms if reference and _has_another_gap(arm, reference)]
    for arm in arms:
        trials = list(store.trials([arm.fingerprint])[arm.fingerprint].values())
        if trials and not arm.run.deleted:
            summarise_arm(store, arm, problem if has_front(problem) else arm.problem, trials)


def _has_another_gap(arm: StoredArm, reference: Reference) -> bool:
    metrics = arm.run.metrics
    return "mean" in metrics and metrics.get("mean_gap") != reference.gap(metrics["mean"])


def _rescored(
    store: Store, problem: SchedulingProblem, trials: Sequence[StoredTrial]
) -> list[StoredTrial]:
    """Hypervolumes on two scales do not compare, so the UI must not show them side by side."""
    scored = measured(store, front_standing(store, problem).scorer, trials)
    before = {trial.run_id: trial.metrics for trial in trials}
    for new in scored:
        changed = dict(new.metrics.items() - before[new.run_id].items())
        if changed:
            store.backend.update(Run(metrics=changed, id=new.run_id))
    return scored


def complete_arms(store: Store) -> None:
    """Write the pages that an earlier release or a stopped sweep left out, or that are stale."""
    for arm in store.arms().values():
        if arm.run.deleted or _is_complete(store, arm):
            continue
        trials = list(store.trials([arm.fingerprint])[arm.fingerprint].values())
        if trials and arm.run.metrics.get("trials") != len(trials):
            store.summarise(arm, _figures(store, arm, arm.problem, trials))
        _fill_page(store, arm, arm.problem, trials, anew=True)


def _is_complete(store: Store, arm: StoredArm) -> bool:
    tags = arm.run.tags
    shows_checks = arm.is_shipped or FAILED_CHECKS in tags
    is_outdated = _has_our_note(arm.run) and not is_still_true(tags.get(_NOTE, ""), store, arm)
    return _SUMMARISED in tags and shows_checks and not is_outdated


def _has_our_note(run: Run) -> bool:
    """Or none. A user's own description is never replaced."""
    note = run.tags.get(_NOTE)
    return not note or fingerprint(note) == run.tags.get(_NOTE_AS_SAVED)


def _figures(
    store: Store, arm: StoredArm, problem: Problem, trials: Sequence[StoredTrial]
) -> dict[str, float]:
    sample = sample_of("", arm.params["stream"], trials)
    costs = summarise(sample.costs)
    best, worst = score_kind(problem).direction.best_and_worst(costs.min, costs.max)
    metrics = {
        "best": best,
        "mean": costs.mean,
        "worst": worst,
        "sd": costs.sd,
        "trials": len(trials),
        "failed_trials": sample.failed,
        "feasible_trials": sum(trial.feasible for trial in trials),
    }
    reference = store.standing(problem, trials).reference
    is_outdated = arm.params["problem.data"] != problem.digest
    if reference and costs.mean is not None and not is_outdated:
        metrics["mean_gap"] = reference.gap(costs.mean)
        metrics["acceptable_trials"] = reference.count_acceptable(sample.costs)
    return {key: float(value) for key, value in metrics.items() if value is not None}


def _checks_shown(check_up: CheckUp | None) -> list[str]:
    if check_up is None:
        return []
    is_whole = len(check_up.checks) == len(CHECKS) and not check_up.unjudged
    return check_up.failed or ["none" if is_whole else "not checked"]


def _fill_page(
    store: Store, arm: StoredArm, problem: Problem, trials: Sequence[StoredTrial], anew: bool
) -> None:
    run = store.run(arm.run.id)
    check_up = arm_checks(store, arm, trials).check_up
    failures = check_up.failures if check_up else []
    summarised = fingerprint([trial.run_id for trial in trials] + _checks_shown(check_up))
    if not trials or (run.tags.get(_SUMMARISED) == summarised and not anew):
        return
    finished = [trial for trial in trials if not trial.failed]
    seconds = sum(trial.metrics["time_s"] for trial in finished)
    store.backend.set_end(run.id, run.start + max(1, round(1000 * seconds)))

    curves = [store.curve(trial, problem) for trial in finished[:MEDIAN_OF]]
    median = median_curve(curves)
    page = Run(tags={_SUMMARISED: summarised}, id=run.id)
    if check_up:
        page.tags[FAILED_CHECKS] = ", ".join(_checks_shown(check_up))
    key = f"median_{score_kind(problem).curve}"
    if median != store.backend.series(run.id, key):
        page.series[key] = median
    if _has_our_note(run):
        note = describe(store, arm, trials, len(curves) if median else 0, failures)
        page.tags |= {_NOTE: note, _NOTE_AS_SAVED: fingerprint(note)}
    store.backend.update(page)
