"""Handing out chunks of seeds, and settling what a lost worker left undone."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, Self

from runner.config.settings import Executor, require
from runner.sweep.execution.backlog import Backlog
from runner.sweep.execution.chunk import trial_steps
from runner.sweep.execution.pools import Dask, Local, Pool, cores
from runner.sweep.execution.steps import Loss, Outcome, Owner, Steps, Task, WorkerLost
from runner.sweep.execution.stragglers import Stragglers
from runner.sweep.plan import Job
from sthts.arm import Arm
from sthts.errors import InputError, StoppedError
from sthts.trial import Trial

WORTH_SECONDS = 4.0  # of work left, to repay the two or so that starting processes takes
MAX_RESTARTS = 3  # in a row, of workers that die outside any trial
PATIENCE = 1.0  # seconds between looks at a pool that has nothing ready

_Running = dict[Future[Outcome], Job]
_Returned = Iterator[tuple[Job, list[Trial]]]  # chunks, with the trials of their first seeds


class Workers:
    def __init__(self, settings: Executor) -> None:
        if settings.kind == "dask":
            require("distributed", "dask")
        elif settings.address:
            raise InputError("executor.address is a Dask scheduler's. Add executor=dask.")
        self.timeout = settings.timeout
        self._settings = settings
        self._size = 1 if settings.kind == "serial" else settings.workers or cores()
        self._pool: Pool = Local(self._size)
        self._running: _Running = {}
        self._restarts = 0
        self._suspects: set[tuple[str, int]] = set()  # the arms and seeds whose worker died once
        self._stragglers = Stragglers(lambda: self._pool.late_trials())

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stragglers.close()
        self._pool.close()

    def can_be_ended_by(self, arm: Arm) -> bool:
        """Whether code that may crash runs in this very process."""
        return arm.runs_code_of_others and not self._runs_apart(arm)

    def _runs_apart(self, arm: Arm) -> bool:
        if self.timeout:
            return True
        return arm.runs_code_of_others and self._settings.kind != "serial"

    def run(self, jobs: Sequence[Job]) -> Iterator[tuple[Arm, list[Trial]]]:
        """Trials as they finish, about every half second from each worker."""
        backlog = Backlog(jobs)
        running = self._running = {}
        with self._explained():
            while backlog.unfinished:
                self._widen(backlog.seconds_left())
                slots = self._pool.slots()
                while len(running) < slots and (chunk := backlog.take(slots)):
                    running[self._pool.submit(self._task_for(chunk))] = chunk
                done = wait(running, PATIENCE, FIRST_COMPLETED).done
                returned = self._ended(running, done) if done else self._held_up(running)
                for chunk, trials in returned:
                    backlog.finish(chunk, trials)
                    if trials:
                        yield chunk.arm, trials

    def finished_meanwhile(self) -> Iterator[tuple[Arm, list[Trial]]]:
        """The trials that have come back since `run` last gave some, for one who must stop."""
        for future, chunk in self._running.items():
            if future.done() and not future.exception() and future.result().results:
                yield chunk.arm, future.result().results

    def _ended(self, running: _Running, done: set[Future[Outcome]]) -> _Returned:
        for future in done:
            chunk = running.pop(future)
            trials = self._trials_of(chunk.arm, _with_notes_told(future.result()))
            yield chunk, [trial for trial in trials if trial.seed in chunk.seeds]

    def _held_up(self, running: _Running) -> _Returned:
        """A late trial may hang, so it is left alone in its chunk, and the other seeds go on."""
        for late in self._pool.late_trials():
            begun = [*(trial.seed for trial in late.finished), late.seed]
            for future, chunk in running.items():
                is_its_chunk = (
                    _owner(chunk.arm) == late.owner and chunk.seeds[: len(begun)] == begun
                )
                if is_its_chunk and len(chunk.seeds) > 1:
                    running[future] = Job(chunk.arm, [late.seed])
                    others = [seed for seed in chunk.seeds if seed != late.seed]
                    yield Job(chunk.arm, others), late.finished

    def call(self, title: str, steps: Callable[[], Steps], timeout: float | None) -> Any:
        """The one result of some steps, which run apart. Raises WorkerLost if they end without."""
        task = Task(Owner(title), steps, apart=True, timeout=timeout)
        with self._explained():
            self._widen(seconds_left=0.0)
            future = self._pool.submit(task)
            while not wait([future], PATIENCE).done:
                self._pool.slots()  # stops the wait if a cluster stays without workers
            outcome = _with_notes_told(future.result())
        if outcome.loss and not outcome.results:
            raise WorkerLost(outcome.loss.how, outcome.loss.timed_out)
        return outcome.results[0]

    @contextmanager
    def preparing(self, steps: Callable[[], Steps]) -> Iterator[None]:
        """A worker takes these steps while the block runs here. What they give is dropped."""
        future = self._pool.submit(Task(Owner("A worker's start"), steps, apart=True))
        yield
        while not wait([future], PATIENCE).done:
            pass  # on Windows, Ctrl-C cannot end a wait

    def _task_for(self, chunk: Job) -> Task:
        steps = partial(trial_steps, chunk.arm, chunk.seeds, is_timed=bool(self.timeout))
        return Task(_owner(chunk.arm), steps, self._runs_apart(chunk.arm), self.timeout)

    def _trials_of(self, arm: Arm, outcome: Outcome) -> list[Trial]:
        trials: list[Trial] = outcome.results
        self._stragglers.add(_owner(arm), (trial.time_s for trial in trials if not trial.error))
        loss = outcome.loss
        if loss and loss.seed is None and not trials:
            self._count_restart(loss)
            return []
        self._restarts = 0
        if loss and loss.seed is not None and self._is_to_blame(arm, loss.seed, loss):
            return [*trials, Trial(loss.seed, time_s=loss.seconds, error=_error_of(loss))]
        return trials

    def _is_to_blame(self, arm: Arm, seed: int, loss: Loss) -> bool:
        """A worker may be killed from outside, so a seed gets a second one before it fails."""
        is_second_time = (arm.fingerprint, seed) in self._suspects
        self._suspects.add((arm.fingerprint, seed))
        return loss.timed_out or is_second_time

    def _count_restart(self, loss: Loss) -> None:
        self._restarts += 1
        if self._restarts > MAX_RESTARTS:
            raise StoppedError(
                f"Worker processes keep dying outside any trial; the last {loss.how}. Check the "
                "memory, or find the cause with executor=serial."
            )

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (StoppedError, InputError):
            raise
        except Exception as error:
            if isinstance(self._pool, Dask):
                raise StoppedError(f"The cluster failed: {error!r:.300}.") from None
            raise

    def _widen(self, seconds_left: float) -> None:
        """Move from one trial at a time to many, once that is asked for or repays."""
        if not isinstance(self._pool, Local):
            return
        if self._settings.kind == "dask":
            self._pool = Dask(self._settings)
        elif self._size > 1 and (self._settings.workers or seconds_left > WORTH_SECONDS):
            self._pool.is_wide = True


def _owner(arm: Arm) -> Owner:
    return Owner(arm.title, arm.fingerprint)


def _with_notes_told(outcome: Outcome) -> Outcome:
    for note in outcome.notes:
        warnings.warn(note, stacklevel=1)
    return outcome


def _error_of(loss: Loss) -> str:
    if loss.timed_out:
        return f"The trial {loss.how}, the limit in executor.timeout, and was stopped."
    return f"The trial crashed: its process {loss.how}."
