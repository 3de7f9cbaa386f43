"""What a worker does: some seeds of one arm, for about half a second. It never sees the store."""

import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from typing import Any

from sthts.arm import Arm
from sthts.errors import StoppedError
from sthts.interpreter.engines import ENGINES
from sthts.interpreter.running import borrowed
from sthts.problems.evaluators import Evaluator, evaluator
from sthts.problems.problem import FunctionProblem, has_front, parse_problem
from sthts.search import Budget
from sthts.trial import Trial, run_trial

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
    """The trials of the first seeds: at least one, and as many as fit in the time."""
    trials = []
    with prepared(arm) as scorer:
        deadline = time.monotonic() + CHUNK_SECONDS
        for seed in seeds:
            _start_interpreter(arm)
            trials.append(run_trial(arm, scorer, seed))
            if time.monotonic() > deadline:
                break
    return trials


@contextmanager
def prepared(arm: Arm) -> Iterator[Evaluator]:
    """The arm's evaluator, in a process that is ready to run its trials."""
    with _one_at_a_time:
        if arm.fingerprint not in _last:
            _check_installation(arm)
            _last.clear()
            _last[arm.fingerprint] = evaluator(arm.problem)
            _warm_up(arm)
        # One thread: workers fill the cores, and threaded sums would round differently.
        with _thread_pools().limit(limits=1):
            yield _last[arm.fingerprint]


def _check_installation(arm: Arm) -> None:
    """An arm brings a user's code along, but not ours, and no installed package."""
    codes = [arm.algorithm.code]
    if isinstance(arm.problem, FunctionProblem):
        codes.append(arm.problem.code)
    fingerprint_here = replace(arm).fingerprint  # the arm's own came with it
    if fingerprint_here != arm.fingerprint or not all(code.is_the_same_here() for code in codes):
        raise StoppedError(
            "A worker has another version of sthts or of the algorithm's package. "
            "Install the same on all."
        )


def _warm_up(arm: Arm) -> None:
    """Load a shipped algorithm's kernel or library now, so that no trial's time includes it."""
    code = arm.algorithm.code
    if code.is_ours and code.target not in _warm:
        _warm.add(code.target)
        brief = replace(arm, budget=Budget(iterations=1, evaluations=1000))
        problem = arm.problem if has_front(arm.problem) else parse_problem(_BOWL)
        run_trial(brief, evaluator(problem), 0)


def _start_interpreter(arm: Arm) -> None:
    """Start or replace the interpreter of a .m file now, so that no trial's time includes it."""
    if engine := arm.algorithm.code.engine:
        with borrowed(ENGINES[engine]):
            pass


@cache
def _thread_pools() -> Any:
    from threadpoolctl import ThreadpoolController

    return ThreadpoolController()
