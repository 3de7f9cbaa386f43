"""Exported trials, under the names that one store would give their problems and arms."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from runner.results.labels import OF_FRONTS, differing, labels_of
from sthts.errors import InputError
from sthts.result_files.layouts.exported import is_of_fronts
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
        if (trial.path, trial.header_row) != (first.path, first.header_row):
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
    fronts = [group for group in groups if is_of_fronts(group[0].settings)]
    others = [group for group in groups if not is_of_fronts(group[0].settings)]
    names_of_fronts = iter(_distinct_names(fronts))
    names_of_others = iter(_distinct_names(others))
    taken = {_own_name(group[0].settings) for group in others}
    names = []
    for group in groups:
        settings = group[0].settings
        if not is_of_fronts(settings):
            names.append(next(names_of_others))
        elif _own_name(settings) in taken:
            names.append(next(names_of_fronts) + OF_FRONTS)
        else:
            names.append(next(names_of_fronts))
    return names


def _distinct_names(groups: Sequence[Sequence[FileTrial]]) -> list[str]:
    longest = [max((trial.problem for trial in group), key=len) for group in groups]
    names = [name.removesuffix(OF_FRONTS) for name in longest]
    marks = []
    for group in groups:
        settings = group[0].settings
        marks.append({"problem.data": settings.get("problem.data")} | _penalties(settings))

    distinct = []
    for name, own in zip(names, marks):
        namesakes = [other for other_name, other in zip(names, marks) if other_name == name]
        keys = [key for key in differing(namesakes) if key in own]
        words = [f"{key.removeprefix('problem.')}={own[key]}" for key in keys]
        distinct.append(" ".join([name, *words]))
    return distinct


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
