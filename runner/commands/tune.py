"""Tune an algorithm's settings, then test the winner against the defaults on unseen seeds."""

from dataclasses import replace
from typing import Annotated, Any

import yaml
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
from runner.report.document import Block, Heading, Table, Text, printable
from runner.report.files import write_text
from runner.report.numbers import number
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

    problems, algo = _problems(request, config, effort), config["algo"]

    def arms_for(settings: dict[str, Any]) -> list[Arm]:
        changed = config | {"algo": algo | settings}
        return [arm_of(changed, problem, request.folders) for problem in problems]

    defaults = arms_for({})
    ranges = parse_ranges(
        algo.get("tune"), {o.key_or_group.removeprefix("algo.") for o in request.overrides}
    )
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

    before, after = defaults[0].algorithm, tuned[0].algorithm
    about = (
        f"{before.name}, tuned on {', '.join(p.name for p in problems)} at "
        f"{defaults[0].budget.evaluations} evaluations."
    )
    settings = {"_target_": after.code.target} | (
        {"_folder_": after.code.folder} if after.code.folder else {}
    )
    text = yaml.safe_dump(
        settings | after.settings | {"tune": algo["tune"]}, sort_keys=False, allow_unicode=True
    )
    file = write_text(out / "algo" / f"{name}.yaml", f"# {printable(about)}\n{text}")
    rows = [
        [
            key,
            str(before.settings[key]),
            f"{after.settings[key]:.6g}"
            if isinstance(after.settings[key], float)
            else str(after.settings[key]),
        ]
        for key in ranges
    ]
    rows.append(
        ["mean relative gap on the tuning seeds", number(tried[0].score), number(best.score)]
    )
    opening: list[Block] = [
        Heading("Tuning"),
        Table(
            f"The best of {len(tried)} candidates on seeds 0 to {seen[-1]}.",
            ["Setting", "Default", "Tuned"],
            rows,
        ),
        Text(
            f"Those seeds flatter the winner. What follows is on seeds {unseen[0]} to "
            f"{unseen[-1]}, which tuning never saw."
        ),
    ]
    report = build_report(outcome.results, stats, store)
    summary = {
        "settings": after.settings,
        "candidates": len(tried),
        "tuning_seeds": seen,
        "test_seeds": unseen,
    }
    report = replace(
        report,
        title=f"Tuning {before.name}",
        blocks=opening + report.blocks,
        data=report.data | {"tuning": summary},
    )
    report.deliver(out, store)
    show([Text(f'Use the winner with "algo={file.as_posix()}"')])
    return 0


def _problems(request: Request, config: Config, effort: _Effort) -> list[Problem]:
    configs = [
        Request("tune", [*request.typed, f"problem={name}"], request.config_dir).config()
        for name in dict.fromkeys(effort.problems or [])
    ]
    return [problem_of(one, request.folders) for one in configs or [config]]
