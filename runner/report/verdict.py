"""What a comparison shows, in one plain sentence, and what should temper it."""

from collections.abc import Iterator

from runner.config.settings import Stats
from runner.report.analysis import Analysis
from runner.report.document import Text
from runner.report.numbers import amount, measure, p_value, plural
from runner.report.summary import target
from sthts.stats.comparison import Comparison

SENTENCES_UP_TO = 6  # comparisons


def winner(c: Comparison, stats: Stats) -> str | None:
    """The arm that the chosen test finds cheaper, after Holm's adjustment."""
    p = c.t_p_holm if stats.t_tests else c.rank_p_holm
    if p is None or p >= stats.alpha:
        return None
    a_wins = (c.mean_difference or 0.0) < 0 if stats.t_tests else c.ranks_favour_a
    return c.a if a_wins else c.b


def verdict(c: Comparison, analysis: Analysis, stats: Stats) -> str:
    name, unit = measure(analysis.result.problem)
    difference = c.mean_difference or 0.0
    low, high = (c.a, c.b) if difference <= 0 else (c.b, c.a)
    by = amount(abs(difference), unit)
    if c.t_test is None:
        return {
            "no_results": (
                f"{c.a} and {c.b} cannot be compared on {name}: {c.b if c.n_a else c.a} has no "
                "feasible trial."
            ),
            "one_trial": (
                f"{c.a} minus {c.b} is {amount(difference, unit)}, but one trial shows no spread, "
                "so no test applies: run more seeds."
            ),
            "rounding": (
                f"The costs of {c.a} and {c.b} are identical or differ only by rounding noise, so "
                "there is nothing to test."
            ),
            "constant": (
                f"{low} is lower than {high} by {by} in every trial; with zero variance, no test "
                "applies."
            ),
        }[c.obstacle or "rounding"]  # fmt: skip
    ends = sorted(end if difference > 0 else -end for end in (c.t_test.ci_low, c.t_test.ci_high))
    interval = (
        f"{100 * (1 - stats.alpha):g}% interval {amount(ends[0], unit)} to {amount(ends[1], unit)}"
    )
    evidence = f"{interval}; {_test(c, stats, len(analysis.comparisons) > 1)}"
    gaps = _gaps(analysis, low, high, unit)
    better = winner(c, stats)
    if better == low:
        return f"{low} is better than {high}: its mean {name} is lower by {by} ({evidence}){gaps}."
    if better:
        return (
            f"{high} usually ends lower than {low}, though its mean {name} is higher by {by} "
            f"({evidence}){gaps}."
        )
    return (
        f"These trials show no significant difference between {c.a} and {c.b}, and do not rule "
        f"one out: the mean {name} of {low} is lower by {by} ({evidence}){gaps}."
    )


def _test(c: Comparison, stats: Stats, adjusted: bool) -> str:
    if stats.t_tests:
        test, p = "paired t-test" if c.paired else "Welch's t-test", c.t_p_holm
    else:
        test, p = "signed-rank test" if c.paired else "Mann-Whitney test", c.rank_p_holm
    return f"{test}, {'Holm-adjusted ' * adjusted}p = {p_value(p)}".replace("= <", "< ")


def _gaps(analysis: Analysis, low: str, high: str, unit: str) -> str:
    if not (reference := analysis.result.reference):
        return ""
    first, second = (
        amount(float((analysis.arm(label).sample.costs - reference.value).mean()), unit)
        for label in (low, high)
    )
    return f", beside mean gaps to the {target(reference)} of {first} ({low}) and {second} ({high})"


def verdicts(analysis: Analysis, stats: Stats) -> Iterator[Text]:
    comparisons, best = analysis.comparisons, analysis.ranked[0].label
    if not comparisons:
        yield Text(f"{best} is the only arm, so there is nothing to test it against.")
    elif len(comparisons) <= SENTENCES_UP_TO and not analysis.against_best:
        for c in comparisons:
            yield Text(verdict(c, analysis, stats), "verdict")
            yield from _caveats(c, analysis, stats)
    else:
        met = [c for c in comparisons if best in (c.a, c.b)]
        beaten = sum(winner(c, stats) == best for c in met)
        yield Text(
            f"{best} ranks first of {len(analysis.ranked)}. After Holm's adjustment it is "
            f"significantly better than {beaten} of the {plural(len(met), 'arm')} it was tested "
            "against.",
            "verdict",
        )
        for c in (c for c in met if analysis.ranked[1].label in (c.a, c.b)):
            yield Text(verdict(c, analysis, stats))
    if analysis.against_best:
        yield Text(
            "The best of many arms is flattered by luck. Confirm it on new seeds, as tune does.",
            "warning",
        )
    spent = {arm.label: n for arm in analysis.result.arms if (n := arm.mean("evaluations"))}
    if spent and max(spent.values()) > 1.05 * min(spent.values()):
        most, least = (pick(spent, key=spent.__getitem__) for pick in (max, min))
        yield Text(
            f"Unequal budgets: {most} used {spent[most]:,.0f} evaluations a trial and {least} "
            f"{spent[least]:,.0f}. For a fair comparison, give all the same budget.evaluations.",
            "warning",
        )


def _caveats(c: Comparison, analysis: Analysis, stats: Stats) -> Iterator[Text]:
    sizes = [len(analysis.arm(label).sample.costs) for label in (c.a, c.b)]
    if c.design == "paired" and c.n_a < max(sizes):
        yield Text(
            f"{c.a} and {c.b} are paired, so the tests use only the {c.n_a} seeds on which both "
            "have a cost.",
            "warning",
        )
    if c.feasibility.p < stats.alpha:
        yield Text(
            f"{c.a} ended feasible in {c.feasibility.a:.0%} of its trials and {c.b} in "
            f"{c.feasibility.b:.0%} (Fisher's p = {p_value(c.feasibility.p)}). That may matter "
            "more than the costs.",
            "warning",
        )
    if (
        stats.t_tests
        and stats.rank_tests
        and winner(c, stats) != winner(c, stats.model_copy(update={"t_tests": False}))
    ):
        yield Text(
            f"The rank test disagrees on {c.a} and {c.b} (p = {p_value(c.rank_p_holm)}). It asks "
            "which usually ends lower; the t-test asks about the means.",
            "warning",
        )
    if (
        stats.t_tests
        and c.normality_p is not None
        and c.normality_p < stats.alpha
        and min(c.n_a, c.n_b) < 30
    ):
        yield Text(
            f"With so few trials and costs that are not normal, trust stats=ranks for {c.a} and "
            f"{c.b}.",
            "warning",
        )
