"""What keeps results from being reported as the command asks."""

from collections.abc import Sequence

from runner.config.settings import Stats
from runner.results.records import ProblemResult
from sthts.errors import InputError, suggest
from sthts.stats.best_and_worst import runs_the_other_way


def check_reportable(results: Sequence[ProblemResult], stats: Stats) -> None:
    labels = {arm.label for result in results for arm in result.arms}
    labels |= {arm.label for result in results for arm in result.reported}
    if stats.control and stats.control not in labels:
        hint = suggest(stats.control, labels)
        raise InputError(f"stats.control: no arm is called '{stats.control}'. {hint}")
    for result in results:
        tables = (result.reported, result.published)
        if any(runs_the_other_way(arms, result.direction) for arms in tables):
            maximise = result.direction.maximise
            fix = "Drop maximise=true" if maximise else "If more is better, add maximise=true"
            raise InputError(
                f"{result.name}: in no row of the table is the best {result.direction.better} than "
                f"the mean and the worst. {fix}, or else correct the columns' names."
            )
