"""A lower bound for a system whose periods are tied by ramps alone.

Cut into stretches of a few periods, it loses the ramps across the cuts and nothing else. So the
bounds of the stretches add up to a bound of the whole, wherever the cuts are.
"""

import math
import time
from collections.abc import Iterator

import numpy as np

from sthts.model.system import System
from sthts.solver.bracket import Bracket
from sthts.solver.formulation.whole_model import build
from sthts.solver.scip.subproblem import Outcome, search_part

LONGEST = 8  # periods in a stretch
SECONDS_PER_PERIOD = 2.0
GAP = 1e-5


def search_stretches(bracket: Bracket, deadline: float) -> Iterator[None]:
    """Pauses after each stretch. All stretches of one length come before the longer ones."""
    system = bracket.problem
    outcomes: dict[range, Outcome] = {}
    chain: list[Outcome] = []
    for length in range(1, min(LONGEST, system.periods) + 1):
        for first in range(system.periods - length + 1):
            stretch = range(first, first + length)
            programme = build(_cut_out(system, stretch), relaxed=False)
            seconds = min(SECONDS_PER_PERIOD * length, deadline - time.monotonic())
            outcome = search_part(programme, seconds, GAP)
            if outcome.bound == math.inf:
                bracket.raise_bound(math.inf)
                return
            outcomes[stretch] = outcome
            bound, chain = _best_chain(outcomes, system.periods)
            bracket.raise_bound(bound)
            yield
        _offer_joined(bracket, chain)


def _cut_out(system: System, stretch: range) -> System:
    """The system in these periods alone. It is not validated, since the whole has been."""
    thermal = {}
    for name, unit in system.thermal.items():
        _, p_max = system.power_limits(name)
        p_initial = unit.p_initial if stretch.start == 0 else None
        thermal[name] = unit.model_copy(update={"p_max": p_max, "p_initial": p_initial})
    renewable = {}
    for name, plant in system.renewable.items():
        available = system.available(name)[stretch].tolist()
        renewable[name] = plant.model_copy(update={"available": available})
    data = {key: getattr(system, key) for key in System.model_fields}
    data["load"] = [system.load[t] for t in stretch]
    data["thermal"] = thermal
    data["renewable"] = renewable
    return System.model_construct(**data)


def _best_chain(outcomes: dict[range, Outcome], periods: int) -> tuple[float, list[Outcome]]:
    """Of all ways to cover the periods with stretches, the one with the highest bound."""
    bounds = [0.0] + [-math.inf] * periods  # of the first so many periods
    chains: list[list[Outcome]] = [[] for _ in bounds]
    for stretch in sorted(outcomes, key=lambda stretch: stretch.stop):
        bound = bounds[stretch.start] + outcomes[stretch].bound
        if bound > bounds[stretch.stop]:
            bounds[stretch.stop] = bound
            chains[stretch.stop] = [*chains[stretch.start], outcomes[stretch]]
    return bounds[-1], chains[-1]


def _offer_joined(bracket: Bracket, chain: list[Outcome]) -> None:
    """End to end, the stretches' schedules break only the ramps across the cuts."""
    schedules = [outcome.schedule for outcome in chain if outcome.schedule]
    if not chain or len(schedules) < len(chain):
        return
    joined = {}
    for column in schedules[0]:
        joined[column] = np.concatenate([schedule[column] for schedule in schedules])
    bracket.offer(joined)
