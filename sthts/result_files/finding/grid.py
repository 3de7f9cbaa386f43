"""A sheet's cells as lines: cut to a range, turned, and divided where a column is empty."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from sthts.errors import InputError
from sthts.result_files.finding.printed_number import is_figure
from sthts.result_files.vocabulary import bare
from sthts.tables.files import Cell
from sthts.tables.header import Rows, drop_row_of_units, filled
from sthts.tables.table import is_comment, padded

_DEVIATION = re.compile(r"\(.+\)|±.+")
_AREA = re.compile(r"([A-Z]{1,3})([1-9]\d{0,8})?:([A-Z]{1,3})([1-9]\d{0,8})?")


class Line(NamedTuple):
    number: int
    cells: list[Cell]
    has_numbers: bool
    follows_gap: bool

    @property
    def places(self) -> list[int]:
        """Of the cells that are filled."""
        return [at for at, cell in enumerate(self.cells) if cell != ""]


@dataclass(frozen=True)
class Strip:
    """Neighbouring columns of a sheet, without their empty lines."""

    left: int  # the position of the first
    lines: list[Line]


def position_of(letters: str) -> int:
    """0 for the column A."""
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def chosen_rows(cells: list[list[Cell]], area: str | None, turn: bool, path: Path) -> Rows:
    """Cells outside the area are emptied, so that the others keep their places."""
    rows = dict(enumerate(cells, start=1))
    if area is not None:
        rows = _within(rows, area, path)
    rows = padded({number: row for number, row in rows.items() if any(map(_is_filled, row))}, path)
    drop_row_of_units(rows)
    _lift_deviations(rows)
    return _turned(rows, path) if turn else rows


def _lift_deviations(rows: Rows) -> None:
    """A row such as `(1.1), (0.3)` belongs in the cells of the row above it."""
    for number, row in list(rows.items()):
        if row[0] != "" or number - 1 not in rows:
            continue
        if all(_DEVIATION.fullmatch(str(cell)) for cell in filled(row)):
            joined = [
                f"{above} {cell}" if cell else above for above, cell in zip(rows[number - 1], row)
            ]
            if all(is_figure(both) for both, cell in zip(joined, row) if cell):
                rows[number - 1] = joined
                del rows[number]


def _is_filled(cell: Cell) -> bool:
    return cell != ""


def _within(rows: Rows, area: str, path: Path) -> Rows:
    corners = _AREA.fullmatch(area.upper().replace("$", ""))
    if corners is None:
        raise InputError(f"range: write two corners as in A1:C31, not '{area}'.")
    left, right = sorted([position_of(corners[1]), position_of(corners[3])])
    top, bottom = sorted([int(corners[2] or 1), int(corners[4] or max(rows, default=1))])
    inside = {
        number: [cell if at >= left else "" for at, cell in enumerate(row[: right + 1])]
        for number, row in rows.items()
        if top <= number <= bottom
    }
    if not any(map(filled, inside.values())):
        raise InputError(f"{path} has nothing in the range {area}. Check its corners.")
    return inside


def _turned(rows: Rows, path: Path) -> Rows:
    """Without the titles, which would become columns."""
    first = next((number for number, row in rows.items() if not _is_title(row)), min(rows))
    width = len(rows[first])
    if max(rows) * width > 20 * len(rows) * width + 1_000_000:
        raise InputError(f"{path} is mostly empty rows, and cannot be transposed. Remove them.")
    empty: list[Cell] = [""] * width
    kept = [
        rows.get(number, empty) if number >= first else empty for number in range(max(rows) + 1)
    ]
    turned = enumerate(zip(*kept[1:]), start=1)
    return {number: list(row) for number, row in turned if filled(list(row))}


def _is_title(cells: list[Cell]) -> bool:
    entries = filled(cells)
    return is_comment(cells) or (len(cells) > 1 and len(entries) == 1 and not is_figure(entries[0]))


def strips_of(rows: Rows, known: Collection[str]) -> list[Strip]:
    """An empty column divides two tables, unless it is only a space within one."""
    cells = [row for row in rows.values() if not _is_title(row)] or list(rows.values())
    used = [any(map(_is_filled, column)) for column in zip(*cells)]
    runs = [list(run) for is_used, run in groupby(range(len(used)), used.__getitem__) if is_used]
    starts = [0, *(run[0] for run in runs[1:])]
    strips = [_strip(rows, start, end) for start, end in zip(starts, [*starts[1:], len(used)])]

    lefts = [0]
    table = strips[0]
    for strip in strips[1:]:
        if not _continues(table, strip, known):
            lefts.append(strip.left)
            table = strip
        elif not _numbers(table):
            table = _strip(rows, table.left, strip.left + len(strip.lines[0].cells))
    if len(lefts) == len(strips):
        return strips
    return [_strip(rows, start, end) for start, end in zip(lefts, [*lefts[1:], len(used)])]


def _strip(rows: Rows, start: int, end: int) -> Strip:
    lines: list[Line] = []
    above = 0
    for number, row in rows.items():
        cells = row[start:end]
        has_numbers = any(map(is_figure, reversed(cells)))
        if has_numbers or filled(cells):
            lines.append(Line(number, cells, has_numbers, follows_gap=number > above + 1))
            above = number
    return Strip(start, lines)


def _numbers(strip: Strip) -> list[Line]:
    return [line for line in strip.lines if line.has_numbers]


def _continues(left: Strip, right: Strip, known: Collection[str]) -> bool:
    """Whether the right one has more columns for the rows of the left one."""
    ours, theirs = _numbers(left), _numbers(right)
    if not ours:
        return 2 * len(left.lines) > len(theirs)  # then it holds their names
    header, other = _header(left, ours[0]), _header(right, theirs[0] if theirs else None)
    if not theirs:  # a column of names has a heading, and is about as long
        is_headed = header is not None and header.number in {line.number for line in right.lines}
        return is_headed and 2 * len(right.lines) > len(ours)
    if header is None or other is None:
        has_names = not is_figure(filled(theirs[0].cells)[0])
        return header is other and ours[0].number == theirs[0].number and not has_names
    first = other.cells[other.places[0]]
    repeats_header = first == header.cells[ours[0].places[0]]
    has_own_names = not is_figure(filled(theirs[0].cells)[0]) and bare(str(first)) not in known
    is_side_note = has_own_names and len(theirs) != len(ours)
    return header.number == other.number and not repeats_header and not is_side_note


def _header(strip: Strip, first_numbers: Line | None) -> Line | None:
    if first_numbers is None:
        return None
    above = [line for line in strip.lines if line.number < first_numbers.number]
    return above[-1] if above else None
