"""The checks that an arm's rows are trials of one experiment, and so may be pooled."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from sthts.result_files.cells import column_names
from sthts.result_files.cells.column_names import bare
from sthts.result_files.cells.columns import FILE
from sthts.result_files.options import Choice, Options, UnclearError, ignoring
from sthts.result_files.records import FileTrial
from sthts.tables.numbers import is_number, parse

Arms = Sequence[Sequence[FileTrial]]

_VALUES_OFFERED = 5
_FAILURE = re.compile(r"(crash|fail|error|abort|kill|infeasible|invalid)\w*", re.IGNORECASE)


def check_pooling(arms: Arms, options: Options) -> None:
    trials = [trial for arm in arms for trial in arm]
    _check_status(trials, options)
    others = list(dict.fromkeys(name for trial in trials for name in trial.others))
    others = [name for name in others if not column_names.describes_a_trial(name)]
    for arm in arms:
        _check_run_numbers(arm, others, trials, options)
    for name in others:
        if _makes_groups(name, arms, trials):
            values = ", ".join(_values(name, trials)[:_VALUES_OFFERED])
            choices = _ways_to_split(name, trials, options)
            if not _is_never_pooled(name, trials):
                choices.append(Choice("If it makes no difference", ignoring([name], options)))
            raise UnclearError(
                f"{trials[0].path}: the column '{name}' ({values}) splits an algorithm's rows "
                "into groups, which may be different experiments.",
                choices if name else [],
            )
    for arm in arms:
        _check_files(arm, options)


def _check_status(trials: Sequence[FileTrial], options: Options) -> None:
    """A program may write a cost such as 0 for a trial that it marks as failed."""
    for trial in trials:
        if math.isnan(trial.outcome.cost) or trial.outcome.infeasible:
            continue
        for name, cell in trial.others.items():
            if _FAILURE.fullmatch(cell) and bare(name) == "status":
                sound = [value for value in _values(name, trials) if not _FAILURE.fullmatch(value)]
                choices = [_keeping(name, value) for value in sound[:_VALUES_OFFERED]]
                choices.append(Choice("If its result counts", ignoring([name], options)))
                raise UnclearError(
                    f"{trial.path}, row {trial.row}: the status is '{cell}', yet the row has a "
                    "result. To count it as a failed trial, write NaN in its place.",
                    choices,
                )


def _check_run_numbers(
    arm: Sequence[FileTrial], others: list[str], trials: Sequence[FileTrial], options: Options
) -> None:
    earlier: dict[tuple[str, ...], FileTrial] = {}
    for trial in arm:
        run = tuple(trial.runs.values())
        if not any(run):
            continue
        first = earlier.setdefault(run, trial)
        if first is trial:
            continue
        called = ", ".join(f"{name} {number}" for name, number in trial.runs.items())
        finding = (
            f"{trial.path}, row {trial.row}: {trial.algo} has {called} a second time, after row "
            f"{first.row} of {first.path}."
        )
        differing = [name for name in others if first.others.get(name) != trial.others.get(name)]
        if differing:
            # A setting has few values, and a measurement many.
            name = min(differing, key=lambda name: len(_values(name, trials)))
            message = f"{finding} The two rows differ in '{name}'. Keep one row for each trial."
            raise UnclearError(message, _ways_to_split(name, trials, options))
        if first.path != trial.path and not trial.problem:
            raise UnclearError(finding, [_a_problem_per_file()])
        raise UnclearError(f"{finding} Remove one, or add a column that tells them apart.")


def _makes_groups(name: str, arms: Arms, trials: Sequence[FileTrial]) -> bool:
    """Whether the column looks like a setting that varies, and not like a trial's own figure."""
    varying = [arm for arm in arms if len(_values(name, arm)) > 1]
    if not varying:
        return False
    if _is_never_pooled(name, trials):
        return True
    rows_by_value = [Counter(filter(None, _cells(name, arm))) for arm in varying]
    runs = [tuple(trial.runs.values()) for trial in trials]

    if bare(name) in column_names.STEP:
        # Trials may stop early. Budgets come in equal blocks, and the steps of a curve rise.
        if all(_in_equal_blocks(counts) for counts in rows_by_value):
            return True
        if all(runs):
            return False
        return bare(name) in column_names.ITERATION or all(_rises(name, arm) for arm in varying)

    if all(runs) and (len(arms) == 1 or len(set(runs)) < len(runs)):
        # Each arm numbers its trials, so only values that come in blocks are suspect.
        return any(_in_blocks(counts) for counts in rows_by_value)
    cells = list(filter(None, _cells(name, trials)))
    return 4 * len(set(cells)) <= 3 * len(cells)


def _is_never_pooled(name: str, trials: Sequence[FileTrial]) -> bool:
    if bare(name) in column_names.ALGO_OR_PROBLEM | column_names.FACTOR | column_names.INDICATOR:
        return True
    values = _values(name, trials)
    return all(
        column_names.is_problem(value) or bare(value) in column_names.STATISTIC for value in values
    )


def _rises(name: str, arm: Sequence[FileTrial]) -> bool:
    steps = [parse(cell, "point") or 0 for cell in _cells(name, arm)]
    return len(steps) > 2 and all(earlier < later for earlier, later in pairwise(steps))


def _in_blocks(rows_by_value: Counter[str]) -> bool:
    return min(rows_by_value.values()) > 1 or 3 * len(rows_by_value) <= rows_by_value.total()


def _in_equal_blocks(rows_by_value: Counter[str]) -> bool:
    sizes = set(rows_by_value.values())
    return len(sizes) == 1 and sizes != {1}


def _cells(name: str, trials: Sequence[FileTrial]) -> list[str]:
    return [trial.others.get(name, "") for trial in trials]


def _values(name: str, trials: Sequence[FileTrial]) -> list[str]:
    return list(dict.fromkeys(filter(None, _cells(name, trials))))


def _ways_to_split(name: str, trials: Sequence[FileTrial], options: Options) -> list[Choice]:
    values = _values(name, trials)
    if not name:
        return []
    if bare(name) in column_names.STEP:
        return _at_last_step(name, trials) + _as_run_number(name, trials)
    means = [value for value in values if bare(value) in column_names.MEAN]
    if means:
        return [_keeping(name, means[0])]
    choices = [_keeping(name, value) for value in values[:_VALUES_OFFERED]]
    if bare(name) in column_names.INDICATOR:
        return choices
    if not any(trial.problem for trial in trials) and "problem" not in options.columns:
        choices.insert(0, Choice("If it names the problems", {"columns.problem": name}))
    if not _is_never_pooled(name, trials) and all(map(is_number, values)):
        choices += _as_run_number(name, trials)
    return choices


def _at_last_step(name: str, trials: Sequence[FileTrial]) -> list[Choice]:
    """The rows of the last step, unless that would drop trials which stopped earlier."""
    steps_by_trial: dict[tuple[str, ...], set[str]] = {}
    for trial in trials:
        key = (trial.problem, trial.algo, *trial.runs.values())
        steps_by_trial.setdefault(key, set()).add(trial.others.get(name, ""))
    shared = set.intersection(*steps_by_trial.values())
    last = max(_values(name, trials), key=lambda value: parse(value, "point") or 0)
    return [_keeping(name, last)] if last in shared else []


def _keeping(name: str, value: str) -> Choice:
    settings = {f"where.{name}": value}
    if bare(name) in column_names.INDICATOR and bare(value) in column_names.MORE_IS_BETTER:
        settings["maximise"] = "true"
    return Choice(f"For the rows where it is {value}", settings)


def _as_run_number(name: str, trials: Sequence[FileTrial]) -> list[Choice]:
    keys = {(trial.problem, trial.algo, trial.others.get(name)) for trial in trials}
    if len(keys) < len(trials) or any(trial.runs for trial in trials):
        return []
    return [Choice("If it numbers the trials", {"columns.seed": name})]


def _check_files(arm: Sequence[FileTrial], options: Options) -> None:
    """An arm may come from several files if they name its problem or number its trials."""
    paths = list(dict.fromkeys(trial.path for trial in arm))
    if len(paths) == 1 or all(trial.runs for trial in arm):
        return
    finding = f"{paths[0]} and {paths[1]} both hold {arm[0].algo}, without run numbers."
    advice = "To pool them, give every trial its own number in a column 'run'."
    can_split = not arm[0].problem and not arm[0].curve and "problem" not in options.columns
    raise UnclearError(f"{finding} {advice}", [_a_problem_per_file()] if can_split else [])


def _a_problem_per_file() -> Choice:
    return Choice("If each file is a problem", {"columns.problem": FILE})
