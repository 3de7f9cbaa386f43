"""Handing out chunks of seeds, and taking back what a dead worker left undone."""

import itertools
import math
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from typing import Self

from runner.config.settings import Executor, require
from runner.sweep.plan import Job
from runner.sweep.pools import Dask, InProcess, Pool, Processes, cores
from sthts.arm import Arm
from sthts.errors import InputError, StoppedError
from sthts.search import PAPER_SWARM
from sthts.trial import Trial

WORTH_SECONDS = 4.0  # of work left, to repay the two or so that starting processes takes
MAX_CHUNK = 200
MAX_RESTARTS = 3


class Workers:
    def __init__(self, settings: Executor) -> None:
        self._settings, self._size = settings, settings.workers or cores()
        self._pool: Pool = InProcess()
        self._restarts = 0
        if settings.kind == "dask":
            require("distributed", "dask")
        elif settings.address:
            raise InputError("executor.address is a Dask scheduler's. Add executor=dask.")

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.close()

    def run(self, jobs: Sequence[Job]) -> Iterator[tuple[Arm, list[Trial]]]:
        """Trials as they finish, about every half second from each worker."""
        waiting = deque((job.arm, deque(job.seeds)) for job in jobs if job.seeds)
        running: dict[Future[list[Trial]], tuple[Arm, list[int]]] = {}
        left, pace = sum(len(job.seeds) for job in jobs), 0.0
        guess = sum(len(job.seeds) * _least_seconds(job.arm) for job in jobs)
        try:
            while left:
                self._widen(max(guess, pace * left) if left > 1 else 0.0)
                try:
                    slots = self._pool.slots()
                    while waiting and len(running) < slots:
                        arm, seeds = waiting[0]
                        share = min(math.ceil(left / slots**2), MAX_CHUNK, len(seeds))
                        chunk = list(itertools.islice(seeds, share))
                        running[self._pool.submit(arm, chunk)] = arm, chunk
                        for _ in chunk:
                            seeds.popleft()
                        if not seeds:
                            waiting.popleft()
                    for future in wait(running, 1.0, FIRST_COMPLETED).done:
                        trials = future.result()
                        arm, chunk = running.pop(future)
                        if undone := chunk[len(trials) :]:
                            waiting.appendleft((arm, deque(undone)))
                        left -= len(trials)
                        pace = sum(trial.time_s for trial in trials) / len(trials)
                        yield arm, trials
                except BrokenExecutor:
                    waiting.extendleft((arm, deque(chunk)) for arm, chunk in running.values())
                    running.clear()
                    self._restart()
        except Exception as error:
            if isinstance(self._pool, Dask) and not isinstance(error, StoppedError | InputError):
                raise StoppedError(f"The cluster failed: {error!r:.300}.") from None
            raise

    def _widen(self, seconds_left: float) -> None:
        """Move from this process to workers, once that is asked for or repays."""
        settings, repays = self._settings, seconds_left > WORTH_SECONDS
        if not isinstance(self._pool, InProcess):
            return
        if settings.kind == "dask":
            self._pool = Dask(settings)
        elif settings.kind == "local" and self._size > 1 and (settings.workers or repays):
            self._pool = Processes(self._size)

    def _restart(self) -> None:
        self._restarts += 1
        if self._restarts > MAX_RESTARTS:
            raise StoppedError(
                "Worker processes keep dying. Check the memory, or find the cause with "
                "executor=serial."
            )
        self._pool.close()
        self._pool = Processes(self._size)


def _least_seconds(arm: Arm) -> float:
    """A low guess at a trial's time, so that a long sweep need not be measured first."""
    evaluations = arm.budget.evaluations or PAPER_SWARM * (arm.budget.iterations or 0)
    return 3e-8 * evaluations * arm.problem.dimension
