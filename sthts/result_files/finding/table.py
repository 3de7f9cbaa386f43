"""A table of results as columns, with the places in the file that its cells came from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Self

import numpy as np

from sthts.errors import InputError
from sthts.record import Array
from sthts.result_files.finding.printed_number import is_figure, is_not_given, split
from sthts.result_files.vocabulary import visible
from sthts.tables.files import Cell
from sthts.tables.numbers import (
    decimal_mark,
    doubt_about,
    has_two_readings,
    is_failure,
    parse,
    why_no_number,
)
from sthts.tables.options import Mark, OptionNeededError

Numbers = list[Decimal | None]  # None where a cell gives none, and NaN for a word such as "failed"
_SAMPLE = 200  # cells that tell a column's kind


def letter_of(position: int) -> str:
    """A for the first column, which is 0."""
    before, last = divmod(position, 26)
    return (letter_of(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True, eq=False)
class SheetColumn:
    name: str  # empty if it has no heading; without a header, its place counted from 1
    position: int  # in the sheet, from 0
    cells: list[Cell]
    usual_mark: Mark = "point"  # for numbers that do not show their own
    levels: tuple[str, ...] = ()  # the parts of its name, from each line of the header
    is_added: bool = False  # then it stands for a title, or the name of the file or the sheet

    @property
    def called(self) -> str:
        """What a command calls it."""
        return self.name or f"column {letter_of(self.position)}"

    @cached_property
    def texts(self) -> list[str]:
        spelling = {cell: text_of(cell) for cell in set(self.cells)}
        return [spelling[cell] for cell in self.cells]

    @cached_property
    def distinct(self) -> list[str]:
        return [text for text in dict.fromkeys(self.texts) if text]

    @cached_property
    def holds_numbers(self) -> bool:
        """Whether at least half of what it gives are figures."""
        given = [cell for cell in self.cells if cell != ""][:_SAMPLE]
        kinds = [is_figure(cell) for cell in given if not is_not_given(cell)]
        return bool(kinds) and 2 * sum(kinds) >= len(kinds)

    @cached_property
    def halves(self) -> list[tuple[Cell, Cell]]:
        return [split(cell) for cell in self.cells]

    @cached_property
    def has_sd(self) -> bool:
        return any(sd != "" for _, sd in self.halves)

    @cached_property
    def _mark(self) -> Mark:
        figures = [value for value, _ in self.halves[:_SAMPLE]]
        return decimal_mark(figures, "") or self.usual_mark

    @cached_property
    def values(self) -> Array:
        """Good enough to tell a column's role, with NaN for anything but a finite number."""
        try:
            values = np.array(self.cells, dtype=float)
        except ValueError:
            values = np.array([_rough(value, self._mark) for value, _ in self.halves])
        return np.where(np.isfinite(values), values, np.nan)

    @cached_property
    def given(self) -> Array:
        """The values without NaN."""
        return self.values[~np.isnan(self.values)]

    @property
    def repeats(self) -> bool:
        return len(np.unique(self.given)) < len(self.given)

    @property
    def counts_rows(self) -> bool:
        steps = self.values - np.arange(len(self.cells))
        return bool((steps == 0).all() or (steps == 1).all())

    def rounding(self, row: int) -> float:
        """How far its digits may have moved a number. 412.0 may well have been rounded to 412."""
        value, _ = split(self.cells[row])
        number = parse(value, self._mark)
        if not number:
            return 0.0
        return max(rounding_of(number), 0.0 if self.values[row] % 1 else 0.5)


def text_of(cell: Cell) -> str:
    return visible(cell) if isinstance(cell, str) else f"{cell:.15g}"


def rounding_of(number: Decimal) -> float:
    """Half a unit of the last printed digit."""
    exponent = (0 * number).adjusted()  # zero keeps it, and this is far quicker than as_tuple
    return 10.0 ** min(exponent, 100) / 2


def _rough(cell: Cell, mark: Mark) -> float:
    number = parse(cell, mark)
    return math.nan if number is None else float(number)


@dataclass(frozen=True, eq=False)
class Part:
    """One of several tables with the same header, which are read together."""

    title: str
    area: str  # such as A1:C31
    is_set_apart: bool  # by more than just an empty row, or just a repeated header


@dataclass(frozen=True)
class Sheet:
    path: Path
    name: str = ""
    delimiter: str = ""
    decimal: Mark | None = None
    is_turned: bool = False
    prose: str = ""  # its titles, headers and notes

    def cell(self, line: int, position: int) -> str:
        """Such as C31, in the file as it is."""
        if self.is_turned:
            return f"{letter_of(line - 1)}{position + 1}"
        return f"{letter_of(position)}{line}"

    def line(self, number: int) -> str:
        return f"column {letter_of(number - 1)}" if self.is_turned else f"row {number}"


@dataclass(frozen=True, eq=False)
class SheetTable:
    """A row is known by its index, from 0."""

    sheet: Sheet
    columns: list[SheetColumn]
    lines: list[int]  # each row's number in the sheet
    parts: list[Part]  # each row's
    top: int  # the line of its title or header, or else of its first row
    has_header: bool

    @property
    def path(self) -> Path:
        return self.sheet.path

    @property
    def area(self) -> str:
        first, last = self.parts[0].area, self.parts[-1].area
        return f"{first.partition(':')[0]}:{last.partition(':')[2]}"

    def area_above(self, row: int) -> str:
        first = self.sheet.cell(self.top, self.columns[0].position)
        right = max(column.position for column in self.columns)
        return f"{first}:{self.sheet.cell(self.lines[row - 1], right)}"

    def with_rows(self, rows: Sequence[int]) -> Self:
        if len(rows) == len(self.lines):
            return self
        return replace(
            self,
            columns=[replace(one, cells=[one.cells[row] for row in rows]) for one in self.columns],
            lines=[self.lines[row] for row in rows],
            parts=[self.parts[row] for row in rows],
        )

    def error(self, row: int, column: SheetColumn, fault: str) -> InputError:
        across = "row" if self.sheet.is_turned else "column"
        which = f"'{column.name}'" if column.name and self.has_header else column.position + 1
        line = self.sheet.line(self.lines[row])
        return InputError(f"{self.path}, {line}, {across} {which}: {fault}")

    def numbers(self, columns: Sequence[SheetColumn], half: int = 0) -> list[Numbers]:
        """Exactly as printed, with one decimal mark. `half` is 1 for the deviations."""
        mark = self.sheet.decimal or self._decimal_mark(columns)
        return [
            [self._number(row, column, pair[half], mark) for row, pair in enumerate(column.halves)]
            for column in columns
        ]

    def _number(self, row: int, column: SheetColumn, cell: Cell, mark: Mark) -> Decimal | None:
        if cell == "":
            return None
        number = parse(cell, mark)
        if number is not None:
            return number
        if is_failure(cell):
            return Decimal("nan")
        raise self.error(row, column, why_no_number(cell, mark))

    def _decimal_mark(self, columns: Sequence[SheetColumn]) -> Mark:
        cells = [cell for column in columns for pair in column.halves for cell in pair if cell]
        if mark := decimal_mark(cells, self.sheet.delimiter):
            return mark
        doubts = (
            self.error(row, column, doubt_about(cell))
            for column in columns
            for row, pair in enumerate(column.halves)
            for cell in filter(has_two_readings, pair)
        )
        raise OptionNeededError(str(next(doubts)), "decimal", ["point", "comma"])
