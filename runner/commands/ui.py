"""The MLflow UI on the store."""

import signal
from contextlib import suppress
from typing import Annotated

from pydantic import Field

from runner.config.request import Request
from runner.config.settings import tracking_of
from runner.tracking.store import Store
from runner.tracking.ui import links, serve
from sthts.record import Record


class _Port(Record):
    port: Annotated[int, Field(ge=1, le=65535)] | None


def main(request: Request) -> int:
    config = request.config()
    port, store = _Port.pick(config).port, Store(tracking_of(config))
    if isinstance(store.place, str) and store.place.startswith("http"):
        print(f"The store is a server with a UI of its own.\n{links(store.place, store)}")
        return 0
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that the server ends too
    print("Starting MLflow. Ctrl-C stops it.", flush=True)
    with suppress(KeyboardInterrupt), serve(store, port) as (server, address):
        print(links(address, store), flush=True)
        return int(server.wait() > 0)
    return 0
