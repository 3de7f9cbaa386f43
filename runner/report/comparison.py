"""The whole report on a set of results."""

from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from runner.config.settings import Stats
from runner.report.analysis import Analysis, analyse, arm_records
from runner.report.document import Block, Heading, Text
from runner.report.figures import figures, stems
from runner.report.files import write_report
from runner.report.overview import overview
from runner.report.significance import significance_tables
from runner.report.summary import cautions, summary_table
from runner.report.terminal import show
from runner.report.verdict import verdict, verdicts, winner
from runner.tracking.results import ProblemResult
from runner.tracking.store import Store


@dataclass(frozen=True)
class Report:
    title: str
    blocks: list[Block]
    data: dict[str, Any]  # report.json

    def deliver(self, out: Path, store: Store | None) -> None:
        """Save first, so that a reader such as `head` who leaves early costs no file."""
        self.save(out, store)
        where = f"Report: {out / 'report.html'}, beside its figures, tables.tex and report.json"
        show([*self.blocks, Text(""), Text(where)])

    def save(self, out: Path, store: Store | None) -> None:
        """Write the files, and log them if the results came from a store."""
        files = write_report(self.title, self.blocks, self.data, out)
        if store:
            settings = {f"stats.{key}": value for key, value in self.data["stats"].items()}
            store.log("report", self.title, settings, {}, files=files)


def build_report(results: Sequence[ProblemResult], stats: Stats, store: Store | None) -> Report:
    """Without a store, the report has no figure that needs curves or schedules."""
    blocks: list[Block] = []
    data: dict[str, Any] = {"stats": stats.model_dump(), "arms": [], "comparisons": []}
    for analysis, stem in zip(analyse(results, stats), stems([result.name for result in results])):
        result = analysis.result
        blocks += [Heading(result.name), *verdicts(analysis, stats), *cautions(result)]
        blocks += [summary_table(result), *significance_tables(analysis, stats)]
        blocks += figures(analysis, store, stem)
        data["arms"] += arm_records(analysis)
        data["comparisons"] += comparison_records(analysis, stats)
    across, data["rankings"] = overview(results, stats.alpha)
    names = ", ".join(result.name for result in results)
    title = f"Comparison on {names if len(names) < 80 else f'{len(results)} problems'}"
    return Report(title, blocks + across, data)


def comparison_records(analysis: Analysis, stats: Stats) -> list[dict[str, Any]]:
    return [
        {"problem": analysis.result.name, **asdict(c)}
        | {"better": winner(c, stats), "verdict": verdict(c, analysis, stats)}
        for c in analysis.comparisons
    ]
