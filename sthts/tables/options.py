"""What a user can say about a file that leaves its reading open."""

from collections.abc import Iterable
from typing import Literal

from sthts.errors import InputError
from sthts.record import Record

Mark = Literal["point", "comma"]
Separator = Literal["comma", "semicolon", "tab", "space"]


class TableOptions(Record):
    decimal: Mark | None = None
    separator: Separator | None = None  # between the cells of a text file
    encoding: str | None = None  # a text file's code page
    sheet: str | int | None = None  # a workbook's sheet, by name or counted from 1
    variable: str | None = None  # a variable in a .mat file


NO_OPTIONS = TableOptions()


class OptionNeededError(InputError):
    """A file that can be read once the option `key` has one of `values`.

    The message is complete without them. They are there for a caller that prints whole commands.
    """

    def __init__(self, message: str, key: str = "", values: Iterable[str] = ()) -> None:
        super().__init__(message)
        self.key = key
        self.values = list(values)
