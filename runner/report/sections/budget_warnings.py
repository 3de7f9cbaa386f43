"""Warnings on a classic function whose schedule does not match its budget."""

from collections.abc import Iterator

from runner.results.records import ArmResult
from sthts.classic.iteration_plan import IterationPlan, plan_iterations
from sthts.search import Budget

ENOUGH = 0.75  # the share of a budget or schedule below which a comparison is unfair


def stored_plan(arm: ArmResult) -> IterationPlan | None:
    call = arm.params.get("algo._call_")
    if not call or arm.stored is None:
        return None
    settings = {key: arm.params.get(f"algo.{key}") for key in ("population", "iterations")}
    return plan_iterations(tuple(call), settings, _budget(arm))


def _budget(arm: ArmResult) -> Budget:
    return Budget(
        iterations=arm.params.get("budget.iterations"),
        evaluations=arm.params.get("budget.evaluations"),
    )


def spending_warnings(arm: ArmResult) -> Iterator[str]:
    plan = stored_plan(arm)
    spent = arm.mean("evaluations")
    if plan is None or spent is None:
        return
    budget = _budget(arm)
    planned = plan.iterations
    ran = arm.mean("iterations")
    if spent >= plan.limit:
        population = arm.params.get("algo.population")
        if ran is None and population:
            ran = spent / population
        if planned and ran is not None and ran < ENOUGH * planned:
            yield (
                f"{arm.label} was cut off by the budget after about {ran:,.0f} of its {planned:,} "
                "iterations, so its schedule never reached its end. Set "
                f"algo.iterations={max(round(ran), 1)}, or raise the budget."
            )
    elif budget.iterations and ran is not None and ran >= ENOUGH * budget.iterations:
        return
    elif budget.evaluations and spent < ENOUGH * budget.evaluations:
        yield (
            f"{arm.label} spent only {spent:,.0f} of its budget of {budget.evaluations:,} "
            "evaluations, on average. Raise algo.iterations, or see why the function stops early."
        )
    elif budget.iterations and (ran is not None or spent < ENOUGH * plan.evaluations):
        yield (
            f"{arm.label} spent only {spent:,.0f} evaluations, on average, and ended well before "
            f"its budget of {budget.iterations:,} iterations. See why the function stops early."
        )
