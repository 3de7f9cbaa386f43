"""The section that sets published results beside a problem's arms."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from runner.report.analysis.below_bound import data_and_conventions, impossible_costs
from runner.report.analysis.doubts import COPIES, with_failed_checks
from runner.report.analysis.pairs import Analysis
from runner.report.analysis.verdict import SENTENCES_UP_TO, arms_in
from runner.report.document import Entries, Heading, Part, Table, Text, table_of
from runner.report.numbers import cost_format, number
from runner.report.sections.summary_statistics import (
    cautions,
    figure_cells,
    figures_caption,
    figures_record,
    in_place,
)
from runner.report.sections.summary_statistics_tests import (
    sentences,
    table_and_records,
    why_untested,
)
from runner.results.records import ProblemResult
from runner.wording import plural
from sthts.problems.problem import is_black_box
from sthts.stats.from_summaries import SummaryComparison, compare_summaries, figures_of
from sthts.stats.sample import Reported, summarise


def literature(analysis: Analysis) -> Iterator[Part]:
    result, stats = analysis.result, analysis.stats
    rows = in_place(result.published, result)
    # The label says so wherever a published row appears, also beside an arm of the same name.
    published = [replace(row, label=f"{row.label} (published)") for row in rows]
    own = [figures_of(arm.sample, result.direction) for arm in result.arms]
    own += in_place(result.reported, result)

    copied = {arm.label for arm in result.arms if arm.sample.has_copies}
    ours = [arm for arm in own if not impossible_costs(result, arm) and arm.label not in copied]
    if any(arm.label == stats.control for arm in own):
        ours = [arm for arm in ours if arm.label == stats.control]
    theirs = [row for row in published if not impossible_costs(result, row)]
    pairs = [(arm, row) for arm in ours for row in theirs]
    comparisons = compare_summaries(pairs, stats.alpha, result.direction)

    yield Heading(f"{result.name} against the literature")
    yield _table(own, published, result)
    yield from cautions(published, result)
    yield from _on_the_bound(published, result)
    yield from _verdicts(comparisons, analysis)
    for label in sorted(copied):
        yield Text(f"No t-test applies to {label}: it has {COPIES}.")
    yield from why_untested([*ours, *theirs], comparisons)
    yield Entries("published", [figures_record(row, result) for row in published])
    yield from table_and_records(comparisons, analysis, "published_comparisons")


def _table(own: Sequence[Reported], published: Sequence[Reported], result: ProblemResult) -> Table:
    runs = {arm.label: arm.sample for arm in result.arms}
    cost = cost_format(summarise(sample.costs) for sample in runs.values())
    rows = []
    for arm in own:
        row = {"Arm": arm.label, "Origin": "table", **figure_cells(arm, result)}
        if arm.label in runs:
            row["Origin"] = "runs"
            row["Best"] = cost(arm.best)
            row["Mean"] = cost(arm.mean)
            row["Worst"] = cost(arm.worst)
            row["Sd"] = number(arm.sd)
            if arm.n != runs[arm.label].trials:
                row["Trials"] = f"{arm.n} of {runs[arm.label].trials}"
        rows.append(row)
    for arm in published:
        rows.append({"Arm": arm.label, "Origin": "published", **figure_cells(arm, result)})

    caption = figures_caption(result, "against the literature")
    if any(row["Impossible"] for row in rows):
        proven_for = data_and_conventions(result)
        caption += f" Impossible is what lies below the proven bound for {proven_for}."
    return table_of(caption, rows, labels=2)


def _on_the_bound(published: Sequence[Reported], result: ProblemResult) -> Iterator[Text]:
    reference = result.reference
    if reference is None or reference.bound is None:
        yield Text(f"{result.name} has no proven bound, so no published figure is ruled out.")
    elif not any(impossible_costs(result, row) for row in published):
        yield Text(
            f"No published cost lies below the proven bound for {data_and_conventions(result)}."
        )
    if is_black_box(result.problem):
        yield Text(
            "The runs' costs include penalties, and the bound is for feasible schedules. Check "
            "which of the two the papers print.",
            "warning",
        )


def _verdicts(comparisons: Sequence[SummaryComparison], analysis: Analysis) -> Iterator[Text]:
    tested = [comparison for comparison in comparisons if comparison.welch]
    if not tested:
        return
    if len(tested) <= SENTENCES_UP_TO:
        yield from sentences(tested, analysis)
    else:
        for label in dict.fromkeys(comparison.a for comparison in tested):
            met = [comparison for comparison in tested if comparison.a == label]
            won = sum(comparison.better == comparison.a for comparison in met)
            lost = sum(comparison.better == comparison.b for comparison in met)
            finding = (
                f"Of {plural(len(met), 'published result')} that {label} was tested against, it "
                f"is significantly better than {won} and worse than {lost}, after Holm's "
                "adjustment."
            )
            yield Text(with_failed_checks(finding, arms_in(met[0], analysis.result)), "verdict")
    yield Text(
        "These tests take the published figures as printed. They are fair only if the papers "
        "used the same data, conventions and budget."
    )
