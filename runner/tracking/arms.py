"""The arms' runs in an experiment: reading them, and adding or mending those of a sweep."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from runner.tracking.backends.protocol import Backend, Run, now
from runner.tracking.encoding.arm import FINGERPRINT, StoredArm, arm_run, stored_arm
from runner.tracking.encoding.damage import DamagedRun, if_damaged
from runner.tracking.encoding.first_release import first_fingerprint
from runner.tracking.encoding.tags import KIND, PARENT
from runner.tracking.encoding.trial import ARM, arm_tags
from sthts.arm import Arm


def whole_runs(backend: Backend, kind: str, mark: str, deleted: bool = False) -> Iterator[Run]:
    """A kind's finished runs, oldest first. The tag `mark` finds one that has lost its kind."""
    found = [*backend.find(KIND, [kind], deleted), *backend.find(mark, None, deleted)]
    found = [run for run in found if run.tags.get(KIND, kind) == kind]  # if `find` gave that tag
    finished = {(run.start, run.id) for run in found if run.status == "FINISHED"}
    for _, run_id in sorted(finished):
        run = backend.get(run_id)
        if run and run.tags.get(KIND, kind) == kind:
            yield run


def read_arms(backend: Backend) -> dict[str, StoredArm]:
    arms: dict[str, StoredArm] = {}
    for run in whole_runs(backend, "arm", FINGERPRINT, deleted=True):
        with suppress(DamagedRun) if run.deleted else if_damaged("An arm is left out."):
            arm = stored_arm(run)
            arms.setdefault(arm.fingerprint, arm)
    return arms


def register_arms(backend: Backend, arms: Sequence[Arm]) -> dict[str, StoredArm]:
    known = _runs_by_identity(backend)
    runs = {}
    for arm in arms:
        old = known.get(arm.fingerprint) or known.get(first_fingerprint(arm))
        runs[arm.fingerprint] = _renew(backend, arm, *old) if old else arm_run(arm)
    _add_in_order(backend, [run for run in runs.values() if not run.id])
    return {fingerprint: stored_arm(run) for fingerprint, run in runs.items()}


def _runs_by_identity(backend: Backend) -> dict[str, tuple[Run, str]]:
    """Each with the fingerprint that its trials are filed under, by which a damaged one goes."""
    sound: dict[str, StoredArm] = {}
    known = {}
    for run in whole_runs(backend, "arm", FINGERPRINT, deleted=True):
        try:
            arm = stored_arm(run)
            sound.setdefault(arm.fingerprint, arm)
        except DamagedRun:
            filed_under = _filed_under(backend, run)
            known[filed_under] = (run, filed_under)
    # Of stored arms that have become one, the one last swept is continued.
    for arm in sorted(sound.values(), key=lambda arm: arm.swept):
        known[arm.identity] = (arm.run, arm.fingerprint)
    return known


def _filed_under(backend: Backend, damaged: Run) -> str:
    for child in backend.find(PARENT, [damaged.id]):
        trial = backend.get(child.id)
        if trial and ARM in trial.tags:
            return trial.tags[ARM]
    return damaged.tags.get(FINGERPRINT, "")


def _renew(backend: Backend, arm: Arm, old: Run, filed_under: str) -> Run:
    run = arm_run(arm, filed_under)
    run.id = old.id
    run.metrics = old.metrics
    backend.update(Run(tags=run.tags, id=run.id, deleted=old.deleted))
    run.tags = old.tags | run.tags
    return run


def _add_in_order(backend: Backend, runs: Sequence[Run]) -> None:
    """Reports list arms by their start, so no two may start in the same millisecond."""
    if not runs:
        return
    for start, run in enumerate(runs, start=now() - len(runs)):
        run.start = run.end = start
    for run, run_id in zip(runs, backend.add(runs)):
        run.id = run_id


def note_strayed_trials(backend: Backend, arm: StoredArm, counted: int) -> None:
    for trial in _strayed_trials(backend, arm, counted):
        with if_damaged("A trial is left out."):
            raise DamagedRun(trial, ARM, "Repeat its sweep, which mends it.")


def mend_strayed_trials(backend: Backend, arm: StoredArm, counted: int) -> bool:
    """Whether there were any."""
    strayed = _strayed_trials(backend, arm, counted)
    for trial in strayed:
        backend.update(Run(tags=arm_tags(arm), id=trial.id))
    return bool(strayed)


def _strayed_trials(backend: Backend, arm: StoredArm, counted: int) -> list[Run]:
    """Those under the arm's run that no longer name their arm. Its summary tells when to look."""
    if counted >= arm.run.metrics.get("trials", 0):
        return []
    filed = {run.id for run in backend.find(ARM, [arm.fingerprint])}
    children = [run.id for run in backend.find(PARENT, [arm.run.id]) if run.id not in filed]
    return [run for run in map(backend.get, children) if run and run.tags.get(KIND) == "trial"]
