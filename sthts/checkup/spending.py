"""Whether an algorithm's schedule matches its budget, on the probes or in stored trials."""

from sthts.checkup.findings import Check
from sthts.classic.iteration_plan import IterationPlan
from sthts.search import Budget

ENOUGH = 0.75  # the share of a budget or schedule below which a comparison is unfair
# A classic function's iterations are inferred from its opening pace, which a shrinking population
# may halve.
ENOUGH_AT_ITS_PACE = 0.4


def spends_budget(
    budget: Budget, plan: IterationPlan, population: int | None, spent: float, ran: float | None
) -> Check:
    """`spent` and `ran` are its evaluations and, if they are known, its iterations."""
    if spent >= plan.limit:
        if ran is None and population:
            ran = spent / population
        if plan.iterations and ran is not None and ran < ENOUGH * plan.iterations:
            return _cut_off(plan.limit, ran, plan.iterations)
    elif not _has_spent_enough(budget, plan, spent, ran):
        return _stopped_early(budget, plan, spent)
    return Check("spends_budget", True, f"It ended with its budget, at {spent:,.0f} evaluations.")


def _has_spent_enough(budget: Budget, plan: IterationPlan, spent: float, ran: float | None) -> bool:
    share = ENOUGH_AT_ITS_PACE if plan.iterations == budget.iterations else ENOUGH
    if budget.iterations and ran is not None and ran >= share * budget.iterations:
        return True
    if budget.evaluations:
        return spent >= ENOUGH * budget.evaluations
    return ran is None and spent >= ENOUGH * plan.evaluations


def _cut_off(limit: int, ran: float, planned: int) -> Check:
    evidence = (
        f"It was cut off by the budget of {limit:,} evaluations after about {ran:,.0f} of its "
        f"{planned:,} iterations, so its schedule never reached its end."
    )
    fix = (
        f"Set algo.iterations=auto, which fits them to any budget, or "
        f"algo.iterations={max(round(ran), 1)} for this one."
    )
    return Check("spends_budget", False, evidence, fix)


def _stopped_early(budget: Budget, plan: IterationPlan, spent: float) -> Check:
    if budget.evaluations:
        evidence = (
            f"It spent only {spent:,.0f} of its budget of {budget.evaluations:,} evaluations, on "
            "average."
        )
    else:
        evidence = (
            f"It spent only {spent:,.0f} evaluations, on average, far too few for its budget of "
            f"{budget.iterations:,} iterations."
        )
    fix = "See whether it stops at a tolerance, or at a limit of its own."
    if plan.iterations and plan.iterations != budget.iterations:
        fix += " If its iterations are too few, algo.iterations=auto fits them to the budget."
    return Check("spends_budget", False, evidence, fix)
