"""The four ways to read what the paper leaves open, and the study's trials under each."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from runner.replication.published import Published
from runner.results.records import ProblemResult
from runner.sweep.plan import Job
from sthts.algorithms.outside import Outside
from sthts.arm import Arm
from sthts.problems.problem import SchedulingProblem

RunJobs = Callable[[list[Job]], list[ProblemResult]]


@dataclass(frozen=True)
class Reading:
    name: str
    redraw: bool  # whether infeasible particles of the first swarm are drawn again
    outside: Outside  # what becomes of a particle that leaves the box

    def applied_to(self, arm: Arm) -> Arm:
        settings = arm.algorithm.settings | {"outside": self.outside}
        # Only a problem that rejects points ever redraws the first swarm. On any other the setting
        # is left alone, so that two readings share their trials.
        if isinstance(arm.problem, SchedulingProblem) and arm.problem.constraints == "reject":
            settings["redraw"] = self.redraw
        return replace(arm, algorithm=replace(arm.algorithm, settings=settings))


READINGS = (
    Reading("redrawn, clipped", redraw=True, outside="clip"),
    Reading("redrawn, drawn again", redraw=True, outside="redraw"),
    Reading("kept, clipped", redraw=False, outside="clip"),
    Reading("kept, drawn again", redraw=False, outside="redraw"),
)


def run_readings(
    published: Published, jobs: Sequence[Job], results: Sequence[ProblemResult], run: RunJobs
) -> dict[Reading, list[ProblemResult]]:
    """The results under each reading, or nothing if an algorithm lacks the readings' settings.

    `jobs` and `results` are the study's own. No arm runs twice, and none with more seeds than the
    findings use.
    """
    names = [*published.cases, *published.functions]
    own_jobs = {name: [job for job in jobs if job.arm.problem.name == name] for name in names}
    if not all(_has_readings(job.arm) for name in names for job in own_jobs[name]):
        return {}
    own_results = {result.name: result for result in results}
    known = {_arms_of(own_jobs[name]): own_results[name] for name in names}

    by_reading = {}
    for reading in READINGS:
        wanted = {}
        for name in names:
            trials = published.trials_tested(name)
            wanted[name] = [
                Job(reading.applied_to(job.arm), job.seeds[:trials]) for job in own_jobs[name]
            ]
        missing = [name for name in names if _arms_of(wanted[name]) not in known]
        if missing:
            missing_jobs = [job for name in missing for job in wanted[name]]
            new_results = {result.name: result for result in run(missing_jobs)}
            for name in missing:
                # A reference that `solve` stored is known only in the study's own experiment.
                reference = own_results[name].reference
                known[_arms_of(wanted[name])] = replace(new_results[name], reference=reference)
        by_reading[reading] = [known[_arms_of(wanted[name])] for name in names]
    return by_reading


def _has_readings(arm: Arm) -> bool:
    return "redraw" in arm.algorithm.settings and "outside" in arm.algorithm.settings


def _arms_of(jobs: Sequence[Job]) -> tuple[str, ...]:
    return tuple(job.arm.fingerprint for job in jobs)
