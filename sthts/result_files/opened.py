"""The files that were read so far, so that trying several commands reads each just once."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.finding.sheet import SheetContents, tables_in
from sthts.result_files.finding.table import Sheet
from sthts.result_files.options import Options
from sthts.result_files.vocabulary import bare
from sthts.tables.formats import RawCells, read_sheets

_LONGEST_LETTERS = 3  # as in AAB, which names a column by its place


@contextmanager
def without_cycle_collection() -> Iterator[None]:
    """Python would scan a large table's millions of cells for cycles again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@dataclass
class OpenedFiles:
    cells: int = 0  # how many were worked through, in all those commands
    _sheets: dict[object, list[RawCells]] = field(default_factory=dict)
    _found: dict[object, SheetContents] = field(default_factory=dict)

    def sheets(self, path: Path, options: Options) -> list[RawCells]:
        wanted = options.table.sheet
        key = (path.absolute(), options.table.model_copy(update={"decimal": None, "sheet": None}))
        if named := [raw for raw in self._sheets.get((key, None), []) if raw.sheet == wanted]:
            return named
        if (key, wanted) not in self._sheets:
            self._sheets[key, wanted] = read_sheets(path, options.table)
        return self._sheets[key, wanted]

    def tables(self, path: Path, raw: RawCells, options: Options) -> SheetContents:
        """If the user names a column that the header lacks, that name marks the true header."""
        found = self._find(path, raw, options, frozenset())
        headings = {bare(column.name) for table in found.tables for column in table.columns}
        roles = ("algo", "problem", "seed", "cost")
        own = {bare(name) for role in roles for name in options.columns.get(role, [])}
        missing = frozenset(name for name in own - headings if len(name) > _LONGEST_LETTERS)
        return self._find(path, raw, options, missing)

    def _find(
        self, path: Path, raw: RawCells, options: Options, own: frozenset[str]
    ) -> SheetContents:
        sheet = Sheet(path, raw.sheet, raw.delimiter, options.table.decimal, options.transpose)
        key = (id(raw), sheet, options.area, own)
        if key not in self._found:
            self.cells += sum(map(len, raw.rows))
            self._found[key] = tables_in(raw, sheet, options.area, vocabulary.IN_HEADERS | own)
        return self._found[key]

    def shape(self, path: Path, options: Options, raw: RawCells | None = None) -> object:
        """The same for files or sheets that were written alike, whatever their numbers."""
        try:
            table = self.tables(path, raw or self.sheets(path, options)[0], options).tables[0]
        except InputError:
            return None
        if table.has_header:
            names = [
                one.name for one in table.columns if bare(one.name) not in vocabulary.RUN_WORDS
            ]
            return frozenset(name.strip("0123456789") for name in names)
        return all(column.holds_numbers for column in table.columns)
