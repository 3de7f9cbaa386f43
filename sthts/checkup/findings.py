"""What a check-up found. It is stored with an arm, so a new field needs a default."""

from dataclasses import dataclass, field, replace
from typing import Any, Self

CHECKS = ("seeds_differ", "repeats", "inside_box", "whole_box", "minimises", "spends_budget")


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool | None  # None if it could not be judged
    evidence: str
    fix: str = ""

    def failure_of(self, label: str) -> str:
        return f"{label} failed the check {self.name}. {self.evidence} {self.fix}".rstrip()


@dataclass(frozen=True)
class CheckUp:
    checks: list[Check] = field(default_factory=list)
    error: str | None = None  # what kept the algorithm from running on the probes
    passes_columns: bool = False  # whether it gives fobj a matrix with a point in each column

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        checks = [Check(**check) for check in data["checks"]]
        return replace(cls(**data), checks=checks)

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.passed is False]

    @property
    def failed(self) -> list[str]:
        return [check.name for check in self.failures]

    @property
    def unjudged(self) -> list[str]:
        return [check.name for check in self.checks if check.passed is None]

    @property
    def misplaces_points(self) -> bool:
        """Whether it failed a check of where its points go."""
        return not {"inside_box", "whole_box", "minimises"}.isdisjoint(self.failed)

    def with_check(self, check: Check) -> Self:
        """With this one in place of any that has its name."""
        by_name = {known.name: known for known in [*self.checks, check]}
        return replace(self, checks=[by_name[name] for name in CHECKS if name in by_name])
