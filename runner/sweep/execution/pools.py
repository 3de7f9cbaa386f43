"""Where tasks run: on this machine, or on a Dask cluster."""

import logging
import os
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack
from typing import Protocol, TypeVar

from runner.config.settings import Executor
from runner.sweep.execution.crew import Crew
from runner.sweep.execution.remote import close_idle_processes, run_on_dask_worker
from runner.sweep.execution.steps import Late, Outcome, Task, follow, late_trials
from sthts.errors import InputError, StoppedError
from sthts.interpreter.running import stop_idle

WORKER_PATIENCE = 60  # seconds that a cluster may be without workers
ANSWER_SECONDS = 2  # that a cluster's workers get to say what they are running

Result = TypeVar("Result")


class Pool(Protocol):
    def slots(self) -> int:
        """How many tasks to keep under way."""

    def submit(self, task: Task) -> Future[Outcome]: ...

    def late_trials(self) -> list[Late]:
        """Another thread calls this."""

    def close(self) -> None: ...


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    if affinity:
        return len(affinity(0))
    return os.cpu_count() or 1


class Local:
    """Until it is made wide it runs one task at a time, and in this process if the task allows."""

    def __init__(self, size: int) -> None:
        self.is_wide = False
        self._size = size
        self._crew = Crew()
        self._threads = ThreadPoolExecutor(size)  # each waits for one process

    def slots(self) -> int:
        return 2 * self._size if self.is_wide else 1  # so that none waits while the driver writes

    def submit(self, task: Task) -> Future[Outcome]:
        if task.apart or self.is_wide:
            return self._threads.submit(self._crew.run, task)
        future: Future[Outcome] = Future()
        future.set_result(follow(task, task.steps()))
        return future

    def late_trials(self) -> list[Late]:
        return late_trials()

    def close(self) -> None:
        stop_idle()
        self._crew.dismiss()
        self._threads.shutdown(cancel_futures=True)
        self._crew.close_idle()


class Dask:
    def __init__(self, settings: Executor) -> None:
        from distributed import Client

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._stack = ExitStack()
        cluster = settings.address or self._start_cluster(settings.workers or cores())
        try:
            self._client = self._stack.enter_context(
                Client(cluster, timeout=10, set_as_default=False)
            )
        except (OSError, ValueError):
            raise InputError(
                f"No Dask scheduler answers at '{settings.address}'. Check executor.address."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._had_workers_at = time.monotonic()

    def _start_cluster(self, workers: int) -> object:
        from distributed import LocalCluster

        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
            silence_logs=logging.CRITICAL,
        )
        return self._stack.enter_context(cluster)

    def slots(self) -> int:
        workers = len(self._client.nthreads())
        if workers:
            self._had_workers_at = time.monotonic()
        elif time.monotonic() - self._had_workers_at > WORKER_PATIENCE:
            raise StoppedError(
                f"The cluster has had no workers for {WORKER_PATIENCE} s. Start some."
            )
        return 2 * max(workers, 1)

    def submit(self, task: Task) -> Future[Outcome]:
        future: Future[Outcome] = self._executor.submit(run_on_dask_worker, task)
        return future

    def late_trials(self) -> list[Late]:
        return [trial for trials in self._on_each_worker(late_trials) for trial in trials]

    def close(self) -> None:
        self._on_each_worker(close_idle_processes)
        self._stack.close()

    def _on_each_worker(self, function: Callable[[], Result]) -> list[Result]:
        """What those return that answer in time."""
        try:
            answers = self._client.run(function, on_error="ignore", callback_timeout=ANSWER_SECONDS)
        except Exception:  # the sweep itself meets a cluster's fault, and tells of it
            return []
        return list(answers.values())
