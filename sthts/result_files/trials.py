"""The trials in a table whose roles are known, each with its curve if the table has steps."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from sthts.result_files import vocabulary
from sthts.result_files.curves import check_direction, without_evaluations
from sthts.result_files.finding.table import Numbers
from sthts.result_files.records import FileTrial, FinalScore, judged, outcome_of
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.sources.names import Source
from sthts.result_files.subjects import cells_by_name, subjects_of

Point = tuple[int, int, Decimal | None]  # a row, a column, and the number there
_MINUS_AFTER = re.compile(r".*\d ?[-−]")  # after a mean, that is the outcome of a test


class _CurveRows(NamedTuple):
    rows: list[int]
    steps: list[int]


def trials_in(roles: Roles, source: Source) -> list[FileTrial]:
    if roles.rows_are_steps:
        without_evaluations(roles)
    curves = _rows_of_each_curve(roles) if roles.rows_are_steps else []
    _leave_out_what_changes(roles, curves)
    numbers = _numbers(roles)
    subjects = subjects_of(roles, source)
    runs = cells_by_name(roles, roles.labels["seed"])
    pairs = _pairing_numbers(roles, source)
    trials = []
    for result, (row, at, number), curve in _final_points(roles, numbers, curves):
        trial = FileTrial(
            **subjects.of(row, result),
            outcome=_outcome(roles, row, at, number),
            runs=runs[row] | {"trial": result.trial} if result.trial else runs[row],
            number=None if result.trial else pairs[row],
            curve=curve,
        )
        trials.append(trial)
    if roles.rows_are_steps or roles.options.layout == "curves":
        check_direction(roles, [trial.curve for trial in trials])
    elif any(result.trial for result in roles.results):
        trials.sort(key=lambda trial: trial.row)
    return trials


def _leave_out_what_changes(roles: Roles, curves: list[_CurveRows]) -> None:
    """A column that stays the same within each curve may be a setting, and is checked later."""
    for at in roles.free:
        texts = roles[at].texts
        if any(texts[row] != texts[curve.rows[0]] for curve in curves for row in curve.rows):
            roles.left_out[at] = "other figures of the steps"


def _numbers(roles: Roles) -> dict[int, Numbers]:
    columns = [roles[result.at] for result in roles.results]
    for column in columns:
        if column.has_sd:
            row = next(row for row, (_, sd) in enumerate(column.halves) if sd != "")
            fault = "the cell holds two numbers, but a trial has one. For means, set layout=means."
            raise roles.table.error(row, column, fault)
        for row, (cell, (value, _)) in enumerate(zip(column.cells, column.halves)):
            if value != cell and _MINUS_AFTER.fullmatch(column.texts[row]):
                fault = f"'{column.texts[row]}' ends with a minus. Put it first, or remove it."
                raise roles.table.error(row, column, fault)
    return {one.at: found for one, found in zip(roles.results, roles.table.numbers(columns))}


def _final_points(
    roles: Roles, numbers: dict[int, Numbers], curves: list[_CurveRows]
) -> Iterator[tuple[Result, Point, list[tuple[int, float]]]]:
    """Each trial's result and its curve. A trial may have stopped before the others."""
    rows = range(len(roles.table.lines))
    first = roles.results[0]
    if first.step is not None:
        for row in rows:
            points = [(row, result.at, numbers[result.at][row]) for result in roles.results]
            yield first, *_curve(points, [result.step or 0 for result in roles.results])
    elif roles.rows_are_steps:
        for result in roles.results:
            for curve in curves:
                points = [(row, result.at, numbers[result.at][row]) for row in curve.rows]
                yield result, *_curve(points, curve.steps)
    else:
        for result in roles.results:
            # Several columns may differ in length. In just one, an empty cell is a failed trial.
            keeps_empty = len(roles.results) == 1 and roles.layout == "long"
            for row, number in zip(rows, numbers[result.at]):
                if number is not None or keeps_empty:
                    yield result, (row, result.at, number), []


def _curve(points: list[Point], steps: list[int]) -> tuple[Point, list[tuple[int, float]]]:
    """Without the NaN with which a short curve is padded."""
    given = [
        (step, point)
        for step, point in zip(steps, points)
        if point[2] is not None and not point[2].is_nan()
    ]
    last = given[-1][1] if given else points[-1]
    return last, [(step, float(number or 0)) for step, (_, _, number) in given]


def _rows_of_each_curve(roles: Roles) -> list[_CurveRows]:
    """Without a run number, a curve ends where the steps start again."""
    steps = _steps(roles)
    curves: list[_CurveRows] = []
    latest: dict[object, _CurveRows] = {}
    for row, run in enumerate(roles.keys("algo", "problem", "size", "seed")):
        curve = latest.get(run)
        starts_again = curve and steps and steps[row] < curve.steps[-1]
        if curve is None or starts_again or _is_cut(roles, curve.rows[-1], row):
            curve = latest[run] = _CurveRows([], [])
            curves.append(curve)
        curve.rows.append(row)
        curve.steps.append(steps[row] if steps else len(curve.rows))
    return curves


def _is_cut(roles: Roles, earlier: int, row: int) -> bool:
    """Whether a new table starts. A curve goes on past an empty row, unless it gets worse."""
    parts = roles.table.parts
    if parts[earlier] is parts[row]:
        return False
    values = roles[roles.results[0].at].values
    rise = values[row] - values[earlier]
    return parts[row].is_set_apart or bool(rise < 0 if roles.options.maximise else rise > 0)


def _steps(roles: Roles) -> list[int]:
    for column in roles.columns("step"):
        if np.isnan(column.values).any():
            row = int(np.isnan(column.values).argmax())
            raise roles.table.error(row, column, "a number is missing. Fill it in.")
        (steps,) = roles.table.numbers([column])
        return [int(step or 0) for step in steps]
    return []


def _outcome(roles: Roles, row: int, at: int, number: Decimal | None) -> FinalScore:
    column = roles[at]
    try:
        outcome = outcome_of(number, column.cells[row])
        for feasible in roles.labels["feasible"]:
            column = roles[feasible]
            outcome = judged(outcome, column.texts[row])
    except ValueError as fault:
        raise roles.table.error(row, column, str(fault)) from None
    return outcome


def _pairing_numbers(roles: Roles, source: Source) -> list[str | None]:
    rows = len(roles.table.lines)
    named = [column for column in roles.columns("seed", "row number") if column.name]
    if named:
        return [_digits(text) for text in named[0].texts]
    if source.seed:
        return [_digits(source.seed)] * rows
    is_wide = any(result.name for result in roles.results)
    return [str(row) if is_wide else None for row in range(rows)]


def _digits(text: str) -> str:
    """The 3 of `Run 3`."""
    return re.sub(r"\D", "", text) if not text.isdigit() and vocabulary.is_trial(text) else text


def quantity_of(roles: Roles) -> str:
    """What the results are, unless they are costs."""
    for column in roles.table.columns:
        if vocabulary.bare(column.name) in vocabulary.INDICATOR and len(column.distinct) == 1:
            return column.distinct[0]
    name = roles[roles.results[0].at].name
    is_plain = roles.results == [Result(roles.results[0].at)] and roles.table.has_header
    return name if is_plain and "cost" not in vocabulary.bare(name) else ""
