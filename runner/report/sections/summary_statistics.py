"""The section on a problem whose arms are known only by a table's figures."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

from runner.report.analysis.below_bound import impossible_costs, impossible_warning
from runner.report.analysis.gaps import describe_reference
from runner.report.analysis.pairs import ALL_PAIRS_UP_TO, Analysis, choose_pairs
from runner.report.analysis.verdict import SENTENCES_UP_TO, how_many_beaten
from runner.report.document import Entries, Part, Text, table_of
from runner.report.numbers import as_given, number
from runner.report.sections.summary import caption_of
from runner.report.sections.summary_statistics_tests import (
    sentences,
    table_and_records,
    why_untested,
)
from runner.results.records import ProblemResult
from sthts.errors import InputError
from sthts.stats.best_and_worst import is_in_order, oriented
from sthts.stats.from_summaries import SummaryComparison, compare_summaries
from sthts.stats.ranking import ranks_of_means
from sthts.stats.sample import Reported, Summary


def summary_statistics(analysis: Analysis) -> Iterator[Part]:
    result, stats = analysis.result, analysis.stats
    if stats.paired:
        raise InputError("A table of means has no trials to pair. Drop stats.paired.")
    arms = in_place(result.reported, result)
    sound = [arm for arm in arms if not impossible_costs(result, arm)]
    ranks = _ranks(sound, result)
    best = None
    if len(sound) > ALL_PAIRS_UP_TO:
        best = min((arm.label for arm in sound), key=lambda label: ranks.get(label, math.inf))
    pairs, family = choose_pairs(sound, stats.control, best)
    comparisons = compare_summaries(pairs, stats.alpha, result.direction, family)

    yield from _opening(sound, ranks, comparisons, analysis)
    yield from (Text(note, "warning") for note in result.notes)
    yield from cautions(arms, result)
    rows = [{"Arm": arm.label, **figure_cells(arm, result)} for arm in arms]
    yield table_of(figures_caption(result, "as the table gives it"), rows)
    records = [figures_record(arm, result) | {"rank": ranks.get(arm.label)} for arm in arms]
    yield Entries("arms", records)
    yield from table_and_records(comparisons, analysis, "comparisons")


def in_place(arms: Sequence[Reported], result: ProblemResult) -> list[Reported]:
    """The arms with their best and worst in place."""
    return [oriented(arm, result.direction) for arm in arms]


def cautions(arms: Sequence[Reported], result: ProblemResult) -> Iterator[Text]:
    for arm in arms:
        if not is_in_order(arm, result.direction):
            given = ", ".join(f"{name} {as_given(cost)}" for name, cost in arm.costs.items())
            yield Text(f"The figures of {arm.label} contradict each other: {given}.", "warning")
    impossible = [arm for arm in arms if impossible_costs(result, arm)]
    if impossible:
        yield Text(impossible_warning(result, impossible), "warning")


def _ranks(arms: Sequence[Reported], result: ProblemResult) -> dict[str, int]:
    """By the mean. Arms that tie share the better rank."""
    means = {arm.label: arm.mean for arm in arms if arm.mean is not None}
    ranks = ranks_of_means(list(means.values()), result.direction)
    return {label: 1 + sum(other < rank for other in ranks) for label, rank in zip(means, ranks)}


def _opening(
    arms: Sequence[Reported],
    ranks: dict[str, int],
    comparisons: Sequence[SummaryComparison],
    analysis: Analysis,
) -> Iterator[Text]:
    if len(arms) == 1:
        yield Text(f"There is nothing to test {arms[0].label} against.")
    if len(arms) < 2:
        return
    tested = [comparison for comparison in comparisons if comparison.welch]
    first = [label for label, rank in ranks.items() if rank == 1]
    if 0 < len(tested) <= SENTENCES_UP_TO:
        yield from sentences(tested, analysis)
    elif first and len(ranks) > 1:
        score = analysis.result.score
        best_mean = f"the {score.direction.best} mean {score.name}"
        if len(first) > 1:
            text = f"{' and '.join(first)} share {best_mean}."
        else:
            text = f"{first[0]} has {best_mean}.{how_many_beaten(first[0], tested, analysis)}"
        yield Text(text, "verdict" if tested else "plain")
    yield from why_untested(arms, comparisons)
    if tested and analysis.stats.rank_tests:
        yield Text("Rank tests need the single trials, so this table gets t-tests only.")


def figures_caption(result: ProblemResult, whence: str) -> str:
    caption = caption_of(result, f"{result.score.with_unit}, {whence}")
    return f"{caption} {describe_reference(result.reference)}." if result.reference else caption


def figure_cells(arm: Reported, result: ProblemResult) -> dict[str, str]:
    return {
        "Trials": as_given(arm.n),
        "Best": as_given(arm.best),
        "Mean": as_given(arm.mean),
        "Worst": as_given(arm.worst),
        "Sd": as_given(arm.sd),
        "Best gap": number(_gap(arm.best, result)),
        "Mean gap": number(_gap(arm.mean, result)),
        "Impossible": ", ".join(impossible_costs(result, arm)),
    }


def _gap(cost: float | None, result: ProblemResult) -> float | None:
    if cost is None or result.reference is None:
        return None
    return result.reference.gap(cost)


def figures_record(arm: Reported, result: ProblemResult) -> dict[str, Any]:
    # Swapping twice changes nothing, so this also turns the best and worst into min and max.
    least, greatest = result.direction.best_and_worst(arm.best, arm.worst)
    return {
        "problem": result.name,
        "label": arm.label,
        **dict.fromkeys(field.name for field in fields(Summary)),
        "n": arm.n,
        "mean": arm.mean,
        "sd": arm.sd,
        "min": least,
        "max": greatest,
        "best": arm.best,
        "worst": arm.worst,
        "maximise": result.direction.maximise,
        "reference": result.reference.value if result.reference else None,
        "best_gap": _gap(arm.best, result),
        "mean_gap": _gap(arm.mean, result),
        "impossible": impossible_costs(result, arm),
    }
