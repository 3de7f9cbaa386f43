"""The tables of a sheet, and the notes beside them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from typing import Self

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.finding.blocks import Block, blocks_of
from sthts.result_files.finding.grid import chosen_rows, strips_of
from sthts.result_files.finding.headings import LEVEL
from sthts.result_files.finding.printed_number import is_figure, is_word
from sthts.result_files.finding.table import Part, Sheet, SheetColumn, SheetTable
from sthts.tables.files import Cell
from sthts.tables.formats import RawCells
from sthts.tables.header import column_key, filled

_LONGEST_NOTE = 30  # rows


@dataclass(frozen=True)
class SheetContents:
    tables: list[SheetTable]  # those with the same header are parts of one
    notes: list[str]  # the areas of numbers that belong to no table


@dataclass(frozen=True)
class _Placed:
    block: Block
    positions: list[int]  # in its strip, of the columns that have a name or a cell
    left: int  # of the strip

    @property
    def header(self) -> tuple[str | int, ...]:
        """The same whatever the order of its columns."""
        if not self.block.names:
            return tuple(self.left + at for at in self.positions)
        return tuple(sorted(map(self._key, self.positions)))

    def _key(self, at: int) -> str:
        return vocabulary.name_key(self.block.names[at])

    def in_order_of(self, first: Self) -> list[int]:
        """Its positions, each with the heading that the first table has there."""
        if not self.block.names:
            return self.positions
        own = iter(sorted(self.positions, key=self._key))
        same = {at: next(own) for at in sorted(first.positions, key=first._key)}
        return [same[at] for at in first.positions]

    def area(self, sheet: Sheet) -> str:
        first = sheet.cell(self.block.top, self.left + min(self.positions[0], self._title_at))
        return f"{first}:{sheet.cell(self.block.rows[-1].number, self.left + self.positions[-1])}"

    @property
    def _title_at(self) -> int:
        return 0 if self.block.title else self.positions[0]


def tables_in(
    raw: RawCells, sheet: Sheet, area: str | None, known: Collection[str]
) -> SheetContents:
    """`known` are the headings of labels, which tell a header from other lines."""
    rows = chosen_rows(raw.rows, area, sheet.is_turned, sheet.path)
    by_header: dict[tuple[str | int, ...], list[_Placed]] = {}
    strips = strips_of(rows, known)
    words = [line.cells for strip in strips for line in strip.lines if not line.has_numbers]
    sheet = replace(sheet, prose=" ".join(str(cell) for cells in words for cell in filled(cells)))
    for strip in strips:
        blocks = blocks_of(strip.lines, known)
        for block, positions in zip(blocks, _positions(blocks)):
            placed = _Placed(block, positions, strip.left)
            by_header.setdefault(placed.header, []).append(placed)
    if not by_header:
        raise _without_numbers(words, sheet)

    groups = list(by_header.values())
    tables = [group for group in groups if not _is_note(group)]
    tables = tables or [max(groups, key=lambda group: len(group[0].block.rows))]
    notes = [one.area(sheet) for group in groups if group not in tables for one in group]
    if len(tables) == 1 and not sheet.is_turned:
        _check_widths(tables[0], raw, sheet)
    found = SheetContents([_table(group, sheet) for group in tables], notes)
    _check_encoding(raw, found.tables)
    return found


def _without_numbers(lines: Sequence[list[Cell]], sheet: Sheet) -> InputError:
    if len(lines) == 1:
        return InputError(f"{sheet.path} has no rows under its header. Add the data.")
    unread = [cell for cells in lines for cell in cells if str(cell)[:1].isdigit()]
    if unread:
        advice = "Write each as 1.5e-3, or with a deviation as 1.5e-3 ± 2e-4."
        return InputError(f"{sheet.path}: '{str(unread[0])[:40]}' is no known number. {advice}")
    return InputError(f"{sheet.path} has no numbers. Add the data.")


def _positions(blocks: Sequence[Block]) -> list[list[int]]:
    """For each block. Those that share a header line share their columns."""
    used: dict[int, set[int]] = {}
    for block in blocks:
        columns = zip(*(row.cells for row in block.rows))
        places = used.setdefault(id(block.header or block), set())
        places.update(at for at, cells in enumerate(columns) if cells.count("") < len(cells))
        places.update(at for at, name in enumerate(block.names) if name)
    return [sorted(used[id(block.header or block)]) for block in blocks]


def _is_note(group: Sequence[_Placed]) -> bool:
    """A few labelled numbers without a header, or a list of settings."""
    rows = [filled(row.cells) for one in group for row in one.block.rows]
    if len(rows) > _LONGEST_NOTE:
        return False
    if not group[0].block.names:
        return len(rows) == 1 or all(any(map(is_word, row)) for row in rows)
    settings = vocabulary.SETTING | vocabulary.STEP | vocabulary.TRIAL_COUNT
    return all(len(row) == 2 and vocabulary.bare(str(row[0])) in settings for row in rows)


def _table(group: Sequence[_Placed], sheet: Sheet) -> SheetTable:
    first = group[0]
    mark = sheet.decimal or ("comma" if sheet.delimiter == ";" else "point")
    columns = []
    for at, *places in zip(first.positions, *(one.in_order_of(first) for one in group)):
        cells = [row.cells[own] for one, own in zip(group, places) for row in one.block.rows]
        name = first.block.names[at] if first.block.names else str(first.left + at + 1)
        levels = tuple(name.split(LEVEL))
        columns.append(SheetColumn(" ".join(levels), first.left + at, cells, mark, levels))
    lines = [row.number for one in group for row in one.block.rows]
    parts = []
    for one in group:
        is_set_apart = one.block.is_set_apart or one.left != first.left
        parts += [Part(one.block.title, one.area(sheet), is_set_apart)] * len(one.block.rows)
    return SheetTable(sheet, columns, lines, parts, first.block.top, bool(first.block.names))


def _check_widths(group: Sequence[_Placed], raw: RawCells, sheet: Sheet) -> None:
    """In a text, a stray or missing separator moves numbers under the wrong names."""
    for one in group:
        header = one.block.header
        if header is None or not raw.delimiter:
            continue
        width = len(raw.rows[header.number - 1])
        for row in one.block.rows:
            if any(map(is_figure, row.cells[width - one.left :])):
                raise InputError(
                    f"{sheet.path}, row {row.number}, column {width + 1}: more cells than the "
                    f"header in row {header.number} has. Quote values that hold a "
                    f"'{raw.delimiter}', or name the column."
                )
        widths = (len(raw.rows[row.number - 1]) for row in one.block.rows)
        if raw.delimiter == " " and all(cells < width for cells in widths):
            raise InputError(
                f"{sheet.path}: the header in row {header.number} has more words than the rows "
                "have cells. Put names that hold a space in quotes, or save the table as CSV."
            )


def _check_encoding(raw: RawCells, tables: Sequence[SheetTable]) -> None:
    """A code page in doubt matters only if a table has text in it, and not just a title."""
    if raw.encoding_in_doubt is None:
        return
    for column in (column for table in tables for column in table.columns):
        if not column_key(column.name).isascii() or not all(map(str.isascii, column.distinct)):
            raise raw.encoding_in_doubt
