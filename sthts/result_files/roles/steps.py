"""Tables in which a trial has several numbers, one for each step of its convergence curve."""

import numpy as np

from sthts.record import Array
from sthts.result_files import vocabulary
from sthts.result_files.roles.doubts import questions
from sthts.result_files.roles.doubts.objections import objections_to_headings
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.roles.trial_headings import cost_column


def find_curves(roles: Roles) -> None:
    """For `layout=curves`. A curve runs down a column, unless labels make each row a trial."""
    columns = roles.declared.get("cost") or _curve_columns(roles)
    is_a_row_each = roles.has("algo", "problem", "seed") and not roles.named(vocabulary.STEP)
    if is_a_row_each and len(columns) > 1:
        roles.results = [Result(at, step=step) for step, at in enumerate(columns, start=1)]
        return
    roles.results = [Result(at, trial=roles[at].called) for at in columns]
    if len(columns) == 1:
        roles.results = [Result(columns[0])]
    take_rows_as_steps(roles)


def _curve_columns(roles: Roles) -> list[int]:
    if trials := [at for at in roles.unused if vocabulary.is_trial(roles[at].name)]:
        return trials
    cost = cost_column(roles)
    if cost is not None:
        return [cost]
    step = _step_column(roles)
    columns = [at for at in roles.numeric if at != step]
    if not columns:
        raise roles.no_results()
    found = {
        at: why
        for at, why in objections_to_headings(roles, columns).items()
        if not vocabulary.is_numbered_result(roles[at].name)
    }
    if found:
        raise questions.about_objections(roles, found)
    return columns


def take_rows_as_steps(roles: Roles) -> None:
    step = _step_column(roles)
    roles.labels["step"] = [] if step is None else [step]
    roles.labels["row number"] = [at for at in roles.labels["row number"] if at != step]
    roles.rows_are_steps = True


def _step_column(roles: Roles) -> int | None:
    if named := [*roles.named(vocabulary.STEP), *roles.labels["row number"]]:
        return named[0]
    if _starts_with_steps(roles):
        return 0
    others = roles.numeric if len(roles.results) == 1 else []
    return next((at for at in others if _rise_and_start_again(roles[at].values)), None)


def _starts_with_steps(roles: Roles) -> bool:
    columns = roles.table.columns
    if len(columns) == 1 or 0 not in roles.numeric or vocabulary.is_trial(columns[0].name):
        return False
    # Whole numbers that rise beside a curve that does not.
    first, second = np.diff(columns[0].values), np.diff(columns[1].values)
    rises = not (columns[0].values % 1).any() and (first > 0).any() and not (first < 0).any()
    return columns[0].counts_rows or bool(rises and not (second > 0).any())


def _rise_and_start_again(numbers: Array) -> bool:
    rises = np.diff(numbers) > 0
    starts_again = numbers[1:] == numbers[0]
    return bool(not (numbers % 1).any() and rises.any() and (rises | starts_again).all())


def find_steps_of_runs(roles: Roles) -> None:
    """Rows that repeat a run number at rising steps are that run's curve."""
    candidates = roles.named(vocabulary.STEP)
    if not candidates or not roles.has("seed"):
        return
    runs = roles.keys("algo", "problem", "size", "seed")
    if len(set(runs)) == len(runs):
        return
    for at in candidates:
        if _rises_in_each_run(runs, roles[at].values.tolist()):
            roles.labels["step"] = [at]
            roles.rows_are_steps = True
            return


def _rises_in_each_run(runs: list[tuple[str, ...]], steps: list[float]) -> bool:
    reached: dict[tuple[str, ...], float] = {}
    for run, step in zip(runs, steps):
        if not step > reached.get(run, -1):
            return False
        reached[run] = step
    return True
