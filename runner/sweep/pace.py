"""How many evaluations an iteration of a classic function takes, which it does not report."""

from dataclasses import replace

from runner.sweep.chunk import prepared
from runner.sweep.workers import Workers
from sthts.arm import Arm
from sthts.classic.iteration_plan import Pace, plan_iterations
from sthts.search import Budget
from sthts.trial import run_trial

FEW_ITERATIONS = 2
MORE_ITERATIONS = 6


def with_pace(arm: Arm, workers: Workers) -> Arm:
    if "iterations" not in (arm.algorithm.call or ()):
        return arm
    return replace(arm, pace=workers.call(_measured, arm))


def _measured(arm: Arm) -> Pace | None:
    few = _evaluations_in(FEW_ITERATIONS, arm)
    more = _evaluations_in(MORE_ITERATIONS, arm)
    if not few or not more or more <= few:
        return None
    per_iteration = (more - few) / (MORE_ITERATIONS - FEW_ITERATIONS)
    return Pace(few - FEW_ITERATIONS * per_iteration, per_iteration)


def _evaluations_in(iterations: int, arm: Arm) -> int | None:
    """None if the function fails, or does not end by itself."""
    assert arm.algorithm.call
    settings = arm.algorithm.settings | {"iterations": iterations}
    budget = Budget(iterations=iterations)
    brief = replace(arm, algorithm=replace(arm.algorithm, settings=settings), budget=budget)
    with prepared(arm) as evaluator:
        trial = run_trial(brief, evaluator, seed=0)
    limit = plan_iterations(arm.algorithm.call, settings, budget).limit
    if trial.error or trial.evaluations >= limit:
        return None
    return trial.evaluations
