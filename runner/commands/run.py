"""One trial, a sweep, or a study."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from runner.config.checks.unread_keys import note_unread_hydra_keys
from runner.config.command_line import command, override, problem_filter
from runner.config.request import Request
from runner.config.settings import Execution, Tracking
from runner.output.front_trial import front_trial_blocks
from runner.output.trial import trial_blocks
from runner.report.analysis.below_bound import below_bound
from runner.report.document import Block, Text
from runner.report.render.terminal import show
from runner.report.sections.front_scales import basis
from runner.report.sections.summary import cautions, summary_table
from runner.results.problem_lookup import is_path
from runner.results.records import ProblemResult
from runner.sweep.execution.workers import Workers
from runner.sweep.failures import error_blocks
from runner.sweep.launcher import launch
from runner.sweep.plan import Job, Plan, make_plan
from runner.sweep.sweep import SweepOutcome, stored_results, sweep
from runner.tracking.location import locate
from runner.tracking.schema.creation import create_store, exists
from runner.tracking.store import Store
from runner.wording import plural
from sthts.errors import HIDDEN, without_password
from sthts.problems.evaluators import ScheduleEvaluator
from sthts.problems.problem import Problem, SchedulingProblem

MAX_PROBLEMS_NAMED = 4  # in the line that says what to run next


def main(request: Request) -> int:
    plan = make_plan(request)
    if plan.uses_launcher:
        return _sweep_with_launcher(plan, request)
    note_unread_hydra_keys(request.overrides)
    if plan.is_sweep:
        return _sweep(plan)
    outcome, store = _compute_one(plan)
    show(_trial_blocks(outcome, store))
    return _exit_status(outcome.results)


def _sweep(plan: Plan) -> int:
    results = []
    for execution, jobs in plan.jobs.items():
        outcome, store = _compute(execution, list(jobs.values()))
        show(_summary_blocks(outcome.results, store))
        computed = plural(outcome.computed, "trial")
        show([Text(f"{computed} computed, {outcome.reused:,} already stored.")])
        show(_next_blocks(outcome.results, execution.tracking))
        results += outcome.results
    return _exit_status(results)


def _sweep_with_launcher(plan: Plan, request: Request) -> int:
    """Each job prints its own trial. The summary is then read from the store."""
    stores = {execution: Store(execution.tracking) for execution in plan.jobs}
    statuses = launch(plan, request, _launched_trial)
    for execution, store in stores.items():
        results = stored_results(list(plan.jobs[execution].values()), store)
        show(_summary_blocks(results, store))
        show(_next_blocks(results, execution.tracking))
    return max(statuses, default=0)


def _launched_trial(plan: Plan) -> int:
    outcome, store = _compute_one(plan)
    (trial,) = outcome.results[0].arms[0].trials
    if trial.failed:
        show([Text(f"Run {trial.run_id} failed. The errors follow after the last job.", "warning")])
    else:
        show(_trial_blocks(outcome, store))
    return _exit_status(outcome.results)


def _compute_one(plan: Plan) -> tuple[SweepOutcome, Store]:
    (execution,) = plan.jobs
    return _compute(execution, list(plan.jobs[execution].values()))


def _compute(execution: Execution, jobs: Sequence[Job]) -> tuple[SweepOutcome, Store]:
    with Workers(execution.executor) as workers:
        _prepare_first_run(execution.tracking, jobs[0].arm.problem)
        store = Store(execution.tracking)
        return sweep(jobs, store, workers, execution.force), store


def _prepare_first_run(tracking: Tracking, problem: Problem) -> None:
    """A new store takes seconds to create, in which this process can compile the kernels."""
    place = locate(tracking)
    if not isinstance(place, Path) or exists(place):
        return
    with ThreadPoolExecutor() as background:
        creation = background.submit(create_store, place)
        if isinstance(problem, SchedulingProblem):
            ScheduleEvaluator(problem)
        creation.result()


def _exit_status(results: Sequence[ProblemResult]) -> int:
    for result in results:
        if result.refutes_a_bound:
            return 1
        for arm in result.arms:
            if arm.sample.failed or arm.sample.infeasible or below_bound(result, arm):
                return 1
    return 0


def _trial_blocks(outcome: SweepOutcome, store: Store) -> Iterator[Block]:
    (result,) = outcome.results
    assert result.problem is not None
    run = store.run(result.arms[0].trials[0].run_id)
    if result.front_scorer:
        yield from front_trial_blocks(result, run)
    else:
        yield from trial_blocks(result.problem, result.reference, run)
    yield from cautions(result)
    yield from _advice(outcome.results)
    if outcome.reused:
        yield Text("This trial was already stored. force=true computes it again.")


def _summary_blocks(results: Sequence[ProblemResult], store: Store) -> Iterator[Block]:
    for result in results:
        yield summary_table(result)
        yield from basis(result)
        yield from cautions(result)
    trials = [trial for result in results for arm in result.arms for trial in arm.trials]
    yield from error_blocks(store.run(trial.run_id) for trial in trials if trial.failed)
    yield from _advice(results)
    yield Text("")


def _advice(results: Sequence[ProblemResult]) -> Iterator[Block]:
    infeasible = [arm for result in results for arm in result.arms if arm.sample.infeasible]
    if any(arm.params["problem.constraints"] != "repair" for arm in infeasible):
        yield Text(
            "Neither the first draws nor the search found a feasible schedule in those trials. "
            "Try problem.constraints=repair."
        )
    elif infeasible:
        yield Text(
            "Try a larger budget. The solve command tells whether a feasible schedule exists."
        )


def _next_blocks(results: Sequence[ProblemResult], tracking: Tracking) -> Iterator[Block]:
    """The command that compares the arms of this sweep."""
    words = ["compare"]
    problems = list(dict.fromkeys(result.arms[0].params["problem"] for result in results))
    if 0 < len(problems) <= MAX_PROBLEMS_NAMED and not any(map(is_path, problems)):
        words.append(problem_filter(problems))
    for key, value in tracking.model_dump(exclude_defaults=True).items():
        words.append(override(f"tracking.{key}", value))
    yield Text(f"Next: {command(words)}")
    if tracking.uri and without_password(tracking.uri) != tracking.uri:
        yield Text(
            f"Put the password in place of {HIDDEN}, or set MLFLOW_TRACKING_URI to the whole "
            "address and leave out tracking.uri."
        )
