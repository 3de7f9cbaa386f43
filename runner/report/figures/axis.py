"""The axis on which a figure shows results."""

from dataclasses import dataclass, replace

import numpy as np

from runner.report.analysis.gaps import target
from runner.report.figures.style import literal
from runner.results.records import ProblemResult
from sthts.problems.reference import Reference
from sthts.record import Array


@dataclass(frozen=True)
class ScoreAxis:
    """Costs as they are drawn: as gaps, where there is a reference below them."""

    label: str
    reference: Reference | None = None
    floor: float = 0.0  # the least gap that is drawn, since a logarithmic axis has no zero
    maximise: bool = False

    @classmethod
    def of(cls, result: ProblemResult) -> "ScoreAxis":
        score = result.score
        name = score.name if score.name == score.word else score.name.capitalize()
        if result.direction.maximise:
            return cls(f"{literal(name)} (more is better)", maximise=True)
        as_costs = cls(literal(replace(score, name=name).with_unit))
        reference = result.reference
        if reference is None:
            return as_costs
        size = max(abs(reference.value), 1e-6)
        least_costs = [
            float(arm.sample.costs.min()) for arm in result.arms if len(arm.sample.costs)
        ]
        beats_reference = reference.gap(min(least_costs, default=0.0)) < -1e-7 * size
        if beats_reference:
            return as_costs
        label = replace(score, name=f"Gap to the {target(reference)}").with_unit
        return cls(literal(label), reference, floor=1e-12 * size)

    @property
    def shows_gaps(self) -> bool:
        """Gaps are positive, so they may go on a logarithmic axis."""
        return self.reference is not None

    def __call__(self, costs: Array) -> Array:
        if self.reference is None:
            return costs
        return np.maximum(self.reference.gap(costs), self.floor)
