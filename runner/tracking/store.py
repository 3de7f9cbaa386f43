"""Arms, trials, references and reports in one MLflow experiment."""

import warnings
from collections.abc import Collection, Iterator, Sequence
from dataclasses import asdict
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from runner.config.settings import Tracking
from runner.score_kind import score_kind
from runner.tracking.arms import read_arms, register_arms, whole_runs
from runner.tracking.backends.protocol import NAME_LENGTH, Run, now
from runner.tracking.encoding.arm import CHECK_UP, FINGERPRINT, RUNNING, StoredArm, stored_arm
from runner.tracking.encoding.damage import DamagedRun, if_damaged, reading
from runner.tracking.encoding.tags import KIND, PARENT, as_params, kind_tags, pack, unpack
from runner.tracking.encoding.trial import (
    ARM,
    StoredTrial,
    stored_trial,
    trial_run,
    unpack_solution,
)
from runner.tracking.location import locate
from runner.tracking.schema.opening import open_store
from runner.tracking.standing import PROOF_VERSION, Standing, improves, refutes
from runner.tracking.stored_standing import StoredEvidence
from sthts.arm import Arm
from sthts.checkup.findings import CheckUp
from sthts.errors import InputError
from sthts.problems.problem import Problem
from sthts.problems.reference import Reference
from sthts.trial import Trial

OUTDATED = (
    "ran under a fault in the physics of this system, which has been corrected since. The costs "
    "may be wrong; repeat the sweep."
)
_RESULT = "sthts.result"
_PROOF = "sthts.proof"
_ABANDONED_MS = 600_000  # a run that is unfinished for this long has no writer any more


class NothingStored(InputError):
    """The store, the experiment or any matching trial is missing."""


class _SeedRun(NamedTuple):
    """One of a seed's runs. Of several, the greatest counts: the newest that finished."""

    finished: bool
    end: int
    run_id: str
    trial: StoredTrial


class Store:
    def __init__(self, tracking: Tracking, create: bool = True) -> None:
        self.place = locate(tracking)
        self.experiment = tracking.experiment
        self._arms_by_data: dict[str, list[StoredArm]] | None = None  # as they were last read
        try:
            self._opened = open_store(self.place, tracking, create)
        except LookupError:
            where = self.place if isinstance(self.place, Path) else "that store"
            raise NothingStored(
                f"No trials are stored in the experiment '{tracking.experiment}' of {where}. Run "
                'some first: python -m runner problem=case2 algo=apso,iapso -m "seed=range(200)"'
            ) from None
        self.backend = self._opened.backend

    def uri_for_mlflow(self) -> str:
        """Refuses a store whose schema is not that of the installed MLflow."""
        if self._opened.mismatch:
            raise InputError(self._opened.mismatch)
        return self._opened.uri

    def arms(self) -> dict[str, StoredArm]:
        """By fingerprint, oldest first. An arm whose run was deleted still describes its trials."""
        arms = read_arms(self.backend)
        self._arms_by_data = _by_data(arms.values())
        return arms

    def register(self, arms: Sequence[Arm]) -> dict[str, StoredArm]:
        """The parent run of each arm, by `Arm.fingerprint`, marked as the version now in use."""
        self._arms_by_data = None
        with self._opened.lock():
            return register_arms(self.backend, arms)

    def add_check_up(self, arm: StoredArm, check_up: CheckUp) -> None:
        tags = pack(CHECK_UP, asdict(check_up))
        self.backend.update(Run(tags=tags, id=arm.run.id))
        arm.run.tags |= tags

    def mark_running(self, arm: StoredArm, seed: int | None) -> None:
        tags = {RUNNING: "none" if seed is None else str(seed)}
        self.backend.update(Run(tags=tags, id=arm.run.id))

    def add_trials(self, arm: Arm, parent: StoredArm, trials: Sequence[Trial]) -> None:
        reference = self.fixed_reference(arm.problem)
        self.backend.add([trial_run(arm, parent, trial, reference) for trial in trials])

    def trials(
        self, fingerprints: Collection[str], tidy: bool = False
    ) -> dict[str, dict[int, StoredTrial]]:
        """The trials that count, by arm and seed: of a seed's runs, the newest that finished.

        With `tidy`, the runs that they replace are marked as deleted. Every process ranks runs
        alike, so two that tidy at once keep the same ones.
        """
        counted: dict[str, dict[int, _SeedRun]] = {fingerprint: {} for fingerprint in fingerprints}
        replaced = []
        for run in self.backend.find(ARM, fingerprints):
            if run.status not in ("FINISHED", "FAILED"):
                if run.start < now() - _ABANDONED_MS:
                    replaced.append(run.id)
                continue
            trial = stored_trial(run)
            by_seed = counted[run.tags[ARM]]
            found = _SeedRun(not trial.failed, run.end, run.id, trial)
            known = by_seed.setdefault(trial.seed, found)
            if known.run_id != found.run_id:
                by_seed[trial.seed] = max(known, found)
                replaced.append(min(known, found).run_id)
        if tidy and replaced:
            self.backend.delete(replaced)
        return {
            fingerprint: {seed: by_seed[seed].trial for seed in sorted(by_seed)}
            for fingerprint, by_seed in counted.items()
        }

    def summarise(self, arm: StoredArm, metrics: dict[str, float]) -> None:
        if any(arm.run.metrics.get(key) != value for key, value in metrics.items()):
            self.backend.update(Run(metrics=metrics, id=arm.run.id))

    def curve(self, trial: StoredTrial, problem: Problem) -> list[tuple[int, float]]:
        return self.backend.series(trial.run_id, score_kind(problem).curve)

    def run(self, run_id: str) -> Run:
        run = self.backend.get(run_id) if run_id.isalnum() else None
        if run is None or not (_is_trial(run) or _is_arm(run)):
            raise InputError(
                f"No trial has the id '{run_id}'. The list and export commands show ids."
            )
        return run

    def trial(self, run_id: str) -> tuple[StoredArm, Run]:
        """A trial's run and its arm. An arm's id stands for its best trial."""
        run = self.run(run_id)
        if _is_trial(run):
            arm = self._parent_of(run)
        else:
            arm = stored_arm(run)
            run = self._best_of(arm)
        if arm.is_outdated:
            warnings.warn(f"This trial {OUTDATED}", stacklevel=1)
        return arm, run

    def _parent_of(self, trial: Run) -> StoredArm:
        if parent := PARENT in trial.tags and self.backend.get(trial.tags[PARENT]):
            return stored_arm(parent)
        if arm := self.arms().get(trial.tags.get(ARM, "")):
            return arm
        raise InputError("This trial's parent run was purged. Repeat its sweep to restore it.")

    def _best_of(self, arm: StoredArm) -> Run:
        trials = self.trials([arm.fingerprint])[arm.fingerprint].values()
        scores = {trial.run_id: trial.score for trial in trials if trial.score is not None}
        if not scores:
            raise InputError(
                "This arm has no feasible trial in this experiment. Give a trial's id."
            )
        best = max if score_kind(arm.problem).direction.maximise else min
        return self.run(best(scores, key=scores.__getitem__))

    def solution(self, run_id: str) -> dict[str, list[float]]:
        return unpack_solution(self.run(run_id))

    def log(
        self,
        kind: str,
        name: str,
        params: dict[str, Any],
        metrics: dict[str, float],
        result: object = None,
        files: Sequence[Path] = (),
    ) -> None:
        """Store a run that is neither an arm nor a trial. `results(kind)` gives `result` back."""
        tags = kind_tags(kind)
        if result is not None:
            tags |= pack(_RESULT, result)
        if kind == "reference":
            tags[_PROOF] = str(PROOF_VERSION)
        (run_id,) = self.backend.add([Run(name[:NAME_LENGTH], tags, as_params(params), metrics)])
        if files:
            self.backend.attach(run_id, files)

    def results(self, kind: str) -> list[Any]:
        return [result for _, result in self._runs_with_results(kind)]

    def _runs_with_results(self, kind: str) -> Iterator[tuple[Run, Any]]:
        for run in whole_runs(self.backend, kind, _RESULT):
            with if_damaged("A stored result is left out."):
                if KIND not in run.tags:
                    raise DamagedRun(run, KIND)
                yield run, unpack(_RESULT, run)

    def add_reference(
        self, name: str, reference: Reference, params: dict[str, Any], files: Sequence[Path]
    ) -> None:
        """Store the cost of a feasible schedule, with the bound that came with it, if any."""
        self._references.append((reference, PROOF_VERSION))
        metrics = {"reference_cost": reference.value}
        if reference.bound is not None:
            metrics["reference_lower_bound"] = reference.bound
        self.log("reference", name, params, metrics, reference.model_dump(), files)

    def fixed_reference(self, problem: Problem) -> Reference | None:
        """The standing one, but for cheaper trials: they move it only if they refute a bound."""
        return self._evidence(problem).standing((), refutes).reference

    def standing(self, problem: Problem, trials: Collection[StoredTrial] = ()) -> Standing:
        """The reference that holds. `trials` may be newer than their arms' summaries."""
        return self._evidence(problem).standing(trials, improves)

    def _evidence(self, problem: Problem) -> StoredEvidence:
        def trials_of(arm: StoredArm) -> Collection[StoredTrial]:
            return self.trials([arm.fingerprint])[arm.fingerprint].values()

        arms = self._arms_on(problem)
        return StoredEvidence(problem, self._references, arms, trials_of, self.solution)

    def _arms_on(self, problem: Problem) -> list[StoredArm]:
        if self._arms_by_data is None:
            self._arms_by_data = _by_data(self.arms().values())
        return self._arms_by_data.get(problem.digest, [])

    @cached_property
    def _references(self) -> list[tuple[Reference, int]]:
        references = []
        for run, result in self._runs_with_results("reference"):
            with if_damaged("A stored result is left out."):
                with reading(run, _RESULT):
                    reference = Reference.model_validate(result)
                with reading(run, _PROOF):
                    references.append((reference, int(run.tags.get(_PROOF, 1))))
        return references


def _is_trial(run: Run) -> bool:
    return run.tags.get(KIND) == "trial" or ARM in run.tags


def _is_arm(run: Run) -> bool:
    return run.tags.get(KIND) == "arm" or FINGERPRINT in run.tags


def _by_data(arms: Collection[StoredArm]) -> dict[str, list[StoredArm]]:
    """The arms by the digest of their problem."""
    grouped: dict[str, list[StoredArm]] = {}
    for arm in arms:
        grouped.setdefault(arm.params["problem.data"], []).append(arm)
    return grouped


def existing_store(tracking: Tracking) -> Store | None:
    """The store if there is one, for a command that also works without."""
    try:
        return Store(tracking, create=False)
    except NothingStored:
        return None
