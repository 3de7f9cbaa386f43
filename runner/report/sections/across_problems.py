"""Several problems at once: the table of gaps, Friedman's test and its diagram."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict
from functools import partial

import numpy as np

from runner.report.analysis.below_bound import below_bound, impossible_costs
from runner.report.analysis.doubts import (
    BELOW_BOUND,
    COPIES,
    across_an_edit,
    with_doubts,
    with_failed_checks,
)
from runner.report.document import Block, Entries, Figure, Heading, Part, Table, Text
from runner.report.figures.rank_diagram import draw_rank_diagram
from runner.report.numbers import as_given, fixed, number, p_equals
from runner.results.labels import differing
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import COST, KINDS, ScoreKind
from sthts.problems.reference import Reference
from sthts.stats.friedman import ENOUGH_PROBLEMS, SHUFFLES
from sthts.stats.ranking import Ranking, rank_over_problems, ranking_of, ranks_of_means

DIAGRAM_UP_TO = 30  # arms
_TOO_FEW = Text("A ranking needs two problems that have the same two arms or more.")


def across_problems(results: Sequence[ProblemResult], alpha: float) -> Iterator[Part]:
    """Each kind of score is kept apart, and so are tables of means."""
    for kind in KINDS:
        group = [one for one in results if one.arms and one.score.problems == kind.problems]
        if len(group) > 1:
            yield Heading(f"Across {kind.problems}")
            yield _gap_table(group)
            yield from _ranking_of_trials(group, alpha, kind)
    tabled = [result for result in results if result.reported]
    if len(tabled) > 1:
        yield Heading("Across problems")
        yield _means_table(tabled)
        yield from _ranking_of_means(tabled, alpha)


def _gap_table(results: Sequence[ProblemResult]) -> Table:
    columns = [{arm.label: _gap_cell(result, arm) for arm in result.arms} for result in results]
    labels = dict.fromkeys(arm.label for result in results for arm in result.arms)
    rows = []
    for label in labels:
        cells = [column.get(label, "") for column in columns]
        rows.append([label, *cells])
    caption = (
        "Median gap to the reference, or the median cost where that is zero or unknown. "
        "In brackets: the feasible trials, if not all."
    )
    if results[0].direction.maximise or (results[0].score.word and results[0].problem is None):
        caption = f"Median {_quantity(results)}. In brackets: the feasible trials, if not all."
    for result in results:
        if result.front_scorer and result.front_scorer.reference is None:
            caption += f" {result.name} has no reference front, so its column is on another scale."
    names = [result.name for result in results]
    arms = [arm for result in results for arm in result.arms]
    return Table(with_failed_checks(caption, arms), ["Arm", *names], rows)


def _quantity(results: Sequence[ProblemResult]) -> str:
    name = results[0].score.name
    return f"{name}; more is better" if results[0].direction.maximise else name


def _gap_cell(result: ProblemResult, arm: ArmResult) -> str:
    if below_bound(result, arm):
        return "below the bound"
    costs = arm.sample.costs
    median = _median_gap(float(np.median(costs)), result.reference) if len(costs) else "none"
    if len(costs) < arm.sample.trials:
        return f"{median} ({len(costs)}/{arm.sample.trials})"
    return median


def _median_gap(median: float, reference: Reference | None) -> str:
    if reference is None or reference.value == 0:
        return number(median, 7)
    percent = 100 * reference.gap(median) / abs(reference.value)
    if abs(percent) < 1e-6:  # finer than the references are known
        return "<1e-6%"
    if abs(percent) < 99:
        return f"{percent:.2g}%"
    return f"{percent:.0f}%"


def _ranking_of_trials(
    results: Sequence[ProblemResult], alpha: float, kind: ScoreKind
) -> Iterator[Part]:
    """The ranking of the arms that all problems have, leaving out problems with a single arm."""
    contested = [result for result in results if len(result.arms) > 1]
    contests = [{arm.label: arm for arm in result.arms} for result in contested]
    labels = []
    left_out = {}
    for label in contests[0] if contests else []:
        if not all(label in contest for contest in contests):
            continue
        if too_low := [one.name for one in contested if below_bound(one, one.arm(label))]:
            left_out[label] = f"it has {BELOW_BOUND} of {too_low[0]}"
        elif copied := [one.name for one in contested if one.arm(label).sample.has_copies]:
            left_out[label] = f"on {copied[0]} it has {COPIES}"
        else:
            labels.append(label)
    if len(contests) < 2 or len(labels) < 2:
        yield from [*_unranked(left_out), _TOO_FEW]
        return

    samples = [[contest[label].sample for label in labels] for contest in contests]
    ranking = rank_over_problems(samples, alpha, contested[0].direction)
    arms = [contest[label] for contest in contests for label in labels]
    yield from _ranked(ranking, left_out, alpha, kind, arms)
    yield from _changing_settings(contests, labels)


def _means_table(results: Sequence[ProblemResult]) -> Table:
    labels = dict.fromkeys(arm.label for result in results for arm in result.reported)
    rows = []
    for result in results:
        cells = {
            arm.label: "below the bound" if impossible_costs(result, arm) else as_given(arm.mean)
            for arm in result.reported
        }
        rows.append([result.name, *(cells.get(label, "") for label in labels)])
    return Table(f"Mean {_quantity(results)}.", ["Problem", *labels], rows)


def _ranking_of_means(results: Sequence[ProblemResult], alpha: float) -> Iterator[Part]:
    """The ranking of the arms that have a possible mean on every problem of a table."""
    contests = [
        {
            arm.label: arm.mean
            for arm in result.reported
            if arm.mean is not None and not impossible_costs(result, arm)
        }
        for result in results
    ]
    labels = []
    left_out = {}
    for label in dict.fromkeys(arm.label for result in results for arm in result.reported):
        if lacking := [one.name for one, means in zip(results, contests) if label not in means]:
            left_out[label] = f"its mean on {lacking[0]} is missing or impossible"
        else:
            labels.append(label)
    if len(labels) < 2:
        yield from [*_unranked(left_out), _TOO_FEW]
        return

    ranks = [
        ranks_of_means([means[label] for label in labels], result.direction)
        for result, means in zip(results, contests)
    ]
    yield from _ranked(ranking_of(labels, ranks, alpha), left_out, alpha, COST, arms=[])


def _unranked(causes: dict[str, str]) -> list[Text]:
    return [Text(f"{label} is not ranked: {cause}.", "warning") for label, cause in causes.items()]


def _ranked(
    ranking: Ranking, left_out: dict[str, str], alpha: float, kind: ScoreKind, arms: list[ArmResult]
) -> Iterator[Part]:
    verdict = with_doubts(_verdict(ranking, alpha), arms)
    findings = {"different_code": across_an_edit(arms) is not None, "verdict": verdict}
    yield Entries("rankings", [{**kind.rank_marks, **asdict(ranking), **findings}])
    yield Text(verdict, "plain" if ranking.p is None else "verdict")
    yield from _unranked(left_out)
    if ranking.p is not None:
        yield from _details(ranking, kind.rank_figure, alpha, arms)


def _verdict(ranking: Ranking, alpha: float) -> str:
    if ranking.p is None:
        return "All arms tie on every problem, so there is no ranking to test."
    evidence = f"over {ranking.problems} problems ({_friedman(ranking)})"
    if ranking.p >= alpha:
        return f"No significant difference in ranks shows {evidence}, so no arms are told apart."

    finding = f"The arms' ranks differ {evidence}."
    best, *others = ranking.mean_ranks
    distance = f"{ranking.critical_difference:.2f}"
    if len(others) == 1:
        return f"{finding} {best} ranks better than {others[0]}."
    if ranking.not_told_apart == [[best, *others]]:
        return (
            f"{finding} Nemenyi's test cannot tell which arms differ, as no two mean ranks are "
            f"more than {distance} apart."
        )
    return f"{finding} Two mean ranks differ significantly if they are more than {distance} apart."


def _friedman(ranking: Ranking) -> str:
    statistic = f"Friedman's chi-square {fixed(ranking.chi_square)}"
    p = p_equals(ranking.p)
    if ranking.method == "exact":
        return f"{statistic}, exact {p}"
    if ranking.method == "permutation":
        return f"{statistic}, permutation {p} from {SHUFFLES:,} seeded shuffles"
    return f"{statistic}, {p} from the chi-square distribution"


def _details(ranking: Ranking, stem: str, alpha: float, arms: list[ArmResult]) -> Iterator[Block]:
    if ranking.problems < ENOUGH_PROBLEMS:
        yield Text(
            f"Caution: with fewer than {ENOUGH_PROBLEMS} problems, this test has little power.",
            "warning",
        )
    rows = [[label, fixed(rank, 2)] for label, rank in ranking.mean_ranks.items()]
    yield Table(with_failed_checks("Mean ranks; 1 is best.", arms), ["Arm", "Mean rank"], rows)
    if len(rows) > DIAGRAM_UP_TO:
        return

    axis_label = "Mean rank"
    if ranking.p is None or ranking.p >= alpha:
        caption = "Mean ranks. One bar joins all arms, as Friedman's test finds no difference."
    elif len(rows) == 2:
        caption = "Mean ranks. No bar joins the two arms, as Friedman's test tells them apart."
    else:
        caption = (
            "Critical-difference diagram. A bar joins arms that Nemenyi's test does not tell apart."
        )
        axis_label += f" (critical difference {ranking.critical_difference:.2f})"
    caption = with_failed_checks(caption, arms)
    yield Figure(stem, caption, partial(draw_rank_diagram, ranking, axis_label))


def _changing_settings(
    contests: Sequence[dict[str, ArmResult]], labels: Sequence[str]
) -> Iterator[Text]:
    for label in labels:
        keys = differing([contest[label].params for contest in contests])
        own_keys = [key for key in keys if not key.startswith("problem")]
        if own_keys:
            warning = f"{label} has other {', '.join(own_keys)} from problem to problem."
            yield Text(warning, "warning")
