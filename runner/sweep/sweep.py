"""Computing the trials that the store lacks, and storing them as they finish."""

from collections.abc import Sequence
from dataclasses import dataclass

from runner.report.terminal import progress
from runner.sweep.plan import Job
from runner.sweep.workers import Workers
from runner.tracking.format import StoredArm, StoredTrial
from runner.tracking.results import ProblemResult, arrange, sample_of
from runner.tracking.store import Store
from sthts.stats.sample import summarise


@dataclass(frozen=True)
class Outcome:
    results: list[ProblemResult]  # the trials that were asked for, old and new
    computed: int
    reused: int


def sweep(jobs: Sequence[Job], store: Store, workers: Workers, force: bool = False) -> Outcome:
    parents = store.register([job.arm for job in jobs])
    stored, missing = store.trials(parents, tidy=True), []
    for job in jobs:
        done = {seed for seed, trial in stored[job.arm.fingerprint].items() if not trial.failed}
        missing.append(Job(job.arm, [seed for seed in job.seeds if force or seed not in done]))
    count = sum(len(job.seeds) for job in missing)
    if count:
        stored.clear()
        _compute(missing, count, store, parents, workers)
        stored = store.trials(parents, tidy=True)
    asked = []
    for job in jobs:
        parent, trials = parents[job.arm.fingerprint], stored[job.arm.fingerprint]
        store.summarise(parent, _summary(store, job, list(trials.values())))
        asked.append((parent, [trials[seed] for seed in job.seeds if seed in trials]))
    return Outcome(arrange(store, asked), count, sum(len(job.seeds) for job in jobs) - count)


def _compute(
    jobs: Sequence[Job], count: int, store: Store, parents: dict[str, StoredArm], workers: Workers
) -> None:
    with progress("Trials", count) as advance:
        for arm, trials in workers.run(jobs):
            store.add_trials(arm, parents[arm.fingerprint], trials)
            advance(len(trials))


def _summary(store: Store, job: Job, trials: list[StoredTrial]) -> dict[str, float]:
    """The metrics of an arm's run, over all its stored trials."""
    sample = sample_of("", job.arm.stream, trials)
    costs, reference = summarise(sample.costs), store.reference(job.arm.problem)
    metrics = {"best": costs.min, "mean": costs.mean, "worst": costs.max, "sd": costs.sd}
    metrics |= {"trials": len(trials), "failed_trials": sample.failed}
    metrics["feasible_trials"] = sum(trial.feasible for trial in trials)
    if reference and costs.mean is not None:
        metrics["mean_gap"] = costs.mean - reference.value
        metrics["acceptable_trials"] = int((sample.costs <= reference.acceptable_cost).sum())
    return {key: float(value) for key, value in metrics.items() if value is not None}
