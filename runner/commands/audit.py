"""The cost and violations of any schedule."""

import math
from pathlib import Path

from runner.config.request import Config, Request
from runner.config.settings import out_folder, system_of, tracking_of
from runner.output.audit import audit_blocks, audit_record
from runner.output.front_audit import front_audit_blocks, front_audit_record
from runner.report.document import Text
from runner.report.render.files import write_json
from runner.report.render.terminal import show
from runner.tracking.front_standing import add_reference_front, front_standing
from runner.tracking.standing import Standing, refutes
from runner.tracking.store import Store, existing_store
from runner.tracking.ui.arm_page import rescore_arms
from sthts.audit.claim import examine
from sthts.audit.conventions import ClaimedCost
from sthts.audit.dominance import examine_on_front
from sthts.errors import InputError
from sthts.fronts.reference import ReferenceFront
from sthts.model.schedule_file import PrintedSchedule, read_schedule
from sthts.problems.problem import SchedulingProblem, has_front
from sthts.problems.reference import Reference
from sthts.tables.numbers import parse
from sthts.tables.options import TableOptions


def main(request: Request) -> int:
    config = request.config()
    problem = system_of(config, request.folders)
    options = TableOptions.pick(config)
    claimed = _claimed(config, options)
    path = Path(str(config["schedule"])).expanduser()
    printed = read_schedule(problem, path, options)
    audit = _audit_on_front if has_front(problem) else _audit_on_cost
    is_feasible = audit(config, problem, path, printed, claimed)
    return 0 if is_feasible else 1


def _audit_on_cost(
    config: Config,
    problem: SchedulingProblem,
    path: Path,
    printed: PrintedSchedule,
    claimed: ClaimedCost | None,
) -> bool:
    store = existing_store(tracking_of(config))
    standing = store.standing(problem) if store else Standing(problem.reference)

    examined = examine(problem, printed, claimed, standing.reference)
    file = write_json(out_folder(config) / "audit.json", audit_record(examined))
    blocks = list(audit_blocks(problem, examined, standing.reference))
    cost = examined.cost_at_most
    if standing.reference and cost is not None and refutes(cost, standing.reference):
        standing = _withdraw(store or Store(tracking_of(config)), problem, cost, [path, file])
    notes = [Text(note, "warning") for note in standing.notes]
    show([*blocks, *notes, Text(f"File: {file}")])
    return examined.audit.feasible


def _audit_on_front(
    config: Config,
    problem: SchedulingProblem,
    path: Path,
    printed: PrintedSchedule,
    claimed: ClaimedCost | None,
) -> bool:
    store = existing_store(tracking_of(config))
    standing = front_standing(store, problem)
    reference = standing.scorer.reference

    examined = examine_on_front(problem, printed, claimed, reference)
    file = write_json(out_folder(config) / "audit.json", front_audit_record(examined))
    blocks = list(front_audit_blocks(problem, examined, reference))
    if examined.exact and examined.refuted_bound is not None:
        store = store or Store(tracking_of(config))
        found = ReferenceFront(points=[examined.exact], data=problem.digest)
        add_reference_front(store, f"audit {problem.name}", found, _params(problem), [path, file])
        rescore_arms(store, problem)
        standing = front_standing(store, problem)
    notes = [Text(note, "warning") for note in standing.notes]
    show([*blocks, *notes, Text(f"File: {file}")])
    return examined.examination.audit.feasible


def _withdraw(store: Store, problem: SchedulingProblem, cost: float, files: list[Path]) -> Standing:
    """Store the schedule that refutes a bound, so that no later report calls that bound proven."""
    found = Reference(value=cost, data=problem.digest)
    store.add_reference(f"audit {problem.name}", found, _params(problem), files)
    return store.standing(problem)


def _params(problem: SchedulingProblem) -> dict[str, str]:
    return {"problem": problem.name, "problem.data": problem.digest}


def _claimed(config: Config, options: TableOptions) -> ClaimedCost | None:
    if config["claimed"] is None:
        return None
    text = str(config["claimed"])
    has_decimal_comma = options.decimal == "comma" and "," in text
    number = parse(text, "comma" if has_decimal_comma else "point")
    if number is None or not math.isfinite(number):
        raise InputError(f"claimed: '{text}' is not a number. Write it as 922319.74.")
    last_place = int(number.as_tuple().exponent)
    return ClaimedCost(cost=float(number), rounding=10.0**last_place)
