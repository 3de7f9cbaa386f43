"""Reports on means and summaries, on scores where more is better, and against the literature."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from runner.config.settings import Stats
from runner.report.build import build_report
from runner.report.document import Table, Text
from runner.results.records import ArmResult, ProblemResult
from runner.score_kind import kind_in_file
from sthts.errors import InputError
from sthts.problems.reference import Reference
from sthts.stats.sample import Reported, Sample

T_TESTS = Stats(alpha=0.05, control=None, paired=False, t_tests=True, rank_tests=False)
FULL = T_TESTS.model_copy(update={"rank_tests": True})
MORE_IS_BETTER = kind_in_file("", maximise=True)
OPTIMUM = Reference(value=100.4, bound=100.4, proven=True)


def report_on(*results, chosen=T_TESTS):
    return build_report(results, chosen, None)


def text_of(report):
    texts = [block.text for block in report.blocks if isinstance(block, Text)]
    captions = [block.caption for block in report.blocks if isinstance(block, Table)]
    return " ".join(texts + captions)


def welch(a, b):
    return stats.ttest_ind_from_stats(a.mean, a.sd, a.n, b.mean, b.sd, b.n, equal_var=False)


@pytest.mark.slow
def test_a_summary_gets_scipys_t_tests_and_holms_adjustment():
    a, b, c = Reported("A", 10, 2, 30), Reported("B", 12, 3, 20), Reported("C", 10.5, 1, 25)
    report = report_on(ProblemResult("p", [], reported=[a, b, c, Reported("D", 9)]))
    tested = [one for one in report.data["comparisons"] if one["welch"]]
    ab, ac, bc = (welch(*pair).pvalue for pair in [(a, b), (a, c), (b, c)])
    assert [one["welch"]["p"] for one in tested] == pytest.approx([ab, ac, bc])
    assert [one["t_p_holm"] for one in tested] == pytest.approx([3 * ab, ac, 2 * bc])
    assert [one["better"] for one in tested] == ["A", None, None]
    pooled = stats.ttest_ind_from_stats(10, 2, 30, 12, 3, 20)
    assert tested[0]["pooled"]["p"] == pytest.approx(pooled.pvalue)
    assert [arm["rank"] for arm in report.data["arms"]] == [2, 4, 3, 1]
    assert "No t-test applies to D: there is no standard deviation" in text_of(report)


def test_a_verdict_that_rounding_may_explain_says_so():
    arms = [Reported(str(mean), mean, 1, 30, rounding={"mean": 5}) for mean in (400, 410)]
    report = report_on(ProblemResult("p", [], reported=arms))
    assert "rounding may explain this verdict" in text_of(report)


@pytest.mark.parametrize("maximise", [False, True])
def test_means_get_scipys_friedman_test(maximise):
    means = np.random.default_rng(1).normal([0, 1, 2], size=(12, 3)).round(1)
    results = []
    for place, row in enumerate(means.tolist()):
        arms = [Reported(label, mean) for label, mean in zip("ABC", row)]
        results.append(
            ProblemResult(f"F{place}", [], reported=arms, score=kind_in_file("", maximise))
        )
    (ranking,) = report_on(*results).data["rankings"]
    ranks = stats.rankdata(-means if maximise else means, axis=1).mean(axis=0)
    assert ranking["mean_ranks"] == pytest.approx(dict(zip("ABC", ranks)))
    assert ranking["p"] == pytest.approx(stats.friedmanchisquare(*means.T).pvalue)


@pytest.mark.parametrize("stream", [None, "common"])
@pytest.mark.parametrize("chosen", [FULL, FULL.model_copy(update={"t_tests": False})])
def test_where_more_is_better_the_higher_arm_wins_with_its_own_figures(stream, chosen):
    low = np.array([0.1, 0.2, 0.25, 0.3, 0.15, 0.22, 0.12])
    high = np.array([0.8, 0.7, 0.95, 0.9, 0.85, 0.6, 0.75])
    arms = [
        ArmResult(Sample("low", low, np.arange(7), stream)),
        ArmResult(Sample("high", high, np.arange(7), stream)),
    ]
    result = ProblemResult("p", arms, score=kind_in_file("HV", maximise=True))
    report = report_on(result, replace(result, name="q"), chosen=chosen)
    comparison = report.data["comparisons"][0]
    assert comparison["verdict"].startswith("high is better than low: its mean HV is higher by 0.6")
    assert (comparison["better"], comparison["ranks_favour_a"]) == ("high", False)
    assert comparison["mean_difference"] == pytest.approx(low.mean() - high.mean())
    record = report.data["arms"][1]
    assert [record[key] for key in ("rank", "best", "worst", "min")] == [1, 0.95, 0.6, 0.6]
    assert report.data["rankings"][0]["mean_ranks"] == {"high": 1, "low": 2}
    assert "disagrees" not in text_of(report)
    assert "scores higher" in text_of(report)


def test_a_tables_max_is_its_best_where_more_is_better():
    arms = [Reported(label, 2, best=1, worst=3, min_and_max=True) for label in "AB"]
    record = report_on(ProblemResult("p", [], reported=arms, score=MORE_IS_BETTER)).data["arms"][0]
    assert [record[key] for key in ("best", "worst", "min", "max")] == [3, 1, 1, 3]


def test_a_table_whose_best_is_highest_needs_maximise():
    arms = [Reported(label, 2, best=3, worst=1) for label in "AB"]
    with pytest.raises(InputError, match="add maximise=true"):
        report_on(ProblemResult("p", [], reported=arms))


def test_a_problem_with_a_reference_is_never_maximised():
    with pytest.raises(InputError, match="Drop maximise"):
        ProblemResult("p", [], reference=OPTIMUM, score=MORE_IS_BETTER)


@pytest.mark.parametrize(("rounding", "below", "acceptable"), [(0.5, 0, 2), (0.05, 2, 0)])
def test_a_cost_that_was_rounded_below_the_bound_is_possible(rounding, below, acceptable):
    arm = ArmResult(Sample("A", np.array([100.0, 100, 103]), rounding=rounding))
    record = report_on(ProblemResult("p", [arm], reference=OPTIMUM)).data["arms"][0]
    assert (record["below_bound"], record["acceptable"]) == (below, acceptable)


@pytest.mark.slow
def test_published_rows_stand_beside_stored_arms_and_an_impossible_one_wins_nothing(cli):
    Path("papers.csv").write_text(
        "Method,Best,Mean,Worst,SD,Runs\n"
        "apso,727900.1,732000.5,735000.9,1500.5,50\n"
        "rounded,727824,,,,\n"
        "magic,693000.5,693001.5,693002.5,0.5,50\n"
    )
    cli("-m", "problem=case2", "algo=apso", "seed=range(3)")
    cli("compare", "problem=case2", "published=papers.csv", "out=r")
    data = json.loads(Path("r/report.json").read_text("utf-8"))

    (arm,) = data["arms"]
    assert {row["label"]: row["impossible"] for row in data["published"]} == {
        "apso (published)": [],
        "rounded (published)": [],
        "magic (published)": ["best", "mean", "worst"],
    }
    tested, untested = data["published_comparisons"]
    ours = Reported("apso", arm["mean"], arm["sd"], 3)
    expected = welch(ours, Reported("theirs", 732000.5, 1500.5, 50))
    assert tested["welch"]["p"] == pytest.approx(expected.pvalue)
    assert untested["obstacle"] == "no_mean"
    page = Path("r/report.html").read_text("utf-8")
    assert "impossible for the data of case2 (source: " in page
    assert "valve_points=" in page
