"""A trial's front in the tags of its run, and back."""

import base64

import numpy as np

from runner.tracking.backends.protocol import Run
from runner.tracking.encoding.damage import reading
from runner.tracking.encoding.tags import pack, unpack
from sthts.record import Array
from sthts.trial import FrontPoint, figures_of

FRONT = "sthts.front"
_SCHEDULES = "sthts.schedules"
_DOUBLE = "<f8"


def front_tags(front: list[FrontPoint]) -> dict[str, str]:
    """The schedules are doubles in Base64, which is exact and takes half the room of JSON."""
    figures = figures_of(front).tolist()
    numbers = np.array([list(point.solution.values()) for point in front], _DOUBLE)
    schedules = {
        "columns": list(front[0].solution),
        "doubles": base64.b64encode(numbers.tobytes()).decode(),
    }
    return pack(FRONT, figures) | pack(_SCHEDULES, schedules)


def unpack_figures(run: Run) -> Array:
    """The cost and emission of each point. A trial that found no feasible point has none."""
    has_front = FRONT in run.tags or run.metrics.get("feasible")
    with reading(run, FRONT):
        return np.array(unpack(FRONT, run) if has_front else [], dtype=float).reshape(-1, 2)


def unpack_front(run: Run) -> list[FrontPoint]:
    figures = unpack_figures(run).tolist()
    if not figures:
        return []
    with reading(run, _SCHEDULES):
        schedules = unpack(_SCHEDULES, run)
        columns = schedules["columns"]
        numbers = np.frombuffer(base64.b64decode(schedules["doubles"]), _DOUBLE)
        by_point = numbers.reshape(len(figures), len(columns), -1).tolist()
    return [
        FrontPoint(cost, emission, dict(zip(columns, values)))
        for (cost, emission), values in zip(figures, by_point)
    ]
