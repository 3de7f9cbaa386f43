"""A finished report, and its way to the terminal, the files and the store."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from runner.report.document import Block, Text
from runner.report.render.files import write_report
from runner.report.render.terminal import show
from runner.tracking.store import Store


@dataclass(frozen=True)
class Report:
    title: str
    blocks: list[Block]
    data: dict[str, Any]  # report.json

    def deliver(self, out: Path, store: Store | None) -> None:
        """Save first, so that a reader such as `head` who leaves early costs no file."""
        self.save(out, store)
        others = "its figures, tables.xlsx, tables.tex and report.json"
        where = f"Report: {out / 'report.html'}, beside {others}"
        show([*self.blocks, Text(""), Text(where)])

    def save(self, out: Path, store: Store | None) -> None:
        """Write the files, and log them if the results came from a store."""
        files = write_report(self.title, self.blocks, self.data, out)
        if store:
            settings = {f"stats.{key}": value for key, value in self.data["stats"].items()}
            store.log("report", self.title, settings, {}, files=files)


def with_reading(report: Report, reading: dict[str, Any] | None) -> Report:
    if reading is None:
        return report
    blocks = [Text(reading["text"]), *report.blocks]
    return replace(report, blocks=blocks, data={"reading": reading} | report.data)
