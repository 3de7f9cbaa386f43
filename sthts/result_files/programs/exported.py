"""The files that `export` writes, also several under one another with differing headers."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from typing import Any

from sthts.errors import InputError, suggest
from sthts.result_files.finding.table import SheetTable
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.programs.fronts import OBJECTIVE, is_of_fronts
from sthts.result_files.records import (
    Contents,
    FileTrial,
    FinalScore,
    Origin,
    judged,
    outcome_of,
    unquoted,
)
from sthts.result_files.roles.rows import is_same_value
from sthts.tables.files import Cell
from sthts.tables.formats import RawCells
from sthts.tables.header import Rows
from sthts.tables.numbers import parse
from sthts.tables.table import DataTable, is_comment

_MARKS = {"problem", "algo", "label", "seed", "cost", "feasible", "stream", "problem.data"}
_GROUPS = ("problem.", "algo.", "budget.")
_WORDS = {"true": True, "false": False}

NO_FRONTS_IN_FILES = (
    "A file of results holds no fronts that could be scored. To compare hypervolumes of your own, "
    "leave out problem and problem.objective, and add maximise=true."
)


def check_no_fronts(table: SheetTable, options: Options) -> None:
    """For a table that is not read as an export. In it, a front's cost is that of a compromise."""
    header = {column.name for column in table.columns}
    if is_of_fronts(options.where) and OBJECTIVE not in header:
        raise InputError(f"{table.path} is no export of pareto trials. {NO_FRONTS_IN_FILES}")
    if "cost" in options.columns or not {"hypervolume", "cost", "emission"} <= header:
        return
    raise UnclearError(
        f"{table.path} seems to hold trials on two objectives, where 'cost' is only that of one "
        "point of a front.",
        [
            Choice("the hypervolumes count", {"columns.cost": "hypervolume", "maximise": True}),
            Choice("those costs count", {"columns.cost": "cost"}),
        ],
    )


def matches(raw: RawCells, options: Options) -> bool:
    is_declared = options.columns or options.area or options.transpose
    first = next((cells for cells in raw.rows if any(cells) and not is_comment(cells)), [])
    return not is_declared and options.layout in (None, "long") and _is_header(first)


def read(whole: DataTable, options: Options) -> Contents:
    """`whole` holds every row of the file, the headers too.

    Each trial has its settings, from which the arms are told apart and named.
    """
    parts = list(_parts(whole))
    headings = {name for table in parts for name in table.header}
    for name in options.where:
        # Of several files, some may lack another algorithm's setting.
        if name not in headings and not name.startswith("algo."):
            raise InputError(f"{whole.path} has no column '{name}'. {suggest(name, headings)}")
    trials = [trial for table in parts for trial in _trials(table, options)]
    description = (
        "as export writes them; arms are told apart by their settings; results in 'cost', or "
        "for a black box in 'penalised_cost'"
    )
    if any(is_of_fronts(trial.settings) for trial in trials):
        description += ", or for a front in 'hypervolume'"
    return Contents("long", description, trials)


def _is_header(cells: list[Cell]) -> bool:
    return _MARKS.issubset(cells)


def _parts(whole: DataTable) -> Iterator[DataTable]:
    """Each export."""
    parts: list[tuple[list[str], Rows]] = []
    for row, cells in whole.rows.items():
        if _is_header(cells):
            parts.append(([str(name) for name in cells], {}))
        else:
            parts[-1][1][row] = cells
    for header, rows in parts:
        yield replace(whole, header=header, rows=rows)


def _trials(table: DataTable, options: Options) -> Iterator[FileTrial]:
    column_of = {name: column for column, name in enumerate(table.header)}
    cost = column_of["cost"]
    penalised = column_of.get("penalised_cost", cost)
    of_fronts = {column_of[name] for name in ("hypervolume", "igd_plus") if name in column_of}
    numbers = table.numbers({cost, penalised, *of_fronts})
    origin = Origin(table.path, labels={"algo": ["label"]})
    for row in table.rows:
        cells = {name: unquoted(table.text(row, column)) for name, column in column_of.items()}
        if not all(_is_kept(cells, name, value) for name, value in options.where.items()):
            continue
        if cells.get("penalised_cost"):  # a black box, on which every trial counts
            outcome = _outcome(table, row, penalised, numbers[penalised].get(row))
        else:
            outcome = _outcome(table, row, cost, numbers[cost].get(row), cells["feasible"])
        igd_plus = None
        if is_of_fronts(cells) and not math.isnan(outcome.cost):
            if not cells.get("hypervolume"):
                fault = "this trial has a front but no hypervolume. Export it again."
                raise table.error(row, column_of[OBJECTIVE], fault)
            column = column_of["hypervolume"]
            outcome = _outcome(table, row, column, numbers[column].get(row))
            if cells.get("igd_plus"):
                igd_plus = float(numbers[column_of["igd_plus"]].get(row, math.nan))
        yield FileTrial(
            origin=origin,
            row=row,
            problem=_name_in(table, row, column_of["problem"]),
            algo=_name_in(table, row, column_of["label"]),
            outcome=replace(outcome, rounding=0.0),
            runs={"seed": cells["seed"]},
            number=cells["seed"],
            settings=_settings(cells, table.delimiter),
            igd_plus=igd_plus,
            failed_checks=tuple(cells.get("failed_checks", "").split()),
        )


def _outcome(
    table: DataTable, row: int, column: int, number: Decimal | None, feasible: str = "true"
) -> FinalScore:
    try:
        return judged(outcome_of(number, table.text(row, column)), feasible)
    except ValueError as fault:
        raise InputError(f"{table.path}, row {row}: {fault}") from None


def _name_in(table: DataTable, row: int, column: int) -> str:
    name = table.text(row, column)
    if not name:
        raise table.error(row, column, "the name is missing. Fill it in on every row.")
    return unquoted(name)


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
