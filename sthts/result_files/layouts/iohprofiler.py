"""IOHprofiler's `.dat` files: curves under one another, each under its own header."""

import json
from collections.abc import Mapping
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.layouts import curves
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, FileTrial, FinalScore, outcome_of
from sthts.tables.files import read_bytes
from sthts.tables.table import DataTable

_EVALUATIONS = ("evaluations", "function evaluation")
_VALUES = ("best-so-far f(x)", "raw_y", "current f(x)")


def matches(whole: DataTable, options: Options) -> bool:
    """`whole` holds every row of the file, the headers too."""
    header = next(iter(whole.rows.values()))
    return header[0] in _EVALUATIONS and any(name in header for name in _VALUES)


def read(whole: DataTable, source: Source, options: Options) -> Contents:
    if options.where or options.columns:
        raise InputError(f"{whole.path} is IOHprofiler's. Leave out where and columns.")
    header = [str(name) for name in next(iter(whole.rows.values()))]
    value = header.index(next(name for name in _VALUES if name in header))
    runs: list[list[int]] = []
    for row, cells in whole.rows.items():
        if cells[0] in _EVALUATIONS:
            runs.append([])
        else:
            runs[-1].append(row)
    table = replace(
        whole, header=header, rows={row: whole.rows[row] for run in runs for row in run}
    )
    evaluations = dict(zip(table.rows, map(int, table.series([0])[0])))
    values = table.numbers([value])[value]
    values = {row: number for row, number in values.items() if not number.is_nan()}
    runs = [[row for row in run if row in values] for run in runs]
    if options.maximise is None:
        _check_direction(table.path, runs, values)

    trials = []
    for run in runs:
        # The last line of a run is its last evaluation, which need not be its best.
        improvements = _improvements(run, values, bool(options.maximise))
        curve = [(evaluations[row], float(values[row])) for row in improvements]
        outcome = FinalScore()
        if run:
            best = improvements[-1]
            outcome = outcome_of(table, best, value, values[best])
            if best != run[-1]:
                curve.append((evaluations[run[-1]], outcome.cost))
        row = run[0] if run else 0
        trials.append(FileTrial(table.path, row, source.problem, source.algo, outcome, curve=curve))
    description = (
        f"IOHprofiler's, with a trial under each header; its best '{header[value]}' counts"
    )
    return Contents(description, trials, curve_steps="Evaluations")


def _improvements(run: list[int], values: Mapping[int, Decimal], maximise: bool) -> list[int]:
    rows = run[:1]
    for row in run[1:]:
        best = values[rows[-1]]
        is_better = values[row] > best if maximise else values[row] < best
        if is_better:
            rows.append(row)
    return rows


def _check_direction(path: Path, runs: list[list[int]], values: Mapping[int, Decimal]) -> None:
    seems_maximised = _logged_direction(path)
    if seems_maximised is None:
        ups = sum(len(_improvements(run, values, maximise=True)) for run in runs)
        downs = sum(len(_improvements(run, values, maximise=False)) for run in runs)
        seems_maximised = ups > downs
    if seems_maximised:
        choices = [
            Choice("If more is better", {"maximise": "true"}),
            Choice("If less is better", {"maximise": "false"}),
        ]
        raise UnclearError(f"{path} seems to be IOHprofiler's log of a maximisation.", choices)


def _logged_direction(path: Path) -> bool | None:
    """Whether IOHprofiler_f1_Sphere.json, beside the folder data_f1_Sphere, says to maximise."""
    folder = path.absolute().parent
    notes = folder.parent / f"IOHprofiler_{folder.name.removeprefix('data_')}.json"
    try:
        return bool(json.loads(read_bytes(notes))["maximization"])
    except (InputError, ValueError, LookupError, TypeError, RecursionError):
        return None


LAYOUT = replace(curves.LAYOUT, matches=matches, read=read)
