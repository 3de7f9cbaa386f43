"""A value per period, given as a constant, a list or a column of a file."""

from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator

from sthts.errors import InputError, suggest
from sthts.tables.header import column_key
from sthts.tables.options import TableOptions
from sthts.tables.table import read_table


class Column(TableOptions):
    file: str
    column: str


def _read(value: object) -> object:
    """The list that a constant or a column stands for. Anything else is left to validation."""
    if isinstance(value, int | float):
        return [value]
    if isinstance(value, list) and len(value) == 1 and isinstance(value[0], dict):
        value = value[0]
    if not isinstance(value, dict):
        return value
    source = Column.parse(value)
    name = column_key(source.column)
    table = read_table(Path(source.file), {name}, source)
    column = table.find({name})
    if column is None:
        hint = suggest(source.column, table.header)
        raise InputError(f"{source.file} has no column '{source.column}'. {hint}")
    numbers = table.series([column])[column]
    return [float(number) for number in numbers]


Series = Annotated[list[float], BeforeValidator(_read)]
