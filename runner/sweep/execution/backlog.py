"""The seeds that no worker has been given, and how long all unfinished ones may take."""

import math
import time
from collections import deque
from collections.abc import Sequence

from runner.sweep.plan import Job
from sthts.arm import Arm
from sthts.search import PAPER_SWARM
from sthts.trial import Trial

LEAST_SECONDS_PER_NUMBER = 3e-8  # a low guess at the time to evaluate one variable of one point
MAX_CHUNK = 200


class Backlog:
    def __init__(self, jobs: Sequence[Job]) -> None:
        self._waiting = deque((job.arm, deque(job.seeds)) for job in jobs if job.seeds)
        self.unfinished = sum(len(job.seeds) for job in jobs)
        self._least_seconds = sum(len(job.seeds) * _least_seconds(job.arm) for job in jobs)
        self._seconds_per_trial = 0.0
        self._news_at = time.monotonic()

    def seconds_left(self) -> float:
        """The time that more workers could share. One trial cannot be shared."""
        if self.unfinished == 1:
            return 0.0
        without_news = time.monotonic() - self._news_at  # a trial may hang
        return max(self._least_seconds, self._seconds_per_trial * self.unfinished, without_news)

    def take(self, slots: int) -> Job | None:
        """The next chunk. Chunks shrink towards the end, so that workers finish together."""
        if not self._waiting:
            return None
        arm, seeds = self._waiting[0]
        size = min(math.ceil(self.unfinished / slots**2), MAX_CHUNK, len(seeds))
        chunk = Job(arm, [seeds.popleft() for _ in range(size)])
        if not seeds:
            self._waiting.popleft()
        return chunk

    def finish(self, chunk: Job, trials: Sequence[Trial]) -> None:
        """A worker returns with the first trials of its chunk, when its time is up or it dies."""
        if rest := chunk.seeds[len(trials) :]:
            self._waiting.appendleft((chunk.arm, deque(rest)))
        self.unfinished -= len(trials)
        self._news_at = time.monotonic()
        if trials:
            self._seconds_per_trial = sum(trial.time_s for trial in trials) / len(trials)


def _least_seconds(arm: Arm) -> float:
    """A low guess at a trial's time, so that a long sweep need not be measured first."""
    evaluations = arm.budget.evaluations or PAPER_SWARM * (arm.budget.iterations or 0)
    return LEAST_SECONDS_PER_NUMBER * evaluations * arm.problem.dimension
