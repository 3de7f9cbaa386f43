"""One file of results: its sheet, its table, the roles in that, and then its numbers."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.arms import MAX_ARMS, too_many_arms
from sthts.result_files.curves import ends_with_evaluations
from sthts.result_files.finding.sheet import Found, tables_in
from sthts.result_files.finding.table import Sheet, Table
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.programs import exported, profilers
from sthts.result_files.records import Contents
from sthts.result_files.roles.assign import roles_of
from sthts.result_files.roles.corner import corner_of, description_of, left_out_of
from sthts.result_files.roles.labels import SHEET
from sthts.result_files.roles.roles import Roles
from sthts.result_files.sources.names import Source
from sthts.result_files.summaries import signs_prefer_more, summaries_in
from sthts.result_files.trials import quantity_of, trials_in
from sthts.result_files.vocabulary import bare, words_of
from sthts.tables.formats import RawCells, read_sheets
from sthts.tables.table import whole_table

_CELLS_PER_TABLE = 1000  # giving roles takes about as long as reading so many
_OFFERED = 6  # sheets or tables
_SURELY_MAXIMISED = {"hv", "hypervolume", "accuracy"}


@dataclass
class OpenedFiles:
    """What was read so far, so that trying several commands reads each file once."""

    cells: int = 0  # how many were worked through, in all those commands
    _sheets: dict[object, list[RawCells]] = field(default_factory=dict)
    _found: dict[object, Found] = field(default_factory=dict)

    def sheets(self, path: Path, options: Options) -> list[RawCells]:
        key = (path.absolute(), options.table.model_copy(update={"decimal": None, "sheet": None}))
        wanted = options.table.sheet
        named = [raw for raw in self._sheets.get((key, None), []) if raw.sheet == wanted]
        if not named and (key, wanted) not in self._sheets:
            self._sheets[key, wanted] = read_sheets(path, options.table)
        return named or self._sheets[key, wanted]

    def tables(self, path: Path, raw: RawCells, options: Options) -> Found:
        sheet = Sheet(path, raw.sheet, raw.delimiter, options.table.decimal, options.transpose)
        own = {bare(name) for names in options.columns.values() for name in names}
        # A declared name can tell a header only if that holds numbers, or stands under a title.
        first = [bare(cell) for cells in raw.rows[:1] for cell in cells if isinstance(cell, str)]
        is_plain = not options.transpose and not any(map(str.isdigit, first))
        known = frozenset(vocabulary.IN_HEADERS | (own - set(first) if is_plain else own))
        key = (id(raw), sheet, options.area, known)
        if key not in self._found:
            self.cells += sum(map(len, raw.rows))
            self._found[key] = tables_in(raw, sheet, options.area, known)
        return self._found[key]

    def shape(self, path: Path, options: Options) -> object:
        """The same for files that were written alike, whatever their numbers."""
        try:
            table = self.tables(path, self.sheets(path, options)[0], options).tables[0]
        except InputError:
            return None
        return _shape(table)


def _shape(table: Table) -> object:
    names = (column.name.strip("0123456789") for column in table.columns)
    return (
        frozenset(names)
        if table.has_header
        else tuple({column.holds_numbers for column in table.columns})
    )


def read_file(source: Source, options: Options, opened: OpenedFiles, files: int) -> list[Contents]:
    """One for each sheet that is read. `files` is the number of files that are read together."""
    path = source.path
    if options.layout in (None, "curves") and profilers.matches(path):
        return [profilers.read(source, options)]
    sheets = opened.sheets(path, options)
    if exported.matches(sheets[0], options):
        return [exported.read(whole_table(sheets[0], path, options.table.decimal), options)]

    chosen = sheets[:1]
    if any(SHEET in names for names in options.columns.values()):
        chosen = _alike_sheets(path, sheets, options, opened)
    others = [raw.sheet for raw in sheets if not any(raw is one for one in chosen)]
    can_choose = bool(others) and len(chosen) == 1
    try:
        found = [_read_sheet(source, raw, options, opened, files) for raw in chosen]
    except InputError as error:
        if not can_choose:
            raise
        own = error.choices if isinstance(error, UnclearError) else []
        choices = [*own, *_sheet_choices(sheets)]
        raise UnclearError(str(error), choices, getattr(error, "corner", "")) from None
    if can_choose and files == 1 and _are_algorithms(found[0], source, sheets):
        choices = [
            *_sheet_choices(sheets),
            Choice("only the first counts", {"sheet": chosen[0].sheet}),
        ]
        raise UnclearError(f"{path} has several sheets, and the first names no algorithm.", choices)
    if others:
        names = ", ".join(f"'{name}'" for name in others[:_OFFERED]) + " and more" * (
            len(others) > _OFFERED
        )
        note = f"the sheets {names} (sheet= reads another, and columns.problem=sheet all alike)"
        found[0] = replace(found[0], left_out=[*found[0].left_out, note])
    return found


def _alike_sheets(
    path: Path, sheets: Sequence[RawCells], options: Options, opened: OpenedFiles
) -> list[RawCells]:
    """The most sheets that have the same header."""
    shapes = []
    for raw in sheets:
        try:
            shapes.append(_shape(opened.tables(path, raw, options).tables[0]))
        except InputError:
            shapes.append(None)
    (usual, _), *_ = Counter(shapes).most_common()
    return [raw for raw, shape in zip(sheets, shapes) if shape == usual]


def _sheet_choices(sheets: Sequence[RawCells]) -> Iterator[Choice]:
    yield Choice("a sheet is an algorithm", {"columns.algo": SHEET})
    yield Choice("a sheet is a problem", {"columns.problem": SHEET})
    for raw in sheets[1:_OFFERED]:
        yield Choice(f"the results are on the sheet '{raw.sheet}'", {"sheet": raw.sheet})


def _are_algorithms(first: Contents, source: Source, sheets: Sequence[RawCells]) -> bool:
    """Whether the sheets may be, since the first names none, but is named like one."""
    algos = {entry.algo for entry in [*first.trials, *first.summaries]}
    return algos == {source.algo} and sum(vocabulary.is_algorithm(one.sheet) for one in sheets) > 1


def _read_sheet(
    source: Source, raw: RawCells, options: Options, opened: OpenedFiles, files: int
) -> Contents:
    found = opened.tables(source.path, raw, options)
    table = _only_table(found.tables)
    exported.check_no_fronts(table, options)
    if options.layout is None and not options.columns and _is_of_a_competition(source, table):
        options = replace(options, layout="curves")
    opened.cells += _CELLS_PER_TABLE
    roles = roles_of(table, options, is_among_files=files > 1)
    opened.cells += len(table.lines) * len(table.columns)
    if files == 1 and not source.declared and roles.layout not in ("curves", "problems"):
        source = Source(source.path, source.path.stem)  # a lone file's name is no problem's

    if roles.holds_summaries:
        if len(table.lines) > len({result.name for result in roles.results}) * 10 * MAX_ARMS or (
            not roles.has("statistic") and len(roles.table.lines) > MAX_ARMS
        ):
            raise too_many_arms(source.path)
        contents = Contents(roles.layout, "", summaries=summaries_in(roles, source))
    else:
        contents = Contents(roles.layout, "", trials_in(roles, source), quantity=quantity_of(roles))
    counts_evaluations = any(
        bare(one.name) in vocabulary.EVALUATIONS for one in roles.columns("step")
    )
    notes = [f"the cells {', '.join(found.notes[:_OFFERED])} (notes beside the table)"]
    return replace(
        contents,
        columns=description_of(roles),
        left_out=left_out_of(roles) + notes * bool(found.notes),
        curve_steps="Evaluations" if counts_evaluations else "Iterations",
        corner=corner_of(roles),
        why_maximised=_why_maximised(roles, contents.quantity),
    )


def _only_table(tables: Sequence[Table]) -> Table:
    if len(tables) == 1:
        return tables[0]
    largest = sorted(tables, key=lambda table: -_count_of_numbers(table))[: 2 * _OFFERED]
    choices = []
    for table in largest:
        title = table.parts[0].title[:60]
        name = f"'{title}'" if title else f"in {table.area}"
        choices.append(Choice(f"the table {name} counts", {"range": table.area}))
    areas = ", ".join(table.area for table in tables[:_OFFERED])
    finding = f"{tables[0].path} has {len(tables)} tables with different headers, such as {areas}."
    raise UnclearError(f"{finding} Choose one with range.", choices)


def _count_of_numbers(table: Table) -> int:
    return len(table.lines) * sum(column.holds_numbers for column in table.columns)


def _is_of_a_competition(source: Source, table: Table) -> bool:
    """Whether it has the name of a CEC file, and holds bare numbers of which no column rises."""
    if source.program != "CEC" or table.has_header or len(table.columns) < 2:
        return False
    curves = np.array([column.values for column in table.columns])
    curves = curves[:, ~np.isnan(curves).any(axis=0)]  # statistics may follow
    return curves.shape[1] > 1 and (ends_with_evaluations(curves) or (np.diff(curves) <= 0).all())


def _why_maximised(roles: Roles, quantity: str) -> str:
    table = roles.table
    if bare(quantity) in vocabulary.MORE_IS_BETTER:
        return f"holds '{quantity}', which is no cost"
    headings = [roles[result.at].name for result in roles.results if not result.name]
    for name in [*headings, table.path.stem, table.sheet.name, table.parts[0].title]:
        if _SURELY_MAXIMISED.intersection(words_of(name)):
            return f"seems to hold '{name[:60]}', which is no cost"
    return "has signs by which the higher mean wins" if signs_prefer_more(roles) else ""
