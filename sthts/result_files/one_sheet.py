"""One sheet or text: its table, the roles in that, and then its numbers."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.curves import ends_with_evaluations
from sthts.result_files.finding.table import SheetTable
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Choice, Options, UnclearError
from sthts.result_files.programs import exported
from sthts.result_files.records import Contents, some_of
from sthts.result_files.roles.assign import roles_of
from sthts.result_files.roles.corner import corner_of, description_of, left_out_of
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Roles
from sthts.result_files.sources.names import Source
from sthts.result_files.summaries import signs_prefer_more, summaries_in
from sthts.result_files.trials import quantity_of, trials_in
from sthts.result_files.vocabulary import bare, words_of
from sthts.tables.formats import RawCells

_CELLS_PER_TABLE = 1000  # giving roles takes about as long as reading so many
_TABLES_OFFERED = 10
_TITLE_OF_TESTS = re.compile(r"(table \w+\W+)?(the )?p[- ]?values?\b", re.IGNORECASE)
_SURELY_MAXIMISED = {"hv", "hypervolume", "accuracy"}


def read_sheet(
    source: Source, raw: RawCells, options: Options, opened: OpenedFiles, files: int
) -> Contents:
    found = opened.tables(source.path, raw, options)
    table = _only_table(found.tables)
    exported.check_no_fronts(table, options)
    if options.layout is None and _TITLE_OF_TESTS.match(table.parts[0].title):
        raise InputError(f"{source.path} seems to hold p-values. If not, name its layout.")
    if options.layout is None and not options.columns and _is_of_a_competition(source, table):
        options = replace(options, layout="curves")
    opened.cells += _CELLS_PER_TABLE
    roles = roles_of(table, options, is_among_files=files > 1)
    opened.cells += len(table.lines) * len(table.columns)
    if files == 1 and not source.declared and roles.layout not in ("curves", "problems"):
        source = Source(source.path, source.path.stem)  # a lone file's name is no problem's

    summaries = summaries_in(roles, source) if roles.holds_summaries else []
    trials = [] if roles.holds_summaries else trials_in(roles, source)
    quantity = "" if roles.holds_summaries else quantity_of(roles)
    left_out = left_out_of(roles)
    if found.notes:
        left_out.append(f"the cells {some_of(found.notes)} (notes beside the table)")
    steps = {bare(column.name) for column in roles.columns("step")}
    return Contents(
        layout=roles.layout,
        columns=description_of(roles),
        trials=trials,
        summaries=summaries,
        left_out=left_out,
        quantity=quantity,
        curve_steps="Evaluations" if steps & vocabulary.EVALUATIONS else "Iterations",
        corner=corner_of(roles),
        why_maximised=_why_maximised(roles, quantity),
    )


def _only_table(tables: Sequence[SheetTable]) -> SheetTable:
    if len(tables) == 1:
        return tables[0]
    choices = []
    for table in sorted(tables, key=_count_of_numbers, reverse=True)[:_TABLES_OFFERED]:
        title = table.parts[0].title[:60]
        name = f"'{title}'" if title else f"in {table.area}"
        choices.append(Choice(f"the table {name} counts", {"range": table.area}))
    areas = some_of([table.area for table in tables])
    finding = f"{tables[0].path} has tables with different headers, in {areas}."
    raise UnclearError(f"{finding} Choose one with range.", choices)


def _count_of_numbers(table: SheetTable) -> int:
    return len(table.lines) * sum(column.holds_numbers for column in table.columns)


def _is_of_a_competition(source: Source, table: SheetTable) -> bool:
    """Whether it has the name of a CEC file, and holds bare numbers of which no column rises."""
    if source.program != "CEC" or table.has_header or len(table.columns) < 2:
        return False
    curves = np.array([column.values for column in table.columns])
    curves = curves[:, ~np.isnan(curves).any(axis=0)]  # statistics may follow
    never_rise = bool((np.diff(curves) <= 0).all())
    return curves.shape[1] > 1 and (never_rise or ends_with_evaluations(curves))


def _why_maximised(roles: Roles, quantity: str) -> str:
    table = roles.table
    if bare(quantity) in vocabulary.MORE_IS_BETTER:
        return f"holds '{quantity}', which is no cost"
    headings = [roles[result.at].name for result in roles.results if not result.name]
    for name in [*headings, table.path.stem, table.sheet.name, table.parts[0].title]:
        if _SURELY_MAXIMISED.intersection(words_of(meaning_of(name, {}).name)[-1:]):
            return f"seems to hold '{name[:60]}', which is no cost"
    return "has signs by which the higher mean wins" if signs_prefer_more(roles) else ""
