"""The note on a loss matrix whose rows have no names, since papers list the units differently."""

import warnings

from runner.config.lookup import shipped_file
from runner.config.yaml_file import read_yaml
from sthts.model.losses import Losses
from sthts.problems.problem import SchedulingProblem


def note_loss_order(problem: SchedulingProblem) -> None:
    losses = problem.losses
    if losses is None or losses.order is not None:
        return
    if not any(term.units for term in problem.loss_terms) or _is_shipped(problem.name, losses):
        return
    order = ", ".join(problem.loss_order)
    warnings.warn(
        f"The losses of {problem.name} are read with their rows in the order {order}. "
        f"To confirm or change that, give losses.order: [{order}]",
        stacklevel=1,
    )


def _is_shipped(name: str, losses: Losses) -> bool:
    file = shipped_file("problem", name)
    if file is None:
        return False
    data, _ = read_yaml(file)
    return bool(data.get("losses") == losses.model_dump(exclude_unset=True))
