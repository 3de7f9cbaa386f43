"""The whole report on a set of results."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis.conventions import conventions_record
from runner.report.analysis.pairs import Analysis, analyse, arm_records
from runner.report.deliver import Report
from runner.report.document import Block, Heading, Section
from runner.report.figures.selection import file_stems, gallery
from runner.report.methods.paragraph import with_methods
from runner.report.sections.across_problems import overview
from runner.report.sections.front_compromises import front_record, points_table
from runner.report.sections.front_scales import basis
from runner.report.sections.literature import literature_section
from runner.report.sections.opening import opening
from runner.report.sections.significance import significance_tables
from runner.report.sections.summary import cautions, summary_table
from runner.report.sections.summary_statistics import reported_section
from runner.report.sections.verdict import verdict, winner
from runner.results.records import ProblemResult
from runner.tracking.store import Store
from runner.wording import listed

LONGEST_TITLE = 80  # characters of problems' names


def build_report(results: Sequence[ProblemResult], stats: Stats, store: Store | None) -> Report:
    """Without a store, the report has no figure that needs curves or schedules."""
    names = [result.name for result in results]
    blocks: list[Block] = []
    records: dict[str, list[dict[str, Any]]] = {"arms": [], "comparisons": []}
    for analysis, stem in zip(analyse(results, stats), file_stems(names)):
        result = analysis.result
        blocks.append(Heading(result.name))
        if result.reported:
            sections = [reported_section(result, stats)]
        else:
            sections = [_trials_section(analysis, stats, store, stem)]
        if result.published:
            sections.append(literature_section(result, stats))
        for section in sections:
            blocks += section.blocks
            for key, added in section.records.items():
                records.setdefault(key, []).extend(added)
    across_problems, rankings = overview(results, stats.alpha)
    data = {
        "stats": stats.model_dump(),
        **records,
        "rankings": rankings,
        "conventions": conventions_record(listed(result.score.plural for result in results)),
    }
    report = Report(_title(names), blocks + across_problems, data)
    return with_methods(report, results, stats, store)


def _trials_section(analysis: Analysis, stats: Stats, store: Store | None, stem: str) -> Section:
    result = analysis.result
    records = {"arms": arm_records(analysis), "comparisons": comparison_records(analysis, stats)}
    blocks: list[Block] = [*opening(analysis, stats)]
    blocks += cautions(result)
    blocks.append(summary_table(result))
    blocks += basis(result)
    if result.front_scorer:
        blocks.append(points_table(result, result.front_scorer))
        records["fronts"] = [front_record(result, result.front_scorer)]
    blocks += significance_tables(analysis, stats)
    blocks += gallery(analysis, store, stem)
    return Section(blocks, records)


def _title(names: Sequence[str]) -> str:
    listed = ", ".join(names)
    if len(listed) < LONGEST_TITLE:
        return f"Comparison on {listed}"
    return f"Comparison on {len(names)} problems"


def comparison_records(analysis: Analysis, stats: Stats) -> list[dict[str, Any]]:
    return [
        {
            "problem": analysis.result.name,
            **asdict(comparison),
            "different_code": analysis.ran_different_code(comparison),
            "better": winner(comparison, stats, analysis.result.direction),
            "verdict": verdict(comparison, analysis, stats),
        }
        for comparison in analysis.comparisons
    ]
