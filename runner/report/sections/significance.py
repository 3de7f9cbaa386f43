"""The tables of statistical tests."""

from collections.abc import Sequence

from runner.config.settings import Stats
from runner.report.analysis import conventions
from runner.report.analysis.doubts import with_doubts, with_failed_checks
from runner.report.analysis.gaps import mean_gap
from runner.report.analysis.pairs import Analysis
from runner.report.analysis.verdict import (
    SENTENCES_UP_TO,
    arms_in,
    ran_different_code,
    winner,
    with_mark,
)
from runner.report.document import Table, table_of, without_empty_columns
from runner.report.numbers import fixed, number, p_value, percent_level
from runner.results.records import ProblemResult
from sthts.stats.comparison import Comparison
from sthts.stats.two_sample import POWER, Rates, TTest

_P_HEADER = ["t-test p", "Holm p", "Rank-test p", "Holm p"]


def significance_tables(analysis: Analysis) -> list[Table]:
    stats = analysis.stats
    name = analysis.result.name
    tested = [comparison for comparison in analysis.comparisons if comparison.t_test]
    tables = []
    if analysis.against_best:
        tables.append(_ranking_table(analysis))
    else:
        if len(analysis.comparisons) > 1:
            tables.append(_pairs_table(analysis, tested))
        if stats.t_tests and len(tested) <= SENTENCES_UP_TO:
            tables += [_t_table(analysis.result, pair, stats.alpha) for pair in tested]
        if stats.rank_tests:
            tables.append(_rank_test_table(analysis.result, tested))
            tables.append(_rates_table(analysis.result, analysis.comparisons))
        if stats.t_tests and stats.rank_tests:
            tables.append(_planning_table(name, tested))
    return [without_empty_columns(table) for table in tables if table.rows]


def t_header(alpha: float) -> list[str]:
    return ["t", "df", "Sig. (2-tailed)", "Mean difference", "Std. error", *_interval_header(alpha)]


def _interval_header(alpha: float) -> list[str]:
    level = percent_level(alpha)
    return [f"{level} lower", f"{level} upper"]


def t_cells(test: TTest) -> list[str]:
    whole_df = test.df == round(test.df)
    return [
        fixed(test.t),
        fixed(test.df, 0 if whole_df else 3),
        p_value(test.p),
        number(test.mean_difference, 6),
        number(test.std_error, 6),
        number(test.ci_low, 6),
        number(test.ci_high, 6),
    ]


def spss_rows(comparison: Comparison) -> list[list[str]]:
    """The two rows of SPSS's independent-samples table."""
    if comparison.pooled is None or comparison.welch is None:
        return []
    levene = ["", ""]
    if comparison.levene:
        levene = [fixed(comparison.levene.f), p_value(comparison.levene.p)]
    return [
        ["assumed", *levene, *t_cells(comparison.pooled)],
        ["not assumed", "", "", *t_cells(comparison.welch)],
    ]


def _t_table(result: ProblemResult, comparison: Comparison, alpha: float) -> Table:
    subject = f"{result.name}: {comparison.a} minus {comparison.b}"
    subject = with_failed_checks(subject, arms_in(comparison, result))
    g = fixed(comparison.hedges_g)
    if comparison.paired:
        caption = f"{subject}, paired-samples test. {conventions.PAIRED_G}"
        header = ["Pairs", *t_header(alpha), "Hedges' g"]
        row = [str(comparison.n_a), *t_cells(comparison.paired), g]
        return Table(caption, header, [row])
    caption = (
        f"{subject}, independent-samples test. {conventions.LEVENE} {conventions.INDEPENDENT_G}"
    )
    header = ["Equal variances", "Levene F", "Sig.", *t_header(alpha), "Hedges' g"]
    pooled, welch = spss_rows(comparison)
    return Table(caption, header, [[*pooled, g], [*welch, ""]])


def _p_cells(comparison: Comparison, stats: Stats) -> list[str]:
    """The cells under _P_HEADER, empty for a test that was not chosen or does not apply."""
    mean_cells = ["", ""]
    if stats.t_tests and comparison.t_test:
        mean_cells = [p_value(comparison.t_test.p), p_value(comparison.t_p_holm)]
    rank_cells = ["", ""]
    if stats.rank_tests and comparison.rank_test:
        rank_cells = [p_value(comparison.rank_test.p), p_value(comparison.rank_p_holm)]
    return mean_cells + rank_cells


def _pairs_table(analysis: Analysis, tested: Sequence[Comparison]) -> Table:
    caption = (
        f"{analysis.result.name}: the pairs that can be tested, with raw and Holm-adjusted p. "
        f"Intervals are not adjusted. {conventions.of_hedges_g(tested)}"
    )
    interval = _interval_header(analysis.stats.alpha)
    header = ["A", "B", "Design", "A minus B", *interval, "Hedges' g", *_P_HEADER, "Better"]
    rows = [_pair_row(comparison, analysis) for comparison in tested]
    return Table(caption, header, rows, labels=3)


def _pair_row(comparison: Comparison, analysis: Analysis) -> list[str]:
    stats = analysis.stats
    t_test = comparison.t_test
    assert t_test is not None
    better = winner(comparison, stats, analysis.result.direction) or "not shown"
    if ran_different_code(comparison, analysis.result):
        better += " (different code)"
    return [
        comparison.a,
        comparison.b,
        comparison.design,
        number(t_test.mean_difference),
        number(t_test.ci_low),
        number(t_test.ci_high),
        fixed(comparison.hedges_g),
        *_p_cells(comparison, stats),
        with_mark(better, comparison, analysis.result),
    ]


def _ranking_table(analysis: Analysis) -> Table:
    stats = analysis.stats
    against_first = {comparison.a: comparison for comparison in analysis.comparisons}
    rows = []
    for rank, arm in enumerate(analysis.ranked, start=1):
        row = [str(rank), arm.label, number(mean_gap(arm, analysis.result.reference))]
        if arm.label in against_first:
            comparison = against_first[arm.label]
            row += [number(comparison.mean_difference), *_p_cells(comparison, stats)]
        else:
            row += [""] * (1 + len(_P_HEADER))
        rows.append(row)
    caption = (
        f"{analysis.result.name}: arms ranked by feasible share, then by mean, each tested "
        "against the first."
    )
    if stats.rank_tests:
        of_tests = conventions.of_rank_tests(analysis.comparisons, analysis.result.score.plural)
        caption = f"{caption} {of_tests}".rstrip()
    difference = "Minus first" if analysis.result.direction.maximise else "Above first"
    header = ["Rank", "Arm", "Mean gap", difference, *_P_HEADER]
    return Table(with_doubts(caption, analysis.ranked), header, rows, labels=2)


def _rank_test_table(result: ProblemResult, tested: Sequence[Comparison]) -> Table:
    exceeds = "scores higher" if result.direction.maximise else "costs more"
    caption = (
        f"{result.name}: rank tests. A12 is the chance that a trial of A {exceeds} than one of B. "
        f"{conventions.of_rank_tests(tested, result.score.plural)}"
    )
    caption = with_failed_checks(caption, [arm for pair in tested for arm in arms_in(pair, result)])
    return table_of(caption, [_rank_test_row(comparison) for comparison in tested], labels=2)


def _rank_test_row(comparison: Comparison) -> dict[str, str]:
    assert comparison.rank_test is not None
    mann_whitney = comparison.mann_whitney
    signed_rank = comparison.signed_rank
    return {
        "A": comparison.a,
        "B": comparison.b,
        "Mann-Whitney U": fixed(mann_whitney.u, 1) if mann_whitney else "",
        "Signed-rank W": fixed(signed_rank.w, 1) if signed_rank else "",
        "p": p_value(comparison.rank_test.p),
        "A12": fixed(comparison.a12),
    }


def _rates_table(result: ProblemResult, comparisons: Sequence[Comparison]) -> Table:
    rows = []
    for comparison in comparisons:
        if comparison.success:
            rows.append(_rates_row(comparison, "acceptable", comparison.success))
        # A cost below the bound only claims feasibility.
        if comparison.feasibility and comparison.obstacle != "below_bound":
            rows.append(_rates_row(comparison, "feasible", comparison.feasibility))
    caption = f"{result.name}: Fisher's exact test on rates, not adjusted."
    return table_of(with_failed_checks(caption, result.arms), rows, labels=3)


def _rates_row(comparison: Comparison, kind: str, rates: Rates) -> dict[str, str]:
    return {
        "A": comparison.a,
        "B": comparison.b,
        "Rate": kind,
        "Of A": f"{rates.a:.1%}",
        "Of B": f"{rates.b:.1%}",
        "p": p_value(rates.p),
    }


def _planning_table(name: str, tested: Sequence[Comparison]) -> Table:
    rows = []
    for comparison in tested:
        needed = comparison.trials_needed
        row = {
            "A": comparison.a,
            "B": comparison.b,
            "Normality p": p_value(comparison.normality_p),
            "Trials needed": f"{needed:,}" if needed else "over 1e8",
        }
        rows.append(row)
    caption = (
        f"{name}: Shapiro-Wilk's test of normality, and the trials per arm that would detect the "
        f"observed difference {POWER:.0%} of the time."
    )
    return table_of(caption, rows, labels=2)
