"""The tables of statistical tests."""

from collections.abc import Iterator, Sequence

from runner.config.settings import Stats
from runner.report.analysis import Analysis
from runner.report.document import Table, without_empty_columns
from runner.report.numbers import fixed, number, p_value
from runner.report.summary import gap
from runner.report.verdict import SENTENCES_UP_TO, winner
from sthts.stats.comparison import Comparison
from sthts.stats.sample import summarise
from sthts.stats.two_sample import POWER, TTest


def t_header(alpha: float) -> list[str]:
    level = f"{100 * (1 - alpha):g}%"
    return [
        "t",
        "df",
        "Sig. (2-tailed)",
        "Mean difference",
        "Std. error",
        f"{level} lower",
        f"{level} upper",
    ]


def t_cells(test: TTest) -> list[str]:
    sizes = (test.mean_difference, test.std_error, test.ci_low, test.ci_high)
    df = fixed(test.df, 3 if test.df % 1 else 0)
    return [fixed(test.t), df, p_value(test.p), *(number(size, 6) for size in sizes)]


def spss_rows(c: Comparison) -> list[list[str]]:
    """The two rows of SPSS's independent-samples table."""
    if not (c.pooled and c.welch):
        return []
    levene = [fixed(c.levene.f), p_value(c.levene.p)] if c.levene else ["", ""]
    return [["assumed", *levene, *t_cells(c.pooled)], ["not assumed", "", "", *t_cells(c.welch)]]


def significance_tables(analysis: Analysis, stats: Stats) -> Iterator[Table]:
    name, tested = analysis.result.name, [c for c in analysis.comparisons if c.t_test]
    if analysis.against_best:
        yield _ranking(analysis, stats)
        return
    tables = [_pairs(name, tested, stats)] if len(analysis.comparisons) > 1 else []
    if stats.t_tests and len(tested) <= SENTENCES_UP_TO:
        tables += _t_tables(name, tested, stats)
    if stats.rank_tests:
        tables += [_ranks(name, tested), _rates(name, analysis.comparisons)]
    if stats.t_tests and stats.rank_tests:
        tables.append(_planning(name, tested))
    yield from (without_empty_columns(table) for table in tables if table.rows)


def _t_tables(name: str, tested: Sequence[Comparison], stats: Stats) -> Iterator[Table]:
    for c in tested:
        what, g = f"{name}: {c.a} minus {c.b}", fixed(c.hedges_g)
        if c.paired:
            header = ["Pairs", *t_header(stats.alpha), "Hedges' g"]
            yield Table(
                f"{what}, paired-samples test.", header, [[str(c.n_a), *t_cells(c.paired), g]]
            )
        else:
            header = ["Equal variances", "Levene F", "Sig.", *t_header(stats.alpha), "Hedges' g"]
            pooled, welch = spss_rows(c)
            yield Table(f"{what}, independent-samples test.", header, [[*pooled, g], [*welch, ""]])


def _p_cells(c: Comparison, stats: Stats) -> list[str]:
    t = [c.t_test.p, c.t_p_holm] if stats.t_tests and c.t_test else [None, None]
    rank = [c.rank_test.p, c.rank_p_holm] if stats.rank_tests and c.rank_test else [None, None]
    return [p_value(p) for p in (*t, *rank)]


_P_HEADER = ["t-test p", "Holm p", "Rank-test p", "Holm p"]


def _pairs(name: str, tested: Sequence[Comparison], stats: Stats) -> Table:
    rows = [
        [
            *(c.a, c.b, c.design, number(t.mean_difference), number(t.ci_low), number(t.ci_high)),
            *(fixed(c.hedges_g), *_p_cells(c, stats), winner(c, stats) or "not shown"),
        ]
        for c in tested
        if (t := c.t_test)
    ]
    header = [
        "A",
        "B",
        "Design",
        "A minus B",
        *t_header(stats.alpha)[-2:],
        "Hedges' g",
        *_P_HEADER,
        "Better",
    ]
    caption = (
        f"{name}: the pairs that can be tested, with raw and Holm-adjusted p. Intervals are not "
        "adjusted."
    )
    return Table(caption, header, rows, labels=3)


def _ranking(analysis: Analysis, stats: Stats) -> Table:
    against = {c.a: c for c in analysis.comparisons}
    rows = []
    for rank, arm in enumerate(analysis.ranked, start=1):
        c, mean = against.get(arm.label), summarise(arm.sample.costs).mean
        cells = [number(c.mean_difference), *_p_cells(c, stats)] if c else [""] * 5
        rows.append([str(rank), arm.label, number(gap(mean, analysis.result.reference)), *cells])
    caption = (
        f"{analysis.result.name}: arms ranked by feasible share, then by mean, each tested "
        "against the first."
    )
    return without_empty_columns(
        Table(caption, ["Rank", "Arm", "Mean gap", "Above first", *_P_HEADER], rows, 2)
    )


def _ranks(name: str, tested: Sequence[Comparison]) -> Table:
    rows = [
        [
            *(
                c.a,
                c.b,
                fixed(c.mann_whitney.u if c.mann_whitney else None, 1),
                fixed(c.signed_rank.w if c.signed_rank else None, 1),
            ),
            *(p_value(c.rank_test.p if c.rank_test else None), fixed(c.a12)),
        ]
        for c in tested
    ]
    caption = f"{name}: rank tests. A12 is the chance that a trial of A costs more than one of B."
    return Table(caption, ["A", "B", "Mann-Whitney U", "Signed-rank W", "p", "A12"], rows, 2)


def _rates(name: str, comparisons: Sequence[Comparison]) -> Table:
    rows = [
        [c.a, c.b, kind, f"{rates.a:.1%}", f"{rates.b:.1%}", p_value(rates.p)]
        for c in comparisons
        for kind, rates in [("acceptable", c.success), ("feasible", c.feasibility)]
        if rates
    ]
    return Table(
        f"{name}: Fisher's exact test on rates, not adjusted.",
        ["A", "B", "Rate", "Of A", "Of B", "p"],
        rows,
        3,
    )


def _planning(name: str, tested: Sequence[Comparison]) -> Table:
    rows = [
        [
            c.a,
            c.b,
            p_value(c.normality_p),
            f"{c.trials_needed:,}" if c.trials_needed else "over 1e8",
        ]
        for c in tested
    ]
    caption = (
        f"{name}: Shapiro-Wilk's test of normality, and the trials per arm that would detect the "
        f"observed difference {POWER:.0%} of the time."
    )
    return Table(caption, ["A", "B", "Normality p", "Trials needed"], rows, 2)
