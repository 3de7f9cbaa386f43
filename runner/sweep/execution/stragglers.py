"""Naming a trial that takes far longer than the rest, while it still runs."""

import statistics
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Iterable

from runner.report.numbers import number
from runner.report.render.terminal import show_beside_progress
from runner.sweep.execution.steps import Late, Owner

LOOK_SECONDS = 1.0
FAR_LONGER = 10  # times the median
LEAST_SECONDS = 5.0
SECONDS_WITHOUT_PEERS = 60.0
_REMEMBERED = 50  # trials of each arm


class Stragglers:
    """It looks from a thread of its own, since the trial may be running in the main one."""

    def __init__(self, late_trials: Callable[[], list[Late]]) -> None:
        self._late_trials = late_trials
        self._seconds: dict[Owner, deque[float]] = defaultdict(lambda: deque(maxlen=_REMEMBERED))
        self._named: set[tuple[Owner, int | None]] = set()
        self._has_ended = threading.Event()
        threading.Thread(target=self._watch, daemon=True).start()

    def add(self, owner: Owner, seconds: Iterable[float]) -> None:
        """The times of trials that have finished."""
        self._seconds[owner].extend(seconds)

    def close(self) -> None:
        self._has_ended.set()

    def _watch(self) -> None:
        while not self._has_ended.wait(LOOK_SECONDS):
            for trial in self._late_trials():
                if sentence := self._news_of(trial):
                    show_beside_progress(sentence)

    def _news_of(self, trial: Late) -> str | None:
        peers = list(self._seconds[trial.owner].copy())
        peers += [peer.time_s for peer in trial.finished if not peer.error]
        if peers:
            usual = statistics.median(peers)
            patience = max(FAR_LONGER * usual, LEAST_SECONDS)
            others = f"the others take about {number(usual, 2)} s"
        else:
            patience = SECONDS_WITHOUT_PEERS
            others = "none has finished yet"
        name = (trial.owner, trial.seed if peers else None)  # long trials are named only once
        if trial.seconds < patience or name in self._named:
            return None
        self._named.add(name)
        return (
            f"{trial.owner.title}: seed {trial.seed} has run for {trial.seconds:.0f} s, and "
            f"{others}. If it hangs, executor.timeout=SECONDS fails it and goes on."
        )
