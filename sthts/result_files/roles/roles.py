"""What each column of a table holds."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from sthts.errors import InputError, suggest
from sthts.record import Array
from sthts.result_files.finding.grid import position_of
from sthts.result_files.finding.printed_number import is_not_given
from sthts.result_files.finding.table import SheetColumn, SheetTable, letter_of
from sthts.result_files.options import LayoutName, Options
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.vocabulary import INDICATOR, bare, describes_a_trial, name_key

Label = Literal[
    "algo", "problem", "seed", "step", "statistic", "size", "feasible", "source", "n", "row number"
]
NameKind = Literal["algo", "problem"]
_LETTERS = re.compile(r"(?:column )?([A-Z]{1,3})(?::([A-Z]{1,3}))?")


@dataclass(frozen=True)
class Result:
    """A column of results, and what its heading says of them."""

    at: int
    name: str = ""  # of an algorithm or a problem
    statistic: str = ""  # empty for the results of single trials
    trial: str = ""
    step: int | None = None
    problem: str = ""  # if the heading has one beside the name of an algorithm


@dataclass
class Roles:
    """A column is known by its index in the table, which is called `at`."""

    table: SheetTable
    options: Options
    declared: dict[str, list[int]] = field(default_factory=dict)  # by the key under `columns`
    labels: dict[Label, list[int]] = field(default_factory=dict)
    results: list[Result] = field(default_factory=list)
    names_are: NameKind = "algo"  # those of the results
    rows_are_steps: bool = False
    is_batch: bool = False  # whether other files or tables may hold further trials of its arms
    left_out: dict[int, str] = field(default_factory=dict)  # with the reason
    rows_left_out: list[str] = field(default_factory=list)  # each a phrase with the reason
    remarks: list[str] = field(default_factory=list)  # for the sentence on how it was read

    def __getitem__(self, at: int) -> SheetColumn:
        return self.table.columns[at]

    def has(self, *labels: Label) -> bool:
        return any(self.labels.get(label) for label in labels)

    def columns(self, *labels: Label) -> list[SheetColumn]:
        return [self[at] for label in labels for at in self.labels.get(label, [])]

    def matrix(self, columns: Sequence[int]) -> Array:
        """Their numbers, with a row for each column."""
        shape = (len(columns), len(self.table.lines))
        return np.array([self[at].values for at in columns]).reshape(shape)

    def keys(self, *labels: Label) -> list[tuple[str, ...]]:
        """For each row, its texts under these labels."""
        texts = [column.texts for column in self.columns(*labels)]
        return list(zip(*texts)) if texts else [()] * len(self.table.lines)

    @property
    def unused(self) -> list[int]:
        """The columns that have no role yet."""
        taken = {result.at for result in self.results} | self.left_out.keys()
        taken = taken.union(*self.labels.values(), *self.declared.values())
        return [at for at in range(len(self.table.columns)) if at not in taken]

    @property
    def free(self) -> list[int]:
        """Those of them that are not empty."""
        return [at for at in self.unused if not all(map(is_not_given, self[at].cells))]

    @property
    def numeric(self) -> list[int]:
        return [at for at in self.free if self[at].holds_numbers]

    @property
    def unknown_names(self) -> list[int]:
        """The free columns of names that tell rows apart."""
        has_runs = any(len(column.distinct) > 1 for column in self.columns("seed"))
        most = len(self.table.lines) - has_runs  # beside run numbers, a name for each row is an id
        return [
            at
            for at in self.free
            if not self[at].holds_numbers
            and 1 < len(self[at].distinct) <= most
            and not describes_a_trial(self[at].name)
            and bare(self[at].name) not in INDICATOR
        ]

    def no_results(self) -> InputError:
        return InputError(f"{self.table.path} holds no results. Add them under its header.")

    def named(self, names: Collection[str]) -> list[int]:
        """The free columns that go by any of these names."""
        return [at for at in self.free if bare(self[at].name) in names]

    @property
    def rows_are_unique(self) -> bool:
        """Whether no two rows are of the same algorithm, problem and statistic."""
        keys = self.keys("algo", "problem", "size", "statistic", "source")
        return len(set(zip(keys, map(id, self.table.parts)))) == len(keys)

    @property
    def has_mean_heading(self) -> bool:
        return any(meaning_of(one.name, {}).statistic == "mean" for one in self.table.columns)

    @property
    def holds_summaries(self) -> bool:
        return self.has("statistic") or any(result.statistic for result in self.results)

    @property
    def layout(self) -> LayoutName:
        has_names = any(result.name for result in self.results)
        if self.holds_summaries:
            return "means" if has_names else "summary"
        if has_names:
            return "wide" if self.names_are == "algo" else "problems"
        return "curves" if self.rows_are_steps else "long"

    def called(self, columns: Sequence[int]) -> list[str]:
        """As a command names them."""
        names = Counter(column.name for column in self.table.columns)
        return [
            self[at].called if names[self[at].name] == 1 else f"column {self.letter(at)}"
            for at in columns
        ]

    def letter(self, at: int) -> str:
        return letter_of(self[at].position)

    def listed(self, columns: Sequence[int]) -> str:
        headings = [f"'{self[at].called}'" for at in columns]
        if len(headings) > 6:
            return f"{headings[0]} to {headings[-1]}"
        return ", ".join(headings)

    def find(self, name: str, key: str) -> list[int]:
        """The columns that a command calls so: by a heading, a letter, or letters as in B:K."""
        columns = list(enumerate(self.table.columns))
        found = [at for at, column in columns if column.name == name]
        found = found or [at for at, column in columns if name_key(column.name) == name_key(name)]
        found = found or [at for at, column in columns if bare(column.name) == bare(name)]
        if len(found) > 1 and key != "columns.ignore":
            raise InputError(
                f"{key}: {self.table.path} has several columns like '{name}'. Name one by its "
                f"letter, as in 'column {self.letter(found[0])}'."
            )
        if not found and (letters := _LETTERS.fullmatch(name)):
            left, right = position_of(letters[1]), position_of(letters[2] or letters[1])
            found = [at for at, column in columns if left <= column.position <= right]
        return found

    def column_called(self, name: str, key: str) -> list[int]:
        found = self.find(name, key)
        if not found:
            hint = suggest(name, [column.name for column in self.table.columns if column.name][:30])
            raise InputError(f"{key}: {self.table.path} has no column '{name}'. {hint}")
        return found

    def add_column(self, name: str, cells: Sequence[str]) -> int:
        """For labels that stand outside the table, such as its title."""
        column = SheetColumn(name, self.table.columns[0].position, list(cells), is_added=True)
        self.table = replace(self.table, columns=[*self.table.columns, column])
        return len(self.table.columns) - 1
