"""The evaluations in an iteration of a classic function, measured once for all its trials."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from runner.sweep.execution.chunk import pace_steps
from runner.sweep.execution.steps import WorkerLost
from runner.sweep.execution.workers import Workers
from sthts.arm import Arm
from sthts.attempt import REHEARSAL_SEEDS


def with_pace(arm: Arm, workers: Workers) -> Arm:
    if not arm.algorithm.takes_iterations:
        return arm
    title = f"The rehearsal of {arm.title}"
    for seed in REHEARSAL_SEEDS:
        steps = partial(pace_steps, arm, seed, is_timed=bool(workers.timeout))
        with suppress(WorkerLost):
            return replace(arm, pace=workers.call(title, steps, workers.timeout))
    return arm  # its trials will show whether they meet the same end
