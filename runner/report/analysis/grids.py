"""The grids of settings among the arms of a problem."""

from collections.abc import Sequence
from dataclasses import dataclass

from runner.results.labels import differing
from runner.results.records import ArmResult, ProblemResult

HEAT_MAP_FROM = 4  # arms of one algorithm


@dataclass(frozen=True)
class SettingsGrid:
    """The arms of an algorithm that was swept over two or more keys."""

    arms: list[ArmResult]
    keys: list[str]  # the one with most values first


def grids(result: ProblemResult) -> list[SettingsGrid]:
    by_algorithm: dict[str | None, list[ArmResult]] = {}
    for arm in result.arms:
        by_algorithm.setdefault(arm.params.get("algo"), []).append(arm)
    found = []
    for arms in by_algorithm.values():
        keys = _swept_keys(arms)
        if len(keys) > 1 and len(arms) >= HEAT_MAP_FROM:
            found.append(SettingsGrid(arms, keys))
    return found


def _swept_keys(arms: Sequence[ArmResult]) -> list[str]:
    def count_values(key: str) -> int:
        return len({str(arm.params[key]) for arm in arms})

    keys = differing([arm.params for arm in arms])
    shared = [key for key in keys if all(key in arm.params for arm in arms)]
    return sorted(shared, key=count_values, reverse=True)
