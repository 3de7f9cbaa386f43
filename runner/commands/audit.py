"""The cost and violations of any schedule."""

from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from runner.config.request import Config, Request
from runner.config.settings import Reading, out_folder, system_of, tracking_of
from runner.report.audit import audit_blocks, claim_blocks
from runner.report.document import Text
from runner.report.files import write_json
from runner.report.terminal import show
from runner.tracking.store import known_reference
from sthts.errors import InputError
from sthts.model.audit import audit, explaining_conventions
from sthts.model.schedule_file import read_schedule
from sthts.problems.evaluators import side_figures
from sthts.tables.numbers import parse


def main(request: Request) -> int:
    config = request.config()
    problem, reading = system_of(config, request.folders), Reading.pick(config)
    claimed = _claimed(config, reading)
    printed = read_schedule(
        problem, Path(str(config["schedule"])).expanduser(), reading.decimal, reading.encoding
    )
    reference = known_reference(tracking_of(config), problem)
    with np.errstate(all="ignore"):  # a schedule far out of bounds is still to be reported
        found = audit(problem, printed)
        extras = side_figures(problem, found.schedule)
        penalised = extras.get("penalised_cost")
        settled = claimed is None or found.matches(*claimed)
        settled |= bool(claimed and penalised and abs(penalised - claimed[0]) <= claimed[1] + 1e-6)
        others = (
            [] if found.feasible and settled else explaining_conventions(problem, printed, claimed)
        )
    claim: dict[str, Any] | None = None
    if claimed:
        below = reference.rules_out(*claimed) if reference and reference.bound is not None else None
        claim = {
            "cost": claimed[0],
            "matches": settled,
            "difference": claimed[0] - found.cost,
            "below_bound": below,
        }
    explanations = [
        {"overrides": [f"problem.conventions.{k}={str(v).lower()}" for k, v in change.items()]}
        | {"cost": other.cost, "feasible": other.feasible}
        for change, other in others
    ]
    data = {
        "cost": found.cost,
        "feasible": found.feasible,
        "violations": list(map(asdict, found.violations)),
    }
    data |= extras | {"cost_rounding": found.cost_rounding, "allowed": found.allowed}
    file = write_json(
        out_folder(config) / "audit.json", data | {"claim": claim, "explanations": explanations}
    )
    show([*audit_blocks(found, extras, reference), *claim_blocks(claim, explanations)])
    if not settled and not others:
        show([Text("No other convention explains it.")])
    show([Text(f"File: {file}")])
    return 0 if found.feasible else 1


def _claimed(config: Config, reading: Reading) -> tuple[float, float] | None:
    """The claimed cost, and one in its last digit."""
    if config["claimed"] is None:
        return None
    text = str(config["claimed"])
    number = parse(text, "point")
    number = parse(text, "comma") if reading.decimal == "comma" and "," in text else number
    if number is None or not np.isfinite(float(number)):
        raise InputError(f"claimed: '{text}' is not a number. Write it as 922319.74.")
    return float(number), 10.0 ** int(number.as_tuple().exponent)
