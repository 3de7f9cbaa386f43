"""A schedule as a file: read with the precision that it was printed in, and written in full."""

import re
import warnings
from dataclasses import dataclass
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from sthts.errors import InputError
from sthts.model.physics import Schedule
from sthts.model.system import System
from sthts.record import Array
from sthts.tables.numbers import Mark
from sthts.tables.table import Table, column_key, read_table

_PERIOD = {"period", "hour", "hours", "hr", "interval", "time", "t"}
_HYDRO: dict[str, tuple[str, ...]] = {
    "discharge": ("q", "qh"),
    "volume": ("v", "vh"),
    "power": ("ph", "pgh"),
    "spill": ("s", "sp", "sh"),
}
_THERMAL: dict[str, tuple[str, ...]] = {"power": ("ps", "pt", "pgs", "pgt")}


@dataclass(frozen=True)
class Printed:
    """A schedule's columns, and how far rounding may have moved each number."""

    values: dict[str, Array]
    rounding: dict[str, Array]


def _spellings(system: System) -> dict[str, str]:
    """Each accepted column name, without separators, and the column that it means."""
    names: dict[str, str] = {}
    kinds = [(list(system.hydro), _HYDRO), (list(system.thermal), _THERMAL)]
    for units, quantities in kinds:
        for number, unit in enumerate(units, start=1):
            for quantity, symbols in quantities.items():
                short = [f"{symbol}{number}" for symbol in symbols]
                short += list(symbols) if len(units) == 1 else []
                for name in (*short, quantity + unit.casefold().replace("_", "")):
                    names[name] = f"{quantity}_{unit}"
    return names


def read_schedule(
    system: System, path: Path, decimal: Mark | None = None, encoding: str | None = None
) -> Printed:
    spellings = _spellings(system)
    known = _PERIOD | set(spellings) | {name.casefold() for name in spellings.values()}
    table = read_table(path, known, decimal, encoding)
    period = table.find({"period"} if "period" in map(column_key, table.header) else _PERIOD)
    table = _in_order(table, period, system.periods)
    columns: dict[str, int] = {}
    for index, name in enumerate(table.header):
        column = spellings.get(re.sub(r"[_,]", "", column_key(name)))
        if column in columns:
            raise InputError(f"{path}: two columns mean {column}. Remove '{name}' or the other.")
        if column:
            columns[column] = index
    unused = [n for i, n in enumerate(table.header) if n and i not in (period, *columns.values())]
    _check_complete(system, set(columns), unused, path)
    if unused:
        warnings.warn(f"{path}: these columns were not checked: {', '.join(unused)}.", stacklevel=1)
    series = table.series(columns.values())
    numbers = {column: series[index] for column, index in columns.items()}
    values = {column: np.array(found, dtype=float) for column, found in numbers.items()}
    return Printed(values, _rounding(numbers))


def _in_order(table: Table, column: int | None, periods: int) -> Table:
    """The rows of periods 1 to the last. A row for period 0 holds start values, and is dropped."""
    if column is None:
        raise InputError(f"{table.path} needs a 'period' column that counts from 1.")
    rows: dict[int, int] = {}
    for row, period in zip(table.rows, table.series([column])[column]):
        if period % 1 or not 0 <= period <= periods or period in rows:
            fault = (
                f"period {period} is repeated or unknown. Give periods 1 to {periods} once each."
            )
            raise table.error(row, column, fault)
        rows[int(period)] = row
    if missing := [period for period in range(1, periods + 1) if period not in rows]:
        raise InputError(f"{table.path} lacks period {missing[0]}. Give periods 1 to {periods}.")
    ordered = {rows[period]: table.rows[rows[period]] for period in range(1, periods + 1)}
    return Table(table.path, table.header, ordered, table.delimiter, table.decimal)


def _check_complete(system: System, columns: set[str], unused: list[str], path: Path) -> None:
    def hint(wanted: str) -> str:
        near = get_close_matches(wanted, unused, n=1)
        return f" Was '{near[0]}' meant as that?" if near else ""

    for name, plant in system.hydro.items():
        if columns & {f"discharge_{name}", f"volume_{name}"}:
            continue
        if f"power_{name}" not in columns:
            wanted = f"discharge_{name}"
            raise InputError(
                f"{path} needs a column {wanted}, volume_{name} or power_{name}.{hint(wanted)}"
            )
        if plant.power_coefficients:
            raise InputError(
                f"{path}: two discharges can give {name} the same power, so power alone does not "
                f"fix its schedule. Add discharge_{name} or volume_{name}."
            )
    missing = [f"power_{name}" for name in system.thermal if f"power_{name}" not in columns]
    if len(missing) > 1:
        raise InputError(
            f"{path} lacks {', '.join(missing)}. Give the power of all thermal units but at most "
            f"one.{hint(missing[0])}"
        )


def _rounding(numbers: dict[str, list[Decimal]]) -> dict[str, Array]:
    """One in the last digit, since tables cut digits off as well as round them.

    Trailing zeros get dropped, so 13 beside 9.4133 is read as 13.000.
    """
    rounding = {}
    for quantity in _HYDRO:
        alike = {name: found for name, found in numbers.items() if name.startswith(quantity)}
        shapes = [number.as_tuple() for found in alike.values() for number in found]
        finest = min((int(shape.exponent) for shape in shapes), default=0)
        digits = max((len(shape.digits) for shape in shapes), default=0)
        for name, found in alike.items():
            places = [max(finest, number.adjusted() + 1 - digits) for number in found]
            rounding[name] = 10.0 ** np.array(places)
    return rounding


def columns_of(system: System) -> list[str]:
    """A full schedule's columns, in the order in which they are shown."""
    quantities = ["volume", "discharge", *(["spill"] if system.conventions.spill else [])]
    water = [f"{quantity}_{name}" for quantity in quantities for name in system.hydro]
    return water + [f"power_{name}" for name in system.units]


def schedule_csv(system: System, schedule: Schedule) -> str:
    columns = columns_of(system)
    rows = [
        [str(t + 1), *(f"{schedule[column][t]:z.10f}" for column in columns)]
        for t in range(system.periods)
    ]
    return "".join(",".join(row) + "\n" for row in [["period", *columns], *rows])
