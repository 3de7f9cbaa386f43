"""On a Dask worker, which may outlive the sweep: running a task, and stopping what it used."""

import threading

from runner.sweep.execution.crew import Crew
from runner.sweep.execution.steps import Outcome, Task, follow

LOOK_SECONDS = 0.2
IDLE_SECONDS = 5.0  # without a task, after which the driver is taken to be gone

_crew = Crew()
_idle_timers: list[threading.Timer] = []
_lock = threading.Lock()


def run_on_dask_worker(task: Task) -> Outcome:
    """Dask cancels the tasks of a driver that has gone, but lets a running one go on."""
    from distributed import get_worker

    if not task.apart:
        return follow(task, task.steps())
    worker = get_worker()
    state = worker.state.tasks[worker.get_current_task()]
    thread = threading.get_ident()
    has_ended = threading.Event()

    def watch() -> None:
        while not has_ended.wait(LOOK_SECONDS):
            if state.state == "cancelled":
                _crew.interrupt(thread)

    _cancel_idle_timers()
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        return _crew.run(task)
    finally:
        has_ended.set()
        watcher.join()
        _start_idle_timer()


def close_idle_processes() -> None:
    _crew.close_idle()


def _cancel_idle_timers() -> None:
    with _lock:
        while _idle_timers:
            _idle_timers.pop().cancel()


def _start_idle_timer() -> None:
    timer = threading.Timer(IDLE_SECONDS, close_idle_processes)
    timer.daemon = True
    with _lock:
        _idle_timers.append(timer)
    timer.start()
