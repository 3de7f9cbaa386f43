"""The runs that make up a check-up."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from sthts.arm import Algorithm
from sthts.attempt import REHEARSAL_SEEDS, Setup
from sthts.checkup import checks
from sthts.checkup.checks import Pair
from sthts.checkup.findings import CHECKS, Check, CheckUp
from sthts.checkup.observation import Observation, ProbeError, observe, pace_on
from sthts.checkup.probes import Probe
from sthts.checkup.spending import spends_budget
from sthts.classic.iteration_plan import plan_iterations
from sthts.problems.problem import FRONT_SIZE
from sthts.search import Budget

DIMENSIONS = (11, 13)  # the first, unless it is the population's size; few populations have these
EVALUATIONS = 1200  # of a run, unless the population needs more
POPULATIONS = 12
MOST_EVALUATIONS = 6000
PAIRS = 2
SEEDS = 4  # that are tried for those pairs, in case some fail
# Before whole_box fails, the starts of further runs get their chance to fill the box.
STARTS = 24
POINTS_OF_A_START = 100
STREAM = "check-up"

# Calls a function with arguments, in another process. If that crashes or hangs it gives ProbeError.
Elsewhere = Callable[..., Any]


class Examiner:
    """One algorithm's runs on the probes. Its methods make each run only once."""

    def __init__(
        self,
        algorithm: Algorithm,
        objectives: int,
        elsewhere: Elsewhere,
        dimension: int | None = None,
    ) -> None:
        self._elsewhere = elsewhere
        population = _population_of(algorithm)
        dimension = dimension or next(number for number in DIMENSIONS if number != population)
        evaluations = int(np.clip(POPULATIONS * (population or 0), EVALUATIONS, MOST_EVALUATIONS))
        front_size = FRONT_SIZE if objectives == 2 else None
        self._probe = Probe.of(dimension, objectives)
        self._as_given = Setup(algorithm, Budget(evaluations=evaluations), STREAM, front_size)
        self._setup = self._fitted(self._paced(self._as_given, self._probe))
        self._pairs: dict[int, Pair] = {}  # by seed

    def check_up(self) -> CheckUp:
        try:
            return self._check_up()
        except ProbeError as error:
            unjudged = [Check(name, None, "It did not run on the probes.") for name in CHECKS]
            return CheckUp(unjudged, error=str(error))

    def _check_up(self) -> CheckUp:
        self._find_pairs()
        (seed, first), (_, second) = self._pairs.items()
        runs = [*first, *second]
        results = [
            checks.seeds_differ(first.on_probe, second.on_probe),
            checks.repeats(first.on_probe, self._observe(self._probe, seed)),
            checks.inside_box(runs),
            self._whole_box(runs),
            checks.minimises([first, second]),
            _spending(self._setup, runs),
        ]
        found = CheckUp(results, passes_columns=any(run.has_passed_columns for run in runs))
        if found.passes_columns and any(run.has_guessed_rows for run in runs):
            return found.with_check(checks.misread_square(len(self._probe.lower)))
        return found

    def _find_pairs(self) -> None:
        errors: list[ProbeError] = []
        for seed in range(SEEDS):
            try:
                probes = (self._probe, self._probe.mirrored())
                self._pairs[seed] = Pair(*(self._observe(probe, seed) for probe in probes))
            except ProbeError as error:
                errors.append(error)
            if len(self._pairs) == PAIRS:
                return
            if len(errors) > SEEDS - PAIRS:
                raise errors[0]

    def _whole_box(self, runs: Sequence[Observation]) -> Check:
        seen = list(runs)
        for seed in range(SEEDS, SEEDS + STARTS):
            if checks.whole_box(seen).passed:
                break
            start = self._elsewhere(observe, self._setup, self._probe, seed, POINTS_OF_A_START)
            if isinstance(start, ProbeError):
                break
            seen.append(start)
        return checks.whole_box(seen)

    def for_dimension(self, found: CheckUp, algorithm: Algorithm, dimension: int) -> CheckUp:
        """Points in columns are misread on just those problems that make their matrix square."""
        if not found.passes_columns:
            return found
        probe = Probe.of(dimension, self._probe.objectives)
        setup = replace(self._setup, algorithm=algorithm)
        start = self._elsewhere(observe, setup, probe, next(iter(self._pairs)), POINTS_OF_A_START)
        if isinstance(start, Observation) and start.has_guessed_rows:
            return found.with_check(checks.misread_square(dimension))
        return found

    def spending_at(self, budget: Budget, dimension: int | None) -> Check:
        """With the settings just as they were given."""
        probe = Probe.of(dimension, self._probe.objectives) if dimension else self._probe
        setup = self._paced(replace(self._as_given, budget=budget), probe)
        run = self._elsewhere(observe, setup, probe, next(iter(self._pairs)))
        return _spending(setup, [run] if isinstance(run, Observation) else [])

    def is_drawn_to_origin(self, found: CheckUp) -> bool | None:
        """None if it does not run there, or if a fault could pass for such a pull."""
        if found.misplaces_points:
            return None
        call = self._setup.algorithm.call
        probe = self._probe.around_origin(call.box if call else None)
        try:
            return all(
                checks.ends_nearer(self._observe(probe, seed), pair.on_probe)
                for seed, pair in self._pairs.items()
            )
        except ProbeError:
            return None

    def _observe(self, probe: Probe, seed: int) -> Observation:
        run: Observation | ProbeError = self._elsewhere(observe, self._setup, probe, seed)
        if isinstance(run, ProbeError):
            raise run
        return run

    def _paced(self, setup: Setup, probe: Probe) -> Setup:
        if not setup.algorithm.takes_iterations:
            return setup
        for seed in REHEARSAL_SEEDS:
            pace = self._elsewhere(pace_on, setup, probe, seed)
            if not isinstance(pace, ProbeError):
                return replace(setup, pace=pace)
        return setup

    @staticmethod
    def _fitted(setup: Setup) -> Setup:
        """A file's own iterations are meant for another budget, and may exceed that of a probe."""
        iterations = setup.algorithm.settings.get("iterations")
        if not setup.algorithm.takes_iterations or not isinstance(iterations, int):
            return setup
        assert setup.budget.evaluations
        if setup.pace:
            fitting = setup.pace.iteration_at(setup.budget.evaluations)
        else:
            fitting = setup.budget.evaluations // (_population_of(setup.algorithm) or 1)
        return setup.with_settings(iterations=min(iterations, max(fitting, 1)))


def _population_of(algorithm: Algorithm) -> int | None:
    """Under the names that classic functions, the libraries and the paper's swarms have for it."""
    sizes = [algorithm.settings.get(key) for key in ("population", "pop_size", "particles")]
    return next((size for size in sizes if isinstance(size, int)), None)


def _spending(setup: Setup, runs: Sequence[Observation]) -> Check:
    whole = [run for run in runs if run.is_whole]
    if not whole:
        return Check("spends_budget", None, "No run came to its end in time. A sweep will tell.")
    plan = setup.plan or plan_iterations((), {}, setup.budget)
    population = setup.algorithm.settings.get("population") if setup.plan else None
    results = [
        spends_budget(setup.budget, plan, population, run.evaluations, run.iterations or None)
        for run in whole
    ]
    return next((check for check in results if check.passed), results[0])
