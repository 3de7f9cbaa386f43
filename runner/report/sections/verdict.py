"""What a comparison shows, in plain sentences."""

from runner.config.settings import Stats
from runner.report.analysis.code_change import with_code_warning
from runner.report.analysis.gaps import mean_gap, target
from runner.report.analysis.pairs import Analysis
from runner.report.numbers import amount, p_equals, percent_level
from runner.wording import plural
from sthts.stats.comparison import Comparison
from sthts.stats.direction import MINIMISE, Direction
from sthts.stats.two_sample import TTest

SENTENCES_UP_TO = 6  # comparisons


def winner(comparison: Comparison, stats: Stats, direction: Direction = MINIMISE) -> str | None:
    """The arm that the chosen test finds better, after Holm's adjustment."""
    if stats.t_tests:
        return winner_by_means(comparison, stats.alpha, direction)
    return winner_by_ranks(comparison, stats.alpha)


def winner_by_means(comparison: Comparison, alpha: float, direction: Direction) -> str | None:
    if comparison.t_p_holm is None or comparison.t_p_holm >= alpha:
        return None
    ahead, _ = _ahead_and_behind(comparison, direction)
    return ahead


def winner_by_ranks(comparison: Comparison, alpha: float) -> str | None:
    if comparison.rank_p_holm is None or comparison.rank_p_holm >= alpha:
        return None
    return comparison.a if comparison.ranks_favour_a else comparison.b


def _ahead_and_behind(comparison: Comparison, direction: Direction) -> tuple[str, str]:
    """The two labels, the one with the better mean first."""
    return direction.better_first(comparison.a, comparison.b, comparison.mean_difference or 0.0)


def verdict(comparison: Comparison, analysis: Analysis, stats: Stats) -> str:
    if comparison.t_test is None:
        finding = _why_untested(comparison, analysis)
    else:
        finding = _finding(comparison, comparison.t_test, analysis, stats)
    if analysis.ran_different_code(comparison):
        return (
            f"{comparison.a} and {comparison.b} ran different code, so the edit rather than their "
            f"settings may explain what follows. {finding} To compare the settings, sweep both "
            "again."
        )
    return finding


def _why_untested(comparison: Comparison, analysis: Analysis) -> str:
    a, b = comparison.a, comparison.b
    name, unit = analysis.result.score.name, analysis.result.score.unit
    difference = comparison.mean_difference or 0.0
    if comparison.obstacle == "below_bound":
        ruled_out = [arm.label for arm in analysis.ruled_out if arm.label in (a, b)]
        culprit = "both have costs" if len(ruled_out) == 2 else f"{ruled_out[0]} has a cost"
        return (
            f"{a} and {b} cannot be compared: {culprit} below the proven bound, which no feasible "
            "solution reaches."
        )
    if comparison.obstacle == "no_results":
        without_results = b if comparison.n_a else a
        return f"{a} and {b} cannot be compared on {name}: {without_results} has no feasible trial."
    if comparison.obstacle == "one_trial":
        return (
            f"{a} minus {b} is {amount(difference, unit)}, but one trial shows no spread, so no "
            "test applies: run more seeds."
        )
    if comparison.obstacle == "constant":
        direction = analysis.result.direction
        ahead, behind = _ahead_and_behind(comparison, direction)
        return (
            f"{ahead} is {direction.better} than {behind} by {amount(abs(difference), unit)} "
            "in every trial; with zero variance, no test applies."
        )
    results = (
        analysis.result.score.plural if analysis.result.problem or name == "cost" else "results"
    )
    return (
        f"The {results} of {a} and {b} are identical or differ only by rounding noise, so there is "
        "nothing to test."
    )


def _finding(comparison: Comparison, t_test: TTest, analysis: Analysis, stats: Stats) -> str:
    name, unit = analysis.result.score.name, analysis.result.score.unit
    direction = analysis.result.direction
    ahead, behind = _ahead_and_behind(comparison, direction)
    difference = amount(abs(comparison.mean_difference or 0.0), unit)
    limits = interval(t_test, stats.alpha, unit)
    test = _test_and_p(comparison, stats, adjusted=len(analysis.comparisons) > 1)
    evidence = f"by {difference} ({limits}; {test}){_beside_gaps(analysis, ahead, behind)}"

    better = winner(comparison, stats, direction)
    if better == ahead:
        return f"{ahead} is better than {behind}: its mean {name} is {direction.better} {evidence}."
    if better == behind:
        return (
            f"{behind} usually ends {direction.better} than {ahead}, though its mean {name} is "
            f"{direction.worse} {evidence}."
        )
    return (
        f"These trials show no significant difference between {comparison.a} and {comparison.b}, "
        f"and do not rule one out: the mean {name} of {ahead} is {direction.better} {evidence}."
    )


def interval(t_test: TTest, alpha: float, unit: str) -> str:
    """The confidence interval of the higher mean minus the lower one."""
    if t_test.mean_difference > 0:
        start, end = t_test.ci_low, t_test.ci_high
    else:
        start, end = -t_test.ci_high, -t_test.ci_low
    return f"{percent_level(alpha)} interval {amount(start, unit)} to {amount(end, unit)}"


def _test_and_p(comparison: Comparison, stats: Stats, adjusted: bool) -> str:
    if stats.t_tests:
        test = "paired t-test" if comparison.paired else "Welch's t-test"
        p = comparison.t_p_holm
    else:
        test = "signed-rank test" if comparison.paired else "Mann-Whitney test"
        p = comparison.rank_p_holm
    if adjusted:
        return f"{test}, Holm-adjusted {p_equals(p)}"
    return f"{test}, {p_equals(p)}"


def _beside_gaps(analysis: Analysis, ahead: str, behind: str) -> str:
    reference = analysis.result.reference
    if reference is None:
        return ""
    unit = analysis.result.score.unit
    gaps = []
    for label in (ahead, behind):
        gap = mean_gap(analysis.arm(label), reference)
        assert gap is not None  # an arm that was tested has costs
        gaps.append(f"{amount(gap, unit)} ({label})")
    return f", beside mean gaps to the {target(reference)} of {' and '.join(gaps)}"


def verdict_on_many(analysis: Analysis, stats: Stats) -> str:
    """How the first-ranked arm fares, where there are too many pairs for a sentence each."""
    if not analysis.ranked:
        return "No arm is ranked: each has a cost below the proven bound."
    best = analysis.ranked[0].label
    met = [
        comparison
        for comparison in analysis.comparisons
        if best in (comparison.a, comparison.b) and comparison.obstacle != "below_bound"
    ]
    beaten = sum(winner(comparison, stats, analysis.result.direction) == best for comparison in met)
    text = f"{best} ranks first of {len(analysis.ranked)}."
    if met:
        text += (
            f" After Holm's adjustment it is significantly better than {beaten} of the "
            f"{plural(len(met), 'arm')} it was tested against."
        )
    if analysis.ruled_out:
        left_out = plural(len(analysis.ruled_out), "arm")
        text += f" This leaves out {left_out} with a cost below the proven bound."
    return with_code_warning(text, analysis.ranked)
