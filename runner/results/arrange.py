"""Stored trials sorted by problem into arms, each problem with the reference that holds now."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from runner.results.front_bounds import refutation, without_bounds
from runner.results.labels import arm_labels, problem_names
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import HYPERVOLUME, score_kind
from runner.tracking.check_ups import arm_checks
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import StoredTrial, sample_of
from runner.tracking.front_standing import front_standing, measured
from runner.tracking.store import OUTDATED, Store
from sthts.errors import InputError
from sthts.problems.problem import SchedulingProblem, has_front


@dataclass(frozen=True)
class Chosen:
    """A stored arm, with those of its trials that a report is on."""

    arm: StoredArm
    trials: Sequence[StoredTrial]
    older_trials: int = 0  # those of earlier versions of its code, which are left out


def arrange(store: Store, chosen: Sequence[Chosen]) -> list[ProblemResult]:
    """One result for each problem. Its data and a black box's penalties set a problem apart."""
    groups: dict[str, list[Chosen]] = {}
    for one in chosen:
        params = one.arm.params
        key = [params["problem"], params["problem.data"], one.arm.penalties]
        groups.setdefault(json.dumps(key, sort_keys=True), []).append(one)
    newest = [
        max((one.arm for one in group), key=lambda arm: arm.swept) for group in groups.values()
    ]
    return [
        _problem_result(store, name, arm, group)
        for name, arm, group in zip(problem_names(newest), newest, groups.values())
    ]


def _problem_result(
    store: Store, name: str, newest: StoredArm, group: Sequence[Chosen]
) -> ProblemResult:
    if has_front(newest.problem):
        return _result_of_fronts(store, name, newest.problem, group)
    arms, notes = _arm_results(store, group)
    result = ProblemResult(name, arms, newest.problem, score=score_kind(newest.problem))
    if newest.is_outdated:
        return replace(result, notes=[*notes, f"The trials of {name} {OUTDATED}"])
    standing = store.standing(newest.problem, [trial for one in group for trial in one.trials])
    notes += standing.notes
    return replace(result, reference=standing.reference, notes=notes, withdrawn=standing.withdrawn)


def _result_of_fronts(
    store: Store, name: str, problem: SchedulingProblem, group: Sequence[Chosen]
) -> ProblemResult:
    standing = front_standing(store, problem)
    scorer = standing.scorer
    scored = [replace(one, trials=measured(store, scorer, one.trials)) for one in group]
    scored = [one for one in scored if one.trials]
    if not scored:
        raise InputError(f"These trials of {name} are all damaged. Mend them as the notes say.")
    arms, notes = _arm_results(store, scored)
    errors = [error for arm in arms if (error := refutation(arm.label, arm.trials, scorer))]
    return ProblemResult(
        name,
        arms,
        problem,
        notes=notes + standing.notes + errors,
        score=HYPERVOLUME,
        front_scorer=without_bounds(scorer) if errors else scorer,
        refutes_front_bounds=bool(errors),
    )


def _arm_results(store: Store, group: Sequence[Chosen]) -> tuple[list[ArmResult], list[str]]:
    """The arms, and the notes on them."""
    arms = []
    notes: list[str] = []
    for label, one in zip(arm_labels([one.arm for one in group]), group):
        arm = one.arm
        sample = sample_of(label, arm.params["stream"], one.trials)
        check_up, has_copies = arm_checks(store, arm, one.trials)
        sample = replace(sample, has_copies=has_copies)
        result = ArmResult(sample, arm.params, one.trials, arm.target, arm.code)
        arms.append(replace(result, stored=arm, check_up=check_up))
        notes += _notes_on(label, one)
    return arms, notes


def _notes_on(label: str, chosen: Chosen) -> Iterator[str]:
    if chosen.older_trials:
        yield (
            f"The code behind {label} has changed. This report uses the newest version, "
            f"and leaves out {chosen.older_trials} trials of older ones."
        )
    tags = {trial.versions for trial in chosen.trials if not trial.failed}
    installations = [json.loads(tag) for tag in tags]
    for library in dict.fromkeys(["numpy", *chosen.arm.libraries]):
        versions = {versions[library] for versions in installations if library in versions}
        if len(versions) > 1:
            yield (
                f"{label} mixes trials from {library} {' and '.join(sorted(versions))}, between "
                "which a seed may give another result. Repeat its sweep with force=true."
            )
