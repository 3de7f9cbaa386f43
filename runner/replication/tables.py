"""The paper's tables, each with our rows beside the published ones."""

from collections.abc import Sequence

from runner.config.settings import Stats
from runner.output.trial import schedule_table
from runner.replication.published import SUMMARY_TRIALS, PublishedTTest
from runner.replication.runs import CaseRuns, FunctionRuns
from runner.report.analysis.conventions import LEVENE
from runner.report.analysis.gaps import describe_reference
from runner.report.document import Table
from runner.report.numbers import fixed, number
from runner.report.sections.significance import spss_rows, t_header
from runner.results.records import ArmResult
from runner.tracking.store import Store
from sthts.problems.problem import SchedulingProblem, simulated
from sthts.problems.reference import Reference
from sthts.stats.sample import summarise


def summary_table(case: CaseRuns) -> Table:
    rows = []
    for algo, published in case.published.summary.items():
        rows.append([algo, "published", str(SUMMARY_TRIALS), *published.figures])
        for analysis in case.by_size.values():
            rows.append(_our_summary(analysis.result.arm(algo), case.reference))
    caption = (
        f"Table {case.published.tables['summary']}: final cost ($). "
        f"{describe_reference(case.reference)}; "
        f"we call {case.reference.acceptable_cost:.4f} or less acceptable."
    )
    labels = ["Algorithm", "Source"]
    figures = ["Trials", "Min", "Mean", "Max", "Sd", "Acceptable", "Iterations", "Seconds"]
    return Table(caption, labels + figures, rows, labels=len(labels))


def _our_summary(arm: ArmResult, reference: Reference) -> list[str]:
    costs = summarise(arm.sample.costs)
    return [
        arm.label,
        "ours",
        str(arm.sample.trials),
        fixed(costs.min, 4),
        fixed(costs.mean, 4),
        fixed(costs.max, 4),
        number(costs.sd),
        str(reference.count_acceptable(arm.sample.costs)),
        fixed(arm.mean("converged_at"), 1),
        number(arm.mean("time_s"), 2),
    ]


def t_test_table(case: CaseRuns, stats: Stats) -> Table:
    published_tests = {int(size): test for size, test in case.published.t_tests.items()}
    rows = []
    for size, analysis in case.by_size.items():
        if size in published_tests:
            for row in _published_spss_rows(published_tests[size]):
                rows.append(["published", str(size), *row])
        our_size = analysis.result.arms[0].sample.trials
        for row in spss_rows(analysis.comparisons[0]):
            rows.append(["ours", str(our_size), *row])
    caption = (
        f"Table {case.published.tables['t_test']}: independent-samples test, "
        f"{' minus '.join(case.published.difference)}. {LEVENE}"
    )
    labels = ["Source", "Trials", "Equal variances"]
    figures = ["Levene F", "Sig.", *t_header(stats.alpha)]
    return Table(caption, labels + figures, rows, labels=len(labels))


def _published_spss_rows(test: PublishedTTest) -> list[list[str]]:
    """The two rows of SPSS's table. The second has only what differs from the first."""
    levene = [test.levene_f, test.levene_p]
    pooled = [test.t, test.pooled_df, test.p, test.difference, test.error]
    welch = ["", test.welch_df, "", "", ""]
    return [
        ["assumed", *levene, *pooled, test.pooled_low, test.pooled_high],
        ["not assumed", "", "", *welch, test.welch_low, test.welch_high],
    ]


def best_schedule_table(case: CaseRuns, store: Store) -> Table:
    result = case.summary.result
    arm = min(result.arms, key=lambda arm: arm.sample.costs.min())
    assert isinstance(result.problem, SchedulingProblem) and arm.best is not None
    schedule = simulated(result.problem, store.solution(arm.best.run_id))
    ours = schedule_table(result.problem, schedule)
    caption = (
        f"Table {case.published.tables['schedule']}: the best schedule. Ours, by {arm.label}, "
        f"costs {arm.best.score:.4f}; the published one {case.published.cost}. {ours.caption}"
    )
    header = _after_the_load(ours.header, "Published volume")
    rows = [_after_the_load(row, volume) for row, volume in zip(ours.rows, case.published.volumes)]
    return Table(caption, header, rows)


def _after_the_load(row: Sequence[str], cell: str) -> list[str]:
    period, load, *rest = row
    return [period, load, cell, *rest]


def functions_table(functions: Sequence[FunctionRuns]) -> Table:
    rows = []
    for function in functions:
        costs = summarise(function.arm.sample.costs)
        ours = [str(function.successes), number(costs.mean), number(costs.sd)]
        rows.append([function.name, "published", *function.published.figures])
        rows.append([function.name, "ours", *ours])
    caption = "Table 17: improved APSO, 20 trials. The paper gives no swarm size; ours is 200."
    return Table(caption, ["Function", "Source", "Successes", "Mean", "Sd"], rows, labels=2)
