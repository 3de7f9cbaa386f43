"""The section on a problem whose arms are known only by a table's figures."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import fields
from itertools import combinations
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis.below_bound import impossible_costs, impossible_warning
from runner.report.analysis.gaps import describe_reference
from runner.report.analysis.pairs import ALL_PAIRS_UP_TO
from runner.report.document import Block, Section, Table, Text, table_of
from runner.report.numbers import as_given, number
from runner.report.sections.summary_statistics_tests import (
    comparison_records,
    sentences,
    tests_table,
    why_untested,
)
from runner.report.sections.verdict import SENTENCES_UP_TO
from runner.results.records import ProblemResult
from runner.wording import plural
from sthts.errors import InputError
from sthts.stats.from_summaries import ReportedComparison, compare_reported, is_in_order, oriented
from sthts.stats.ranking import ranks_of_means
from sthts.stats.sample import Reported, Summary


def reported_section(result: ProblemResult, stats: Stats) -> Section:
    if stats.paired:
        raise InputError("A table of means has no trials to pair. Drop stats.paired.")
    arms = checked(result.reported, result)
    sound = [arm for arm in arms if not impossible_costs(result, arm)]
    ranks = _ranks(sound, result)
    comparisons = _comparisons(sound, ranks, result, stats)

    blocks: list[Block] = [*_opening(sound, ranks, comparisons, result, stats)]
    blocks += [Text(note, "warning") for note in result.notes]
    blocks += cautions(arms, result)
    blocks.append(_figures_table(arms, result))
    blocks += tests_table(comparisons, result, stats.alpha)
    records = {
        "arms": [figures_record(arm, result) | {"rank": ranks.get(arm.label)} for arm in arms],
        "comparisons": comparison_records(comparisons, result, stats),
    }
    return Section(blocks, records)


def checked(arms: Sequence[Reported], result: ProblemResult) -> list[Reported]:
    """The arms with their best and worst in place. A table that runs the other way is refused."""
    arms = [oriented(arm, result.direction) for arm in arms]
    telling = [arm for arm in arms if len(set(arm.costs.values())) > 1]
    if len(telling) > 1 and not any(is_in_order(arm, result.direction) for arm in telling):
        fix = (
            "Drop maximise=true"
            if result.direction.maximise
            else "If more is better, add maximise=true"
        )
        raise InputError(
            f"{result.name}: in no row of the table is the best {result.direction.better} than "
            f"the mean and the worst. {fix}, or else correct the columns' names."
        )
    return arms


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


def _comparisons(
    arms: Sequence[Reported], ranks: dict[str, int], result: ProblemResult, stats: Stats
) -> list[ReportedComparison]:
    """The same pairs as among arms with trials."""
    control = next((arm for arm in arms if arm.label == stats.control), None)
    family = 0
    if control is None and len(arms) > ALL_PAIRS_UP_TO:
        control = min(arms, key=lambda arm: ranks.get(arm.label, math.inf))
        family = math.comb(len(arms), 2)  # the best was picked after the fact, out of all pairs
    if control is None:
        pairs = list(combinations(arms, 2))
    else:
        pairs = [(arm, control) for arm in arms if arm is not control]
    return compare_reported(pairs, stats.alpha, result.direction, family)


def _opening(
    arms: Sequence[Reported],
    ranks: dict[str, int],
    comparisons: Sequence[ReportedComparison],
    result: ProblemResult,
    stats: Stats,
) -> Iterator[Text]:
    if len(arms) == 1:
        yield Text(f"There is nothing to test {arms[0].label} against.")
    if len(arms) < 2:
        return
    tested = [comparison for comparison in comparisons if comparison.welch]
    first = [label for label, rank in ranks.items() if rank == 1]
    if 0 < len(tested) <= SENTENCES_UP_TO:
        yield from sentences(tested, result, stats)
    elif first and len(ranks) > 1:
        yield Text(_on_the_first(first, tested, result), "verdict" if tested else "plain")
    yield from why_untested(arms, comparisons)
    if tested and stats.rank_tests:
        yield Text("Rank tests need the single trials, so this table gets t-tests only.")


def _on_the_first(
    first: Sequence[str], tested: Sequence[ReportedComparison], result: ProblemResult
) -> str:
    name = result.score.name
    best_mean = f"the {result.direction.best} mean {name}"
    if len(first) > 1:
        return f"{' and '.join(first)} share {best_mean}."
    text = f"{first[0]} has {best_mean}."
    met = [comparison for comparison in tested if first[0] in (comparison.a, comparison.b)]
    if met:
        beaten = sum(comparison.better == first[0] for comparison in met)
        text += (
            f" After Holm's adjustment it is significantly better than {beaten} of the "
            f"{plural(len(met), 'arm')} it was tested against."
        )
    return text


def _figures_table(arms: Sequence[Reported], result: ProblemResult) -> Table:
    rows = [{"Arm": arm.label, **figure_cells(arm, result)} for arm in arms]
    caption = f"{result.name}: {result.score.with_unit}, as the table gives it."
    if result.direction.maximise:
        caption += " More is better."
    if result.reference:
        caption += f" {describe_reference(result.reference)}."
    return table_of(caption, rows)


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
