"""An algorithm's check-up: how it behaves on small probe problems."""

from functools import partial

from runner.config.request import Config, Request
from runner.config.settings import Executor, algorithm_alone, algorithm_of, problem_of
from runner.destination import OutputFolder, as_json
from runner.output.check_up import check_up_blocks, check_up_record
from runner.report.document import Text
from runner.report.render.terminal import show
from runner.sweep.checkup import examine, loading_steps
from runner.sweep.execution.workers import Workers
from sthts.arm import Algorithm, objectives_of
from sthts.checkup.procedure import DIMENSIONS
from sthts.problems.problem import Problem
from sthts.search import Budget

RESULT = "check.json"


def main(request: Request) -> int:
    config = request.config()
    problem = problem_of(config, request.folders) if config.get("problem") else None
    budget = Budget.parse(config["budget"], "budget")
    dimension = problem.dimension if problem else None
    is_drawn = None
    with Workers(Executor()) as workers:
        with workers.preparing(partial(loading_steps, config, request.folders)):
            algorithm, objectives = _algorithm(config, problem, request)
        out = OutputFolder(config["out"], [RESULT])
        examiner, found = examine(algorithm, objectives, dimension, workers)
        if not found.error:
            if dimension:
                found = examiner.for_dimension(found, algorithm, dimension)
            if budget.iterations or budget.evaluations:
                found = found.with_check(examiner.spending_at(budget, dimension))
            is_drawn = examiner.is_drawn_to_origin(found)

    (file,) = out.write({RESULT: as_json(check_up_record(algorithm, found, is_drawn))})
    show([*check_up_blocks(algorithm, found, is_drawn), Text(f"File: {file}")])
    return 1 if found.failed or found.error else 0


def _algorithm(config: Config, problem: Problem | None, request: Request) -> tuple[Algorithm, int]:
    """With the number of objectives to try it on."""
    if problem:
        return algorithm_of(config, problem, request.folders), problem.objectives
    algorithm = algorithm_alone(config, max(DIMENSIONS), request.folders)
    return algorithm, min(objectives_of(config["algo"]))
