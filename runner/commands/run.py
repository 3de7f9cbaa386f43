"""One trial, a sweep, or a study."""

import re
from collections.abc import Iterator

from runner.config.request import Request
from runner.config.settings import Execution
from runner.report.document import Block, Text
from runner.report.numbers import plural
from runner.report.schedule import failure_blocks, trial_blocks
from runner.report.summary import below_bound, cautions, summary_table
from runner.report.terminal import show
from runner.sweep.plan import Plan, make_plan
from runner.sweep.sweep import Outcome, sweep
from runner.sweep.workers import Workers
from runner.tracking.store import Store
from sthts.errors import without_password


def main(request: Request) -> int:
    plan = make_plan(request)
    stock = any(o.key_or_group in ("hydra/sweeper", "hydra/launcher") for o in request.overrides)
    if stock and plan.sweeps:
        return max(
            request.stock_multirun(
                lambda job: _run(Plan.single(request.resolve(job), request), request)
            ),
            default=0,
        )
    return _run(plan, request)


def _run(plan: Plan, request: Request) -> int:
    status = 0
    for execution, jobs in plan.jobs.items():
        with Workers(execution.executor) as workers:
            store = Store(execution.tracking)
            outcome = sweep(list(jobs.values()), store, workers, execution.force)
        show(_sweep_blocks(outcome, store, execution) if plan.sweeps else _single(outcome, store))
        status |= any(
            arm.sample.failed or arm.sample.infeasible or below_bound(result, arm)
            for result in outcome.results
            for arm in result.arms
        )
    return status


def _single(outcome: Outcome, store: Store) -> Iterator[Block]:
    (result,) = outcome.results
    assert result.problem is not None
    yield from trial_blocks(
        result.problem, result.reference, store.run(result.arms[0].trials[0].run_id)
    )
    yield from cautions(result)
    yield from _advice(outcome)
    if outcome.reused:
        yield Text("This trial was already stored. force=true computes it again.")


def _sweep_blocks(outcome: Outcome, store: Store, execution: Execution) -> Iterator[Block]:
    for result in outcome.results:
        yield summary_table(result)
        yield from cautions(result)
    failed = (
        t for result in outcome.results for arm in result.arms for t in arm.trials if t.failed
    )
    if first := next(failed, None):
        yield from failure_blocks(store.run(first.run_id))
    yield from _advice(outcome)
    yield Text("")
    yield Text(f"{plural(outcome.computed, 'trial')} computed, {outcome.reused:,} already stored.")
    names = dict.fromkeys(result.arms[0].params["problem"] for result in outcome.results)
    words = [f"problem={','.join(names)}"] if len(names) < 5 else []
    words += [
        f"tracking.{k}={v}" for k, v in execution.tracking.model_dump(exclude_defaults=True).items()
    ]
    quoted = (word if re.fullmatch(r"[\w=./:-]+", word) else f'"{word}"' for word in words)
    yield Text(without_password(f"Next: python -m runner compare {' '.join(quoted)}"))


def _advice(outcome: Outcome) -> Iterator[Block]:
    stuck = [arm for result in outcome.results for arm in result.arms if arm.sample.infeasible]
    if any(arm.params["problem.constraints"] != "repair" for arm in stuck):
        yield Text(
            "Neither the first draws nor the search found a feasible schedule in those trials. "
            "Try problem.constraints=repair."
        )
    elif stuck:
        yield Text(
            "Try a larger budget. The solve command tells whether a feasible schedule exists."
        )
