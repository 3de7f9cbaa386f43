"""What tuning does otherwise on problems with two objectives. Other problems pass untouched."""

from collections.abc import Sequence

import numpy as np

from runner.config.settings import Tracking
from runner.report.document import Text
from runner.report.render.terminal import show
from runner.tracking.front_standing import front_standing
from runner.tracking.store import existing_store
from runner.tuning.scores import UNUSABLE, Trials
from sthts.errors import InputError
from sthts.fronts.scorer import FrontScorer
from sthts.problems.problem import Problem, has_front
from sthts.record import fingerprint
from sthts.trial import Trial, figures_of


def mean_hypervolume(trials: Trials) -> float:
    """A trial without a front has none, which counts as 0."""
    shares = [trial.extras.get("hypervolume", 0.0) for found in trials for trial in found]
    return float(np.mean(shares))


def mean_front_score(trials: Trials, problems: Sequence[Problem]) -> float:
    """The mean hypervolume, if every trial has some. More is better."""
    scores = []
    for found, problem in zip(trials, problems):
        assert has_front(problem)
        scorer = FrontScorer.of(problem, problem.reference_front)
        scores += [_front_score(trial, scorer) for trial in found]
    return float(np.mean(scores))


def _front_score(trial: Trial, scorer: FrontScorer) -> float:
    """A front beyond the reference point has no hypervolume, but the nearer one is the better."""
    if not trial.front:
        return -UNUSABLE
    if trial.extras["hypervolume"] > 0:
        return trial.extras["hypervolume"]
    beyond = scorer.scaled(figures_of(trial.front)) - scorer.scaled(scorer.corner)
    distance = np.linalg.norm(np.maximum(beyond, 0.0), axis=1).min()
    return -min(float(distance), UNUSABLE)


def check_one_kind(problems: list[Problem]) -> None:
    with_two = [problem.name for problem in problems if has_front(problem)]
    with_one = [problem.name for problem in problems if not has_front(problem)]
    if with_two and with_one:
        raise InputError(
            f"{with_two[0]} has two objectives and {with_one[0]} has one, and a hypervolume cannot "
            "be averaged with a gap. Tune on each kind of problem separately."
        )


def with_stored_front(problem: Problem, experiments: Sequence[Tracking]) -> Problem:
    """The problem with all that is known of its front, so that every trial has the same scales.

    `solve` stores its front in the user's experiment, which tuning's own does not see.
    """
    if not has_front(problem):
        return problem
    for experiment in experiments:
        standing = front_standing(existing_store(experiment), problem)
        show(Text(note, "warning") for note in standing.notes)
        problem = problem.model_copy(update={"reference_front": standing.scorer.reference})
    return problem


def reference_keys(problems: Sequence[Problem]) -> list[str]:
    """Scores against another reference front do not compare, so they belong to another study."""
    references = [problem.reference_front for problem in problems if has_front(problem)]
    return [fingerprint(reference.front.tolist() if reference else []) for reference in references]
