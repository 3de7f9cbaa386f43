"""What a worker does: some seeds of one arm, for about half a second. It never sees the store."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache
from typing import Any

from runner.sweep.execution.steps import Begun, Steps
from sthts.arm import Arm
from sthts.attempt import Setup, rehearse
from sthts.classic.iteration_plan import Pace
from sthts.errors import StoppedError
from sthts.interpreter.engines import ENGINES
from sthts.interpreter.running import borrowed
from sthts.problems.evaluators import Evaluator, ScheduleEvaluator, evaluator
from sthts.problems.problem import FunctionProblem, has_front, parse_problem
from sthts.search import Budget
from sthts.trial import Trial, run_trial
from sthts.user_code.target import Code

CHUNK_SECONDS = 0.5
_one_at_a_time = threading.Lock()  # users' code may share the process's random generators
_last: dict[str, Evaluator] = {}
_warm: set[str] = set()
_BOWL = {
    "name": "bowl",
    "_target_": "sthts.problems.functions.dejong",
    "bounds": [[0, 1], [0, 1]],
    "vectorized": True,
}


def run_chunk(arm: Arm, seeds: list[int]) -> list[Trial]:
    """In this process, with nobody watching."""
    return [step for step in trial_steps(arm, seeds, is_timed=False) if isinstance(step, Trial)]


def trial_steps(arm: Arm, seeds: list[int], is_timed: bool) -> Steps:
    """The trials of the first seeds: at least one, and as many as fit in the time."""
    with _prepared(arm, is_timed) as scorer:
        deadline = time.monotonic() + CHUNK_SECONDS
        for seed in seeds:
            _start_interpreter(arm.algorithm.code)
            yield Begun(seed)
            yield run_trial(arm, scorer, seed)
            if time.monotonic() > deadline:
                break


def pace_steps(arm: Arm, first_seed: int, is_timed: bool) -> Steps:
    with _prepared(arm, is_timed) as scorer:
        _start_interpreter(arm.algorithm.code)
        yield Begun(first_seed)
        rehearsed = rehearse(Setup.of(arm), scorer, first_seed=first_seed)
        yield rehearsed if isinstance(rehearsed, Pace) else None


def probe_steps(function: Callable[..., object], setup: Setup, *arguments: object) -> Steps:
    """One run of a check-up."""
    _check_installation([setup.algorithm.code])
    _load(setup)
    _start_interpreter(setup.algorithm.code)
    with _on_one_thread():
        yield Begun(0)
        yield function(setup, *arguments)


@contextmanager
def _prepared(arm: Arm, is_timed: bool) -> Iterator[Evaluator]:
    """The arm's evaluator, in a process that is ready to run its trials."""
    with _one_at_a_time:
        if arm.fingerprint not in _last:
            _check_arm(arm)
            _last.clear()
            _last[arm.fingerprint] = evaluator(arm.problem)
            _load(Setup.of(arm))
            _warm_up(arm)
        scorer = _last[arm.fingerprint]
        if is_timed and isinstance(scorer, ScheduleEvaluator):
            scorer.compile_all()  # a trial would be killed for it, and so would the next
        with _on_one_thread():
            yield scorer


def _check_arm(arm: Arm) -> None:
    codes = [arm.algorithm.code]
    if isinstance(arm.problem, FunctionProblem):
        codes.append(arm.problem.code)
    fingerprint_here = replace(arm).fingerprint  # the arm's own came with it
    _check_installation(codes, is_same_arm=fingerprint_here == arm.fingerprint)


def _check_installation(codes: list[Code], is_same_arm: bool = True) -> None:
    """An arm brings a user's code along, but not ours, and no installed package."""
    if not is_same_arm or not all(code.is_the_same_here() for code in codes):
        raise StoppedError(
            "A worker has another version of sthts or of the algorithm's package. "
            "Install the same on all."
        )


def _load(setup: Setup) -> None:
    """Import a user's code now, so that no trial's time includes it."""
    with setup.surroundings():
        setup.algorithm.code.load()


def _warm_up(arm: Arm) -> None:
    """Load a shipped algorithm's kernel or library now, so that no trial's time includes it."""
    code = arm.algorithm.code
    if code.is_ours and code.target not in _warm:
        _warm.add(code.target)
        brief = replace(arm, budget=Budget(iterations=1, evaluations=1000))
        problem = arm.problem if has_front(arm.problem) else parse_problem(_BOWL)
        run_trial(brief, evaluator(problem), 0)


def _start_interpreter(code: Code) -> None:
    """Start or replace the interpreter of a .m file now, so that no trial's time includes it."""
    if code.engine:
        with borrowed(ENGINES[code.engine]):
            pass


def _on_one_thread() -> Any:
    """Workers fill the cores, and threaded sums would round differently."""
    return _thread_pools(len(sys.modules)).limit(limits=1)


@lru_cache(maxsize=1)
def _thread_pools(modules: int) -> Any:
    """Found anew after an import, which may have loaded another library for linear algebra."""
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
