"""Arms that look like one algorithm, although its code was edited between their sweeps."""

from collections.abc import Iterable
from itertools import combinations

from runner.results.records import ArmResult


def across_an_edit(arms: Iterable[ArmResult]) -> tuple[ArmResult, ArmResult] | None:
    """Two of the arms that ran different code, if any two did."""
    # A grid has many arms but few versions, so one arm stands for each version.
    versions: dict[tuple[str | None, str, str], ArmResult] = {}
    for arm in arms:
        versions.setdefault((arm.params.get("algo"), arm.target, arm.code), arm)
    for one, other in combinations(versions.values(), 2):
        if one.ran_other_code_than(other):
            return one, other
    return None


def with_code_warning(text: str, arms: Iterable[ArmResult]) -> str:
    """A finding about several arms, behind a warning if some of them ran different code."""
    pair = across_an_edit(arms)
    if pair is None:
        return text
    one, other = pair
    if one.label == other.label:
        change = f"{one.label} ran different code from problem to problem"
    else:
        change = f"Some arms ran different code, such as {one.label} and {other.label}"
    return f"{change}, so an edit may explain what follows. {text}"
