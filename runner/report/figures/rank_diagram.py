"""Demšar's diagram: arms on an axis of mean ranks, with bars joining those not told apart."""

from runner.report.document import Axes, Canvas
from runner.report.figures.style import VERMILION, literal
from sthts.stats.ranking import Ranking

BAR_SPACING = 0.5  # in rows of names


def draw_rank_diagram(ranking: Ranking, axis_label: str, canvas: Canvas) -> None:
    """The bars hang under the axis. Under them, the better half is named on the left."""
    arms = len(ranking.mean_ranks)
    on_the_left = (arms + 1) // 2
    first_row = BAR_SPACING * len(ranking.not_told_apart) + 1
    depth = first_row + on_the_left
    canvas.set_size_inches(7, 1.0 + 0.22 * depth)
    axes = canvas.subplots()

    for level, group in enumerate(ranking.not_told_apart, start=1):
        ends = [ranking.mean_ranks[group[0]], ranking.mean_ranks[group[-1]]]
        y = BAR_SPACING * level
        axes.plot(ends, [y, y], color=VERMILION, linewidth=3, zorder=3)

    for place, (label, rank) in enumerate(ranking.mean_ranks.items()):
        if place < on_the_left:
            _name_arm(axes, label, rank, edge=1, y=first_row + place)
        else:
            places_from_last = arms - 1 - place
            _name_arm(axes, label, rank, edge=arms, y=first_row + places_from_last)

    tick_step = 1 + arms // 20
    axes.set(xlim=(1, arms), ylim=(depth, 0), xticks=range(1, arms + 1, tick_step), yticks=[])
    axes.set_xlabel(axis_label)
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    for side, spine in axes.spines.items():
        spine.set_visible(side == "top")


def _name_arm(axes: Axes, label: str, rank: float, edge: int, y: float) -> None:
    """A line from the arm's rank down to its row, and along it to its name beyond the edge."""
    axes.plot([rank, rank, edge], [0, y, y], color="black", linewidth=0.8, clip_on=False)
    alignment = "right" if edge == 1 else "left"
    axes.text(edge, y, f"  {literal(label)} ({rank:.2f})  ", ha=alignment, va="center")
