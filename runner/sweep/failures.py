"""The errors of a sweep: each distinct one once, with its count."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from runner.output.trial import failure_blocks
from runner.report.document import Block, Text
from runner.tracking.backends.protocol import Run
from runner.tracking.encoding.trial import ERROR
from runner.wording import plural

MAX_TRACEBACKS = 10
MAX_MESSAGES = 10  # for each traceback
MAX_MESSAGE_LENGTH = 200

_MEMORY_ADDRESS = re.compile(r" at 0x[0-9a-fA-F]+")


@dataclass
class _Fault:
    """The errors of one type that one line of code raised."""

    example: Run
    messages: Counter[str] = field(default_factory=Counter)


def error_blocks(failed: Iterable[Run]) -> Iterator[Block]:
    """One traceback for each line that raised, the most frequent first."""
    by_origin: dict[tuple[str, str], _Fault] = {}
    for run in failed:
        place, message = _place_and_message(run)
        error_type = message.partition(":")[0]
        fault = by_origin.setdefault((place, error_type), _Fault(run))
        fault.messages[message] += 1

    faults = sorted(by_origin.values(), key=lambda fault: fault.messages.total(), reverse=True)
    for fault in faults[:MAX_TRACEBACKS]:
        yield from _fault_blocks(fault)
    if left_out := sum(fault.messages.total() for fault in faults[MAX_TRACEBACKS:]):
        yield Text("")
        yield Text(f"{plural(left_out, 'more trial')} failed elsewhere.", "warning")


def _fault_blocks(fault: _Fault) -> Iterator[Block]:
    """The traceback of one trial, and then the other messages that came from the same line."""
    others = fault.messages.copy()
    _, message = _place_and_message(fault.example)
    count = others.pop(message)
    yield Text("")
    yield Text(f"{plural(count, 'trial')} failed with this error.", "warning")
    yield from failure_blocks(fault.example)

    for message, count in others.most_common(MAX_MESSAGES):
        shortened = message[:MAX_MESSAGE_LENGTH]
        yield Text(f"{plural(count, 'trial')} failed at that line with {shortened}", "warning")
        del others[message]
    if others:
        trials = plural(others.total(), "more trial")
        messages = plural(len(others), "other message")
        yield Text(f"{trials} failed at that line, with {messages}.", "warning")


def _place_and_message(run: Run) -> tuple[str, str]:
    """A traceback's last `File "...", line N`, and the unindented text that follows it."""
    lines = run.tags.get(ERROR, "").splitlines()
    frames = [number for number, line in enumerate(lines) if line.startswith('  File "')]
    if not frames:  # a worker died, or a long message pushed the frames out of the store's tag
        return "", _MEMORY_ADDRESS.sub("", "\n".join(lines))
    place, *rest = lines[frames[-1] :]
    while rest and rest[0].startswith(" "):  # the frame's source
        del rest[0]
    return place, _MEMORY_ADDRESS.sub("", "\n".join(rest))
