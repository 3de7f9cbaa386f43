"""What puts a finding about arms in doubt: a failed check, an edit, or impossible trials."""

from collections.abc import Iterable, Sequence
from itertools import combinations

from runner.report.analysis.below_bound import below_bound
from runner.results.records import ArmResult, ProblemResult
from runner.wording import listed, plural

BELOW_BOUND = "a cost below the proven bound"
COPIES = "trials that are copies of each other"
MOST_NAMED = 4  # arms that failed a check, in one sentence


def ruled_out_by(result: ProblemResult, arm: ArmResult) -> str | None:
    """What an arm has that denies it any test and any rank."""
    if below_bound(result, arm):
        return BELOW_BOUND
    return COPIES if arm.sample.has_copies else None


def with_failed_checks(text: str, arms: Iterable[ArmResult]) -> str:
    """A finding about these arms, behind a warning if some of them failed a check."""
    failed: dict[str, list[str]] = {}
    for arm in arms:
        if arm.failed_checks:
            failed.setdefault(arm.label, []).extend(arm.failed_checks)
    if not failed:
        return text
    if len(failed) > MOST_NAMED:
        names = listed((name for names in failed.values() for name in names), "or")
        failures = f"{plural(len(failed), 'arm')} failed the check {names}"
    else:
        failures = "; ".join(f"{label} failed {_checks(names)}" for label, names in failed.items())
    return f"{failures}, so what follows may mislead. {text}"


def _checks(names: list[str]) -> str:
    return f"the {'check' if len(set(names)) == 1 else 'checks'} {listed(names)}"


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


def with_doubts(text: str, arms: Sequence[ArmResult]) -> str:
    """A finding about several arms, behind warnings of failed checks and of different code."""
    text = with_failed_checks(text, arms)
    pair = across_an_edit(arms)
    if pair is None:
        return text
    one, other = pair
    if one.label == other.label:
        change = f"{one.label} ran different code from problem to problem"
    else:
        change = f"Some arms ran different code, such as {one.label} and {other.label}"
    return f"{change}, so an edit may explain what follows. {text}"
