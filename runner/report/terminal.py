"""Blocks in the terminal. No number is ever cut short."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table as RichTable
from rich.text import Text as RichText

from runner.report.document import Block, Heading, Table, Text, printable

_STYLES = {"plain": "", "verdict": "bold", "warning": "yellow"}


def show(blocks: Iterable[Block]) -> None:
    console = Console(highlight=False)
    if not console.is_terminal:
        console.width = 250
    for block in blocks:
        if isinstance(block, Heading):
            console.print(RichText(f"\n{printable(block.text)}", "bold underline"), soft_wrap=True)
        elif isinstance(block, Text):
            console.print(RichText(printable(block.text), _STYLES[block.kind]), soft_wrap=True)
        elif isinstance(block, Table):
            console.print(RichText(f"\n{printable(block.caption)}", "italic"), soft_wrap=True)
            for columns in _pages(block, console.width):
                console.print(_drawn(block, columns))


@contextmanager
def progress(what: str, total: int) -> Iterator[Callable[[int], None]]:
    """A progress bar, and the function that advances it."""
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(
        *columns, console=Console(stderr=True), disable=total == 1, refresh_per_second=4
    ) as bar:
        task = bar.add_task(what, total=total)
        yield lambda done: bar.advance(task, done)


def _pages(table: Table, width: int) -> Iterator[list[int]]:
    """Columns in groups that fit the width, each behind the columns that name the row."""
    sizes = [
        2 + max(map(cell_len, [*name.split(), *(row[i] for row in table.rows)]))
        for i, name in enumerate(table.header)
    ]
    labels = page = list(range(table.labels))
    room = width - min(sum(sizes[: table.labels]), width // 2) - 1
    for column in range(table.labels, len(sizes)):
        if page != labels and sum(sizes[page[table.labels] : column + 1]) > room:
            yield page
            page = labels
        page = [*page, column]
    yield page


def _drawn(table: Table, columns: list[int]) -> RichTable:
    drawn = RichTable(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for i in columns:
        name = printable(table.header[i])
        if i < table.labels:
            drawn.add_column(RichText(name), overflow="fold")
        else:
            width = max(map(cell_len, [*name.split(), *(row[i] for row in table.rows)]))
            drawn.add_column(RichText(name), justify="right", width=width)
    for row in table.rows:
        drawn.add_row(*(RichText(printable(row[i])) for i in columns))
    return drawn
