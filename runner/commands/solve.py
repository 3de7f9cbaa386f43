"""A system's optimum and lower bound."""

from runner.config.request import Request
from runner.config.settings import out_folder, require, system_of, tracking_of
from runner.report.document import Text
from runner.report.files import write_json, write_text
from runner.report.schedule import schedule_table
from runner.report.terminal import show
from runner.tracking.store import Store
from sthts.model.schedule_file import schedule_csv
from sthts.record import Positive, Record

_OUTCOMES = {
    "optimal": "Proven optimal",
    "feasible": "Not proven optimal; a higher time_limit may close the gap",
    "infeasible": "No schedule satisfies this system. Check its load, limits and final volumes",
    "unknown": "No feasible schedule was found in time. Raise time_limit",
}


class _Limit(Record):
    time_limit: Positive


def main(request: Request) -> int:
    config = request.config()
    problem, limit = system_of(config, request.folders), _Limit.pick(config).time_limit
    require("pyscipopt", "solve")
    out, store = out_folder(config), Store(tracking_of(config))

    from sthts.reference.solve import solve

    show([Text(f"Solving {problem.name} for up to {limit:g} s.")])
    solution = solve(problem, limit)
    figures = {"cost": solution.cost, "lower_bound": solution.lower_bound}
    proven = solution.status == "optimal"
    files = [
        write_json(
            out / "solution.json",
            figures | {"status": solution.status, "proven": proven, "data": problem.digest},
        )
    ]
    known = {name: value for name, value in figures.items() if value is not None}
    numbers = "".join(
        f" {name.replace('_', ' ').capitalize()} {value:.4f}." for name, value in known.items()
    )
    if solution.schedule:
        files.append(write_text(out / "schedule.csv", schedule_csv(problem, solution.schedule)))
        show([schedule_table(problem, solution.schedule)])
    else:
        (out / "schedule.csv").unlink(missing_ok=True)  # an earlier one would pass for this result
    show(
        [
            Text(f"{_OUTCOMES[solution.status]}.{numbers}", "verdict"),
            Text(f"Files: {', '.join(map(str, files))}"),
        ]
    )
    if reference := solution.reference(problem):
        params = {"problem": problem.name, "problem.data": problem.digest, "time_limit": limit}
        metrics = {f"reference_{name}": value for name, value in known.items()}
        store.log(
            "reference", f"solve {problem.name}", params, metrics, reference.model_dump(), files
        )
    return 0 if reference else 1
