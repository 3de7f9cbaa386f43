"""What the figures of one problem are drawn from."""

from collections.abc import Sequence
from functools import cached_property

from runner.report.analysis.curves import CURVES_UP_TO, Curves, load_curves
from runner.report.analysis.pairs import Analysis
from runner.report.figures.axis import ScoreAxis
from runner.results.records import ArmResult

ARMS_UP_TO = 14  # as many as have a line of their own


class Subject:
    """An arm that is ruled out is drawn, but not in the figures that give credit."""

    def __init__(self, analysis: Analysis, most_arms: int = ARMS_UP_TO) -> None:
        result = analysis.result
        self.analysis = analysis
        self.result = result
        self.axis = ScoreAxis.of(result)
        self.ruled_out = {arm.label for arm in analysis.ruled_out}
        shown = {arm.label for arm in (analysis.ranked + analysis.ruled_out)[:most_arms]}
        # The best arms that have a score, in the order of the report.
        self.arms = [arm for arm in result.arms if arm.label in shown and len(arm.sample.costs)]
        self.sound_arms = [arm for arm in self.arms if arm.label not in self.ruled_out]
        self.title = result.name
        if len(result.arms) > most_arms:
            self.title += (
                f", the best {most_arms} arms" if analysis.ranked else f", {most_arms} arms"
            )

    @cached_property
    def curves(self) -> Curves | None:
        return load_curves(self.result, self.arms, self.analysis.store)

    @property
    def has_stored_trials(self) -> bool:
        """Whether the store has the trials of its arms, and some of those deserve credit."""
        return bool(
            self.analysis.store and self.sound_arms and all(arm.trials for arm in self.arms)
        )


def which_trials(arms: Sequence[ArmResult]) -> str:
    """For the caption of a figure of curves."""
    if any(len(arm.trials or arm.curves) > CURVES_UP_TO for arm in arms):
        return f", over the first {CURVES_UP_TO} trials"
    return ""
