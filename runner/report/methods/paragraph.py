"""The section that ends a report on stored trials: what was done, and how to repeat it."""

from collections.abc import Sequence
from dataclasses import replace

from runner.config.settings import Stats
from runner.report.deliver import Report
from runner.report.document import METHODS, Block, Heading, Text
from runner.report.methods.fronts import front_sentences
from runner.report.methods.repeat_commands import repetition
from runner.report.methods.statistics import statistics_sentences
from runner.report.methods.trials import trial_sentences, versions_sentence
from runner.results.records import ProblemResult
from runner.tracking.store import Store


def with_methods(
    report: Report, results: Sequence[ProblemResult], stats: Stats, store: Store | None
) -> Report:
    stored = [result for result in results if result.arms]
    arms = [arm for result in stored for arm in result.arms]
    if store is None or not arms or any(arm.stored is None for arm in arms):
        return report
    section = [*methods_paragraph(report, stored, stats), *repetition(stored, stats)]
    return replace(report, blocks=[*report.blocks, *section])


def methods_paragraph(
    report: Report, results: Sequence[ProblemResult], stats: Stats
) -> list[Block]:
    """The heading, and under it the paragraph for a paper."""
    sentences = [
        *trial_sentences(results),
        *front_sentences(results),
        *statistics_sentences(report, results, stats),
        versions_sentence(results),
    ]
    return [Heading(METHODS), Text(" ".join(sentences), "methods")]


def with_more_methods(report: Report, sentences: str, ending: Sequence[Block]) -> Report:
    """The report with further sentences in its paragraph, and further blocks at its end."""
    blocks = []
    for block in report.blocks:
        if isinstance(block, Text) and block.kind == "methods":
            block = replace(block, text=f"{block.text} {sentences}")
        blocks.append(block)
    return replace(report, blocks=[*blocks, *ending])
