"""What should temper a comparison of hypervolumes."""

from collections.abc import Iterator

from runner.report.document import Text
from runner.results.records import ProblemResult
from runner.score_kind import HYPERVOLUME
from runner.wording import plural
from sthts.stats.ties import NOISE

ARMS_NAMED_UP_TO = 4


def front_cautions(result: ProblemResult) -> Iterator[Text]:
    if result.score is not HYPERVOLUME:
        return
    yield from _without_hypervolume(result)
    yield from _above_the_reference(result)
    yield from _unequal_front_sizes(result)


def _without_hypervolume(result: ProblemResult) -> Iterator[Text]:
    counts = {arm.label: int((arm.sample.costs == 0).sum()) for arm in result.arms}
    if not any(counts.values()):
        return
    warning = (
        f"The hypervolume is 0 in {_trials_of(counts)}. Such a front lies wholly beyond the "
        "reference point, and all such trials tie, however far beyond they are."
    )
    if result.has_metric("igd_plus"):
        warning += " IGD+ tells them apart."
    yield Text(warning, "warning")


def _above_the_reference(result: ProblemResult) -> Iterator[Text]:
    counts = {arm.label: int((arm.sample.costs > 1 + NOISE).sum()) for arm in result.arms}
    if any(counts.values()):
        yield Text(
            f"The hypervolume is above 1 in {_trials_of(counts)}. That is no error: the reference "
            "front is a finite set of the best known points, and a trial can fill the steps "
            "between them or improve on them. solve with more points gives a finer reference."
        )


def _trials_of(counts: dict[str, int]) -> str:
    found = [f"{plural(count, 'trial')} of {label}" for label, count in counts.items() if count]
    if len(found) > ARMS_NAMED_UP_TO:
        return f"{sum(counts.values()):,} trials of {len(found)} arms"
    return " and ".join(found)


def _unequal_front_sizes(result: ProblemResult) -> Iterator[Text]:
    sizes = {arm.label: arm.params.get("problem.front_size", 0) for arm in result.arms}
    most = max(sizes, key=lambda label: sizes[label])
    fewest = min(sizes, key=lambda label: sizes[label])
    if sizes[most] > sizes[fewest] > 0:
        yield Text(
            f"Unequal front sizes: {most} may keep {sizes[most]:,} points and {fewest} "
            f"{sizes[fewest]:,}, and the hypervolume grows with their number. For a fair "
            "comparison, give all the same problem.front_size.",
            "warning",
        )
