"""The whole report on a set of results: its sections, and their order."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from runner.config.settings import Stats
from runner.report.analysis.conventions import conventions_record
from runner.report.analysis.pairs import Analysis, analyse
from runner.report.deliver import Report
from runner.report.document import Entries, Figure, Heading, Part
from runner.report.figures.selection import gallery
from runner.report.methods.paragraph import with_methods
from runner.report.sections.across_problems import across_problems
from runner.report.sections.arm_records import arm_records
from runner.report.sections.front_compromises import compromises
from runner.report.sections.front_scales import basis
from runner.report.sections.literature import literature
from runner.report.sections.opening import opening
from runner.report.sections.significance import significance_tables
from runner.report.sections.summary import cautions, summary_table
from runner.report.sections.summary_statistics import summary_statistics
from runner.results.records import ProblemResult
from runner.tracking.store import Store
from runner.wording import listed

LONGEST_TITLE = 80  # characters of problems' names
LONGEST_STEM = 60  # characters


class Section(NamedTuple):
    applies: Callable[[ProblemResult], bool]
    write: Callable[[Analysis], Iterable[Part]]


def _has_trials(result: ProblemResult) -> bool:
    return not result.reported


def _summary(analysis: Analysis) -> Iterator[Part]:
    yield from cautions(analysis.result)
    yield summary_table(analysis.result)
    yield from basis(analysis.result)
    yield Entries("arms", arm_records(analysis))


# What stands under the heading of each problem.
SECTIONS = [
    Section(_has_trials, opening),
    Section(_has_trials, _summary),
    Section(lambda result: bool(result.front_scorer), compromises),
    Section(_has_trials, significance_tables),
    Section(_has_trials, gallery),
    Section(lambda result: bool(result.reported), summary_statistics),
    Section(lambda result: bool(result.published), literature),
]


def build_report(results: Sequence[ProblemResult], stats: Stats, store: Store | None) -> Report:
    """Without a store, the report has no figure that needs curves or schedules."""
    names = [result.name for result in results]
    parts: list[Part] = [Entries("arms", []), Entries("comparisons", [])]
    for analysis, stem in zip(analyse(results, stats, store), file_stems(names)):
        parts += _on_one_problem(analysis, stem)
    parts += [Entries("rankings", []), *across_problems(results, stats.alpha)]

    blocks = []
    data: dict[str, Any] = {"stats": stats.model_dump()}
    for part in parts:
        if isinstance(part, Entries):
            data.setdefault(part.key, []).extend(part.records)
        else:
            blocks.append(part)
    data["conventions"] = conventions_record(listed(result.score.plural for result in results))
    return with_methods(Report(_title(names), blocks, data), results, stats, store)


def _on_one_problem(analysis: Analysis, stem: str) -> Iterator[Part]:
    """The files of its figures begin with `stem`."""
    yield Heading(analysis.result.name)
    for section in SECTIONS:
        if section.applies(analysis.result):
            for part in section.write(analysis):
                if isinstance(part, Figure):
                    yield replace(part, name=f"{stem}_{part.name}")
                else:
                    yield part


def _title(names: Sequence[str]) -> str:
    joined = ", ".join(names)
    if len(joined) < LONGEST_TITLE:
        return f"Comparison on {joined}"
    return f"Comparison on {len(names)} problems"


def file_stems(names: Sequence[str]) -> list[str]:
    """A safe and distinct start of a file name for each problem."""
    safe = [_safe_stem(name) for name in names]
    return [
        stem if safe.count(stem) == 1 else f"{stem}-{place}"
        for place, stem in enumerate(safe, start=1)
    ]


def _safe_stem(name: str) -> str:
    stem = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")
    return stem[:LONGEST_STEM] or "problem"
