"""Whether each of the paper's findings held, decided from the runs."""

from dataclasses import dataclass

from runner.config.settings import Stats
from runner.replication.published import value_of
from runner.replication.runs import CaseRuns, FunctionRuns, Runs
from runner.report.analysis.verdict import deciding_test, winner
from runner.report.numbers import amount, p_value
from sthts.stats.two_sample import fisher

FEW_ITERATIONS = 10  # the paper's averages are 6 to 8


@dataclass(frozen=True)
class Finding:
    problem: str
    claim: str
    held: bool
    evidence: str

    @property
    def outcome(self) -> str:
        return "held" if self.held else "did not hold"


def findings_of(runs: Runs, stats: Stats) -> list[Finding]:
    findings = []
    for case in runs.cases:
        for size in case.published.t_tests:
            findings.append(_on_mean_costs(case, int(size), stats))
        if case.published.conclusion == "improved":
            findings.append(_on_acceptable_trials(case, stats))
        if _published_as_quick(case):
            findings.append(_on_convergence(case))
    for function in runs.functions:
        findings.append(_on_successes(function, stats))
    return findings


def _on_mean_costs(case: CaseRuns, size: int, stats: Stats) -> Finding:
    (comparison,) = case.by_size[size].comparisons
    better = winner(comparison, stats)
    if case.published.conclusion == "improved":
        claim = "improved APSO has the lower mean cost"
        held = better == "iapso"
    else:
        claim = "the mean costs do not differ significantly"
        held = better is None
    difference = comparison.mean_difference or 0.0
    lower = comparison.a if difference < 0 else comparison.b
    _, p = deciding_test(comparison, stats)
    evidence = f"{lower} is lower by {amount(abs(difference), '$')}, p = {p_value(p)}"
    return Finding(case.name, f"{case.name}, {size} trials: {claim}", held, evidence)


def _on_acceptable_trials(case: CaseRuns, stats: Stats) -> Finding:
    apso = case.summary.result.arm("apso").sample
    iapso = case.summary.result.arm("iapso").sample
    apso_count = case.reference.count_acceptable(apso.costs)
    iapso_count = case.reference.count_acceptable(iapso.costs)
    p = fisher(iapso_count, iapso.trials, apso_count, apso.trials).p
    held = iapso_count > apso_count and p < stats.alpha
    claim = f"{case.name}: improved APSO is acceptable far more often"
    evidence = f"acceptable trials: iapso {iapso_count}, apso {apso_count}"
    return Finding(case.name, claim, held, evidence)


def _published_as_quick(case: CaseRuns) -> bool:
    """Whether the paper has both algorithms stop improving after a few iterations."""
    averages = [value_of(row.iterations) for row in case.published.summary.values()]
    return all(average is not None and average <= FEW_ITERATIONS for average in averages)


def _on_convergence(case: CaseRuns) -> Finding:
    averages = {arm.label: arm.mean("converged_at") or 0.0 for arm in case.summary.result.arms}
    held = max(averages.values()) <= FEW_ITERATIONS
    claim = f"{case.name}: both stop improving within {FEW_ITERATIONS} iterations"
    evidence = ", ".join(f"{algo} after {average:.1f}" for algo, average in averages.items())
    return Finding(case.name, claim, held, evidence)


def _on_successes(function: FunctionRuns, stats: Stats) -> Finding:
    """It holds unless we succeed significantly less often."""
    ours = function.successes
    theirs = int(function.published.successes)
    trials = function.arm.sample.trials
    p = fisher(ours, trials, theirs, trials).p
    held = ours >= theirs or p >= stats.alpha
    claim = f"{function.name}: improved APSO succeeds about {theirs} times in {trials}, or more"
    evidence = f"{ours} of {trials}; Fisher's p = {p_value(p)}"
    return Finding(function.name, claim, held, evidence)
