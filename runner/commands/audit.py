"""The cost and violations of any schedule."""

import math
from pathlib import Path

from runner.config.request import Config, Request
from runner.config.settings import Reading, out_folder, system_of, tracking_of
from runner.report.audit import audit_blocks, audit_record
from runner.report.document import Text
from runner.report.files import write_json
from runner.report.terminal import show
from runner.tracking.store import known_reference
from sthts.errors import InputError
from sthts.model.schedule_file import read_schedule
from sthts.reference.claim import examine
from sthts.tables.numbers import parse


def main(request: Request) -> int:
    config = request.config()
    problem, reading = system_of(config, request.folders), Reading.pick(config)
    claimed = _claimed(config, reading)
    printed = read_schedule(
        problem, Path(str(config["schedule"])).expanduser(), reading.decimal, reading.encoding
    )
    reference = known_reference(tracking_of(config), problem)
    examined = examine(problem, printed, claimed, reference)
    file = write_json(out_folder(config) / "audit.json", audit_record(examined))
    show([*audit_blocks(examined, reference), Text(f"File: {file}")])
    return 0 if examined.audit.feasible else 1


def _claimed(config: Config, reading: Reading) -> tuple[float, float] | None:
    """The claimed cost, and one in its last digit."""
    if config["claimed"] is None:
        return None
    text = str(config["claimed"])
    number = parse(text, "point")
    number = parse(text, "comma") if reading.decimal == "comma" and "," in text else number
    if number is None or not math.isfinite(number):
        raise InputError(f"claimed: '{text}' is not a number. Write it as 922319.74.")
    return float(number), 10.0 ** int(number.as_tuple().exponent)
