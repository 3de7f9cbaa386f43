"""The evaluations in an iteration of a classic function, measured once for all its trials."""

from dataclasses import replace
from functools import partial

from runner.sweep.chunk import pace_steps
from runner.sweep.steps import WorkerLost
from runner.sweep.workers import Workers
from sthts.arm import Arm


def with_pace(arm: Arm, workers: Workers) -> Arm:
    if not arm.algorithm.takes_iterations:
        return arm
    steps = partial(pace_steps, arm, is_timed=bool(workers.timeout))
    try:
        pace = workers.call(f"The rehearsal of {arm.title}", steps, workers.timeout)
    except WorkerLost:  # its trials will show whether they meet the same end
        return arm
    return replace(arm, pace=pace)
