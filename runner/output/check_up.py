"""What the check command prints, and check.json."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from runner.report.document import Block, Heading, Text
from runner.wording import listed
from sthts.arm import Algorithm
from sthts.checkup.findings import CHECKS, CheckUp

_OUTCOMES = {True: "passed", False: "FAILED", None: "not judged"}
_ORIGIN = {
    True: (
        "It is drawn to the origin: it ends far nearer an optimum that lies there. That flatters "
        "it on the usual test functions, and is of no help in scheduling."
    ),
    False: "It is not clearly drawn to the origin.",
    None: "These runs cannot tell whether it is drawn to the origin.",
}
_COLUMNS = (
    "It passes its points as columns, so its population must differ from the number of variables. "
    "A sweep checks that for each problem."
)


def check_up_blocks(algorithm: Algorithm, found: CheckUp, is_drawn: bool | None) -> Iterator[Block]:
    name = algorithm.optimizer or algorithm.name
    yield Heading(f"Check-up of {name}")
    if found.error:
        yield Text(f"{name} could not be checked, since it fails on the probes:", "warning")
        yield from map(Text, found.error.splitlines())
        return
    width = max(map(len, CHECKS))
    for check in found.checks:
        line = f"{check.name:{width}}  {_OUTCOMES[check.passed]}. {check.evidence}"
        yield Text(line, "plain" if check.passed else "warning")
        if check.fix:
            yield Text(f"{'':{width}}  Fix: {check.fix}")
    yield Text("")
    yield Text(f"For information: {_ORIGIN[is_drawn]}")
    if found.passes_columns:
        yield Text(f"For information: {_COLUMNS}")
    verdict = f"failed {listed(found.failed)}" if found.failed else "failed no check"
    yield Text(f"{name} {verdict}.", "verdict")


def check_up_record(algorithm: Algorithm, found: CheckUp, is_drawn: bool | None) -> dict[str, Any]:
    return {
        "algo": algorithm.name,
        "target": algorithm.code.target,
        "settings": algorithm.settings,
        "failed": found.failed,
        "unjudged": found.unjudged,
        "checks": [asdict(check) for check in found.checks],
        "drawn_to_origin": is_drawn,
        "error": found.error,
    }
