"""Giving algorithms their check-up in worker processes, where a crash or a hang does no harm."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from runner.config.settings import algorithm_alone
from runner.sweep.execution.chunk import probe_steps
from runner.sweep.execution.steps import Begun, Steps, WorkerLost
from runner.sweep.execution.workers import Workers
from sthts.arm import Algorithm, Arm
from sthts.checkup.findings import CheckUp
from sthts.checkup.observation import PATIENCE_SECONDS, ProbeError
from sthts.checkup.procedure import DIMENSIONS, Examiner
from sthts.record import fingerprint, flatten

# A run is asked to end at its next point. One that asks for none by this time is taken to hang.
TIMEOUT = 2 * PATIENCE_SECONDS
LEAST_TIMEOUT = 2.0  # to which a short executor.timeout may lower that
MOST_HANGS = 3
LARGEST_SWITCH = 20  # a whole number up to this may choose a variant of the algorithm


class _InWorkers:
    """Makes an examiner's runs, until too many of them have hung."""

    def __init__(self, name: str, workers: Workers) -> None:
        self._title = f"The check-up of {name}"
        self._workers = workers
        self._hangs: list[ProbeError] = []

    def __call__(self, function: Callable[..., Any], *arguments: Any) -> Any:
        if len(self._hangs) == MOST_HANGS:
            return self._hangs[0]
        timeout = float(np.clip(self._workers.timeout or TIMEOUT, LEAST_TIMEOUT, TIMEOUT))
        steps = partial(probe_steps, partial(function, patience=timeout / 2), *arguments)
        try:
            return self._workers.call(self._title, steps, timeout)
        except WorkerLost as lost:
            error = ProbeError(f"On a probe, its process {lost}.")
            if lost.timed_out:
                self._hangs.append(error)
            return error


def loading_steps(config: dict[str, Any], folders: Sequence[Path]) -> Steps:
    """Import an algorithm's libraries, which may take longer than all its runs on the probes."""
    yield Begun(0)
    algorithm_alone(config, max(DIMENSIONS), folders)
    yield None


def examine(
    algorithm: Algorithm, objectives: int, dimension: int | None, workers: Workers
) -> tuple[Examiner, CheckUp]:
    """Code that was written for one problem may run only with that one's `dimension`."""
    elsewhere = _InWorkers(algorithm.name, workers)
    examiner = Examiner(algorithm, objectives, elsewhere)
    found = examiner.check_up()
    if found.error and dimension:
        examiner = Examiner(algorithm, objectives, elsewhere, dimension)
        found = examiner.check_up()
    return examiner, found


def check_ups(arms: Sequence[Arm], workers: Workers) -> Iterator[tuple[Arm, CheckUp]]:
    """Each arm's outcome. A grid over the sizes of numbers shares one check-up."""
    done: dict[str, tuple[Examiner, CheckUp]] = {}
    for arm in arms:
        algorithm, problem = arm.algorithm, arm.problem
        settings = flatten(algorithm.settings)
        own_key = _key(arm, settings)
        shared_key = _key(arm, {name: _without_size(value) for name, value in settings.items()})
        outcome = done.get(own_key) or done.get(shared_key)
        if outcome is None:
            outcome = examine(algorithm, problem.objectives, problem.dimension, workers)
        examiner, found = outcome
        # The size of a step may be to blame for misplaced points, so that outcome is not shared.
        done[own_key if found.misplaces_points else shared_key] = outcome
        yield arm, examiner.for_dimension(found, algorithm, problem.dimension)


def _key(arm: Arm, settings: dict[str, Any]) -> str:
    call = arm.algorithm.call.keys if arm.algorithm.call else None
    return fingerprint([arm.algorithm.code.digest, call, settings, arm.problem.objectives])


def _without_size(value: object) -> object:
    """A switch or a sign may make another algorithm."""
    if isinstance(value, float) or (isinstance(value, int) and abs(value) > LARGEST_SWITCH):
        return f"a number of sign {np.sign(value):.0f}"
    return value
