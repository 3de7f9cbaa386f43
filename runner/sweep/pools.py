"""Where chunks run: in this process, in local processes, or on a Dask cluster."""

import logging
import multiprocessing
import os
import signal
import threading
import time
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack
from typing import Protocol

from runner.config.settings import Executor
from runner.sweep.chunk import run_chunk
from sthts.arm import Arm
from sthts.errors import InputError, StoppedError
from sthts.trial import Trial

WORKER_PATIENCE = 60  # seconds that a cluster may be without workers


class Pool(Protocol):
    def slots(self) -> int:
        """How many chunks to keep under way."""

    def submit(self, arm: Arm, seeds: list[int]) -> Future[list[Trial]]: ...

    def close(self) -> None: ...


def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else min(os.cpu_count() or 1, 61)  # Windows' limit


class InProcess:
    def slots(self) -> int:
        return 1

    def submit(self, arm: Arm, seeds: list[int]) -> Future[list[Trial]]:
        future: Future[list[Trial]] = Future()
        future.set_result(run_chunk(arm, seeds))
        return future

    def close(self) -> None:
        """There is nothing to stop."""


class Processes:
    def __init__(self, workers: int) -> None:
        self._workers, self._others = workers, set(multiprocessing.active_children())
        context = multiprocessing.get_context("spawn")  # as on Windows, everywhere
        self._executor = ProcessPoolExecutor(workers, context, _follow_parent)

    def slots(self) -> int:
        return 2 * self._workers  # so that none waits while the driver writes

    def submit(self, arm: Arm, seeds: list[int]) -> Future[list[Trial]]:
        return self._executor.submit(run_chunk, arm, seeds)

    def close(self) -> None:
        for worker in set(multiprocessing.active_children()) - self._others:
            worker.kill()  # it holds nothing, and may be deep in a long trial
        self._executor.shutdown()


def _follow_parent() -> None:
    """Leave Ctrl-C to the driver, and end when it does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


class Dask:
    def __init__(self, settings: Executor) -> None:
        from distributed import Client, LocalCluster

        logging.getLogger("distributed").setLevel(logging.CRITICAL)
        self._stack = ExitStack()
        cluster = settings.address or self._stack.enter_context(
            LocalCluster(
                n_workers=settings.workers or cores(),
                threads_per_worker=1,
                processes=True,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
                silence_logs=logging.CRITICAL,
            )
        )
        try:
            self._client = self._stack.enter_context(
                Client(cluster, timeout=10, set_as_default=False)
            )
        except (OSError, ValueError):
            raise InputError(
                f"No Dask scheduler answers at '{settings.address}'. Check executor.address."
            ) from None
        self._executor = self._client.get_executor(pure=False)
        self._staffed = time.monotonic()

    def slots(self) -> int:
        workers = len(self._client.nthreads())
        if workers:
            self._staffed = time.monotonic()
        elif time.monotonic() - self._staffed > WORKER_PATIENCE:
            raise StoppedError(
                f"The cluster has had no workers for {WORKER_PATIENCE} s. Start some."
            )
        return 2 * max(workers, 1)

    def submit(self, arm: Arm, seeds: list[int]) -> Future[list[Trial]]:
        future: Future[list[Trial]] = self._executor.submit(run_chunk, arm, seeds)
        return future

    def close(self) -> None:
        self._stack.close()
