"""Our trials on each published problem, arranged as the paper's tables have them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from runner.config.settings import Stats
from runner.replication.published import (
    SAMPLE_SIZES,
    SUMMARY_TRIALS,
    Case,
    FunctionSummary,
    Published,
)
from runner.report.analysis.pairs import Analysis, analyse
from runner.results.records import ArmResult, ProblemResult
from runner.tracking.encoding.trial import sample_of
from sthts.errors import InputError
from sthts.problems.reference import Reference


@dataclass(frozen=True)
class CaseRuns:
    name: str
    published: Case
    reference: Reference
    by_size: dict[int, Analysis]  # of the first 100 seeds, and of the first 200

    @property
    def summary(self) -> Analysis:
        """The trials that correspond to the paper's summary table."""
        return self.by_size[SUMMARY_TRIALS]


@dataclass(frozen=True)
class FunctionRuns:
    name: str
    published: FunctionSummary
    reference: Reference
    result: ProblemResult

    @property
    def arm(self) -> ArmResult:
        return self.result.arms[0]

    @property
    def successes(self) -> int:
        return self.reference.count_acceptable(self.arm.sample.costs)


@dataclass(frozen=True)
class Runs:
    cases: list[CaseRuns]
    functions: list[FunctionRuns]


def arrange_runs(published: Published, results: Sequence[ProblemResult], stats: Stats) -> Runs:
    by_name = {result.name: result for result in results}
    cases = []
    for name, case in published.cases.items():
        result, reference = _find(name, by_name)
        _check_arms(result, case)
        by_size = {}
        for size in SAMPLE_SIZES:
            (by_size[size],) = analyse([_first_seeds(result, size, case)], stats)
        cases.append(CaseRuns(name, case, reference, by_size))
    functions = []
    for name, function in published.functions.items():
        result, reference = _find(name, by_name)
        functions.append(FunctionRuns(name, function, reference, result))
    return Runs(cases, functions)


def _find(name: str, results: Mapping[str, ProblemResult]) -> tuple[ProblemResult, Reference]:
    if name not in results:
        raise InputError(
            f"study.published has figures for {name}, but study.sweeps runs only "
            f"{', '.join(results)}. Add a sweep for it, or remove its figures."
        )
    result = results[name]
    if result.reference is None:
        raise InputError(
            f"{name} has no reference, so its acceptable trials cannot be counted. Give it "
            "problem.reference, or run solve on it."
        )
    return result, result.reference


def _check_arms(result: ProblemResult, case: Case) -> None:
    ours = {arm.label for arm in result.arms}
    theirs = {*case.difference, *case.summary}
    if ours != theirs or len(ours) != 2:
        raise InputError(
            f"study.published compares {' and '.join(sorted(theirs))} on {result.name}, but "
            f"study.sweeps runs {' and '.join(sorted(ours))}. Name the same two algorithms in both."
        )


def _first_seeds(result: ProblemResult, size: int, case: Case) -> ProblemResult:
    """The first `size` seeds, with the arms in the order in which the paper subtracts them."""
    arms = []
    for arm in sorted(result.arms, key=lambda arm: case.difference.index(arm.label)):
        trials = arm.trials[:size]
        sample = sample_of(arm.label, arm.params["stream"], trials)
        arms.append(replace(arm, sample=sample, trials=trials))
    return replace(result, arms=arms)
