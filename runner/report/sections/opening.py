"""What a problem's section opens with: the verdicts, and what should temper them."""

from collections.abc import Iterator

from runner.config.settings import Stats
from runner.report.analysis.doubts import with_doubts
from runner.report.analysis.pairs import Analysis
from runner.report.analysis.verdict import (
    SENTENCES_UP_TO,
    comparison_records,
    how_many_beaten,
    verdict,
    winner_by_means,
    winner_by_ranks,
)
from runner.report.document import Entries, Part, Text
from runner.report.numbers import p_value
from runner.results.records import ProblemResult
from runner.wording import plural
from sthts.stats.comparison import Comparison

UNEQUAL_BUDGETS_FROM = 1.05  # the most evaluations over the fewest
FEW_TRIALS = 30  # with fewer, the t-test needs costs that are about normal


def opening(analysis: Analysis) -> Iterator[Part]:
    arms = analysis.result.arms
    comparisons = analysis.comparisons
    adjusted = len(comparisons) > 1
    yield Entries("comparisons", comparison_records(comparisons, analysis, adjusted))
    if len(arms) == 1:
        yield Text(f"{arms[0].label} is the only arm, so there is nothing to test it against.")
    elif len(comparisons) <= SENTENCES_UP_TO and not analysis.against_best:
        for comparison in comparisons:
            yield Text(verdict(comparison, analysis, adjusted), "verdict")
            for caveat in _caveats(comparison, analysis.result, analysis.stats):
                yield Text(caveat, "warning")
    else:
        yield Text(_on_the_first(analysis), "verdict")
        best_two = {arm.label for arm in analysis.ranked[:2]}
        for comparison in comparisons:
            if {comparison.a, comparison.b} == best_two:
                yield Text(verdict(comparison, analysis, adjusted))

    if analysis.against_best and analysis.ranked:
        yield Text(
            "The best of many arms is flattered by luck. Confirm it on new seeds, as tune does.",
            "warning",
        )
    yield from _unequal_budgets(analysis)


def _on_the_first(analysis: Analysis) -> str:
    """How the first-ranked arm fares, where there are too many pairs for a sentence each."""
    if not analysis.ranked:
        return f"No arm is ranked: each has {analysis.why_ruled_out}."
    best = analysis.ranked[0].label
    sound = [pair for pair in analysis.comparisons if not pair.is_ruled_out]
    text = f"{best} ranks first of {len(analysis.ranked)}.{how_many_beaten(best, sound, analysis)}"
    if analysis.ruled_out:
        left_out = plural(len(analysis.ruled_out), "arm")
        text += f" This leaves out {left_out} with {analysis.why_ruled_out}."
    return with_doubts(text, analysis.ranked)


def _unequal_budgets(analysis: Analysis) -> Iterator[Text]:
    spent = {}
    for arm in analysis.result.arms:
        evaluations = arm.mean("evaluations")
        if evaluations:
            spent[arm.label] = evaluations
    if not spent:
        return
    most = max(spent, key=lambda label: spent[label])
    least = min(spent, key=lambda label: spent[label])
    if spent[most] > UNEQUAL_BUDGETS_FROM * spent[least]:
        yield Text(
            f"Unequal budgets: {most} used {spent[most]:,.0f} evaluations a trial and {least} "
            f"{spent[least]:,.0f}. For a fair comparison, give all the same budget.evaluations.",
            "warning",
        )


def _caveats(comparison: Comparison, result: ProblemResult, stats: Stats) -> Iterator[str]:
    if comparison.is_ruled_out:
        return
    a, b = comparison.a, comparison.b
    scores = result.score.plural

    most_costs = max(len(result.arm(a).sample.costs), len(result.arm(b).sample.costs))
    if comparison.design == "paired" and comparison.n_a < most_costs:
        yield (
            f"{a} and {b} are paired, so the tests use only the {comparison.n_a} seeds on which "
            f"both have a {scores.removesuffix('s')}."
        )

    feasibility = comparison.feasibility
    if feasibility and feasibility.p < stats.alpha:
        yield (
            f"{a} ended feasible in {feasibility.a:.0%} of its trials and {b} in "
            f"{feasibility.b:.0%} (Fisher's p = {p_value(feasibility.p)}). That may matter more "
            f"than the {scores}."
        )

    if not stats.t_tests:
        return  # the rest doubts the t-test
    direction = result.direction
    by_means = winner_by_means(comparison, stats.alpha, direction)
    by_ranks = winner_by_ranks(comparison, stats.alpha)
    if stats.rank_tests and by_means != by_ranks:
        yield (
            f"The rank test disagrees on {a} and {b} (p = {p_value(comparison.rank_p_holm)}). It "
            f"asks which usually ends {direction.better}; the t-test asks about the means."
        )

    not_normal = comparison.normality_p is not None and comparison.normality_p < stats.alpha
    if not_normal and min(comparison.n_a, comparison.n_b) < FEW_TRIALS:
        yield (
            f"With so few trials and {scores} that are not normal, trust stats=ranks for {a} and "
            f"{b}."
        )
