"""What marks trials of two objectives. A sweep asks this too, and so it imports no reader."""

from collections.abc import Mapping
from typing import Any

OBJECTIVE = "problem.objective"


def is_of_fronts(settings: Mapping[str, Any]) -> bool:
    """Whether an arm's settings, or a row's cells by name, are those of two objectives."""
    return settings.get(OBJECTIVE) == "pareto"
