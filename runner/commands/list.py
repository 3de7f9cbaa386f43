"""What can be named, and what is stored."""

from contextlib import suppress

from runner.config.request import Request
from runner.config.settings import tracking_of
from runner.config.source import GROUPS
from runner.report.document import Block, Table, Text
from runner.report.terminal import show
from runner.tracking.results import Selection, select
from runner.tracking.store import NothingStored, Store


def main(request: Request) -> int:
    tracking = tracking_of(request.config())
    blocks: list[Block] = [
        Table(
            f"{group}=",
            ["Name", "What it is"],
            [[o, request.about(group, o)] for o in request.options(group)],
            labels=2,
        )
        for group in GROUPS
    ]
    rows = []
    with suppress(NothingStored):
        rows = [
            [result.name, arm.label, (arm.best or arm.trials[0]).run_id, str(len(arm.trials))]
            for result in select(Store(tracking, create=False), Selection())
            for arm in result.arms
        ]
    stored = Table("Stored arms", ["Problem", "Arm", "Best run", "Trials"], rows, labels=2)
    show([*blocks, stored if rows else Text("\nNo trials are stored yet.")])
    return 0
