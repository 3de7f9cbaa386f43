"""What a user can say about a file of results, and the refusal that asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from sthts.errors import InputError
from sthts.tables.options import NO_OPTIONS, OptionNeededError, TableOptions

LayoutName = Literal["long", "wide", "problems", "curves", "means", "summary"]
Setting = str | bool | list[str] | None
Settings = Mapping[str, Setting]  # by config key


@dataclass(frozen=True)
class Options:
    layout: LayoutName | None = None
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)  # names by role
    ignore: Sequence[str] = ()  # columns that are neither read nor asked about
    where: Mapping[str, str] = field(default_factory=dict)  # a value by column
    area: str | None = None  # such as A1:C31
    transpose: bool = False
    skip: Sequence[str] = ()  # patterns of the files to leave out
    maximise: bool | None = None
    n: int | None = None
    paired: bool = False  # pairs share a run number, or else a position
    table: TableOptions = NO_OPTIONS


@dataclass(frozen=True)
class Choice:
    """One way to read a file. It need not work: each is tried before a user sees it."""

    meaning: str  # such as "each row is a trial", which reads well after "if"
    settings: Settings


class UnclearError(InputError):
    """A file that may be readable once the user takes one of the choices, the likeliest first."""

    def __init__(self, message: str, choices: Sequence[Choice] = (), corner: str = "") -> None:
        super().__init__(message)
        self.choices = choices
        self.corner = corner  # of the table, with the roles that are known


def choices_of(error: InputError) -> Sequence[Choice]:
    if isinstance(error, OptionNeededError):
        key = error.key
        return [Choice(f"the {key} is {value}", {key: value}) for value in error.values]
    return error.choices if isinstance(error, UnclearError) else []


def with_more_choices(error: InputError, more: Sequence[Choice]) -> UnclearError:
    corner = error.corner if isinstance(error, UnclearError) else ""
    return UnclearError(str(error), [*choices_of(error), *more], corner)


def ignoring(names: Sequence[str], options: Options) -> dict[str, Setting]:
    return {"columns.ignore": [*options.ignore, *names]} if names else {}


DIRECTIONS = (
    Choice("more is better", {"maximise": True}),
    Choice("less is better", {"maximise": False}),
)
