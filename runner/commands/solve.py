"""A system's optimum and lower bound, or its front of cost against emission."""

from pathlib import Path
from typing import Annotated

from pydantic import Field

from runner.config.request import Request
from runner.config.settings import out_folder, require, system_of, tracking_of
from runner.output.front_solution import (
    front_solution_blocks,
    front_solution_record,
    reference_csv,
    schedule_names,
)
from runner.output.solution import solution_blocks, solution_record
from runner.output.solve_progress import FrontProgressLines, ProgressLines
from runner.report.document import Text
from runner.report.render.files import write_json, write_text
from runner.report.render.terminal import show
from runner.tracking.evidence import add_evidence
from runner.tracking.store import Store
from sthts.audit.schedule import audit
from sthts.errors import InputError, StoppedError
from sthts.model.schedule_file import read_schedule, schedule_csv
from sthts.problems.problem import SchedulingProblem, has_front
from sthts.record import Positive, Record
from sthts.solver.solution import FrontSolution, Solution
from sthts.tables.options import TableOptions

POINTS = 11
MOST_POINTS = 1000


class _SolvingEffort(Record):
    time_limit: Positive
    points: Annotated[int, Field(ge=2, le=MOST_POINTS)] | None = None


def main(request: Request) -> int:
    config = request.config()
    problem = system_of(config, request.folders)
    effort = _SolvingEffort.pick(config)
    if effort.points and not has_front(problem):
        raise InputError("points is for problem.objective=pareto. Set that, or leave out points.")
    require("pyscipopt", "solve")
    out = out_folder(config)
    store = Store(tracking_of(config))

    show([Text(f"Solving {problem.name} for up to {effort.time_limit:g} s.")])
    if has_front(problem):
        is_solved = _solve_front(problem, effort.points or POINTS, effort.time_limit, out, store)
    else:
        is_solved = _solve_optimum(problem, effort.time_limit, out, store)
    return 0 if is_solved else 1


def _solve_optimum(problem: SchedulingProblem, time_limit: float, out: Path, store: Store) -> bool:
    from sthts.solver.solve import solve  # needs the extra that was just checked for

    solution = solve(problem, time_limit, ProgressLines())
    files = _write_optimum(out, problem, solution)
    show([*solution_blocks(problem, solution), Text(f"Files: {', '.join(map(str, files))}")])

    reference = solution.reference(problem)
    if reference is None:
        return False
    notes = add_evidence(store, "solve", problem, reference, files, time_limit=time_limit)
    show(Text(note, "warning") for note in notes)
    return True


def _write_optimum(out: Path, problem: SchedulingProblem, solution: Solution) -> list[Path]:
    files = [write_json(out / "solution.json", solution_record(problem, solution))]
    if solution.schedule:
        files.append(write_text(out / "schedule.csv", schedule_csv(problem, solution.schedule)))
    else:
        (out / "schedule.csv").unlink(missing_ok=True)  # an earlier one would pass for this result
    return files


def _solve_front(
    problem: SchedulingProblem, points: int, time_limit: float, out: Path, store: Store
) -> bool:
    from sthts.solver.pareto.epsilon_constraint import solve_front  # needs the extra too

    solution = solve_front(problem, points, time_limit, FrontProgressLines())
    files = _write_front(out, problem, solution)
    show(front_solution_blocks(problem, solution, points))

    reference = solution.reference(problem)
    if reference is None:
        show([Text(f"File: {files[0]}")])
        return False
    show([Text(f"Files in {out}: solution.json, front.csv, and schedule_N.csv for its row N.")])
    notes = add_evidence(
        store, "solve", problem, reference, files, time_limit=time_limit, points=points
    )
    show(Text(note, "warning") for note in notes)
    return True


def _write_front(out: Path, problem: SchedulingProblem, solution: FrontSolution) -> list[Path]:
    _remove_earlier_front(out)
    files = [write_json(out / "solution.json", front_solution_record(problem, solution))]
    for name, schedule in zip(schedule_names(len(solution.points)), solution.schedules):
        file = write_text(out / name, schedule_csv(problem, schedule))
        if not audit(problem, read_schedule(problem, file, TableOptions())).feasible:
            raise StoppedError(
                f"{file} fails the audit, so no front is stored. Audit it to see why."
            )
        files.append(file)
    if solution.points:
        files.append(write_text(out / "front.csv", reference_csv(solution.points)))
    return files


def _remove_earlier_front(out: Path) -> None:
    """Its files would pass for a part of this result."""
    front = out / "front.csv"
    if not front.is_file():
        return
    rows = len(front.read_bytes().splitlines()) - 1
    for name in [*schedule_names(rows), front.name]:
        (out / name).unlink(missing_ok=True)
