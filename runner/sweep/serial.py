"""Trials that may crash the command itself. The store keeps the seed, for a rerun to name."""

import warnings
from collections.abc import Iterator

from runner.sweep.execution.workers import Workers
from runner.sweep.plan import Job
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.store import Store
from sthts.arm import Arm
from sthts.trial import Trial


def note_last_crash(arm: Arm, parent: StoredArm, store: Store) -> None:
    if parent.running_seed is None:
        return
    warnings.warn(
        f"{arm.title}: seed {parent.running_seed} was running when the last command with "
        "executor=serial ended, unless that command is still at work. If the seed crashes or "
        "hangs, executor=local and executor.timeout=SECONDS fail it alone.",
        stacklevel=1,
    )
    store.mark_running(parent, None)


def one_by_one(
    job: Job, parent: StoredArm, store: Store, workers: Workers
) -> Iterator[tuple[Arm, list[Trial]]]:
    """It goes on behind the seed that ended the last command, and tries that one last."""
    seeds = job.seeds
    if parent.running_seed in seeds:
        after = seeds.index(parent.running_seed) + 1
        seeds = seeds[after:] + seeds[:after]
    for seed in seeds:
        store.mark_running(parent, seed)
        yield from workers.run([Job(job.arm, [seed])])
    store.mark_running(parent, None)
