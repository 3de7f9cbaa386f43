"""What t-tests from means, standard deviations and numbers of trials show."""

from collections.abc import Iterator, Sequence

from runner.report.analysis import conventions
from runner.report.analysis.pairs import Analysis
from runner.report.analysis.verdict import CAUSES, comparison_records, verdict, with_mark
from runner.report.document import Entries, Part, Table, Text
from runner.report.numbers import fixed, p_value
from runner.report.sections.significance import t_cells, t_header
from sthts.stats.from_summaries import SummaryComparison, obstacle_of
from sthts.stats.sample import Reported


def sentences(tested: Sequence[SummaryComparison], analysis: Analysis) -> Iterator[Text]:
    for comparison in tested:
        yield Text(verdict(comparison, analysis, adjusted=len(tested) > 1), "verdict")
        if comparison.rests_on_rounding:
            yield Text(
                f"The means of {comparison.a} and {comparison.b} have so few digits that rounding "
                "may explain this verdict.",
                "warning",
            )


def why_untested(
    arms: Sequence[Reported], comparisons: Sequence[SummaryComparison]
) -> Iterator[Text]:
    for obstacle, cause in CAUSES.items():
        labels = [arm.label for arm in arms if obstacle_of(arm) == obstacle]
        if labels:
            yield Text(f"No t-test applies to {', '.join(labels)}: {cause}.")
    constant = [f"{one.a} and {one.b}" for one in comparisons if one.obstacle == "constant"]
    if constant:
        yield Text(f"No t-test applies to {'; '.join(constant)}: {CAUSES['constant']}.")


def table_and_records(
    comparisons: Sequence[SummaryComparison], analysis: Analysis, key: str
) -> Iterator[Part]:
    """The table of the tests, and every comparison under `key` in report.json."""
    rows = [
        [
            comparison.a,
            comparison.b,
            *t_cells(comparison.welch),
            fixed(comparison.hedges_g),
            p_value(comparison.t_p_holm),
            with_mark(_better_cell(comparison), comparison, analysis.result),
        ]
        for comparison in comparisons
        if comparison.welch
    ]
    if rows:
        caption = (
            f"{analysis.result.name}: A minus B, by Welch's t-test from mean, sd and n. Intervals "
            f"are not adjusted. {conventions.REPORTED_SD} {conventions.INDEPENDENT_G}"
        )
        header = ["A", "B", *t_header(analysis.stats.alpha), "Hedges' g", "Holm p", "Better"]
        yield Table(caption, header, rows, labels=2)
    yield Entries(key, comparison_records(comparisons, analysis, adjusted=len(rows) > 1))


def _better_cell(comparison: SummaryComparison) -> str:
    if comparison.rests_on_rounding:
        return f"{comparison.better} (may be rounding)"
    return comparison.better or "not shown"
