"""The shape of the published figures in conf/study/published/."""

from typing import Literal

from sthts.record import Record


class Case(Record):
    tables: dict[Literal["summary", "t_test", "schedule"], int]
    summary: dict[str, str]
    difference: list[str]  # the t-tests take the second algorithm from the first
    t_tests: dict[str, str]
    volumes: str
    cost: str
    conclusion: Literal["improved", "no_difference"]


class Published(Record):
    cases: dict[str, Case]
    functions: dict[str, str]
