"""PostgreSQL beside SQLite, with the server on the same cores."""

import statistics
import time

from runner.config.settings import Tracking
from runner.sweep.execution.chunk import run_chunk
from runner.tracking.backends.client import ClientBackend
from runner.tracking.store import Store
from tests.benchmarks.commands import timed
from tests.postgres import running_server
from tests.support import arm, problem

BENCHMARKS = ("postgres",)
SWEEP = ["problem=case2", "algo=apso,iapso", "-m", "seed=range(1000)"]
TURNS = 3


def postgres():
    with running_server() as server:
        database = server.new_database()
        uris = {"SQLite": "outputs/mlflow.db", "PostgreSQL": server.uri(database)}
        for uri in uris.values():
            timed(f"tracking.uri={uri}", "tracking.experiment=warm")
        for name, words in [("2,000 trials", SWEEP), ("compare on them", ["compare"])]:
            turns = [[_seconds(words, uri, turn) for uri in uris.values()] for turn in range(TURNS)]
            file, shared = map(statistics.median, zip(*turns))
            ratio = shared / file
            yield f"{name}: SQLite {file:.1f} s, PostgreSQL {shared:.1f} s, {ratio:.2f} times"
        ((size,),) = server.execute(database, "SELECT pg_database_size(current_database())")
        yield f"PostgreSQL holds {size / (2000 * TURNS) / 1000:.0f} kB a trial"
        for name, uri in uris.items():
            store = Store(Tracking(uri=uri, experiment="rate"))
            bulk = _write_rate(store, 20)
            store.backend = ClientBackend(store.uri_for_mlflow(), "rate", False, None)
            client = _write_rate(store, 1)
            yield f"{name} takes {bulk:.0f} trials a second, and {client:.0f} through the client"


def _seconds(words, uri, turn):
    return timed(*words, f"tracking.uri={uri}", f"tracking.experiment=turn{turn}")[0]


def _write_rate(store, hundreds):
    chosen = arm(problem("case2"), "iapso")
    parent = store.register([chosen])[chosen.fingerprint]
    trials = run_chunk(chosen, [0]) * 100
    started = time.perf_counter()
    for _ in range(hundreds):
        store.add_trials(chosen, parent, trials)
    return 100 * hundreds / (time.perf_counter() - started)
