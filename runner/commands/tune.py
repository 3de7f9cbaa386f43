"""Tune an algorithm's settings, then test the winner against the defaults on unseen seeds."""

from typing import Annotated, Any

from pydantic import Field

from runner.config.request import Config, Request
from runner.config.settings import (
    Executor,
    Stats,
    arm_of,
    out_folder,
    problem_of,
    require,
    tracking_of,
)
from runner.report.document import Text
from runner.report.files import write_text
from runner.report.terminal import progress, show
from runner.sweep.plan import Job
from runner.sweep.sweep import sweep
from runner.sweep.workers import Workers
from runner.tracking.store import Store
from sthts.arm import Arm
from sthts.problems.problem import Problem
from sthts.record import Record


class _Effort(Record):
    problems: Annotated[list[str], Field(min_length=1)] | None
    candidates: Annotated[int, Field(ge=2, le=10_000)]
    tuning_seeds: Annotated[int, Field(ge=1, le=10_000)]
    test_seeds: Annotated[int, Field(ge=2, le=100_000)]


def main(request: Request) -> int:
    config = request.config()
    effort, stats = _Effort.pick(config), Stats.parse(config["stats"], "stats")
    require("optuna", "tune")

    from runner.report.comparison import build_report
    from runner.tuning.ranges import parse_ranges
    from runner.tuning.study import candidates
    from runner.tuning.winner import winner_yaml, with_tuning

    problems, algo = _problems(request, config, effort), config["algo"]

    def arms_for(settings: dict[str, Any]) -> list[Arm]:
        changed = config | {"algo": algo | settings}
        return [arm_of(changed, problem, request.folders) for problem in problems]

    defaults = arms_for({})
    keys = (override.key_or_group.partition(".") for override in request.overrides)
    ranges = parse_ranges(algo.get("tune"), {name for group, _, name in keys if group == "algo"})
    for name, span in ranges.items():  # a range that the algorithm refuses shows now
        for value in span.extremes:
            arms_for({name: value})
    tracking = tracking_of(config)
    tracking = tracking.model_copy(update={"experiment": f"{tracking.experiment}-tuning"})
    seen = list(range(effort.tuning_seeds))
    unseen = list(range(len(seen), len(seen) + effort.test_seeds))
    with Workers(Executor.parse(config["executor"], "executor")) as workers:
        out, store, tried = out_folder(config), Store(tracking), []
        with progress("Candidates", effort.candidates) as advance:
            for candidate in candidates(arms_for, ranges, seen, effort.candidates, store, workers):
                tried.append(candidate)
                advance(1)
        best = min(tried, key=lambda candidate: candidate.score)
        name = f"{defaults[0].algorithm.name}_tuned"
        tuned = arms_for(best.settings | {"name": name})
        outcome = sweep([Job(arm, unseen) for arm in [*tuned, *defaults]], store, workers)

    file = write_text(out / "algo" / f"{name}.yaml", winner_yaml(tuned, algo["tune"]))
    test = build_report(outcome.results, stats, store)
    report = with_tuning(test, defaults[0].algorithm, tuned[0].algorithm, tried, seen, unseen)
    report.deliver(out, store)
    show([Text(f'Use the winner with "algo={file.as_posix()}"')])
    return 0


def _problems(request: Request, config: Config, effort: _Effort) -> list[Problem]:
    configs = [
        Request("tune", [*request.typed, f"problem={name}"], request.config_dir).config()
        for name in dict.fromkeys(effort.problems or [])
    ]
    return [problem_of(one, request.folders) for one in configs or [config]]
