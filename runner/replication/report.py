"""The whole report: what held, under which reading, and our tables beside the paper's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from runner.config.request import Request
from runner.config.settings import Stats
from runner.replication import tables
from runner.replication.conclusions import Finding, findings_of
from runner.replication.figures import case_figures, surfaces_figure
from runner.replication.published import SAMPLE_SIZES, Published
from runner.replication.readings import Reading
from runner.replication.readings_report import ReadingOutcome, readings_blocks, readings_records
from runner.replication.runs import Runs, arrange_runs
from runner.report.analysis.pairs import analyse
from runner.report.analysis.verdict import comparison_records
from runner.report.deliver import Report
from runner.report.document import Block, Heading, Table, Text
from runner.report.methods.paragraph import methods_paragraph, with_more_methods
from runner.report.methods.repeat_commands import as_typed
from runner.report.sections.arm_records import arm_records
from runner.results.records import ProblemResult
from runner.tracking.store import Store
from runner.wording import listed
from sthts.arm import Arm


def replication_report(
    published: Published,
    runs: Runs,
    readings: Mapping[Reading, Sequence[ProblemResult]],
    arms: Sequence[Arm],
    stats: Stats,
    store: Store,
) -> Report:
    """`runs` and `arms` are the study's own; `readings` has its results under each reading."""
    findings = findings_of(runs, stats)
    outcomes = [
        ReadingOutcome.of(reading, arrange_runs(published, results, stats), stats)
        for reading, results in readings.items()
    ]
    blocks = [
        *_outcome_blocks(findings),
        *readings_blocks(outcomes, stats),
        *_paper_blocks(runs, arms, stats, store),
    ]
    data = {
        "stats": stats.model_dump(),
        "arms": _arm_records(runs, stats),
        "comparisons": _comparison_records(runs, stats),
        "conclusions": [asdict(finding) for finding in findings],
        "published": published.model_dump(),
        "readings": readings_records(outcomes),
    }
    return Report("Replication of Fakhar et al. (2019)", blocks, data)


def with_replication_methods(
    report: Report, results: Sequence[ProblemResult], stats: Stats, request: Request
) -> Report:
    """`results` are those under the study's own settings."""
    with_t_tests = stats.model_copy(update={"t_tests": True})  # the paper's tables always have them
    paragraph = methods_paragraph(report, results, with_t_tests)
    report = replace(report, blocks=[*report.blocks, *paragraph])
    sizes = listed(str(size) for size in SAMPLE_SIZES)
    as_published = (
        f"The algorithms were compared on their first {sizes} trials, and counts of acceptable "
        "trials by Fisher's exact test."
    )
    ending = as_typed(request, "the study with its other readings")
    return with_more_methods(report, as_published, ending)


def _outcome_blocks(findings: Sequence[Finding]) -> Iterator[Block]:
    held = sum(finding.held for finding in findings)
    yield Heading("Outcome")
    yield Text(f"{held} of the paper's {len(findings)} findings held in these runs.", "verdict")
    yield Text(
        "That is under the study's own settings, as are the numbered tables and the figures. They "
        "are one reading of the paper, and others can give another outcome."
    )
    header = ["The paper finds", "Here it", "Our runs"]
    rows = [[finding.claim, finding.outcome, finding.evidence] for finding in findings]
    yield Table("The paper's findings against our runs.", header, rows, labels=3)


def _paper_blocks(runs: Runs, arms: Sequence[Arm], stats: Stats, store: Store) -> Iterator[Block]:
    """The paper's tables and figures, in its order."""
    for case in runs.cases:
        yield Heading(case.name)
        yield tables.summary_table(case)
        yield tables.t_test_table(case, stats)
        yield tables.best_schedule_table(case, store)
        case_arms = [arm for arm in arms if arm.problem.name == case.name]
        yield from case_figures(case_arms, case.summary.result)
    yield Heading("Test functions")
    yield tables.functions_table(runs.functions)
    yield surfaces_figure([function.result for function in runs.functions])


def _arm_records(runs: Runs, stats: Stats) -> list[dict[str, Any]]:
    analyses = [analysis for case in runs.cases for analysis in case.by_size.values()]
    analyses += analyse([function.result for function in runs.functions], stats)
    return [record for analysis in analyses for record in arm_records(analysis)]


def _comparison_records(runs: Runs, stats: Stats) -> list[dict[str, Any]]:
    records = []
    for case in runs.cases:
        for size, analysis in case.by_size.items():
            for record in comparison_records(analysis.comparisons, analysis, adjusted=False):
                records.append(record | {"trials": size})
    return records
