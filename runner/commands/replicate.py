"""The paper's study, beside its published figures."""

from runner.config.request import Request
from runner.config.settings import Execution, Stats, out_folder
from runner.replication.published import Published
from runner.sweep.plan import make_plan
from runner.sweep.sweep import sweep
from runner.sweep.workers import Workers
from runner.tracking.store import Store
from sthts.errors import InputError


def main(request: Request) -> int:
    config = request.config()
    stats, execution = Stats.parse(config["stats"], "stats"), Execution.pick(config)
    if "published" not in config["study"]:
        raise InputError(
            "This study has no published figures. Run it without replicate, then compare."
        )
    for key in (override.key_or_group for override in request.overrides):
        if key.partition(".")[0] in ("problem", "algo"):
            raise InputError(f"replicate keeps the paper's settings. To change {key}, run a sweep.")
    published = Published.parse(config["study"]["published"], "study.published")
    own = [line for line in request.typed if line.lstrip("+").startswith("study")]
    plan = make_plan(Request("run", ["study=paper", *own], request.config_dir))
    jobs = [job for group in plan.jobs.values() for job in group.values()]
    out, store = out_folder(config), Store(execution.tracking)
    with Workers(execution.executor) as workers:
        outcome = sweep(jobs, store, workers, execution.force)

    from runner.replication.report import replication_report

    report = replication_report(published, outcome.results, [job.arm for job in jobs], stats, store)
    report.deliver(out, store)
    return 0
