"""The shape of the published figures in conf/study/published/."""

import math
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field, PlainSerializer, model_serializer, model_validator

from sthts.record import Record

SUMMARY_TRIALS = 100  # behind each of the paper's summary tables
SAMPLE_SIZES = (SUMMARY_TRIALS, 200)


def _as_text(figure: object) -> object:
    return str(figure) if type(figure) in (int, float) else figure


def _as_list(figures: object) -> object:
    return figures.split() if isinstance(figures, str) else figures


# A figure is kept as text, so that it is shown with the digits that the paper gives.
AsPrinted = Annotated[str, BeforeValidator(_as_text)]
ListAsPrinted = Annotated[
    list[AsPrinted], BeforeValidator(_as_list), PlainSerializer(" ".join, return_type=str)
]


def value_of(printed: str) -> float | None:
    """A printed figure as a number, or None for a dash or a word."""
    try:
        value = float(printed)
    except ValueError:
        return None
    return value if math.isfinite(value) else None


class _Row(Record):
    """A row of a published table: named figures, or one line of them in the order of the fields.

    In report.json it is such a line.
    """

    @model_validator(mode="before")
    @classmethod
    def _from_line(cls, row: object) -> object:
        if not isinstance(row, str):
            return row
        names = list(cls.model_fields)
        figures = row.split()
        if len(figures) > len(names):
            raise ValueError(f"has {len(figures)} figures. Give these: {', '.join(names)}.")
        return dict(zip(names, figures))

    @model_serializer
    def _as_line(self) -> str:
        return " ".join(self.figures).strip()

    @property
    def figures(self) -> list[str]:
        return [getattr(self, name) for name in type(self).model_fields]


class CaseSummary(_Row):
    min: AsPrinted
    mean: AsPrinted
    max: AsPrinted
    sd: AsPrinted
    acceptable: AsPrinted
    iterations: AsPrinted
    seconds: AsPrinted = ""


class PublishedTTest(_Row):
    """SPSS's independent-samples test. `low` and `high` are the ends of the 95% intervals."""

    levene_f: AsPrinted
    levene_p: AsPrinted
    t: AsPrinted
    pooled_df: AsPrinted
    welch_df: AsPrinted
    p: AsPrinted
    difference: AsPrinted
    error: AsPrinted
    pooled_low: AsPrinted = ""
    pooled_high: AsPrinted = ""
    welch_low: AsPrinted = ""
    welch_high: AsPrinted = ""


class FunctionSummary(_Row):
    successes: Annotated[AsPrinted, Field(pattern=r"^\d+$")]
    mean: AsPrinted = ""
    sd: AsPrinted = ""


class Case(Record):
    tables: dict[Literal["summary", "t_test", "schedule"], int]
    summary: dict[str, CaseSummary]  # by algorithm
    difference: list[str]  # the t-tests take the second algorithm from the first
    t_tests: dict[Literal["100", "200"], PublishedTTest]  # by the number of trials
    volumes: ListAsPrinted
    cost: AsPrinted
    conclusion: Literal["improved", "no_difference"]


class Published(Record):
    cases: dict[str, Case]
    functions: dict[str, FunctionSummary]

    def trials_tested(self, problem: str) -> int | None:
        """How many trials the findings on a case rest on. Those on a function rest on all."""
        if problem not in self.cases:
            return None
        sizes = [int(size) for size in self.cases[problem].t_tests]
        return max([SUMMARY_TRIALS, *sizes])
