"""One file of results: that of a known program, or else its sheets."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.one_sheet import read_sheet
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Choice, Options, UnclearError, with_more_choices
from sthts.result_files.programs import exported, profilers
from sthts.result_files.records import Contents, some_of
from sthts.result_files.roles.labels import SHEET
from sthts.result_files.sources.names import Source
from sthts.tables.formats import RawCells
from sthts.tables.table import whole_table

_SHEETS_OFFERED = 5


def read_file(source: Source, options: Options, opened: OpenedFiles, files: int) -> list[Contents]:
    """One for each sheet that is read. `files` is the number of files that are read together."""
    path = source.path
    if options.layout in (None, "curves") and profilers.matches(path):
        return [profilers.read(source, options)]
    sheets = opened.sheets(path, options)
    if exported.matches(sheets[0], options):
        return [exported.read(whole_table(sheets[0], path, options.table.decimal), options)]

    if any(SHEET in names for names in options.columns.values()):
        shapes = [opened.shape(path, options, raw) for raw in sheets]
        (usual, _), *_ = Counter(shapes).most_common()
        chosen = [raw for raw, shape in zip(sheets, shapes) if shape == usual]
        first, *rest = [read_sheet(source, raw, options, opened, files) for raw in chosen]
        others = [raw for raw, shape in zip(sheets, shapes) if shape != usual]
        return [_noting(first, others, "their headers differ"), *rest]
    first = _read_first(source, sheets, options, opened, files)
    return [_noting(first, sheets[1:], "sheet= reads another, and columns.problem=sheet all")]


def _read_first(
    source: Source, sheets: Sequence[RawCells], options: Options, opened: OpenedFiles, files: int
) -> Contents:
    try:
        contents = read_sheet(source, sheets[0], options, opened, files)
    except InputError as error:
        if len(sheets) == 1:
            raise
        raise with_more_choices(error, list(_sheet_choices(sheets))) from None
    algos = {entry.algo for entry in [*contents.trials, *contents.summaries]}
    named_like_algorithms = [raw for raw in sheets if vocabulary.is_algorithm(raw.sheet)]
    if files == 1 and algos == {source.algo} and len(named_like_algorithms) > 1:
        alone = Choice("only the first sheet counts", {"sheet": sheets[0].sheet})
        finding = f"{source.path} has sheets that are named like algorithms."
        raise UnclearError(finding, [next(_sheet_choices(sheets)), alone])
    return contents


def _sheet_choices(sheets: Sequence[RawCells]) -> Iterator[Choice]:
    yield Choice("a sheet is an algorithm", {"columns.algo": SHEET})
    yield Choice("a sheet is a problem", {"columns.problem": SHEET})
    for raw in sheets[1:][:_SHEETS_OFFERED]:
        yield Choice(f"the results are on the sheet '{raw.sheet}'", {"sheet": raw.sheet})


def _noting(contents: Contents, others: Sequence[RawCells], reason: str) -> Contents:
    if not others:
        return contents
    names = some_of([f"'{raw.sheet}'" for raw in others])
    return replace(contents, left_out=[*contents.left_out, f"the sheets {names} ({reason})"])
