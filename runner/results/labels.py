"""Names for arms and problems that say what sets each apart from the others."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from runner.tracking.encoding.arm import StoredArm
from sthts.problems.problem import Problem, has_front
from sthts.record import flatten

Settings = Mapping[str, Any]
OF_FRONTS = " objective=pareto"  # ends the name of fronts beside a namesake with one objective
_LONGEST_DIFFERENCE = 70  # characters in a problem's name; a longer one is shown as a digest
_LIBRARIES = ("mealpy", "pymoo")
_SEARCH_SETTINGS = {"encoding", "constraints", "penalty", "dispatch", "front_size"}
_NO_DATA = {"reference", "reference_front", "source", *_SEARCH_SETTINGS}


def differing(settings: Sequence[Settings]) -> list[str]:
    """The keys on which these do not all agree."""
    keys = dict.fromkeys(key for one in settings for key in one)
    return [key for key in keys if any(one.get(key) != settings[0].get(key) for one in settings)]


def arm_labels(arms: Sequence[StoredArm]) -> list[str]:
    """Each algorithm's name, with the settings that differ between the arms of one problem."""
    labels = labels_of([arm.params for arm in arms])
    if len(set(labels)) < len(labels):  # two files of one name, with the same settings
        return labels_of([arm.params | {"algo._target_": arm.target} for arm in arms])
    return labels


def labels_of(params: Sequence[dict[str, Any]]) -> list[str]:
    arms = [_named_by_optimizer(_without_own_stream(arm)) for arm in params]
    shared_keys = [key for key in differing(arms) if not key.startswith("algo")]
    own_keys = {}
    for algo in {arm["algo"] for arm in arms}:
        namesakes = [arm for arm in arms if arm["algo"] == algo]
        own_keys[algo] = [key for key in differing(namesakes) if key.startswith("algo.")]
    return [_label(arm["algo"], arm, own_keys[arm["algo"]] + shared_keys) for arm in arms]


def _without_own_stream(params: dict[str, Any]) -> dict[str, Any]:
    """A stream that is named after its algorithm, as by default, sets nothing apart."""
    of_optimizer = f"{params['algo']}/{params.get('algo.optimizer')}"
    if params["stream"] in (params["algo"], of_optimizer):
        return params | {"stream": None}
    return params


def algorithm_name(params: Settings) -> str:
    """A library's optimiser goes by its own name: GA for pymoo, and GA_tuned for pymoo_tuned."""
    name = str(params.get("algo"))
    library, underscore, rest = name.partition("_")
    if library in _LIBRARIES and "algo.optimizer" in params:
        return f"{params['algo.optimizer']}{underscore}{rest}"
    return name


def _named_by_optimizer(params: dict[str, Any]) -> dict[str, Any]:
    return params | {"algo": algorithm_name(params)}


def problem_names(arms: Sequence[StoredArm]) -> list[str]:
    """A name for each arm's problem. Those that share a name show how they differ."""
    names = []
    for arm in arms:
        namesakes = [other.problem for other in arms if other.problem.name == arm.problem.name]
        # Problems with one objective are named as if there were no fronts.
        alike = [other for other in namesakes if other.objectives == arm.problem.objectives]
        name = _problem_name(arm.problem, alike)
        if has_front(arm.problem) and len(alike) < len(namesakes):
            name += OF_FRONTS
        names.append(f"{name} (outdated)" if arm.is_outdated else name)
    return names


def _problem_name(problem: Problem, namesakes: Sequence[Problem]) -> str:
    originals = [other for other in namesakes if is_original(other)]
    if is_original(problem) and len(originals) == 1:
        return problem.name
    keys = differing([_data(other) for other in namesakes])
    name = _label(problem.name, _data(problem), keys)
    if len(name) > len(problem.name) + _LONGEST_DIFFERENCE:
        return f"{problem.name} data={problem.digest}"
    return name


def is_original(problem: Problem) -> bool:
    """Whether it has the data of its file, for only then does the file's reference count."""
    if has_front(problem):
        return problem.reference_front is not None
    return problem.reference is not None


def _data(problem: Problem) -> Settings:
    return flatten(problem.model_dump(exclude=_NO_DATA), "problem.")


def _label(name: str, settings: Settings, keys: Iterable[str]) -> str:
    words = [name]
    for key in keys:
        if settings.get(key) is not None:
            without_group = key.split(".", 1)[-1]
            words.append(f"{without_group}={settings[key]}")
    return " ".join(words)
