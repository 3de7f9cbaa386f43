"""The worker processes of this one. Each is started when a task needs it, and then serves many."""

import threading

from runner.sweep.execution.process import WorkerProcess
from runner.sweep.execution.steps import Outcome, Task, follow
from sthts.errors import StoppedError


class Crew:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._idle: list[WorkerProcess] = []
        self._busy: dict[int, WorkerProcess] = {}  # by the thread that waits for it
        self._is_dismissed = False

    def run(self, task: Task) -> Outcome:
        """Any number of threads may call this at once. Each gets a process of its own."""
        thread = threading.get_ident()
        with self._lock:
            if self._is_dismissed:
                raise StoppedError("The workers were stopped.")
            worker = self._idle.pop() if self._idle else WorkerProcess()
            self._busy[thread] = worker
        outcome = None
        try:
            outcome = follow(task, worker.steps(task))
            return outcome
        finally:
            with self._lock:
                del self._busy[thread]
                if outcome and not outcome.loss:
                    self._idle.append(worker)
                else:
                    worker.close()

    def interrupt(self, thread: int) -> None:
        """End the task that another thread is waiting for."""
        with self._lock:
            if worker := self._busy.get(thread):
                worker.kill()

    def close_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def dismiss(self) -> None:
        """End every task that is running, and take no more."""
        with self._lock:
            self._is_dismissed = True
            for worker in self._busy.values():
                worker.kill()
