"""The files that `export` writes, also several under one another with differing headers."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from sthts.errors import InputError, suggest
from sthts.result_files.cells.rows import is_same_value
from sthts.result_files.layouts import long
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.paths import Source
from sthts.result_files.records import Contents, FileTrial, judged, name_in, outcome_of, unquoted
from sthts.tables.files import Cell
from sthts.tables.header import Rows
from sthts.tables.numbers import parse
from sthts.tables.table import DataTable

_MARKS = {"problem", "algo", "label", "seed", "cost", "feasible", "stream", "problem.data"}
_GROUPS = ("problem.", "algo.", "budget.")
_WORDS = {"true": True, "false": False}
_OBJECTIVE = "problem.objective"

NO_FRONTS_IN_FILES = (
    "A file of results holds no fronts that could be scored. To compare hypervolumes of your own, "
    "leave out problem and problem.objective, and add maximise=true."
)


def is_of_fronts(settings: Mapping[str, Any]) -> bool:
    """Whether an arm's settings, or a row's cells by name, are those of two objectives."""
    return settings.get(_OBJECTIVE) == "pareto"


def check_no_fronts(table: DataTable, options: Options) -> None:
    """For a table that is not read as an export. In it, a front's cost is that of a compromise."""
    if is_of_fronts(options.where) and _OBJECTIVE not in table.header:
        raise InputError(f"{table.path} is no export of pareto trials. {NO_FRONTS_IN_FILES}")
    if "cost" in options.columns or not {"hypervolume", "cost", "emission"} <= set(table.header):
        return
    raise UnclearError(
        f"{table.path} seems to hold trials on two objectives, where 'cost' is only that of one "
        "point of a front.",
        [
            Choice("For the hypervolumes", {"columns.cost": "hypervolume", "maximise": "true"}),
            Choice("For those costs", {"columns.cost": "cost"}),
        ],
    )


def matches(whole: DataTable, options: Options) -> bool:
    """`whole` holds every row of the file, the headers too."""
    return not options.columns and _is_header(next(iter(whole.rows.values())))


def read(whole: DataTable, source: Source, options: Options) -> Contents:
    """Each trial has its settings, from which the arms are told apart and named."""
    parts = dict(_parts(whole))
    headings = {name for table in parts.values() for name in table.header}
    for name in options.where:
        # Of several files, some may lack another algorithm's setting.
        if name not in headings and not name.startswith("algo."):
            raise InputError(f"{whole.path} has no column '{name}'. {suggest(name, headings)}")
    trials = [
        replace(trial, header_row=header_row)
        for header_row, table in parts.items()
        for trial in _trials(table, options)
    ]
    description = (
        "as export writes them; arms are told apart by their settings; results in 'cost', or "
        "for a black box in 'penalised_cost'"
    )
    if any(is_of_fronts(trial.settings) for trial in trials):
        description += ", or for a front in 'hypervolume'"
    return Contents(description, trials)


def _is_header(cells: list[Cell]) -> bool:
    return _MARKS.issubset(cells)


def _parts(whole: DataTable) -> Iterator[tuple[int, DataTable]]:
    """Each export, with the row of its header."""
    parts: list[tuple[int, list[str], Rows]] = []
    for row, cells in whole.rows.items():
        if _is_header(cells):
            parts.append((row, [str(name) for name in cells], {}))
        else:
            parts[-1][2][row] = cells
    for header_row, header, rows in parts:
        yield header_row, replace(whole, header=header, rows=rows)


def _trials(table: DataTable, options: Options) -> Iterator[FileTrial]:
    column_of = {name: column for column, name in enumerate(table.header)}
    cost = column_of["cost"]
    penalised = column_of.get("penalised_cost", cost)
    of_fronts = {column_of[name] for name in ("hypervolume", "igd_plus") if name in column_of}
    numbers = table.numbers({cost, penalised, *of_fronts})
    for row in table.rows:
        cells = {name: unquoted(table.text(row, column)) for name, column in column_of.items()}
        if not all(_is_kept(cells, name, value) for name, value in options.where.items()):
            continue
        if cells.get("penalised_cost"):  # a black box, on which every trial counts
            outcome = outcome_of(table, row, penalised, numbers[penalised].get(row))
        else:
            outcome = outcome_of(table, row, cost, numbers[cost].get(row))
            outcome = judged(outcome, table, row, column_of["feasible"])
        igd_plus = None
        if is_of_fronts(cells) and not math.isnan(outcome.cost):
            if not cells.get("hypervolume"):
                fault = "this trial has a front but no hypervolume. Export it again."
                raise table.error(row, column_of[_OBJECTIVE], fault)
            column = column_of["hypervolume"]
            outcome = outcome_of(table, row, column, numbers[column].get(row))
            if cells.get("igd_plus"):
                igd_plus = float(numbers[column_of["igd_plus"]].get(row, math.nan))
        yield FileTrial(
            path=table.path,
            row=row,
            problem=name_in(table, row, column_of["problem"]),
            algo=name_in(table, row, column_of["label"]),
            outcome=replace(outcome, rounding=0.0),
            runs={"seed": cells["seed"]},
            number=cells["seed"],
            settings=_settings(cells, table.delimiter),
            igd_plus=igd_plus,
            failed_checks=tuple(cells.get("failed_checks", "").split()),
        )


def _is_kept(cells: dict[str, str], name: str, value: str) -> bool:
    """As in the store, an algorithm's setting leaves other algorithms in."""
    text = cells.get(name, "")
    if not text and name.startswith("algo."):
        return True
    return is_same_value(text, value)


def _settings(cells: dict[str, str], delimiter: str) -> dict[str, Any]:
    settings: dict[str, Any] = {name: cells[name] for name in ("problem", "algo", "stream")}
    for name, text in cells.items():
        if name.startswith(_GROUPS) and text:
            settings[name] = text if name == "problem.data" else _value(text, delimiter)
    target = re.search(r" _target_=(\S+)", cells["label"])  # two files of one name
    if target:
        settings["algo._target_"] = target[1]
    return settings


def _value(text: str, delimiter: str) -> Any:
    if re.fullmatch(r"-?\d{1,30}", text):
        return int(text)
    number = parse(text, "comma" if delimiter == ";" and "," in text else "point")
    if number is not None and math.isfinite(number):
        return float(number)
    return _WORDS.get(text.casefold(), text)


LAYOUT = replace(long.LAYOUT, matches=matches, read=read)
