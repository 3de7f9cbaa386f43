"""What is found in a file of results."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any

from sthts.curves import Curve
from sthts.result_files.finding.table import Part, rounding_of
from sthts.result_files.options import LayoutName
from sthts.result_files.roles.roles import Label
from sthts.stats.sample import Reported

_NAMED = 5
LARGEST = 1e100  # beyond it, a number is a program's stand-in for a failure
_VERDICTS = {
    "1": True,
    "true": True,
    "yes": True,
    "0": False,
    "false": False,
    "no": False,
    "": False,
}


@dataclass(frozen=True, slots=True)
class FinalScore:
    cost: float = math.nan  # NaN for a trial that failed
    rounding: float = 0.0  # half a unit of the last printed digit
    infeasible: bool = False


@dataclass(frozen=True, eq=False)
class Origin:
    """A file, or one of its tables."""

    path: Path
    part: Part | None = None
    labels: Mapping[Label, list[str]] = field(default_factory=dict)  # the columns, by role
    headings: Sequence[str] = ()  # those that name algorithms
    is_batch: bool = False  # whether the user said that it holds further trials of the same arms

    @property
    def names_algorithms(self) -> bool:
        """If not, the name of the file does."""
        return bool(self.labels.get("algo") or self.headings)


@dataclass(frozen=True, slots=True, kw_only=True)
class Entry:
    origin: Origin
    row: int
    problem: str  # empty if the file names none
    algo: str
    size: tuple[tuple[str, str], ...] = ()  # settings that belong to the problem, with their values
    runs: Mapping[str, str] = field(default_factory=dict)  # its run numbers, by column
    others: Mapping[str, str] = field(default_factory=dict)  # its cells that have no other role

    @property
    def path(self) -> Path:
        return self.origin.path


@dataclass(frozen=True, slots=True, kw_only=True)
class FileTrial(Entry):
    outcome: FinalScore
    number: str | None = None  # what pairs it; without one, its position in its arm does
    curve: Curve = ()
    settings: Mapping[str, Any] = field(default_factory=dict)  # known only of our own exports
    igd_plus: float | None = None  # of an exported front, whose hypervolume is its outcome
    failed_checks: tuple[str, ...] = ()  # of an exported trial's arm


@dataclass(frozen=True, slots=True, kw_only=True)
class FileSummary(Entry):
    figures: Reported


@dataclass(frozen=True)
class Contents:
    layout: LayoutName
    columns: str  # a sentence on what was taken from which column
    trials: Sequence[FileTrial] = ()
    summaries: Sequence[FileSummary] = ()
    left_out: Sequence[str] = ()  # each a phrase with its reason
    quantity: str = ""  # the compared figure, if it is no cost
    curve_steps: str = "Iterations"
    corner: str = ""  # of the table, with the roles of its columns
    why_maximised: str = ""  # if something suggests that more is better


def outcome_of(number: Decimal | None, text: object) -> FinalScore:
    """Raises a ValueError for a number that cannot be a cost."""
    if number is None or number.is_nan():
        return FinalScore(infeasible=str(text).casefold() == "infeasible")
    cost = float(number)
    if abs(cost) > LARGEST:
        raise ValueError(f"{cost} is no cost. Write NaN for a failed trial.")
    return FinalScore(cost, rounding_of(number))


def judged(outcome: FinalScore, feasible: str) -> FinalScore:
    """The outcome, unless the row's column `feasible` says no. Raises a ValueError in doubt."""
    if math.isnan(outcome.cost):
        return outcome
    verdict = _VERDICTS.get(feasible.casefold().removesuffix(".0"))
    if verdict is None:
        raise ValueError(f"'{feasible}' is neither true nor false. Correct it.")
    return outcome if verdict else FinalScore(infeasible=True)


def some_of(names: Sequence[str]) -> str:
    more = f" and {len(names) - _NAMED} more" if len(names) > _NAMED else ""
    return ", ".join(names[:_NAMED]) + more


def unquoted(name: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from reading the name as a formula."""
    return re.sub(r"^'(?=[-=+@])", "", name) if name.startswith("'") else name
