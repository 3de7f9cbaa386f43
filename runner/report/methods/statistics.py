"""Sentences for a paper on the tests that a report used."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from runner.config.settings import Stats
from runner.report.deliver import Report
from runner.report.document import Table
from runner.results.records import ProblemResult
from runner.score_kind import KINDS
from runner.wording import listed
from sthts.user_code.versions import version_of

# By their keys in report.json.
_T_TESTS = {"welch": "Welch's t-test", "paired": "the t-test paired by seed"}
_RANK_TESTS = {
    "mann_whitney": "the Mann-Whitney test",
    "signed_rank": "Wilcoxon's signed-rank test paired by seed",
}
# By the column that shows each, since a report has these only where it has room for them.
_FURTHER = {
    "Levene F": "Student's t-test with Levene's test of equal variances",
    "Hedges' g": "Hedges' g",
    "A12": "Vargha and Delaney's A12",
    "Of A": "Fisher's exact test on rates",
    "Normality p": "the Shapiro-Wilk test of normality",
}
_FRIEDMAN_P = {"exact": "an exact p", "permutation": "p from seeded permutations"}


def statistics_sentences(
    report: Report, results: Sequence[ProblemResult], stats: Stats
) -> Iterator[str]:
    if any(arm.sample.infeasible or arm.sample.failed for one in results for arm in one.arms):
        scores = listed(result.score.plural for result in results)
        yield (
            f"Trials that failed or ended infeasible were left out of means and tests of {scores}."
        )
    sentences = [
        *_between_arms(report, results, stats),
        *_further_figures(report),
        *_across_problems(report, stats),
        *_against_published(report),
    ]
    if not sentences:
        yield "No statistical test was applied."
        return
    yield from sentences
    yield f"The significance level was {stats.alpha:g}; the tests used SciPy {version_of('scipy')}."


def _between_arms(report: Report, results: Sequence[ProblemResult], stats: Stats) -> Iterator[str]:
    comparisons = report.data["comparisons"]
    chosen: dict[str, str] = {}
    if stats.t_tests:
        chosen |= _T_TESTS
    if stats.rank_tests or not stats.t_tests:
        chosen |= _RANK_TESTS
    tested = [pair for pair in comparisons if any(pair.get(key) for key in chosen)]
    if not tested:
        return
    tests = [name for key, name in chosen.items() if any(pair.get(key) for pair in tested)]
    yield f"Final results were compared, two-sided, by {listed(tests)}."

    pairs_on = Counter(pair["problem"] for pair in comparisons)
    problems_by_adjustment: dict[str, list[str]] = {}
    for result in results:
        if len(result.arms) > 2 and any(pair["problem"] == result.name for pair in tested):
            adjustment = _adjustment(result, pairs_on[result.name], stats)
            problems_by_adjustment.setdefault(adjustment, []).append(result.name)
    for adjustment, names in problems_by_adjustment.items():
        yield f"On {listed(names)}, {adjustment}."


def _adjustment(result: ProblemResult, pairs: int, stats: Stats) -> str:
    if any(arm.label == stats.control for arm in result.arms):
        return f"each variant was tested against {stats.control}, with Holm's adjustment of p"
    if pairs < math.comb(len(result.arms), 2):
        return (
            "each variant was tested against the best, with Bonferroni's adjustment of p for all "
            "possible pairs"
        )
    return "all pairs were tested, with Holm's adjustment of p"


def _further_figures(report: Report) -> Iterator[str]:
    tables = [block for block in report.blocks if isinstance(block, Table)]
    columns = {name for table in tables for name in table.header}
    further = [name for column, name in _FURTHER.items() if column in columns]
    if further:
        yield f"We also report {listed(further)}."


def _across_problems(report: Report, stats: Stats) -> Iterator[str]:
    for ranking in report.data.get("rankings", []):
        if ranking["p"] is None:
            continue
        # Of the kinds whose marks it has, the last is the most specific.
        *_, problems = (one.problems for one in KINDS if one.rank_marks.items() <= ranking.items())
        p = _FRIEDMAN_P.get(ranking["method"], "p from the chi-square distribution")
        sentence = f"Ranks over {ranking['problems']} {problems} were compared by Friedman's test"
        if ranking["p"] < stats.alpha and len(ranking["mean_ranks"]) > 2:
            yield f"{sentence}, with {p}, and then by Nemenyi's test."
        else:
            yield f"{sentence}, with {p}."


def _against_published(report: Report) -> Iterator[str]:
    tested = [pair for pair in report.data.get("published_comparisons", []) if pair["welch"]]
    if not tested:
        return
    sentence = (
        "Published results were compared with ours by Welch's t-test from their means, standard "
        "deviations and numbers of trials"
    )
    tests_on = Counter(pair["problem"] for pair in tested)
    if max(tests_on.values()) > 1:
        sentence += ", with Holm's adjustment of p"
    yield f"{sentence}."
