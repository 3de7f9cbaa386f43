"""A short run of L-SHADE, for a system on which SCIP is slow to find any schedule.

It gives a schedule and no bound, and assumes nothing of the system.
"""

from contextlib import suppress

import numpy as np

from sthts.algorithms.lshade import lshade
from sthts.model import physics
from sthts.problems.evaluators import ScheduleEvaluator
from sthts.search import Budget, BudgetSpent, Search
from sthts.solver.bracket import Bracket

EVALUATIONS = 20_000
FIRST_POPULATION = 100  # the usual 18 for each variable would use up the budget on a large system


def warm_start(bracket: Bracket) -> None:
    """It runs to its end whatever the time, since a late schedule is better than none."""
    evaluator = ScheduleEvaluator(bracket.problem)
    search = Search(evaluator, Budget(evaluations=EVALUATIONS), np.random.default_rng(0))
    if search.dimension:
        size_factor = FIRST_POPULATION / search.dimension
        with suppress(BudgetSpent):
            lshade(search, size_factor, memory=6, p_best=0.11, archive_rate=2.6)
    bracket.offer(physics.simulate(bracket.problem, evaluator.decode(search.best)))
