"""The MLflow UI on the store."""

import signal
import time
from contextlib import suppress
from typing import Annotated

from pydantic import Field

from runner.config.request import Request
from runner.config.settings import Tracking, tracking_of
from runner.report.document import printable
from runner.tracking.store import Store, existing_store
from runner.tracking.ui.server import link, prepare, serve
from runner.tracking.ui.views import View
from sthts.record import Record

_Page = tuple[Store, View]


class _Port(Record):
    port: Annotated[int, Field(ge=1, le=65535)] | None


def main(request: Request) -> int:
    config = request.config()
    port = _Port.pick(config).port
    tracking = tracking_of(config)
    store = Store(tracking)
    uri = store.uri_for_mlflow()
    if uri.startswith("http"):
        print("The store is a server with a UI of its own.")
        print(_links(uri, _pages(store, tracking)))
        return 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the server ends too
    print("Starting MLflow. Ctrl-C stops it.", flush=True)
    with suppress(KeyboardInterrupt):
        pages = _pages(store, tracking)
        with serve(store, port) as (server, address):
            print(_links(address, pages), flush=True)
            while server.poll() is None:
                time.sleep(0.2)  # on Windows, Ctrl-C ends a sleep but no wait
            return int(server.returncode > 0)
    return 0


def _pages(store: Store, tracking: Tracking) -> list[_Page]:
    """The experiment's views, and the newest study of the tuning experiment beside it."""
    pages = [(store, view) for view in prepare(store)]
    name = f"{tracking.experiment}-tuning"
    tuning = existing_store(tracking.model_copy(update={"experiment": name}))
    if tuning is None:
        return pages
    tuning_page = (tuning, prepare(tuning)[0])
    if store.arms():
        return [*pages, tuning_page]
    return [tuning_page, *pages]


def _links(server: str, pages: list[_Page]) -> str:
    lines = []
    for store, view in pages:
        lines += [f"{printable(view.name)}:", link(server, store, view)]
    return "\n".join(lines)
