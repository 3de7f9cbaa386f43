"""A report on stored trials, or on files of results."""

from runner.config.request import Config, Request
from runner.config.result_files import check_no_file_keys
from runner.config.settings import Stats, tracking_of
from runner.destination import OutputFolder
from runner.report.deliver import with_reading
from runner.report.render.files import REPORT_FILES
from runner.results.from_file import results_from_file
from runner.results.from_store import results_from_store
from runner.results.offers import with_offers
from runner.results.published import with_published
from runner.results.records import Gathered
from runner.results.reportable import check_reportable
from runner.results.select import Selection
from runner.tracking.store import Store
from sthts.errors import InputError
from sthts.result_files.opened import OpenedFiles, without_cycle_collection
from sthts.result_files.options import UnclearError
from sthts.tables.options import OptionNeededError


def main(request: Request) -> int:
    config = request.config()
    stats = Stats.parse(config["stats"], "stats")
    gathered = gather(request, config, stats)
    out = OutputFolder(config["out"], REPORT_FILES)

    from runner.report.build import build_report  # slow to import, so after the checks

    report = build_report(gathered.results, stats, gathered.store)
    with_reading(report, gathered.reading).deliver(out, gathered.store)
    return 0


@without_cycle_collection()
def gather(request: Request, config: Config, stats: Stats) -> Gathered:
    opened = OpenedFiles()
    try:
        return _gather(request, config, stats, opened)
    except (UnclearError, OptionNeededError) as question:
        raise with_offers(question, request, opened, _rehearse) from None


def _gather(request: Request, config: Config, stats: Stats, opened: OpenedFiles) -> Gathered:
    selection = Selection.pick(config)
    if config["data"] is not None:
        results, reading, corner = results_from_file(
            request, config, selection, stats.paired, opened
        )
        return Gathered(with_published(results, config, opened), reading=reading, corner=corner)

    if stats.paired:
        raise InputError("stats.paired is for data=FILE. To pair trials, sweep with stream=common.")
    check_no_file_keys(config)
    store = Store(tracking_of(config), create=False)
    results = results_from_store(request, store, selection)
    return Gathered(with_published(results, config, opened), store)


def _rehearse(request: Request, opened: OpenedFiles) -> Gathered:
    """All of a command that can refuse its input."""
    config = request.config()
    stats = Stats.parse(config["stats"], "stats")
    gathered = _gather(request, config, stats, opened)
    check_reportable(gathered.results, stats)
    return gathered
