"""One run on a probe, and the points that the algorithm asked for."""

import math
import time
from dataclasses import dataclass

import numpy as np

from sthts.attempt import Setup, attempt, rehearse
from sthts.checkup.probes import Probe
from sthts.classic.iteration_plan import Pace
from sthts.errors import InputError
from sthts.mending import error_with_advice
from sthts.record import Array
from sthts.search import BudgetSpent

PATIENCE_SECONDS = 4.0  # after which a slow algorithm is judged on the points so far
MOST_NUMBERS = 2_000_000  # that are kept of a run


class ProbeError(Exception):
    """The algorithm failed on a probe. The message is its error."""


@dataclass(frozen=True)
class Observation:
    probe: Probe
    places: Array  # of the points, in rows, in the order in which they were asked for
    evaluations: int
    iterations: int  # 0 if they are not known
    is_whole: bool  # false if we ended it before its budget did
    has_passed_columns: bool
    has_guessed_rows: bool

    @property
    def inside(self) -> Array:
        """The places at which its points were scored. A point with NaN has none."""
        places: Array = self.places[~np.isnan(self.places).any(axis=1)].clip(0, 1)
        return places


class _Recorder:
    def __init__(self, patience: float, most_points: float = math.inf) -> None:
        self.batches: list[Array] = []
        self.has_ended_it = False
        self._points = 0
        self._most_points = most_points
        self._deadline = time.monotonic() + patience

    def __call__(self, x: Array, scores: Array) -> None:
        if self._points and (
            self._points >= self._most_points or time.monotonic() > self._deadline
        ):
            self.has_ended_it = True
            raise BudgetSpent
        if self._points * len(x) < MOST_NUMBERS:
            self.batches.append(x.T.copy())
        self._points += x.shape[1]


def observe(
    setup: Setup,
    probe: Probe,
    seed: int,
    most_points: float = math.inf,
    patience: float = PATIENCE_SECONDS,
) -> Observation | ProbeError:
    recorder = _Recorder(patience, most_points)
    with np.errstate(all="ignore"):
        done = attempt(setup, probe, seed, recorder)
        if done.was_never_run:
            raise InputError(done.error)
        if done.error:
            return ProbeError(error_with_advice(done, setup, probe, seed))
        return Observation(
            probe,
            places=probe.places(np.vstack(recorder.batches)),
            evaluations=done.search.evaluations,
            iterations=done.search.iteration,
            is_whole=not recorder.has_ended_it,
            has_passed_columns=bool(done.objective and done.objective.has_passed_columns),
            has_guessed_rows=bool(done.objective and done.objective.has_guessed_rows),
        )


def pace_on(
    setup: Setup, probe: Probe, first_seed: int, patience: float = PATIENCE_SECONDS
) -> Pace | None:
    rehearsed = rehearse(setup, probe, _Recorder(patience), first_seed)
    return rehearsed if isinstance(rehearsed, Pace) else None
