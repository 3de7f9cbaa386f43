"""Which figures a problem's results get. The kind of score names those that mean something."""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from runner.report.analysis.pairs import Analysis
from runner.report.document import Figure
from runner.report.figures.attainment import attainment_figure
from runner.report.figures.convergence import convergence
from runner.report.figures.distribution import distribution
from runner.report.figures.heat_map import heat_maps
from runner.report.figures.schedule import best_schedule
from runner.report.figures.subject import Subject
from runner.report.figures.success import success


class FigureKind(NamedTuple):
    applies: Callable[[Subject], bool]  # whether the data for it are at hand
    make: Callable[[Subject], Iterable[Figure]]


FIGURES = {
    "attainment": FigureKind(lambda subject: bool(subject.result.front_scorer), attainment_figure),
    "heat_map": FigureKind(lambda subject: True, heat_maps),
    "distribution": FigureKind(lambda subject: True, distribution),
    "convergence": FigureKind(lambda subject: bool(subject.curves), convergence),
    "success": FigureKind(lambda subject: subject.has_stored_trials, success),
    "schedule": FigureKind(lambda subject: subject.has_stored_trials, best_schedule),
}


def gallery(analysis: Analysis) -> Iterator[Figure]:
    subject = Subject(analysis)
    for name in analysis.result.score.figures:
        if subject.arms and FIGURES[name].applies(subject):
            yield from FIGURES[name].make(subject)
