"""Stored trials as CSV."""

import csv
import io
from pathlib import Path

from runner.config.request import Request
from runner.config.settings import tracking_of
from runner.report.document import Text
from runner.report.files import write_text
from runner.report.numbers import plural
from runner.report.terminal import show
from runner.tracking.results import Selection, select
from runner.tracking.store import Store
from runner.tracking.table import trial_rows
from sthts.errors import InputError


def main(request: Request) -> int:
    config = request.config()
    out = Path(str(config["out"])).expanduser()
    if out.suffix.lower() != ".csv":
        raise InputError(f"export writes CSV, so out must end in .csv, not '{out.name}'.")
    store = Store(tracking_of(config), create=False)
    results = select(store, Selection.pick(config))
    rows, text = trial_rows(results), io.StringIO()
    writer = csv.DictWriter(text, list({key: None for row in rows for key in row}))
    writer.writeheader()
    writer.writerows({key: _inert(value) for key, value in row.items()} for row in rows)
    # Excel reads other letters rightly only behind a byte-order mark.
    write_text(out, text.getvalue(), "utf-8" if text.getvalue().isascii() else "utf-8-sig")
    notes = [Text(note, "warning") for result in results for note in result.notes]
    show([*notes, Text(f"{plural(len(rows), 'trial')} written to {out}")])
    return 0


def _inert(value: object) -> object:
    """An apostrophe keeps a spreadsheet from running text as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(tuple("=+-@\t\r")) else value
