"""Whether a table's best, mean and worst are in order, for the direction of its score."""

from collections.abc import Sequence
from dataclasses import replace

from sthts.stats.direction import Direction
from sthts.stats.sample import Reported
from sthts.stats.ties import NOISE


def oriented(arm: Reported, direction: Direction) -> Reported:
    """The arm with its best and worst in place, where the table calls them min and max."""
    if not (arm.min_and_max and direction.maximise):
        return arm
    opposite = {"best": "worst", "worst": "best"}
    rounding = {opposite.get(name, name): size for name, size in arm.rounding.items()}
    return replace(arm, best=arm.worst, worst=arm.best, rounding=rounding, min_and_max=False)


def is_in_order(arm: Reported, direction: Direction) -> bool:
    """Whether the best, the mean and the worst follow each other, as far as their digits tell."""
    floor = float("-inf")
    for name, value in arm.costs.items():
        cost = direction.as_costs(value)
        rounding = arm.rounding.get(name, 0.0) + NOISE * abs(cost)
        if cost + rounding < floor:
            return False
        floor = max(floor, cost - rounding)
    return True


def runs_the_other_way(arms: Sequence[Reported], direction: Direction) -> bool:
    """Whether the rows are all out of order, as those of scores are when taken for costs."""
    telling = [oriented(arm, direction) for arm in arms if len(set(arm.costs.values())) > 1]
    return len(telling) > 1 and not any(is_in_order(arm, direction) for arm in telling)
