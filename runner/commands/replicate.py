"""The paper's study, beside its published figures."""

from runner.config.request import Config, Request
from runner.config.settings import Execution, Stats, Tracking
from runner.destination import OutputFolder
from runner.replication.published import Published
from runner.replication.readings import run_readings
from runner.report.render.files import REPORT_FILES
from runner.results.records import ProblemResult
from runner.sweep.execution.workers import Workers
from runner.sweep.plan import Job, make_plan
from runner.sweep.sweep import sweep
from runner.tracking.store import Store
from sthts.errors import InputError


def main(request: Request) -> int:
    config = request.config()
    stats = Stats.parse(config["stats"], "stats")
    execution = Execution.pick(config)
    published = _published(config)
    jobs = _jobs(request)
    out = OutputFolder(config["out"], REPORT_FILES)
    store = Store(execution.tracking)

    # These import SciPy, which is slow, so bad input is refused first.
    from runner.replication.report import replication_report, with_replication_methods
    from runner.replication.runs import arrange_runs

    with Workers(execution.executor) as workers:

        def run_apart(further_jobs: list[Job]) -> list[ProblemResult]:
            apart = Store(_readings_experiment(execution.tracking))
            return sweep(further_jobs, apart, workers, execution.force).results

        results = sweep(jobs, store, workers, execution.force).results
        runs = arrange_runs(published, results, stats)
        readings = run_readings(published, jobs, results, run_apart)

    arms = [job.arm for job in jobs]
    report = replication_report(published, runs, readings, arms, stats, store)
    report = with_replication_methods(report, results, stats, request)
    report.deliver(out, store)
    return 0


def _published(config: Config) -> Published:
    if "published" not in config["study"]:
        raise InputError(
            "This study has no published figures. Run it without replicate, then compare."
        )
    return Published.parse(config["study"]["published"], "study.published")


def _jobs(request: Request) -> list[Job]:
    """The sweeps of the study, as the run command would plan them."""
    for override in request.overrides:
        key = override.key_or_group
        if key.split(".")[0] in ("problem", "algo"):
            raise InputError(f"replicate keeps the paper's settings. To change {key}, run a sweep.")
    study_overrides = [line for line in request.typed if line.lstrip("+").startswith("study")]
    plan = make_plan(Request("run", ["study=paper", *study_overrides], request.config_dir))
    return [job for group in plan.jobs.values() for job in group.values()]


def _readings_experiment(tracking: Tracking) -> Tracking:
    """The further readings have their own experiment, so that a plain compare does not see them."""
    return tracking.model_copy(update={"experiment": f"{tracking.experiment}-readings"})
