"""Our tables beside the paper's."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, replace
from typing import Any

from runner.config.settings import Stats
from runner.replication import conclusions
from runner.replication.figures import case_figures, function_figures
from runner.replication.published import Case, Published
from runner.report.analysis import Analysis, analyse, arm_records
from runner.report.comparison import Report, comparison_records
from runner.report.document import Block, Heading, Table, Text
from runner.report.numbers import fixed, number
from runner.report.schedule import schedule_table, simulated
from runner.report.significance import spss_rows, t_header
from runner.report.summary import acceptable, describe_reference
from runner.tracking.results import ArmResult, ProblemResult, sample_of
from runner.tracking.store import Store
from sthts.arm import Arm
from sthts.problems.problem import SchedulingProblem
from sthts.stats.sample import summarise

SIZES = (100, 200)


def replication_report(
    published: Published,
    results: Sequence[ProblemResult],
    arms: Sequence[Arm],
    stats: Stats,
    store: Store,
) -> Report:
    by_name = {result.name: result for result in results}
    blocks: list[Block] = []
    findings: list[conclusions.Finding] = []
    data: dict[str, Any] = {"stats": stats.model_dump(), "arms": [], "comparisons": []}
    for name, case in published.cases.items():
        sized = {size: analyse([_first(by_name[name], size, case)], stats)[0] for size in SIZES}
        findings += conclusions.of_case(case, sized, stats)
        blocks += [Heading(name), _summary(case, sized), _t_tests(case, sized, stats)]
        blocks += [*_schedule(case, sized[SIZES[0]].result, store)]
        blocks += case_figures([arm for arm in arms if arm.problem.name == name], by_name[name])
        for size, analysis in sized.items():
            data["arms"] += arm_records(analysis)
            data["comparisons"] += [
                record | {"trials": size} for record in comparison_records(analysis, stats)
            ]
    functions = [by_name[name] for name in published.functions]
    findings += [conclusions.of_function(published.functions[r.name], r, stats) for r in functions]
    blocks += [
        Heading("Test functions"),
        _functions(published, functions),
        *function_figures(functions),
    ]
    data["arms"] += [
        record for analysis in analyse(functions, stats) for record in arm_records(analysis)
    ]
    data |= {"conclusions": list(map(asdict, findings)), "published": published.model_dump()}
    rows = [[f.claim, "held" if f.held else "did not hold", f.evidence] for f in findings]
    outcome: list[Block] = [
        Heading("Outcome"),
        Text(
            f"{sum(f.held for f in findings)} of the paper's {len(findings)} findings held in "
            "these runs.",
            "verdict",
        ),
        Table(
            "The paper's findings against our runs.",
            ["The paper finds", "Here it", "Our runs"],
            rows,
            3,
        ),
    ]
    return Report("Replication of Fakhar et al. (2019)", outcome + blocks, data)


def _first(result: ProblemResult, size: int, case: Case) -> ProblemResult:
    """The first `size` seeds, with the arms in the order in which the paper subtracts them."""
    arms = []
    for arm in sorted(result.arms, key=lambda arm: case.difference.index(arm.label)):
        trials = arm.trials[:size]
        arms.append(
            ArmResult(sample_of(arm.label, arm.params["stream"], trials), arm.params, trials)
        )
    return replace(result, arms=arms)


def _summary(case: Case, sized: dict[int, Analysis]) -> Table:
    rows, result = [], sized[SIZES[0]].result
    for algo, printed in case.summary.items():
        rows.append([algo, "published", str(SIZES[0]), *printed.split()])
        for size, analysis in sized.items():
            arm = analysis.arm(algo)
            s = summarise(arm.sample.costs)
            rows.append([
                *(algo, "ours", str(size), *(fixed(cost, 4) for cost in (s.min, s.mean, s.max))),
                *(number(s.sd), fixed(acceptable(arm, result.reference), 0)),
                *(fixed(arm.mean("converged_at"), 1), number(arm.mean("time_s"), 2)),
            ])  # fmt: skip
    assert result.reference is not None
    caption = (
        f"Table {case.tables['summary']}: final cost ($). {describe_reference(result.reference)}; "
        f"we call {result.reference.acceptable_cost:.4f} or less acceptable."
    )
    header = [
        "Algorithm",
        "Source",
        "Trials",
        "Min",
        "Mean",
        "Max",
        "Sd",
        "Acceptable",
        "Iterations",
        "Seconds",
    ]
    return Table(caption, header, rows, labels=2)


def _t_tests(case: Case, sized: dict[int, Analysis], stats: Stats) -> Table:
    rows = []
    for size, analysis in sized.items():
        if printed := case.t_tests.get(str(size)):
            f, sig, t, df, welch_df, p, difference, error, *ends = printed.split()
            rows.append(
                ["published", str(size), "assumed", f, sig, t, df, p, difference, error, *ends[:2]]
            )
            rows.append(
                ["published", str(size), "not assumed", "", "", "", welch_df, "", "", "", *ends[2:]]
            )
        rows += [["ours", str(size), *row] for row in spss_rows(analysis.comparisons[0])]
    caption = (
        f"Table {case.tables['t_test']}: independent-samples test, "
        f"{' minus '.join(case.difference)}."
    )
    return Table(
        caption,
        ["Source", "Trials", "Equal variances", "Levene F", "Sig.", *t_header(stats.alpha)],
        rows,
        3,
    )


def _schedule(case: Case, result: ProblemResult, store: Store) -> Iterator[Block]:
    arm = min(result.arms, key=lambda arm: arm.sample.costs.min())
    assert isinstance(result.problem, SchedulingProblem) and arm.best is not None
    ours = schedule_table(
        result.problem, simulated(result.problem, store.solution(arm.best.run_id))
    )
    caption = (
        f"Table {case.tables['schedule']}: the best schedule. Ours, by {arm.label}, costs "
        f"{arm.best.score:.4f}; the published one {case.cost}. {ours.caption}"
    )
    rows = [[*row[:2], volume, *row[2:]] for row, volume in zip(ours.rows, case.volumes.split())]
    yield Table(caption, [*ours.header[:2], "Published volume", *ours.header[2:]], rows)


def _functions(published: Published, results: Sequence[ProblemResult]) -> Table:
    rows = []
    for result in results:
        s, successes = (
            summarise(result.arms[0].sample.costs),
            acceptable(result.arms[0], result.reference),
        )
        rows.append([result.name, "published", *published.functions[result.name].split()])
        rows.append([result.name, "ours", str(successes), number(s.mean), number(s.sd)])
    caption = "Table 17: improved APSO, 20 trials. The paper gives no swarm size; ours is 200."
    return Table(caption, ["Function", "Source", "Successes", "Mean", "Sd"], rows, labels=2)
