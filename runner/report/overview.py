"""Several problems at once: the table of gaps, Friedman's test and its diagram."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from runner.report.document import Block, Figure, Heading, Table, Text
from runner.report.numbers import fixed, number, p_value
from runner.report.style import COLOURS, literal
from runner.tracking.results import ArmResult, ProblemResult, differing
from sthts.problems.problem import is_black_box
from sthts.stats.ranking import ENOUGH_PROBLEMS, Ranking, rank_over_problems

if TYPE_CHECKING:
    from matplotlib.figure import Figure as Canvas

DIAGRAM_UP_TO = 30  # arms


def overview(
    results: Sequence[ProblemResult], alpha: float
) -> tuple[list[Block], list[dict[str, Any]]]:
    """Blocks and JSON records. Black boxes are kept apart from the other problems."""
    blocks: list[Block] = []
    records = []
    for boxed, title, stem in [
        (False, "Across problems", "ranks"),
        (True, "Across black-box problems", "ranks_black_box"),
    ]:
        group = [r for r in results if bool(r.problem and is_black_box(r.problem)) == boxed]
        if len(group) < 2:
            continue
        blocks += [Heading(title), _gaps(group)]
        contests = [{arm.label: arm for arm in r.arms} for r in group if len(r.arms) > 1]
        common = [label for label in (contests or [{}])[0] if all(label in c for c in contests)]
        if len(contests) < 2 or len(common) < 2:
            blocks.append(Text("A ranking needs two problems that have the same two arms or more."))
            continue
        ranking = rank_over_problems(
            [[c[label].sample for label in common] for c in contests], alpha
        )
        records.append({"black_box": boxed} | asdict(ranking))
        blocks += _ranking(ranking, alpha, stem)
        for label in common:
            keys = differing([c[label].params for c in contests])
            if keys := [key for key in keys if not key.startswith("problem")]:
                blocks.append(
                    Text(f"{label} has other {', '.join(keys)} from problem to problem.", "warning")
                )
    return blocks, records


def _gaps(results: Sequence[ProblemResult]) -> Table:
    def cell(result: ProblemResult, arm: ArmResult | None) -> str:
        if arm is None:
            return ""
        costs, reference = arm.sample.costs, result.reference
        share = f" ({len(costs)}/{arm.sample.trials})" * (len(costs) < arm.sample.trials)
        if not len(costs):
            return f"none{share}"
        if reference is None or not reference.value:
            return number(float(np.median(costs)), 7) + share
        percent = 100 * (float(np.median(costs)) - reference.value) / abs(reference.value)
        if abs(percent) < 1e-6:  # finer than the references are known
            return f"<1e-6%{share}"
        return f"{percent:.2g}%{share}" if abs(percent) < 99 else f"{percent:.0f}%{share}"

    arms = [{arm.label: arm for arm in result.arms} for result in results]
    labels = dict.fromkeys(label for found in arms for label in found)
    rows = [
        [label, *(cell(r, found.get(label)) for r, found in zip(results, arms))] for label in labels
    ]
    caption = (
        "Median gap to the reference, or the median cost where that is zero or unknown. "
        "In brackets: the feasible trials, if not all."
    )
    return Table(caption, ["Arm", *(result.name for result in results)], rows)


def _ranking(ranking: Ranking, alpha: float, stem: str) -> list[Block]:
    if ranking.p is None:
        return [Text("All arms tie on every problem, so there is no ranking to test.")]
    found = (
        "The arms' ranks differ"
        if ranking.p < alpha
        else "No significant difference in ranks shows"
    )
    blocks: list[Block] = [
        Text(
            f"{found} over {ranking.problems} problems (Friedman's chi-square "
            f"{fixed(ranking.chi_square)}, p = {p_value(ranking.p)}). Two mean ranks differ "
            f"significantly if they are more than {ranking.critical_difference:.2f} apart.",
            "verdict",
        )
    ]
    if ranking.problems < ENOUGH_PROBLEMS:
        caution = (
            f"Caution: with fewer than {ENOUGH_PROBLEMS} problems, this test is rough and has "
            "little power."
        )
        blocks.append(Text(caution, "warning"))
    rows = [[label, fixed(rank, 2)] for label, rank in ranking.mean_ranks.items()]
    blocks.append(Table("Mean ranks; 1 is best.", ["Arm", "Mean rank"], rows))
    if len(rows) <= DIAGRAM_UP_TO:
        caption = (
            "Critical-difference diagram. A bar joins arms that Nemenyi's test does not tell apart."
        )
        blocks.append(Figure(stem, caption, partial(_diagram, ranking)))
    return blocks


def _diagram(ranking: Ranking, canvas: "Canvas") -> None:
    ranks, reach = list(ranking.mean_ranks.values()), ranking.critical_difference
    count, half = len(ranks), (len(ranks) + 1) // 2
    ends = [max(j for j in range(count) if ranks[j] - rank <= reach) for rank in ranks]
    bars = [(ranks[i], ranks[j]) for i, j in enumerate(ends) if j > i and j not in ends[:i]]
    depth = 0.5 * len(bars) + half + 1
    canvas.set_size_inches(7, 1.0 + 0.22 * depth)
    axes = canvas.subplots()
    for level, bar in enumerate(bars, start=1):
        axes.plot(bar, [0.5 * level] * 2, color=COLOURS[1], linewidth=3, zorder=3)
    for i, (label, rank) in enumerate(ranking.mean_ranks.items()):
        left = i < half
        y, edge = 0.5 * len(bars) + 1 + (i if left else count - 1 - i), 1 if left else count
        axes.plot([rank, rank, edge], [0, y, y], color="black", linewidth=0.8, clip_on=False)
        axes.text(
            edge,
            y,
            f"  {literal(label)} ({rank:.2f})  ",
            ha="right" if left else "left",
            va="center",
        )
    axes.set(
        xlim=(1, count), ylim=(depth, 0), yticks=[], xticks=range(1, count + 1, 1 + count // 20)
    )
    axes.set_xlabel(f"Mean rank (critical difference {reach:.2f})")
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    for side, spine in axes.spines.items():
        spine.set_visible(side == "top")
