"""Which stored arms a command asks for."""

import json
from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any

from runner.results.arrange import Chosen, arrange
from runner.results.records import ProblemResult
from runner.tracking.arms import note_strayed_trials
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.store import NothingStored, Store
from sthts.errors import InputError, suggest
from sthts.record import Record, flatten
from sthts.user_code.shipped import is_shipped


class Selection(Record):
    """Which stored arms to take. A setting in `where` binds the arms that could have it."""

    problems: list[str] | None = None
    algos: list[str] | None = None
    where: dict[str, Any] = {}


def select(store: Store, selection: Selection) -> list[ProblemResult]:
    """Every chosen trial. Of arms that differ only in their code, the one last swept."""
    arms = list(store.arms().values())
    arms = _named(arms, "problem", selection.problems)
    arms = _named(arms, "algo", selection.algos)
    for key, value in flatten(selection.where).items():
        arms = _with_setting(arms, key, value)
    trials = store.trials([arm.fingerprint for arm in arms])
    versions: dict[str, list[StoredArm]] = {}
    for arm in arms:
        note_strayed_trials(store.backend, arm, len(trials[arm.fingerprint]))
        if trials[arm.fingerprint]:
            # A user's ./de.yaml is no version of the shipped de, even with the same settings.
            key = json.dumps([arm.params, is_shipped(arm.target)], sort_keys=True)
            versions.setdefault(key, []).append(arm)
    if not versions:
        raise NothingStored("No stored trial matches. Run a sweep first, or drop a filter.")
    chosen = []
    for alike in versions.values():
        newest = max(alike, key=lambda arm: arm.swept)
        older = sum(len(trials[arm.fingerprint]) for arm in alike if arm is not newest)
        chosen.append(Chosen(newest, list(trials[newest.fingerprint].values()), older))
    return arrange(store, chosen)


def _named(arms: list[StoredArm], key: str, names: list[str] | None) -> list[StoredArm]:
    """The arms of these problems or algorithms, in the order of the names."""
    if not names:
        return arms
    order = choose(key, names, {arm.params[key] for arm in arms})
    return [arm for name in dict.fromkeys(order) for arm in arms if arm.params[key] == name]


def _with_setting(arms: list[StoredArm], key: str, value: object) -> list[StoredArm]:
    """An algorithm's setting leaves other algorithms in; any other setting binds every arm."""
    if not any(key in arm.params for arm in arms):
        hint = suggest(key, {key for arm in arms for key in arm.params})
        raise InputError(f"No stored arm has the setting '{key}'. {hint}")
    if key.startswith("algo."):
        return [arm for arm in arms if key not in arm.params or arm.params[key] == value]
    return [arm for arm in arms if arm.params.get(key) == value]


def choose(kind: str, wanted: Sequence[str], present: Iterable[str]) -> list[str]:
    """The names asked for, each of which must be present. A YAML file stands for its name."""
    known = set(present)
    names = [name if name in known else PurePath(name).stem for name in wanted]
    for name, typed in zip(names, wanted):
        if name not in known:
            raise InputError(f"There are no trials of {kind} '{typed}'. {suggest(name, known)}")
    return names
