"""What a comparison shows, in plain sentences, whether it is of trials or of a table's figures."""

from collections.abc import Sequence
from dataclasses import asdict, fields
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis.below_bound import below_bound
from runner.report.analysis.doubts import with_failed_checks
from runner.report.analysis.gaps import mean_gap, target
from runner.report.analysis.pairs import Analysis
from runner.report.numbers import amount, p_equals, percent_level
from runner.results.records import ArmResult, ProblemResult
from runner.wording import listed, plural
from sthts.stats.comparison import Comparison
from sthts.stats.direction import MINIMISE, Direction
from sthts.stats.from_summaries import MissingFigure, SummaryComparison
from sthts.stats.two_sample import TTest

SENTENCES_UP_TO = 6  # comparisons
CAUSES: dict[MissingFigure, str] = {
    "no_mean": "there is no mean",
    "no_sd": "there is no standard deviation",
    "no_n": "the number of trials is not given; add it, as in n=30",
    "one_trial": "one trial shows no spread",
    "constant": "both have zero variance",
}

Pair = Comparison | SummaryComparison


def winner(pair: Pair, stats: Stats, direction: Direction = MINIMISE) -> str | None:
    """The arm that the chosen test finds better, after Holm's adjustment."""
    if stats.t_tests or isinstance(pair, SummaryComparison):
        return winner_by_means(pair, stats.alpha, direction)
    return winner_by_ranks(pair, stats.alpha)


def winner_by_means(pair: Pair, alpha: float, direction: Direction) -> str | None:
    if pair.t_p_holm is None or pair.t_p_holm >= alpha:
        return None
    ahead, _ = _ahead_and_behind(pair, direction)
    return ahead


def winner_by_ranks(pair: Comparison, alpha: float) -> str | None:
    if pair.rank_p_holm is None or pair.rank_p_holm >= alpha:
        return None
    return pair.a if pair.ranks_favour_a else pair.b


def _ahead_and_behind(pair: Pair, direction: Direction) -> tuple[str, str]:
    """The two labels, the one with the better mean first."""
    return direction.better_first(pair.a, pair.b, pair.mean_difference or 0.0)


def ran_different_code(pair: Pair, result: ProblemResult) -> bool:
    if isinstance(pair, SummaryComparison):
        return False
    return result.arm(pair.a).ran_other_code_than(result.arm(pair.b))


def arms_in(pair: Pair, result: ProblemResult) -> list[ArmResult]:
    """Those of the two that have trials."""
    return [arm for arm in result.arms if arm.label in (pair.a, pair.b)]


def with_mark(better: str, pair: Pair, result: ProblemResult) -> str:
    """A table's cell that names the better arm, with any check that one of the two failed."""
    arms = [arm for arm in arms_in(pair, result) if arm.failed_checks]
    marks = [f"{arm.label} failed {', '.join(arm.failed_checks)}" for arm in arms]
    return f"{better} ({'; '.join(marks)})" if marks else better


def verdict(pair: Pair, analysis: Analysis, adjusted: bool) -> str:
    """`adjusted` tells that its p is one of several."""
    if pair.t_test:
        finding = _finding(pair, pair.t_test, analysis, adjusted)
    else:
        finding = _why_untested(pair, analysis.result)
    finding = with_failed_checks(finding, arms_in(pair, analysis.result))
    if ran_different_code(pair, analysis.result):
        return (
            f"{pair.a} and {pair.b} ran different code, so the edit rather than their settings "
            f"may explain what follows. {finding} To compare the settings, sweep both again."
        )
    return finding


def comparison_records(
    pairs: Sequence[Pair], analysis: Analysis, adjusted: bool
) -> list[dict[str, Any]]:
    """For report.json. Each has the keys of a comparison of trials, null where it needs those."""
    result = analysis.result
    return [
        {
            "problem": result.name,
            **dict.fromkeys(field.name for field in fields(Comparison)),
            **asdict(pair),
            "different_code": ran_different_code(pair, result),
            "better": winner(pair, analysis.stats, result.direction),
            "verdict": verdict(pair, analysis, adjusted),
        }
        for pair in pairs
    ]


def how_many_beaten(label: str, pairs: Sequence[Pair], analysis: Analysis) -> str:
    """A further sentence on the first-ranked arm, or none if it is in none of these pairs."""
    met = [pair for pair in pairs if label in (pair.a, pair.b)]
    if not met:
        return ""
    beaten = sum(winner(pair, analysis.stats, analysis.result.direction) == label for pair in met)
    return (
        f" After Holm's adjustment it is significantly better than {beaten} of the "
        f"{plural(len(met), 'arm')} it was tested against."
    )


def _why_untested(pair: Pair, result: ProblemResult) -> str:
    a, b = pair.a, pair.b
    if isinstance(pair, SummaryComparison):
        assert pair.obstacle is not None
        return f"No test applies to {a} and {b}: {CAUSES[pair.obstacle]}."
    score = result.score
    difference = pair.mean_difference or 0.0
    if pair.obstacle == "below_bound":
        ruled_out = [label for label in (a, b) if below_bound(result, result.arm(label))]
        culprit = "both have costs" if len(ruled_out) == 2 else f"{ruled_out[0]} has a cost"
        return (
            f"{a} and {b} cannot be compared: {culprit} below the proven bound, which no feasible "
            "solution reaches."
        )
    if pair.obstacle == "copies":
        copied = [arm.label for arm in arms_in(pair, result) if arm.sample.has_copies]
        return (
            f"{a} and {b} cannot be compared: the trials of {listed(copied)} include copies of "
            "each other, so no test applies."
        )
    if pair.obstacle == "no_results":
        empty = b if pair.n_a else a
        return f"{a} and {b} cannot be compared on {score.name}: {empty} has no feasible trial."
    if pair.obstacle == "one_trial":
        return (
            f"{a} minus {b} is {amount(difference, score.unit)}, but one trial shows no spread, "
            "so no test applies: run more seeds."
        )
    if pair.obstacle == "constant":
        ahead, behind = _ahead_and_behind(pair, score.direction)
        return (
            f"{ahead} is {score.direction.better} than {behind} by "
            f"{amount(abs(difference), score.unit)} in every trial; with zero variance, no test "
            "applies."
        )
    results = score.plural if result.problem or score.name == "cost" else "results"
    return (
        f"The {results} of {a} and {b} are identical or differ only by rounding noise, so there is "
        "nothing to test."
    )


def _finding(pair: Pair, t_test: TTest, analysis: Analysis, adjusted: bool) -> str:
    stats = analysis.stats
    score = analysis.result.score
    direction = score.direction
    ahead, behind = _ahead_and_behind(pair, direction)
    difference = amount(abs(pair.mean_difference or 0.0), score.unit)
    test, p = deciding_test(pair, stats)
    p_text = f"Holm-adjusted {p_equals(p)}" if adjusted else p_equals(p)
    evidence = f"by {difference} ({_interval(t_test, stats.alpha, score.unit)}; {test}, {p_text})"
    source = "figures"
    if isinstance(pair, Comparison):
        source = "trials"
        evidence += _beside_gaps(analysis.result, ahead, behind)

    mean = f"mean {score.name}"
    better = winner(pair, stats, direction)
    if better == ahead:
        return f"{ahead} is better than {behind}: its {mean} is {direction.better} {evidence}."
    if better == behind:
        return (
            f"{behind} usually ends {direction.better} than {ahead}, though its {mean} is "
            f"{direction.worse} {evidence}."
        )
    return (
        f"These {source} show no significant difference between {pair.a} and {pair.b}, and do not "
        f"rule one out: the {mean} of {ahead} is {direction.better} {evidence}."
    )


def _interval(t_test: TTest, alpha: float, unit: str) -> str:
    """The confidence interval of the higher mean minus the lower one."""
    if t_test.mean_difference > 0:
        start, end = t_test.ci_low, t_test.ci_high
    else:
        start, end = -t_test.ci_high, -t_test.ci_low
    return f"{percent_level(alpha)} interval {amount(start, unit)} to {amount(end, unit)}"


def deciding_test(pair: Pair, stats: Stats) -> tuple[str, float | None]:
    """Its name, and its adjusted p."""
    if isinstance(pair, SummaryComparison):
        return "Welch's t-test from mean, sd and n", pair.t_p_holm
    if stats.t_tests:
        return "paired t-test" if pair.paired else "Welch's t-test", pair.t_p_holm
    return "signed-rank test" if pair.paired else "Mann-Whitney test", pair.rank_p_holm


def _beside_gaps(result: ProblemResult, ahead: str, behind: str) -> str:
    if result.reference is None:
        return ""
    gaps = []
    for label in (ahead, behind):
        gap = mean_gap(result.arm(label), result.reference)
        assert gap is not None  # an arm that was tested has costs
        gaps.append(f"{amount(gap, result.score.unit)} ({label})")
    return f", beside mean gaps to the {target(result.reference)} of {' and '.join(gaps)}"
