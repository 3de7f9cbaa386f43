"""Exported trials, under the names that one store would give their problems and arms."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from runner.results.labels import OF_FRONTS, differing, labels_of
from sthts.errors import InputError
from sthts.result_files.programs.fronts import is_of_fronts
from sthts.result_files.records import FileTrial

Settings = Mapping[str, Any]


def named_as_in_store(trials: Sequence[FileTrial]) -> list[FileTrial]:
    """A label sets an arm apart only within its own export, so joined files need new ones."""
    problems: dict[Hashable, list[FileTrial]] = {}
    for trial in trials:
        if trial.settings:
            problems.setdefault(_problem_key(trial.settings), []).append(trial)

    named = []
    for name, group in zip(_problem_names(list(problems.values())), problems.values()):
        if is_of_fronts(group[0].settings):
            _check_one_export(name, group)
        arms: dict[Hashable, list[FileTrial]] = {}
        for trial in group:
            arms.setdefault(_arm_key(trial.settings), []).append(trial)
        labels = labels_of([dict(arm[0].settings) | {"problem": name} for arm in arms.values()])
        for label, arm in zip(labels, arms.values()):
            named += [replace(trial, problem=name, algo=label) for trial in _each_seed_once(arm)]
    return named + [trial for trial in trials if not trial.settings]


def _check_one_export(name: str, trials: Sequence[FileTrial]) -> None:
    first = trials[0]
    for trial in trials:
        if trial.origin is not first.origin:
            raise InputError(
                f"{first.path}, row {first.row} and {trial.path}, row {trial.row} hold "
                f"hypervolumes of {name} from two exports, which may rest on different reference "
                "fronts. Sweep all arms into one store, and compare or export that."
            )


def _penalties(settings: Settings) -> dict[str, Any]:
    return {key: value for key, value in settings.items() if key.startswith("problem.black_box.")}


def _own_name(settings: Settings) -> str:
    """The problem's name, without the settings that set it apart in its export."""
    return " ".join(word for word in settings["problem"].split(" ") if "=" not in word)


def _problem_key(settings: Settings) -> Hashable:
    penalties = frozenset(_penalties(settings).items())
    return _own_name(settings), settings.get("problem.data"), penalties


def _arm_key(settings: Settings) -> Hashable:
    return frozenset((key, value) for key, value in settings.items() if key != "problem")


def _problem_names(groups: Sequence[Sequence[FileTrial]]) -> list[str]:
    """Problems with one objective are named as if there were no fronts."""
    settings = [group[0].settings for group in groups]
    longest = [max((trial.problem for trial in group), key=len) for group in groups]
    kinds = [
        (name.removesuffix(OF_FRONTS), is_of_fronts(one)) for name, one in zip(longest, settings)
    ]
    marks = [{"problem.data": one.get("problem.data")} | _penalties(one) for one in settings]
    taken = {_own_name(one) for one in settings if not is_of_fronts(one)}
    names = []
    for (name, has_fronts), own, one in zip(kinds, marks, settings):
        namesakes = [other for kind, other in zip(kinds, marks) if kind == (name, has_fronts)]
        keys = [key for key in differing(namesakes) if key in own]
        words = [f"{key.removeprefix('problem.')}={own[key]}" for key in keys]
        ending = OF_FRONTS if has_fronts and _own_name(one) in taken else ""
        names.append(" ".join([name, *words]) + ending)
    return names


def _each_seed_once(arm: Sequence[FileTrial]) -> list[FileTrial]:
    """Exports may overlap. A seed that they repeat must have the same result."""
    by_seed: dict[str | None, FileTrial] = {}
    for trial in arm:
        first = by_seed.setdefault(trial.number, trial)
        if f"{first.outcome.cost:.12g}" != f"{trial.outcome.cost:.12g}":
            raise InputError(
                f"{trial.path}, row {trial.row}: seed {trial.number} of {trial.algo} has another "
                f"result in row {first.row} of {first.path}, with the same settings. Its code or a "
                "library may have changed between the exports. Keep one of them."
            )
    return list(by_seed.values())
