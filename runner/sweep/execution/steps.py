"""Work that says which trial it is at, so that a crash or a delay can be laid at that trial's door.

A task is a generator. It yields `Begun` before each trial, and the trial's result after it.
"""

import threading
import time
from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import dataclass, field
from typing import Any

LATE_SECONDS = 1.0  # longer than a chunk may take, so that a trial this late is its chunk's last

Steps = Generator[Any, None, None]


@dataclass(frozen=True)
class Begun:
    seed: int


@dataclass(frozen=True)
class Owner:
    """Whose trials a task runs."""

    title: str  # as in "iapso on case2"
    fingerprint: str = ""


@dataclass(frozen=True)
class Task:
    owner: Owner
    steps: Callable[[], Steps]
    apart: bool  # whether it needs a process of its own, which may crash or be killed
    timeout: float | None = None  # seconds for each trial; only a task that runs apart has one


class WorkerLost(Exception):
    """The process that ran a task has ended. The message says how."""

    def __init__(self, how: str, timed_out: bool = False) -> None:
        super().__init__(how)
        self.timed_out = timed_out


@dataclass(frozen=True)
class Loss:
    how: str
    timed_out: bool
    seed: int | None  # of the trial that was running, if any was
    seconds: float


@dataclass
class Outcome:
    results: list[Any] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # warnings from another process
    loss: Loss | None = None


@dataclass(frozen=True)
class Late:
    """A trial that is still running."""

    owner: Owner
    seed: int
    seconds: float
    finished: list[Any]  # the results that its task holds until then


_under_way: dict[int, tuple[Task, Begun, float, Outcome]] = {}  # by thread


def follow(task: Task, steps: Steps) -> Outcome:
    """Take a task's steps, here or from another process, until it ends or that process does."""
    thread = threading.get_ident()
    outcome = Outcome()
    seed = None
    since = time.monotonic()
    try:
        with closing(steps):
            for step in steps:
                if isinstance(step, Warning):
                    outcome.notes.append(str(step))
                elif isinstance(step, Begun):
                    seed = step.seed
                    since = time.monotonic()
                    _under_way[thread] = (task, step, since, outcome)
                else:
                    seed = None
                    del _under_way[thread]
                    outcome.results.append(step)
    except WorkerLost as lost:
        outcome.loss = Loss(str(lost), lost.timed_out, seed, time.monotonic() - since)
    finally:
        _under_way.pop(thread, None)
    return outcome


def late_trials() -> list[Late]:
    """Of those that this process is following now."""
    now = time.monotonic()
    return [
        Late(task.owner, begun.seed, now - since, list(outcome.results))
        for task, begun, since, outcome in list(_under_way.values())
        if now - since > LATE_SECONDS
    ]
