"""Running an algorithm on an evaluator: for a trial, for a rehearsal, or for the check-up."""

import copy
import hashlib
import random
import traceback
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass, replace
from typing import Any, Self, cast

import numpy as np

from sthts.arm import Algorithm, Arm
from sthts.classic.iteration_plan import IterationPlan, Pace, follows_pace, plan_iterations
from sthts.classic.objective import Objective
from sthts.classic.quiet import quiet
from sthts.classic.run import NeverRunError, converged_at, iterations_of, run_classic
from sthts.front_search import FrontSearch
from sthts.interpreter.function import InterpreterError
from sthts.problems.compiled import clock
from sthts.problems.evaluators import Evaluator
from sthts.problems.problem import has_front
from sthts.record import Array
from sthts.search import Budget, BudgetSpent, Search
from sthts.user_code.target import Function

REHEARSED_ITERATIONS = (2, 6)
REHEARSAL_SEEDS = range(5)
REHEARSAL_LIMIT = 100_000  # evaluations, unless the budget has more

# It is shown the points, in columns, and their scores. It may end the attempt with BudgetSpent.
Watch = Callable[[Array, Array], None]


@dataclass(frozen=True)
class Setup:
    """An arm without its problem."""

    algorithm: Algorithm
    budget: Budget
    stream: str
    front_size: int | None = None  # with two objectives
    pace: Pace | None = None
    runs_code_of_others: bool = True

    @classmethod
    def of(cls, arm: Arm) -> Self:
        front_size = arm.problem.most_front_points if has_front(arm.problem) else None
        of_others = arm.runs_code_of_others
        return cls(arm.algorithm, arm.budget, arm.stream, front_size, arm.pace, of_others)

    @property
    def follows_pace(self) -> bool:
        call = self.algorithm.call
        return call is not None and follows_pace(call.names, self.algorithm.settings, self.budget)

    @property
    def plan(self) -> IterationPlan | None:
        call = self.algorithm.call
        if call is None:
            return None
        return plan_iterations(call.names, self.algorithm.settings, self.budget, self.pace)

    def with_settings(self, **settings: Any) -> Self:
        algorithm = replace(self.algorithm, settings=self.algorithm.settings | settings)
        return replace(self, algorithm=algorithm)

    def at_pace(self, pace: Pace | None) -> Self:
        """A function without one spends the same whatever it is told, so any number will do."""
        if pace or not self.follows_pace:
            return replace(self, pace=pace)
        assert self.budget.evaluations
        population = self.algorithm.settings.get("population", 1)
        return self.with_settings(iterations=max(self.budget.evaluations // population, 1))

    def surroundings(self) -> AbstractContextManager[None]:
        return quiet(self.algorithm.code) if self.algorithm.call else nullcontext()


@dataclass(frozen=True)
class Attempt:
    search: Search
    seconds: float = 0.0
    error: str | None = None
    objective: Objective | None = None  # the fobj of a classic function
    was_never_run: bool = False  # whether the error is that of a class without _run_
    is_endless: bool = False  # whether it is that of a rehearsal which did not end


def generator(seed: int, stream: str) -> np.random.Generator:
    name = int.from_bytes(hashlib.sha256(stream.encode()).digest()[:16], "little")
    return np.random.default_rng(np.random.SeedSequence([name, seed]))


def attempt(setup: Setup, evaluator: Evaluator, seed: int, watch: Watch | None = None) -> Attempt:
    if setup.follows_pace and not setup.pace:
        rehearsed = rehearse(setup, evaluator)
        if isinstance(rehearsed, Attempt):
            return rehearsed
        setup = setup.at_pace(rehearsed)
    if watch:
        evaluator = cast(Evaluator, _Watched(evaluator, watch))
    with setup.surroundings():
        return _attempt(setup, setup.algorithm.code.load(), evaluator, seed)


def _attempt(setup: Setup, function: Function, evaluator: Evaluator, seed: int) -> Attempt:
    plan = setup.plan
    budget = Budget(evaluations=plan.limit) if plan else setup.budget
    rng = generator(seed, setup.stream)
    if setup.front_size:
        search: Search = FrontSearch(evaluator, budget, rng, setup.front_size)
    else:
        search = Search(evaluator, budget, rng)
    if setup.runs_code_of_others:
        _seed_global_generators(seed, setup.stream)

    objective = None
    started = clock()
    try:
        if plan:
            objective = _run_function(setup, function, plan, search)
        else:
            with suppress(BudgetSpent):
                function(search, **copy.deepcopy(setup.algorithm.settings))
        if not search._incumbent.curve:
            raise RuntimeError("The algorithm evaluated no point with a finite cost.")
    except (InterpreterError, NeverRunError) as error:  # our frames would add nothing to these
        return Attempt(search, error=str(error), was_never_run=isinstance(error, NeverRunError))
    except (Exception, SystemExit):
        return Attempt(search, error=traceback.format_exc())
    return Attempt(search, clock() - started, objective=objective)


def _run_function(
    setup: Setup, function: Function, plan: IterationPlan, search: Search
) -> Objective:
    """Run a classic function, and work out the iterations that it does not report."""
    call = setup.algorithm.call
    assert call
    settings = copy.deepcopy(setup.algorithm.settings)
    objective = Objective(search, call.box)
    run_classic(function, setup.algorithm.code, call, settings, plan, objective)
    finished = not objective.has_ended_it
    search.iteration = iterations_of(search, plan, setup.pace, settings.get("population"), finished)
    search._incumbent.converged_at = converged_at(search, search.iteration, setup.pace)
    return objective


def rehearse(
    setup: Setup, evaluator: Evaluator, watch: Watch | None = None, first_seed: int = 0
) -> Pace | Attempt | None:
    """The pace of a function that takes its iterations, or a failed attempt that says why not.

    None if more iterations take no more evaluations. One unlucky seed must not fail every trial, so
    the first seed counts that meets no error.
    """
    failures = []
    for seed in REHEARSAL_SEEDS[first_seed:]:
        rehearsed = _rehearse_with(seed, setup, evaluator, watch)
        if not isinstance(rehearsed, Attempt) or rehearsed.is_endless:
            return rehearsed
        failures.append(rehearsed)
    return failures[0]


def _rehearse_with(
    seed: int, setup: Setup, evaluator: Evaluator, watch: Watch | None
) -> Pace | Attempt | None:
    limit = None
    if setup.follows_pace:  # without a population, nothing tells how long an iteration may be
        limit = max(REHEARSAL_LIMIT, setup.budget.evaluations or 0)
    spent = []
    for iterations in REHEARSED_ITERATIONS:
        budget = Budget(iterations=iterations, evaluations=limit)
        brief = replace(setup.with_settings(iterations=iterations), budget=budget, pace=None)
        done = attempt(brief, evaluator, seed, watch)
        if done.error:
            return done
        if done.objective and done.objective.has_ended_it:
            error = (
                f"Told to run {iterations} iterations, it had not ended after "
                f"{done.search.evaluations:,} evaluations. So it is unknown how many fit the "
                "budget. Set algo.iterations to a number."
            )
            return Attempt(done.search, error=error, is_endless=True)
        spent.append(done.search.evaluations)

    if spent[1] <= spent[0]:
        return None
    few, more = REHEARSED_ITERATIONS
    per_iteration = (spent[1] - spent[0]) / (more - few)
    return Pace(spent[0] - few * per_iteration, per_iteration)


def _seed_global_generators(seed: int, stream: str) -> None:
    """Code that is not ours may draw from NumPy's or Python's global generator."""
    state = generator(seed, f"{stream}/global").integers(2**32, size=4)
    np.random.seed(state)
    random.seed(state.tobytes())


class _Watched:
    def __init__(self, evaluator: Evaluator, watch: Watch) -> None:
        self.lower, self.upper = evaluator.lower, evaluator.upper
        self.ceiling, self.rejects = evaluator.ceiling, evaluator.rejects
        self._evaluator = evaluator
        self._watch = watch

    def score(self, x: Array) -> Array:
        scores = self._evaluator.score(x)
        self._watch(x, scores)
        return scores
