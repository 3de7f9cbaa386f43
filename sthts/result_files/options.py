"""What a user can say about a file of results, and the refusal that asks for it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from sthts.errors import InputError
from sthts.tables.options import NO_OPTIONS, TableOptions


@dataclass(frozen=True)
class Options:
    layout: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)  # for algo, problem, seed and cost
    ignore: Sequence[str] = ()  # columns that are neither read nor asked about
    where: Mapping[str, str] = field(default_factory=dict)  # a value by column
    maximise: bool | None = None
    n: int | None = None
    paired: bool = False  # pairs share a run number, or else a position
    table: TableOptions = NO_OPTIONS


@dataclass(frozen=True)
class Choice:
    """One way to read a file."""

    meaning: str  # such as "If each row is a trial"
    settings: Mapping[str, str | list[str]]  # by config key


class UnclearError(InputError):
    """A file that can be read once the user takes one of the choices."""

    def __init__(self, message: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__(message)
        self.choices = choices


def ignoring(names: Sequence[str], options: Options) -> dict[str, str | list[str]]:
    return {"columns.ignore": [*options.ignore, *names]}
