"""Whether each of the paper's findings held, decided from the runs."""

from collections.abc import Iterator
from dataclasses import dataclass

from runner.config.settings import Stats
from runner.replication.published import Case
from runner.report.analysis import Analysis
from runner.report.numbers import amount, p_value
from runner.report.summary import acceptable
from runner.report.verdict import winner
from runner.tracking.results import ProblemResult
from sthts.stats.two_sample import fisher

FEW_ITERATIONS = 10  # the paper's averages are 6 to 8


@dataclass(frozen=True)
class Finding:
    problem: str
    claim: str
    held: bool
    evidence: str


def of_case(case: Case, sized: dict[int, Analysis], stats: Stats) -> Iterator[Finding]:
    first = next(iter(sized.values()))
    name, expected = first.result.name, "iapso" if case.conclusion == "improved" else None
    claim = (
        "improved APSO has the lower mean cost"
        if expected
        else "the mean costs do not differ significantly"
    )
    for size in map(int, case.t_tests):
        c = sized[size].comparisons[0]
        lower = c.a if (c.mean_difference or 0.0) < 0 else c.b
        evidence = (
            f"{lower} is lower by {amount(abs(c.mean_difference or 0.0), '$')}, p = "
            f"{p_value(c.t_p_holm)}"
        )
        yield Finding(
            name, f"{name}, {size} trials: {claim}", winner(c, stats) == expected, evidence
        )
    if expected:
        rates = first.comparisons[0].success
        apso, iapso = (
            acceptable(first.arm(algo), first.result.reference) or 0 for algo in ("apso", "iapso")
        )
        held = rates is not None and rates.p < stats.alpha and iapso > apso
        evidence = f"acceptable trials: iapso {iapso}, apso {apso}"
        yield Finding(name, f"{name}: improved APSO is acceptable far more often", held, evidence)
    if all(float(printed.split()[5]) <= FEW_ITERATIONS for printed in case.summary.values()):
        means = {arm.label: arm.mean("converged_at") or 0.0 for arm in first.result.arms}
        evidence = ", ".join(f"{label} after {mean:.1f}" for label, mean in means.items())
        claim = f"{name}: both stop improving within {FEW_ITERATIONS} iterations"
        yield Finding(name, claim, max(means.values()) <= FEW_ITERATIONS, evidence)


def of_function(printed: str, result: ProblemResult, stats: Stats) -> Finding:
    """It holds unless we succeed significantly less often."""
    arm, theirs = result.arms[0], int(printed.split()[0])
    ours, trials = acceptable(arm, result.reference) or 0, arm.sample.trials
    p = fisher(ours, trials, theirs, trials).p
    claim = f"{result.name}: improved APSO succeeds about {theirs} times in {trials}, or more"
    evidence = f"{ours} of {trials}; Fisher's p = {p_value(p)}"
    return Finding(result.name, claim, ours >= theirs or p >= stats.alpha, evidence)
