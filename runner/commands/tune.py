"""Tune an algorithm's settings, then test the winner against the defaults on unseen seeds."""

from typing import Annotated, Any

from pydantic import Field

from runner.config.request import Config, Request
from runner.config.settings import (
    Executor,
    Stats,
    Tracking,
    arm_of,
    problem_of,
    require,
    tracking_of,
)
from runner.destination import OutputFolder
from runner.report.render.files import REPORT_FILES
from runner.report.render.terminal import progress, show
from runner.sweep.execution.workers import Workers
from runner.sweep.plan import Job
from runner.sweep.sweep import sweep
from runner.tracking.store import Store
from runner.tracking.ui.arm_page import rescore_arms
from sthts.arm import Arm
from sthts.problems.problem import Problem
from sthts.record import Record


class _TuningEffort(Record):
    problems: Annotated[list[str], Field(min_length=1)] | None
    candidates: Annotated[int, Field(ge=2, le=10_000)]
    tuning_seeds: Annotated[int, Field(ge=1, le=10_000)]
    test_seeds: Annotated[int, Field(ge=2, le=100_000)]

    @property
    def seen_seeds(self) -> list[int]:
        return list(range(self.tuning_seeds))

    @property
    def unseen_seeds(self) -> list[int]:
        return list(range(self.tuning_seeds, self.tuning_seeds + self.test_seeds))


def main(request: Request) -> int:
    config = request.config()
    effort = _TuningEffort.pick(config)
    stats = Stats.parse(config["stats"], "stats")
    require("optuna", "tune")

    from runner.report.build import build_report
    from runner.tuning.fronts import check_one_kind, with_stored_front
    from runner.tuning.ranges import parse_ranges
    from runner.tuning.study import best_of, candidates
    from runner.tuning.winner import closing_advice, winner_yaml, with_tuning

    problems = _problems(request, config, effort)
    check_one_kind(problems)
    users_tracking = tracking_of(config)
    tracking = _tuning_experiment(users_tracking)
    problems = [with_stored_front(problem, (users_tracking, tracking)) for problem in problems]

    def arms_for(settings: dict[str, Any]) -> list[Arm]:
        changed = config | {"algo": config["algo"] | settings}
        return [arm_of(changed, problem, request.folders) for problem in problems]

    default_arms = arms_for({})
    default = default_arms[0].algorithm
    ranges = parse_ranges(config["algo"].get("tune"), _fixed_settings(request))
    # Building these arms shows a range that the algorithm refuses, before any trial runs.
    for setting, span in ranges.items():
        for value in span.extremes:
            arms_for({setting: value})

    seen = effort.seen_seeds
    unseen = effort.unseen_seeds
    tuned_name = f"{default.name}_tuned"
    winner_name = f"algo/{tuned_name}.yaml"
    with Workers(Executor.parse(config["executor"], "executor")) as workers:
        out = OutputFolder(config["out"], [winner_name, *REPORT_FILES])
        store = Store(tracking)
        tried = []
        with progress("Candidates", effort.candidates) as advance:
            for candidate in candidates(arms_for, ranges, seen, effort.candidates, store, workers):
                tried.append(candidate)
                advance(1)
        best = best_of(tried)
        tuned_arms = arms_for(best.settings | {"name": tuned_name})
        test_jobs = [Job(arm, unseen) for arm in tuned_arms + default_arms]
        test_results = sweep(test_jobs, store, workers).results
    for problem in problems:
        rescore_arms(store, problem)  # those of earlier studies

    (winner_file,) = out.write({winner_name: winner_yaml(tuned_arms, config["algo"]).encode()})
    test_report = build_report(test_results, stats, store)
    tuned = tuned_arms[0].algorithm
    tested = [arm for result in test_results for arm in result.arms]
    report = with_tuning(test_report, tested, default, tuned, tried, seen, unseen, request)
    report.deliver(out, store)
    show([closing_advice(winner_file, tested)])
    return 0


def _problems(request: Request, config: Config, effort: _TuningEffort) -> list[Problem]:
    if effort.problems is None:
        return [problem_of(config, request.folders)]
    problems = []
    for name in dict.fromkeys(effort.problems):  # each name once, in order
        on_this_problem = Request("tune", [*request.typed, f"problem={name}"], request.config_dir)
        problems.append(problem_of(on_this_problem.config(), request.folders))
    return problems


def _fixed_settings(request: Request) -> set[str]:
    """The algorithm's settings that the command line gives, which are not tuned."""
    keys = [override.key_or_group for override in request.overrides]
    return {key.removeprefix("algo.") for key in keys if key.startswith("algo.")}


def _tuning_experiment(tracking: Tracking) -> Tracking:
    """Tuning has its own experiment, so that a plain compare does not see its trials."""
    return tracking.model_copy(update={"experiment": f"{tracking.experiment}-tuning"})
