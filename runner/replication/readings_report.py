"""The part of the report that sets the four readings side by side."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from runner.config.settings import Stats
from runner.replication.closeness import (
    Closeness,
    Figures,
    closeness,
    our_figures,
    published_figures,
)
from runner.replication.conclusions import Finding, findings_of
from runner.replication.published import SUMMARY_TRIALS
from runner.replication.readings import Reading
from runner.replication.runs import CaseRuns, Runs
from runner.report.analysis.verdict import deciding_test, winner
from runner.report.document import Block, Heading, Table, Text
from runner.report.numbers import fixed, number, p_value
from runner.wording import plural

_EXPLANATION = (
    "The paper leaves two things open, and each reading's name gives its two answers. Infeasible "
    "particles of the first swarm are redrawn or kept (algo.redraw=true or false). A particle that "
    "leaves the box is clipped or drawn again (algo.outside=clip or redraw)."
)
_NO_READINGS = (
    "The other readings of the paper were not run, because an algorithm of this study lacks the "
    "settings redraw and outside."
)


@dataclass(frozen=True)
class ReadingOutcome:
    reading: Reading
    runs: Runs
    findings: list[Finding]
    figures: list[Figures]
    closeness: Closeness

    @classmethod
    def of(cls, reading: Reading, runs: Runs, stats: Stats) -> "ReadingOutcome":
        figures = our_figures(runs.cases)
        near = closeness(figures, published_figures(runs.cases))
        return cls(reading, runs, findings_of(runs, stats), figures, near)


def readings_blocks(outcomes: Sequence[ReadingOutcome], stats: Stats) -> Iterator[Block]:
    if not outcomes:
        yield Text(_NO_READINGS)
        return
    yield Heading("Four readings of the paper")
    yield Text(_EXPLANATION)
    yield Text(_tally(outcomes), "verdict")
    yield from _lower_costs(outcomes, stats)
    yield from _trials_left_out(outcomes)
    yield _findings_table(outcomes)
    yield _figures_table(outcomes, stats)


def readings_records(outcomes: Sequence[ReadingOutcome]) -> list[dict[str, Any]]:
    return [
        {
            **asdict(outcome.reading),
            "conclusions": [asdict(finding) for finding in outcome.findings],
            "figures": [asdict(figures) for figures in outcome.figures],
            "closeness": asdict(outcome.closeness),
        }
        for outcome in outcomes
    ]


def _by_claim(outcomes: Sequence[ReadingOutcome]) -> list[Sequence[Finding]]:
    """For each of the paper's claims, what each reading found."""
    return list(zip(*(outcome.findings for outcome in outcomes), strict=True))


def _holds_under(findings: Sequence[Finding]) -> str:
    if all(finding.held for finding in findings):
        return "all"
    if any(finding.held for finding in findings):
        return "some"
    return "none"


def _tally(outcomes: Sequence[ReadingOutcome]) -> str:
    extents = [_holds_under(findings) for findings in _by_claim(outcomes)]
    return (
        f"Of the paper's {len(extents)} findings, {extents.count('all')} held under every reading, "
        f"{extents.count('some')} depended on the reading, and {extents.count('none')} held under "
        "none."
    )


def _lower_costs(outcomes: Sequence[ReadingOutcome], stats: Stats) -> Iterator[Block]:
    """Which algorithm wins where. A finding of no difference can fail in favour of either."""
    for outcome in outcomes:
        wins: dict[str, list[str]] = {}
        for case in outcome.runs.cases:
            if better := winner(case.summary.comparisons[0], stats):
                wins.setdefault(better, []).append(case.name)
        phrases = [
            f"{algo} is significantly cheaper on {', '.join(names)}" for algo, names in wins.items()
        ]
        found = "; ".join(phrases) or "neither algorithm is significantly cheaper on any case"
        yield Text(f'Under "{outcome.reading.name}", in the first {SUMMARY_TRIALS} seeds, {found}.')


def _trials_left_out(outcomes: Sequence[ReadingOutcome]) -> Iterator[Block]:
    for outcome in outcomes:
        results = [case.summary.result for case in outcome.runs.cases]
        results += [function.result for function in outcome.runs.functions]
        for result in results:
            count = sum(arm.sample.infeasible + arm.sample.failed for arm in result.arms)
            if count:
                yield Text(
                    f'Under "{outcome.reading.name}", {plural(count, "trial")} on {result.name} '
                    "failed or ended infeasible. No mean or test of costs includes them.",
                    "warning",
                )


def _findings_table(outcomes: Sequence[ReadingOutcome]) -> Table:
    rows = []
    for findings in _by_claim(outcomes):
        cells = [finding.outcome for finding in findings]
        rows.append([findings[0].claim, *cells, _holds_under(findings)])

    means = [fixed(outcome.closeness.mean_gap_factor, 2) for outcome in outcomes]
    deviations = [fixed(outcome.closeness.sd_factor, 2) for outcome in outcomes]
    counts = [fixed(outcome.closeness.acceptable_difference, 1) for outcome in outcomes]
    rows.append(["Mean gaps: typical factor from the published ones", *means, ""])
    rows.append(["Deviations: typical factor from the published ones", *deviations, ""])
    rows.append(["Acceptable trials: mean difference from the published counts", *counts, ""])

    caption = (
        "The paper's findings under each reading, and how close each reading comes to its summary "
        "tables. A factor is the geometric mean, over cases and algorithms, of the larger figure "
        "over the smaller, so 1 is a perfect match. The counts are a weak guide, because the "
        "threshold is ours wherever the paper gives none. No test is adjusted for the four "
        "readings."
    )
    names = [outcome.reading.name for outcome in outcomes]
    return Table(caption, ["The paper finds", *names, "Holds under"], rows)


def _figures_table(outcomes: Sequence[ReadingOutcome], stats: Stats) -> Table:
    cases = outcomes[0].runs.cases
    columns = [published_figures(cases), *(outcome.figures for outcome in outcomes)]
    rows = []
    for place, case in enumerate(cases):
        for figures in zip(*columns):
            if figures[0].problem == case.name:
                rows += _figure_rows(figures)
        tests = [_test_cell(outcome.runs.cases[place], stats) for outcome in outcomes]
        published_test = case.published.t_tests.get("100")
        rows.append([case.name, "both", "p", published_test.p if published_test else "", *tests])
    caption = (
        f"Each reading's figures over {SUMMARY_TRIALS} trials, with gaps and deviations in $. The "
        "p is that of the test between the two algorithms."
    )
    names = [outcome.reading.name for outcome in outcomes]
    return Table(caption, ["Case", "Algorithm", "Figure", "Published", *names], rows, labels=3)


def _figure_rows(figures: Sequence[Figures]) -> list[list[str]]:
    """The rows of one algorithm on one case, from the figures of each column."""
    labels = [figures[0].problem, figures[0].algo]
    return [
        [*labels, "mean gap", *(number(column.mean_gap, 3) for column in figures)],
        [*labels, "sd", *(number(column.sd, 3) for column in figures)],
        [*labels, "acceptable", *(fixed(column.acceptable, 0) for column in figures)],
    ]


def _test_cell(case: CaseRuns, stats: Stats) -> str:
    _, p = deciding_test(case.summary.comparisons[0], stats)
    return p_value(p)
