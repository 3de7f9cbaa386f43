"""A report as plain blocks. Each renderer escapes the text in its own way."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

if TYPE_CHECKING:  # it is slow to import, and only a report that is saved draws anything
    import matplotlib.axes
    import matplotlib.figure

Canvas: TypeAlias = "matplotlib.figure.Figure"
Axes: TypeAlias = "matplotlib.axes.Axes"

METHODS = "Methods"  # the heading of the last section of a report on stored trials


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str
    kind: Literal["plain", "verdict", "warning", "methods"] = "plain"


@dataclass(frozen=True)
class Commands:
    lines: Sequence[str]


@dataclass(frozen=True)
class Table:
    caption: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    labels: int = 1  # how many of the first columns name the row; the rest hold numbers


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    draw: Callable[[Canvas], None]


@dataclass(frozen=True)
class Entries:
    """What a section adds to one of the lists of report.json."""

    key: str
    records: list[dict[str, Any]]


Block = Heading | Text | Commands | Table | Figure
Part = Block | Entries  # what a section yields


def table_of(caption: str, rows: Sequence[Mapping[str, str]], labels: int = 1) -> Table:
    """A table of rows that give each cell under its column's name. Empty columns are left out."""
    header = list(rows[0]) if rows else []
    cells = [[row[name] for name in header] for row in rows]
    return without_empty_columns(Table(caption, header, cells, labels))


def without_empty_columns(table: Table) -> Table:
    columns = range(len(table.header))
    kept = [column for column in columns if any(row[column] for row in table.rows)]
    header = [table.header[column] for column in kept]
    rows = [[row[column] for column in kept] for row in table.rows]
    labels = sum(column < table.labels for column in kept)
    return Table(table.caption, header, rows, labels)


def printable(text: str) -> str:
    """On one line, and without characters that would steer a terminal."""
    return "".join(_printable_character(character) for character in text)


def _printable_character(character: str) -> str:
    if character.isprintable():
        return character
    if character.isspace():
        return " "
    return "?"
