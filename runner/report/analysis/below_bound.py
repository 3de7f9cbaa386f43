"""Costs below a problem's proven bound, and what a report says about them."""

from collections.abc import Sequence

from runner.report.numbers import amount, as_given
from runner.results.records import ArmResult, ProblemResult
from runner.wording import plural
from sthts.problems.problem import SchedulingProblem, is_black_box
from sthts.stats.sample import Reported


def below_bound(result: ProblemResult, arm: ArmResult) -> int:
    """How many of the arm's costs the bound rules out. One is enough to leave the arm unranked."""
    if result.reference is None:
        return 0
    rounding = arm.sample.rounding
    return sum(result.reference.rules_out(cost, rounding) for cost in arm.sample.costs.tolist())


def impossible_costs(result: ProblemResult, arm: Reported) -> list[str]:
    """Which of "best", "mean" and "worst" the bound rules out, however they were rounded."""
    if result.reference is None:
        return []
    return [
        name
        for name, cost in arm.costs.items()
        if result.reference.rules_out(cost, arm.rounding.get(name, 0.0))
    ]


def impossible_warning(result: ProblemResult, arms: Sequence[Reported]) -> str:
    reference = result.reference
    assert reference is not None and reference.bound is not None
    unit = result.score.unit
    findings = []
    for arm in arms:
        name = impossible_costs(result, arm)[0]
        shortfall = amount(reference.bound - arm.costs[name], unit)
        findings.append(f"the {name} of {arm.label}, {as_given(arm.costs[name])}, by {shortfall}")
    return (
        f"Below the proven bound of {reference.bound:.10g}: {'; '.join(findings)}. Such a cost is "
        f"impossible for {data_and_conventions(result)}. It may belong to other data or "
        "conventions, or to a schedule that breaks a limit. Its row is neither ranked nor tested."
    )


def data_and_conventions(result: ProblemResult) -> str:
    """What the bound was proven for."""
    problem = result.problem
    text = f"the data of {result.name}"
    if problem and problem.source:
        text += f" (source: {problem.source})"
    if isinstance(problem, SchedulingProblem):
        conventions = problem.conventions.model_dump()
        listed = ", ".join(f"{key}={str(value).lower()}" for key, value in conventions.items())
        text += f" under the conventions {listed}"
    return text


def bound_warning(result: ProblemResult, arm: ArmResult) -> str:
    """What lies below the bound, the likely cause, and what to do."""
    reference = result.reference
    assert reference is not None and reference.bound is not None
    unit = result.score.unit
    shortfall = amount(reference.bound - float(arm.sample.costs.min()), unit)
    trials = plural(below_bound(result, arm), "trial")
    finding = f"{arm.label} has {trials} below the proven bound, by up to {shortfall}"

    if _penalties_explain(result, arm):
        return (
            f"{finding}. The bound holds for feasible schedules, and the penalties are so weak "
            "that breaking a limit pays. Raise the prices in problem.black_box."
        )
    error = f"Error: {finding}. No feasible solution costs so little."
    if arm.trials:
        return f"{error} The result or the reference is wrong."
    return (
        f"{error} Check whether these costs are rounded, break a limit, or come from other data "
        f"than those of {result.name}."
    )


def _penalties_explain(result: ProblemResult, arm: ArmResult) -> bool:
    """Whether this is a black box, and no trial below the bound is known to be feasible."""
    if result.reference is None or not is_black_box(result.problem):
        return False
    for trial in arm.trials:
        if trial.feasible and trial.score is not None and result.reference.rules_out(trial.score):
            return False
    return True
