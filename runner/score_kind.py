"""What trials are compared on, and all that the store, the reports and tuning call it.

There are three kinds: a cost, a black box's penalised cost, and a front's hypervolume. Code that
serves them all asks the kind for its words, columns and figures, and need not know which it has.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from sthts.problems.problem import Problem, SchedulingProblem, has_front
from sthts.result_files.programs.fronts import is_of_fronts
from sthts.stats.direction import MAXIMISE, MINIMISE, Direction

_OBJECTIVES = {"cost": "cost", "emission": "emission", "weighted": "weighted cost"}


@dataclass(frozen=True, eq=False)
class ScoreKind:
    """The defaults are those of a cost."""

    name: str = "cost"
    unit: str = ""
    plural: str = "costs"
    word: str = ""  # what a user's file calls it, in that file's spelling
    direction: Direction = MINIMISE
    # In the store
    curve: str = "best_cost"  # the series of a trial
    columns: tuple[str, ...] = ("cost", "gap")  # the first figures of an exported trial
    legend: str = ""  # what an arm's page adds about its figures
    # In a report
    figures: tuple[str, ...] = ("heat_map", "distribution", "convergence", "success", "schedule")
    best_schedule: str = "the best schedule"
    problems: str = "problems"  # those of one kind are ranked together
    rank_figure: str = "ranks"
    rank_marks: Mapping[str, bool] = field(default_factory=lambda: {"black_box": False})
    # In tuning
    tuned_on: str = "mean relative gap"
    tuning_metrics: tuple[str, ...] = ("score",)  # of a candidate; the last is the one to show

    @property
    def with_unit(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name


COST = ScoreKind()
PENALISED_COST = ScoreKind(
    name="penalised cost",
    curve="best_penalised_cost",
    problems="black-box problems",
    rank_figure="ranks_black_box",
    rank_marks={"black_box": True},
)
HYPERVOLUME = ScoreKind(
    name="hypervolume",
    plural="hypervolumes",
    direction=MAXIMISE,
    columns=("hypervolume", "igd_plus", "front_points", "cost", "emission"),
    legend=(
        " Cost and emission are minimised together: best, mean, worst and sd are those of the "
        "feasible trials' hypervolumes, where more is better, and a curve follows the cost of "
        "the cheapest feasible point."
    ),
    # A trial's curve follows only its cheapest point, so none is drawn.
    figures=("attainment", "heat_map", "distribution", "schedule"),
    best_schedule="the schedule of the best compromise on the front with the highest hypervolume",
    problems="problems with fronts",
    rank_figure="ranks_fronts",
    rank_marks={"black_box": False, "fronts": True},
    tuned_on="mean hypervolume",
    tuning_metrics=("score", "hypervolume"),
)
KINDS = (COST, PENALISED_COST, HYPERVOLUME)


def score_kind(problem: Problem) -> ScoreKind:
    """The problem's kind, under the name and unit of its objective."""
    if has_front(problem):
        return HYPERVOLUME
    if not isinstance(problem, SchedulingProblem):
        return COST
    name = _OBJECTIVES[problem.objective]
    unit = "$" if problem.objective == "cost" else ""
    if problem.black_box:
        return replace(PENALISED_COST, name=f"penalised {name}", unit=unit)
    return replace(COST, name=name, unit=unit)


def kind_of_settings(settings: Mapping[str, Any]) -> ScoreKind:
    """For an arm that is known only by its params. A penalised cost then counts as a cost."""
    return HYPERVOLUME if is_of_fronts(settings) else COST


def kind_in_file(word: str, maximise: bool) -> ScoreKind:
    """For results made elsewhere. `word` is empty if the file has none but cost."""
    if maximise:
        return replace(COST, name=word or "score", word=word, direction=MAXIMISE)
    return replace(COST, name=word or "cost", word=word)
