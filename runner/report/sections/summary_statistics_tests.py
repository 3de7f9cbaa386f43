"""What t-tests from means, standard deviations and numbers of trials show."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, fields
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis import conventions
from runner.report.document import Table, Text
from runner.report.numbers import amount, fixed, p_equals, p_value
from runner.report.sections.significance import t_cells, t_header
from runner.report.sections.verdict import interval
from runner.results.records import ProblemResult
from sthts.stats.comparison import Comparison
from sthts.stats.from_summaries import Obstacle, ReportedComparison, obstacle_of
from sthts.stats.sample import Reported

_CAUSES: dict[Obstacle, str] = {
    "no_mean": "there is no mean",
    "no_sd": "there is no standard deviation",
    "no_n": "the number of trials is not given; add it, as in n=30",
    "one_trial": "one trial shows no spread",
    "constant": "both have zero variance",
}


def sentences(
    tested: Sequence[ReportedComparison], result: ProblemResult, stats: Stats
) -> Iterator[Text]:
    for comparison in tested:
        yield Text(_verdict(comparison, len(tested) > 1, result, stats), "verdict")
        if comparison.rests_on_rounding:
            yield Text(
                f"The means of {comparison.a} and {comparison.b} have so few digits that rounding "
                "may explain this verdict.",
                "warning",
            )


def _verdict(
    comparison: ReportedComparison, adjusted: bool, result: ProblemResult, stats: Stats
) -> str:
    a, b, welch = comparison.a, comparison.b, comparison.welch
    if welch is None:
        assert comparison.obstacle is not None
        return f"No test applies to {a} and {b}: {_CAUSES[comparison.obstacle]}."

    name, unit = result.score.name, result.score.unit
    direction = result.direction
    ahead, behind = direction.better_first(a, b, welch.mean_difference)
    p = p_equals(comparison.t_p_holm)
    if adjusted:
        p = f"Holm-adjusted {p}"
    evidence = (
        f"{direction.better} by {amount(abs(welch.mean_difference), unit)} "
        f"({interval(welch, stats.alpha, unit)}; Welch's t-test from mean, sd and n, {p})"
    )
    if comparison.better:
        return f"{ahead} is better than {behind}: its mean {name} is {evidence}."
    return (
        f"These figures show no significant difference between {a} and {b}, and do not rule one "
        f"out: the mean {name} of {ahead} is {evidence}."
    )


def why_untested(
    arms: Sequence[Reported], comparisons: Sequence[ReportedComparison]
) -> Iterator[Text]:
    for obstacle, cause in _CAUSES.items():
        labels = [arm.label for arm in arms if obstacle_of(arm) == obstacle]
        if labels:
            yield Text(f"No t-test applies to {', '.join(labels)}: {cause}.")
    constant = [f"{one.a} and {one.b}" for one in comparisons if one.obstacle == "constant"]
    if constant:
        yield Text(f"No t-test applies to {'; '.join(constant)}: {_CAUSES['constant']}.")


def tests_table(
    comparisons: Sequence[ReportedComparison], result: ProblemResult, alpha: float
) -> Iterator[Table]:
    rows = [
        [
            comparison.a,
            comparison.b,
            *t_cells(comparison.welch),
            fixed(comparison.hedges_g),
            p_value(comparison.t_p_holm),
            _better_cell(comparison),
        ]
        for comparison in comparisons
        if comparison.welch
    ]
    if rows:
        caption = (
            f"{result.name}: A minus B, by Welch's t-test from mean, sd and n. Intervals are not "
            f"adjusted. {conventions.REPORTED_SD} {conventions.INDEPENDENT_G}"
        )
        header = ["A", "B", *t_header(alpha), "Hedges' g", "Holm p", "Better"]
        yield Table(caption, header, rows, labels=2)


def _better_cell(comparison: ReportedComparison) -> str:
    if comparison.rests_on_rounding:
        return f"{comparison.better} (may be rounding)"
    return comparison.better or "not shown"


def comparison_records(
    comparisons: Sequence[ReportedComparison], result: ProblemResult, stats: Stats
) -> list[dict[str, Any]]:
    """With the keys of a comparison of trials, and null for what needs those."""
    adjusted = sum(comparison.welch is not None for comparison in comparisons) > 1
    return [
        {
            "problem": result.name,
            **dict.fromkeys(field.name for field in fields(Comparison)),
            **asdict(comparison),
            "design": "independent",
            "different_code": False,
            "verdict": _verdict(comparison, adjusted, result, stats),
        }
        for comparison in comparisons
    ]
