"""Computing the trials that the store lacks, and storing them as they finish."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from runner.report.render.terminal import progress
from runner.results.arrange import Chosen, arrange
from runner.results.records import ProblemResult
from runner.sweep.checkup import check_ups
from runner.sweep.execution.workers import Workers
from runner.sweep.pace import with_pace
from runner.sweep.plan import Job
from runner.sweep.serial import note_last_crash, one_by_one
from runner.tracking.arms import mend_strayed_trials
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import StoredTrial
from runner.tracking.store import Store
from runner.tracking.ui.arm_page import rescore_arms, summarise_arm
from runner.tracking.ui.views import save_views, views_for
from runner.tracking.unsaved import add_unsaved, keep_unsaved
from sthts.arm import Arm
from sthts.errors import StoppedError
from sthts.problems.problem import has_front

_TrialsByArm = dict[str, dict[int, StoredTrial]]  # by Arm.fingerprint and seed


@dataclass(frozen=True)
class SweepOutcome:
    results: list[ProblemResult]  # the trials that were asked for, old and new
    computed: int
    reused: int


def sweep(jobs: Sequence[Job], store: Store, workers: Workers, force: bool = False) -> SweepOutcome:
    parents = store.register([job.arm for job in jobs])
    for parent in parents.values():
        add_unsaved(store, parent)
    stored = _stored(store, parents)
    for key, parent in parents.items():
        if mend_strayed_trials(store.backend, parent, len(stored[key])):
            stored |= _stored(store, {key: parent})
    missing = []
    unchecked = []
    for job in jobs:
        done = {seed for seed, trial in stored[job.arm.fingerprint].items() if not trial.failed}
        seeds = [seed for seed in job.seeds if force or seed not in done]
        missing.append(Job(job.arm, seeds))
        note_last_crash(job.arm, parents[job.arm.fingerprint], store)
        if _needs_check_up(job.arm, parents[job.arm.fingerprint], bool(seeds), force):
            unchecked.append(job.arm)
    for arm, check_up in check_ups(unchecked, workers):
        parent = parents[arm.fingerprint]
        if not check_up.error or parent.check_up is None or parent.check_up.error:
            store.add_check_up(parent, check_up)  # an error does not erase what was found before
    computed = sum(len(job.seeds) for job in missing)
    if computed:
        stored.clear()  # they are read again below, and may be many
        save_views(store, views_for([job.arm.params for job in jobs]))
        missing = [Job(with_pace(job.arm, workers), job.seeds) for job in missing if job.seeds]
        _compute(missing, computed, store, parents, workers)
        stored = _stored(store, parents)
    for job in jobs:
        trials = list(stored[job.arm.fingerprint].values())
        summarise_arm(store, parents[job.arm.fingerprint], job.arm.problem, trials)
    if computed:
        _follow_new_best_costs(store, jobs)
    asked = sum(len(job.seeds) for job in jobs)
    return SweepOutcome(_results(jobs, store, parents, stored), computed, reused=asked - computed)


def _needs_check_up(arm: Arm, parent: StoredArm, computes: bool, force: bool) -> bool:
    """One that could not be finished is tried again, along with new trials."""
    if arm.algorithm.is_shipped:
        return False
    known = parent.check_up
    return force or known is None or (computes and known.error is not None)


def _follow_new_best_costs(store: Store, jobs: Sequence[Job]) -> None:
    """Without a proof, a new trial may be the best known, from which every arm is measured."""
    for problem in {job.arm.problem.digest: job.arm.problem for job in jobs}.values():
        reference = store.fixed_reference(problem)
        if reference and not reference.proven and not has_front(problem):
            rescore_arms(store, problem)


def stored_results(jobs: Sequence[Job], store: Store) -> list[ProblemResult]:
    """Those of the jobs' trials that are stored, as after a sweep that others have run."""
    parents = store.register([job.arm for job in jobs])
    return _results(jobs, store, parents, _stored(store, parents))


def _results(
    jobs: Sequence[Job], store: Store, parents: dict[str, StoredArm], stored: _TrialsByArm
) -> list[ProblemResult]:
    chosen = []
    for job in jobs:
        by_seed = stored[job.arm.fingerprint]
        trials = [by_seed[seed] for seed in job.seeds if seed in by_seed]
        if trials:
            chosen.append(Chosen(parents[job.arm.fingerprint], trials))
    return arrange(store, chosen)


def _stored(store: Store, parents: dict[str, StoredArm]) -> _TrialsByArm:
    trials = store.trials([parent.fingerprint for parent in parents.values()], tidy=True)
    return {key: trials[parent.fingerprint] for key, parent in parents.items()}


def _compute(
    jobs: Sequence[Job], count: int, store: Store, parents: dict[str, StoredArm], workers: Workers
) -> None:
    batches = [workers.run([job for job in jobs if not workers.can_be_ended_by(job.arm)])]
    for job in jobs:
        if workers.can_be_ended_by(job.arm):
            batches.append(one_by_one(job, parents[job.arm.fingerprint], store, workers))
    with progress("Trials", count) as advance:
        for arm, trials in chain(*batches):
            try:
                store.add_trials(arm, parents[arm.fingerprint], trials)
            except (StoppedError, KeyboardInterrupt):
                for other, finished in [(arm, trials), *workers.finished_meanwhile()]:
                    keep_unsaved(store, other, parents[other.fingerprint], finished)
                raise
            advance(len(trials))
