"""Costs below a proven bound, arms that ran different code, and what a report says of its tests."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from runner.api import compare, load_problem
from runner.config.settings import Stats
from runner.report.build import build_report
from runner.report.document import Figure, Table, Text
from runner.report.sections.summary import cautions
from runner.results.records import ArmResult, ProblemResult
from runner.tracking.encoding.trial import StoredTrial
from sthts.problems.reference import Reference
from sthts.stats.sample import Sample

T_TESTS = Stats(alpha=0.05, control=None, paired=False, t_tests=True, rank_tests=False)
FULL = T_TESTS.model_copy(update={"rank_tests": True})
OPTIMUM = Reference(value=100, bound=100, proven=True)


def arm(label, least, code="first", stream=None, **settings):
    """An arm of the algorithm `mine`, with five costs from `least` up."""
    costs = least + np.array([0, 0.1, 0.2, 0.4, 0.8])
    params = {"algo": "mine"} | {f"algo.{key}": value for key, value in settings.items()}
    sample = Sample(label, costs, np.arange(5), stream)
    return ArmResult(sample, params, target="mine.search", code=code)


def report_on(*problems, stats=T_TESTS):
    results = [
        ProblemResult(f"p{place}", arms, reference=OPTIMUM) for place, arms in enumerate(problems)
    ]
    return build_report(results, stats, None)


def verdicts(report):
    texts = [block for block in report.blocks if isinstance(block, Text)]
    return [text.text for text in texts if text.kind == "verdict"]


def captions(report):
    return " ".join(block.caption for block in report.blocks if isinstance(block, Table))


def figure(report, name):
    return next(one for one in report.blocks if isinstance(one, Figure) and one.name == name)


def grid():
    settings = product([0, 1, 2], [0, 1])
    return [arm(f"x={x} y={y}", 101 + 10 * x + 5 * y, x=x, y=y) for x, y in settings]


@pytest.mark.parametrize("stats", ["ttest", "ranks"])
def test_a_file_below_the_bound_has_no_acceptable_trial_no_rank_and_no_winner(cli, stats):
    Path("r.csv").write_text("A,B\n700001,700500\n700002,700600\n700003,700700\n")
    words = ["data=r.csv", "problem=case2", f"stats={stats}"]
    report = compare(*words)
    for record in report["arms"]:
        assert (record["acceptable"], record["below_bound"], record["rank"]) == (0, 3, None)
    (comparison,) = report["comparisons"]
    assert comparison["better"] is None
    assert (comparison["success"]["a"], comparison["success"]["b"]) == (0, 0)
    out = cli("compare", *words).out
    assert "A and B cannot be compared: both have costs below the proven bound" in out
    assert "by up to $27,823.02" in out


def test_one_impossible_trial_takes_only_its_own_arm_out():
    report = report_on([arm("cheat", 99.95), arm("good", 110), arm("poor", 120)])
    assert [record["below_bound"] for record in report.data["arms"]] == [1, 0, 0]
    assert [record["rank"] for record in report.data["arms"]] == [None, 1, 2]
    assert [record["better"] for record in report.data["comparisons"]] == [None, None, "good"]
    assert "cheat has a cost below the proven bound" in verdicts(report)[0]


def test_an_impossible_arm_does_not_lead_a_grid():
    arms = grid()
    arms[-1] = arm("x=2 y=1", 50, x=2, y=1)
    report = report_on(arms)
    assert verdicts(report) == [
        "x=0 y=0 ranks first of 5. After Holm's adjustment it is significantly better than 4 of "
        "the 4 arms it was tested against. This leaves out 1 arm with a cost below the proven "
        "bound."
    ]
    assert "below the proven bound are left out" in figure(report, "p0_heat_map").caption


def test_many_arms_that_are_all_impossible_have_no_first():
    report = report_on([arm(f"a{place}", 50 + place) for place in range(20)])
    assert verdicts(report) == ["No arm is ranked: each has a cost below the proven bound."]


@pytest.mark.slow
def test_an_arm_below_one_problems_bound_is_not_ranked_over_problems():
    others = [arm("good", 110), arm("poor", 120)]
    report = report_on([arm("cheat", 101), *others], [arm("cheat", 50), *others])
    assert report.data["rankings"][0]["mean_ranks"] == {"good": 1, "poor": 2}
    warning = "cheat is not ranked: it has a cost below the proven bound of p1."
    assert Text(warning, "warning") in report.blocks


@pytest.mark.parametrize(
    ("feasible", "cause"), [(False, "penalties are so weak"), (True, "the reference is wrong")]
)
def test_a_black_box_below_its_bound_has_weak_penalties_unless_it_is_feasible(feasible, cause):
    problem = load_problem("cec2011_t11_8")
    metrics = {"cost": 9e5, "penalised_cost": 9e5, "feasible": feasible}
    cheap = ArmResult(Sample("a", np.array([9e5])), trials=[StoredTrial("id", 0, False, metrics)])
    *_, warning = cautions(ProblemResult("box", [cheap], problem, problem.reference))
    assert cause in warning.text


@pytest.mark.slow
def test_a_black_box_whose_penalties_are_too_weak_has_no_winner_and_no_success_figure(cli):
    free = [f"problem.black_box.{limit}=1e-9" for limit in ("volume", "final_volume")]
    sweep = ["problem=cec2011_t11_8", *free, "algo=de,pso", "budget.evaluations=30000"]
    cli(*sweep, "-m", "seed=0,1", status=1)
    out = cli("compare", "out=r").out
    assert "Raise the prices in problem.black_box" in out
    assert "is better than" not in out
    assert "reference is wrong" not in out
    figures = {path.stem.removeprefix("cec2011_t11_8_") for path in Path("r").glob("*.png")}
    assert figures == {"distribution", "convergence"}


def test_the_verdict_says_that_two_arms_ran_different_code():
    report = report_on([arm("x=1", 120, x=1), arm("x=2", 110, "edited", x=2)])
    (comparison,) = report.data["comparisons"]
    assert comparison["different_code"]
    assert comparison["verdict"].startswith("x=1 and x=2 ran different code")
    assert verdicts(report) == [comparison["verdict"]]


@pytest.mark.slow
def test_the_same_code_or_another_algorithm_brings_no_warning():
    other = replace(arm("other", 130, "its own"), params={"algo": "other"}, target="other.search")
    report = report_on([arm("x=1", 120, x=1), arm("x=2", 110, x=2), other])
    assert "different code" not in str(report.blocks)


def test_a_grid_across_an_edit_says_so_in_its_summary_and_heat_map():
    arms = grid()
    arms[-1] = replace(arms[-1], code="edited")
    report = report_on(arms)
    assert "ran different code" in verdicts(report)[0]
    assert "ran different code" in figure(report, "p0_heat_map").caption
    assert "ran different code" in captions(report)


def test_a_ranking_says_that_the_code_changed_between_problems():
    before = [arm("x=1", 110), arm("x=2", 120)]
    after = [replace(one, code="edited") for one in before]
    report = report_on(before, after)
    assert verdicts(report)[-1].startswith("x=1 ran different code from problem to problem")
    assert report.data["rankings"][0]["different_code"]


def test_two_arms_on_four_problems_get_the_exact_p_and_no_critical_difference():
    report = report_on(*[[arm("a", 110), arm("b", 120)]] * 4)
    assert verdicts(report)[-1] == (
        "No significant difference in ranks shows over 4 problems (Friedman's chi-square 4.000, "
        "exact p = 0.1250), so no arms are told apart."
    )
    assert "One bar joins all arms" in figure(report, "ranks").caption


def test_the_tables_name_their_conventions():
    independent = captions(report_on([arm("a", 110), arm("b", 120)], stats=FULL))
    assert "Levene's test is centred on the mean" in independent
    assert "The rank test's p is exact" in independent

    a = arm("a", 110, stream="common")
    b = ArmResult(replace(a.sample, label="b", costs=2 * a.sample.costs))
    paired = captions(report_on([a, b], stats=FULL))
    assert "pooled standard deviation of the two arms, not by that of the paired" in paired
    assert "drops differences of zero, and tied differences share their mean rank" in paired
