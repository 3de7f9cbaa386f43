"""What a sweep and a report say of an arm's check-up."""

from collections.abc import Iterator

from runner.report.document import Text
from runner.results.records import ArmResult

_LONGEST_ERROR = 300  # characters


def check_up_warnings(arm: ArmResult) -> Iterator[Text]:
    found = arm.check_up
    if found is None:
        return
    for check in found.failures:
        yield Text(check.failure_of(arm.label), "warning")
    if not len(arm.sample.costs):
        return  # nothing is claimed of it, and its trials have their own errors
    if found.error:
        yield Text(
            f"{arm.label} could not be checked, since it fails on the check-up's problems: "
            f"{_gist(found.error)} The check command shows more.",
            "warning",
        )
    elif arm.stored and arm.stored.check_up is None:
        yield Text(f"{arm.label} has had no check-up. Repeat its sweep, which keeps its trials.")


def _gist(error: str) -> str:
    """A traceback's message, or the first line of any other error."""
    lines = [
        line for line in error.splitlines() if line and not line.startswith((" ", "Traceback"))
    ]
    return lines[0][:_LONGEST_ERROR].rstrip(".") + "."
