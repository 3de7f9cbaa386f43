"""How far an arm lies from the problem's reference, and what that reference is called."""

from runner.results.records import ArmResult
from sthts.problems.reference import Reference
from sthts.stats.sample import summarise


def acceptable(arm: ArmResult, reference: Reference | None) -> int | None:
    if reference is None:
        return None
    costs = arm.sample.costs.tolist()
    if reference.bound is not None:
        # A cost that only its printed digits put below the bound counts as the bound.
        possible = [cost for cost in costs if not reference.rules_out(cost, arm.sample.rounding)]
        costs = [reference.bound if reference.rules_out(cost) else cost for cost in possible]
    return reference.count_acceptable(costs)


def mean_gap(arm: ArmResult, reference: Reference | None) -> float | None:
    mean = summarise(arm.sample.costs).mean
    if mean is None or reference is None:
        return None
    return reference.gap(mean)


def target(reference: Reference) -> str:
    return "optimum" if reference.proven else "best known cost"


def describe_reference(reference: Reference) -> str:
    value = f"{reference.value:.4f}" if abs(reference.value) > 100 else f"{reference.value:.10g}"
    if reference.proven:
        return f"The proven optimum is {value}"
    if reference.bound is None:
        return f"The best known cost is {value}"
    return f"The best known cost is {value} (lower bound {reference.bound:.4f})"
