"""What can be named, and what is stored."""

from runner.config.lookup import GROUPS
from runner.config.request import Request
from runner.config.settings import Tracking, tracking_of
from runner.report.document import Block, Table, Text
from runner.report.render.terminal import show
from runner.results.select import Selection, select
from runner.tracking.store import NothingStored, Store


def main(request: Request) -> int:
    tracking = tracking_of(request.config())
    options = [_options_table(request, group) for group in request.groups()]
    show([*options, _stored_arms(tracking)])
    return 0


def _options_table(request: Request, group: str) -> Table:
    rows = []
    for name in request.options(group):
        rows.append([name, request.about(group, name)])
        if hidden := request.lookup.hidden_file(group, name):  # only its path names it
            path = request.lookup.as_typed(hidden)
            rows.append([path, request.about(group, path)])
    caption = f"{group}=" if group in GROUPS else f"+{group}="
    return Table(caption, ["Name", "What it is"], rows, labels=2)


def _stored_arms(tracking: Tracking) -> Block:
    try:
        results = select(Store(tracking, create=False), Selection())
    except NothingStored:
        results = []
    rows = []
    for result in results:
        for arm in result.arms:
            best = arm.best or arm.trials[0]
            rows.append([result.name, arm.label, best.run_id, str(len(arm.trials))])
    if not rows:
        return Text("\nNo trials are stored yet.")
    return Table("Stored arms", ["Problem", "Arm", "Best run", "Trials"], rows, labels=2)
