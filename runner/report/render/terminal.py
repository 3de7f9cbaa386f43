"""Blocks in the terminal. No number is ever cut short."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from runner.report.document import Block, Commands, Heading, Table, Text, printable

_STYLES = {"plain": "", "verdict": "bold", "warning": "yellow", "methods": ""}
_WIDTH_OF_A_PIPE = 250
_SPACE_BETWEEN_COLUMNS = 2

_beside_progress: list[Console] = []  # that of the progress bar, while there is one


def show(blocks: Iterable[Block]) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = _WIDTH_OF_A_PIPE
    for block in blocks:
        if isinstance(block, Heading):
            console.print(RichText(f"\n{printable(block.text)}", "bold underline"), soft_wrap=True)
        elif isinstance(block, Text):
            console.print(RichText(printable(block.text), _STYLES[block.kind]), soft_wrap=True)
        elif isinstance(block, Commands):
            for line in block.lines:
                console.print(RichText(f"  {printable(line)}"), soft_wrap=True)
        elif isinstance(block, Table):
            console.print(RichText(f"\n{printable(block.caption)}", "italic"), soft_wrap=True)
            for columns in _pages(block, console.width):
                console.print(_drawn(block, columns))


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[[int], None]]:
    """A progress bar, and the function that advances it."""
    from rich.progress import MofNCompleteColumn, Progress

    bar = Progress(
        *Progress.get_default_columns(),
        MofNCompleteColumn(),
        console=Console(file=sys.stderr),  # as it is now, since a trial may be silenced
        disable=total == 1,
        refresh_per_second=4,
    )
    with bar:
        task = bar.add_task(what, total=total)
        _beside_progress.append(bar.console)
        try:
            yield lambda done: bar.advance(task, done)
        finally:
            _beside_progress.pop()


def show_beside_progress(warning: str) -> None:
    """Any thread may call this."""
    console = next(iter(_beside_progress), None) or Console(stderr=True)
    console.print(RichText(printable(warning), _STYLES["warning"]), soft_wrap=True)


def _pages(table: Table, width: int) -> Iterator[list[int]]:
    """Columns in groups that fit the width, each behind the columns that name the row."""
    columns = range(len(table.header))
    sizes = [_column_width(table, column) + _SPACE_BETWEEN_COLUMNS for column in columns]
    labels = columns[: table.labels]
    # Names may wrap, so they get at most half of the width.
    room_for_labels = min(sum(sizes[: table.labels]), width // 2)
    room = width - room_for_labels - 1

    page: list[int] = []
    used = 0
    for column in columns[table.labels :]:
        if page and used + sizes[column] > room:
            yield [*labels, *page]
            page = []
            used = 0
        page.append(column)
        used += sizes[column]
    yield [*labels, *page]


def _column_width(table: Table, column: int) -> int:
    """That of its widest cell, or of the longest word of its header, which may wrap."""
    words = table.header[column].split()
    cells = [row[column] for row in table.rows]
    return max(cell_len(text) for text in words + cells)


def _drawn(table: Table, columns: list[int]) -> RichTable:
    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column in columns:
        name = RichText(printable(table.header[column]))
        if column < table.labels:
            drawn.add_column(name, overflow="fold")
        else:
            drawn.add_column(name, justify="right", width=_column_width(table, column))
    for row in table.rows:
        cells = [RichText(printable(row[column])) for column in columns]
        drawn.add_row(*cells)
    return drawn
