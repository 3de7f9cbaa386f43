"""What holds for convergence curves: the best result so far never gets worse."""

from collections.abc import Sequence

import numpy as np

from sthts.curves import Curve
from sthts.record import Array
from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.roles.roles import Roles

CURVE_FROM = 8  # steps; fewer trials may be in falling order by chance
_ROWS_OF_CEC_2022 = 17  # 16 checkpoints, and the evaluations


def ends_with_evaluations(curves: Array) -> bool:
    """The files of CEC 2022 end with a row that holds the evaluations of each trial."""
    if curves.size == 0 or curves.shape[1] < 3 or not (curves[:, -1] % 1 == 0).all():
        return False
    steps = np.diff(curves, axis=1)
    above, last = steps[:, :-1], steps[:, -1]
    if (above > 0).any():
        return False
    # There a curve may never fall, and an error may exceed the evaluations.
    if curves.shape[1] == _ROWS_OF_CEC_2022 and (last != 0).all() and curves[:, -1].min() >= 100:
        are_errors = (curves[:, :-1] % 1).any() or curves[:, -2].min() > 1e6
        return bool((last > 0).any() or (are_errors and not (curves[:, -1] % 10).any()))
    return bool((last > 0).any() and (above < 0).any())


def without_evaluations(roles: Roles) -> None:
    table = roles.table
    if ends_with_evaluations(roles.matrix([result.at for result in roles.results])):
        is_one_run = not roles.has("algo", "problem", "seed")
        if is_one_run:
            roles.rows_left_out.append("the last row (it counts each trial's evaluations)")
            roles.table = table.with_rows(range(len(table.lines) - 1))


def check_direction(roles: Roles, curves: Sequence[Curve]) -> None:
    options = roles.options
    path = roles.table.path
    steps = [np.diff([value for _, value in curve]) for curve in curves]
    some_rise = any((one > 0).any() for one in steps)
    some_fall = any((one < 0).any() for one in steps)
    if some_rise != some_fall and some_rise != bool(options.maximise):
        better, way = ("more", "rise") if some_rise else ("less", "fall")
        settings = {"maximise": bool(some_rise)}
        finding = f"{path} seems to hold curves, and they only {way}."
        raise UnclearError(finding, [Choice(f"{better} is better", settings)])
    if not (some_rise and some_fall):
        return

    finding = f"The curves of {path} go up and down, unlike a best result so far."
    across = np.diff(roles.matrix([result.at for result in roles.results]), axis=0)
    if len(across) > 2 and not (across > 0).any() and not options.transpose:
        turned = Choice("a row is the curve of one trial", {"layout": "curves", "transpose": True})
        raise UnclearError(f"{finding} Its rows do not.", [turned])
    if options.layout is None:
        choices = [
            Choice("the last number of each is its trial's result", {"layout": "curves"}),
            Choice("a row is a problem", {"layout": "problems", "transpose": True}),
        ]
        raise UnclearError(finding, choices)
    roles.remarks.append("the curves go up and down")
