"""The checks that an arm's rows are of one experiment, and so may be pooled."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby, pairwise

import numpy as np

from sthts.result_files import vocabulary
from sthts.result_files.curves import CURVE_FROM
from sthts.result_files.options import Choice, Options, UnclearError, ignoring
from sthts.result_files.records import Entry, FileSummary, FileTrial
from sthts.result_files.roles.labels import ROW
from sthts.result_files.splitting import (
    counts_steps,
    keeping,
    values_of,
    ways_to_split,
    ways_to_tell_apart,
)
from sthts.result_files.vocabulary import bare
from sthts.tables.numbers import is_number, parse

Arms = Sequence[Sequence[Entry]]

_VALUES_SHOWN = 5
_FEW_VALUES = 4
_FAILURE = re.compile(r"(crash|fail|error|abort|kill|infeasible|invalid)\w*", re.IGNORECASE)
_NEVER_POOLED = set().union(*vocabulary.ALGO, *vocabulary.PROBLEM)
_NEVER_POOLED |= vocabulary.SETTING | vocabulary.INDICATOR


def check_pooling(arms: Arms, options: Options) -> None:
    entries = [entry for arm in arms for entry in arm]
    names = list(dict.fromkeys(name for entry in entries for name in entry.others))
    for name in names:
        if bare(name) == "status":
            _check_status(name, entries, options)
    names = [name for name in names if not vocabulary.describes_a_trial(name)]
    pooled = [arm for arm in arms if len(arm) > 1]
    for arm in pooled:
        _check_repeats(arm, names, entries, options)
    suspects = [name for name in names if _makes_groups(name, arms, entries)]
    if suspects:
        raise _about_groups(suspects, arms, entries, options)
    for arm in pooled:
        _check_origins(arm, entries, options)


def _about_groups(
    suspects: list[str], arms: Arms, entries: Sequence[Entry], options: Options
) -> UnclearError:
    planned = [name for name in suspects if _is_planned(name, arms, entries)]
    name = (planned or suspects)[0]
    choices = ways_to_split(name, entries) if planned else []
    if not _is_never_pooled(name, entries):
        ignored = [name] if planned else suspects
        choices.append(Choice(f"'{name}' makes no difference", ignoring(ignored, options)))
    values = ", ".join(values_of(name, entries)[:_VALUES_SHOWN])
    return UnclearError(
        f"{entries[0].path}: the column '{name}' ({values}) splits an algorithm's rows into "
        "groups, which may be different experiments.",
        choices,
    )


def _check_status(name: str, entries: Sequence[Entry], options: Options) -> None:
    """A program may write a cost such as 0 for a trial that it marks as failed."""
    for trial in entries:
        status = trial.others.get(name, "")
        has_result = isinstance(trial, FileTrial) and not math.isnan(trial.outcome.cost)
        if has_result and _FAILURE.fullmatch(status):
            sound = [value for value in values_of(name, entries) if not _FAILURE.fullmatch(value)]
            choices = [keeping(name, value) for value in sound[:_VALUES_SHOWN]]
            choices.append(Choice("its result counts", ignoring([name], options)))
            raise UnclearError(
                f"{trial.path}, row {trial.row}: the status is '{status}', yet the row has a "
                "result. To count it as a failed trial, write NaN in its place.",
                choices,
            )


def _check_repeats(
    arm: Sequence[Entry], names: list[str], entries: Sequence[Entry], options: Options
) -> None:
    """An arm has one summary, or one trial of each run number."""
    earlier: dict[object, Entry] = {}
    for entry in arm:
        run = tuple(entry.runs.values())
        if not any(run) and not isinstance(entry, FileSummary):
            continue
        batch = entry.origin if run and entry.origin.is_batch else None
        first = earlier.setdefault((run, batch), entry)
        if first is entry:
            continue
        called = ", ".join(f"{name} {number}" for name, number in entry.runs.items()) or "a mean"
        finding = (
            f"{entry.path}, row {entry.row}: {entry.algo} has {called} a second time, after row "
            f"{first.row} of {first.path}."
        )
        differing = [name for name in names if first.others.get(name) != entry.others.get(name)]
        # A setting has few values, and a measurement many.
        counts = {name: len(values_of(name, entries)) for name in differing}
        steps = [name for name in differing if counts_steps(name, entries)]
        differing.sort(
            key=lambda name: (name not in steps, vocabulary.is_aside(name), counts[name])
        )
        choices = []
        if first.origin is not entry.origin:
            batches = [[one for one in arm if one.origin is of.origin] for of in (first, entry)]
            choices = ways_to_tell_apart(first, entry, entries, options, _may_be_one(*batches))
        differing = [name for name in differing if _may_be_setting(name, counts[name], entries)]
        if first.origin is entry.origin and _are_unnamed_problems(arm, names):
            choices = [Choice("each row is a problem", {"columns.problem": ROW})]
        elif differing:
            finding += f" The two rows differ in '{differing[0]}'."
            choices = ways_to_split(differing[0], entries) + choices
        elif not choices:
            finding += " Remove one, or add a column that tells them apart."
        raise UnclearError(finding, choices)


def _are_unnamed_problems(arm: Sequence[Entry], names: list[str]) -> bool:
    """Whether the rows hold means of algorithms in the headings, and nothing tells them apart."""
    first = arm[0]
    labels = {tuple(entry.others.get(name) for name in names) for entry in arm}
    is_open = isinstance(first, FileSummary) and not first.origin.labels.get("problem")
    return is_open and bool(first.origin.headings) and len(labels) < len(arm)


def _may_be_setting(name: str, values: int, entries: Sequence[Entry]) -> bool:
    cells = values_of(name, entries[:100])
    are_measured = all(map(is_number, cells)) and not all(map(str.isdigit, cells))
    return 2 * values <= len(entries) or not are_measured


def _makes_groups(name: str, arms: Arms, entries: Sequence[Entry]) -> bool:
    """Whether the column looks like a setting that varies, and not like a trial's own figure."""
    rows_by_value = [Counter(filter(None, _cells(name, arm))) for arm in arms]
    varying = [arm for arm, counts in zip(arms, rows_by_value) if len(counts) > 1]
    rows_by_value = [counts for counts in rows_by_value if len(counts) > 1]
    if not varying:
        return False
    if _is_never_pooled(name, entries):
        return True
    runs = [tuple(entry.runs.values()) for entry in entries]

    if not any(runs) and _rises(name, varying[0][:CURVE_FROM]) and counts_steps(name, varying[0]):
        return True
    if bare(name) in vocabulary.STEP:
        # Trials may stop early. Budgets come in equal blocks, and the steps of a curve rise.
        if all(_in_equal_blocks(counts) for counts in rows_by_value):
            return True
        if all(runs):
            return False
        return bare(name) in vocabulary.ITERATION or all(_rises(name, arm) for arm in varying)

    if all(runs) and (len(arms) == 1 or len(set(runs)) < len(runs)):
        # Each arm numbers its trials, so only values that come in blocks are suspect.
        has_blocks = any(_in_blocks(counts) for counts in rows_by_value)
        return has_blocks and _is_planned(name, arms, entries)
    cells = list(filter(None, _cells(name, entries)))
    return 4 * len(set(cells)) <= 3 * len(cells)


def _is_planned(name: str, arms: Arms, entries: Sequence[Entry]) -> bool:
    """Whether its values are names, or are few, or come in a pattern that no measurement has."""
    values = values_of(name, entries)
    if bare(name) in _NEVER_POOLED | vocabulary.STEP or not all(map(is_number, values[:100])):
        return True
    if (len(values) <= _FEW_VALUES and set(values) != {"0", "1"}) or counts_steps(name, entries):
        return True
    columns = [_cells(name, arm) for arm in arms]
    columns = [cells for cells in columns if len(set(cells)) > 1]
    is_shared = len(columns) > 1 and all(sorted(cells) == sorted(columns[0]) for cells in columns)
    return is_shared or 2 * sum(map(_is_patterned, columns)) > len(columns)


def _is_patterned(cells: list[str]) -> bool:
    """Whether all values are equally frequent, or each has its rows together."""
    counts = Counter(cells)
    are_together = sum(1 for _ in groupby(cells)) == len(counts)
    return _in_equal_blocks(counts) or (are_together and min(counts.values()) > 1)


def _is_never_pooled(name: str, entries: Sequence[Entry]) -> bool:
    if bare(name) in _NEVER_POOLED:
        return True
    return all(
        vocabulary.is_problem(value) or vocabulary.is_total(value) or vocabulary.is_extreme(value)
        for value in values_of(name, entries)
    )


def _rises(name: str, arm: Sequence[Entry]) -> bool:
    steps = [parse(cell, "point") or 0 for cell in _cells(name, arm)]
    return len(steps) > 2 and all(earlier < later for earlier, later in pairwise(steps))


def _in_blocks(rows_by_value: Counter[str]) -> bool:
    return min(rows_by_value.values()) > 1 or 3 * len(rows_by_value) <= rows_by_value.total()


def _in_equal_blocks(rows_by_value: Counter[str]) -> bool:
    sizes = set(rows_by_value.values())
    return len(sizes) == 1 and sizes != {1}


def _cells(name: str, entries: Sequence[Entry]) -> list[str]:
    return [entry.others.get(name, "") for entry in entries]


def _check_origins(arm: Sequence[Entry], entries: Sequence[Entry], options: Options) -> None:
    """An arm may come from several files or tables if run numbers tell all its trials apart."""
    if all(entry.runs or entry.origin.is_batch for entry in arm):
        return
    batches = [list(batch) for _, batch in groupby(arm, lambda entry: entry.origin)]
    for earlier, later in pairwise(batches):
        first, second = earlier[0], later[0]
        part = second.origin.part
        is_loosely_divided = first.path == second.path and part and not part.is_set_apart
        if is_loosely_divided and _are_alike(earlier, later):
            continue
        where = f"{first.path} and {second.path} both hold"
        if first.path == second.path:
            where = (
                f"{first.path} has several tables. Those in rows {first.row} and {second.row} hold"
            )
        choices = ways_to_tell_apart(first, second, entries, options, _may_be_one(earlier, later))
        raise UnclearError(f"{where} {first.algo}, and may be different experiments.", choices)


def _may_be_one(earlier: Sequence[Entry], later: Sequence[Entry]) -> bool:
    """Whether it is worth offering to pool them. A few trials cannot speak against that."""
    if not isinstance(earlier[0], FileTrial):
        return False
    return min(len(earlier), len(later)) < 3 or _are_alike(earlier, later)


def _are_alike(earlier: Sequence[Entry], later: Sequence[Entry]) -> bool:
    """Whether the two may be one sample: no wide gap parts them, nor does the rank-sum test."""
    ours, theirs = (
        np.sort([trial.outcome.cost for trial in batch if isinstance(trial, FileTrial)])
        for batch in (earlier, later)
    )
    below = np.searchsorted(ours, theirs, "left") + np.searchsorted(ours, theirs, "right")
    pairs = len(ours) * len(theirs)
    distance = abs(below.sum() / (2 * pairs) - 0.5)
    gap = max(ours[0] - theirs[-1], theirs[0] - ours[-1])
    is_wide = gap > 2 * max(np.ptp(ours), np.ptp(theirs))
    deviation = math.sqrt((len(ours) + len(theirs) + 1) / (12 * pairs))
    return bool(not is_wide and distance < 3 * deviation)
