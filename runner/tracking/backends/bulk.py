"""The fast backend: MLflow's own tables, read and written in bulk without importing MLflow.

A test holds it equal to the client backend. Run ids rise with time, so that inserts append to
MLflow's indexes.
"""

import secrets
import time
import warnings
from collections.abc import Collection, Iterator, Sequence
from pathlib import Path
from typing import Any

from runner.tracking.backends.database import Database, Row
from runner.tracking.backends.mlflow_tables import TABLES, insert
from runner.tracking.backends.protocol import EXPERIMENT_TAGS, VERSIONS, Run, now
from sthts.errors import StoppedError

_BESIDE = "sthts.artifacts"  # marks an experiment whose files the database itself keeps
_BATCH = 500  # arguments of one query


class BulkBackend:
    def __init__(
        self, database: Database, experiment: str, create: bool, mismatch: str | None
    ) -> None:
        """`mismatch` says why the installed MLflow cannot open this database, if so."""
        self._db = database
        self._mismatch = mismatch
        found = self._experiment(experiment)
        if not found and not create:
            raise LookupError(experiment)
        self._number, self._root = found or self._create(experiment)
        self.experiment_id = str(self._number)
        if not database.can_reach(self._root):
            self._root = database.artifact_root
        elif self._root != database.artifact_root and _BESIDE in self.experiment_tags():
            self._follow_move()

    def _experiment(self, name: str) -> tuple[int, str] | None:
        rows = self._db.execute(
            "SELECT experiment_id, artifact_location FROM experiments"
            " WHERE name = ? AND workspace = 'default' AND lifecycle_stage = 'active'",
            name,
        )
        return (rows[0][0], rows[0][1]) if rows else None

    def _create(self, name: str) -> tuple[int, str]:
        with self._db.lock(), self._db.transaction():
            if found := self._experiment(name):  # another process was first
                return found
            self._db.execute(  # a deleted experiment keeps its runs and gives up its name
                "UPDATE experiments SET name = name || ' (deleted ' || experiment_id || ')'"
                " WHERE name = ? AND workspace = 'default'",
                name,
            )
            row = (name, "default", self._db.artifact_root, "active", now(), now())
            insert(self._db, "experiments", [row])
            created = self._experiment(name)
            assert created is not None
            number, _ = created
            tags = EXPERIMENT_TAGS | {_BESIDE: "beside"}
            insert(self._db, "experiment_tags", [(number, *tag) for tag in tags.items()])
        return created

    def _follow_move(self) -> None:
        self._root = self._db.artifact_root
        with self._db.transaction():
            self._db.execute(
                "UPDATE experiments SET artifact_location = ? WHERE experiment_id = ?",
                self._root,
                self._number,
            )
            self._db.execute(
                "UPDATE runs SET artifact_uri = ? || run_uuid || '/artifacts'"
                " WHERE experiment_id = ?",
                f"{self._root}/",
                self._number,
            )

    def experiment_tags(self) -> dict[str, str]:
        sql = "SELECT key, value FROM experiment_tags WHERE experiment_id = ?"
        return dict(self._db.execute(sql, self._number))

    def tag_experiment(self, tags: dict[str, str]) -> None:
        with self._db.lock(), self._db.transaction():
            for key in tags:
                sql = "DELETE FROM experiment_tags WHERE experiment_id = ? AND key = ?"
                self._db.execute(sql, self._number, key)
            insert(self._db, "experiment_tags", [(self._number, *tag) for tag in tags.items()])

    def add(self, runs: Sequence[Run]) -> list[str]:
        first = time.time_ns()
        by_id = {f"{first + i:016x}{secrets.token_hex(8)}": run for i, run in enumerate(runs)}
        params = [
            (run_id, key, value)
            for run_id, run in by_id.items()
            for key, value in run.params.items()
        ]
        with self._db.transaction():
            sql = "SELECT lifecycle_stage FROM experiments WHERE experiment_id = ?"
            if self._db.execute(sql, self._number) != [("active",)]:
                raise StoppedError("The experiment was deleted while the command ran.")
            insert(self._db, "runs", [self._row(run_id, run) for run_id, run in by_id.items()])
            insert(self._db, "params", params)
            self._insert_tags_and_metrics(by_id)
        return list(by_id)

    def _row(self, run_id: str, run: Run) -> Row:
        cells = {
            "run_uuid": run_id,
            "experiment_id": self._number,
            "name": run.name,
            "status": run.status,
            "start_time": run.start,
            "end_time": run.end,
            "lifecycle_stage": "active",
            "deleted_time": None,
            "artifact_uri": f"{self._root}/{run_id}/artifacts",
            "user_id": "unknown",
            "source_type": "UNKNOWN",
            "source_name": "",
            "source_version": "",
            "entry_point_name": "",
        }
        return tuple(cells[column] for column in TABLES["runs"])

    def _insert_tags_and_metrics(self, by_id: dict[str, Run]) -> None:
        tags = []
        history = []
        latest = []
        for run_id, run in by_id.items():
            tags += [(run_id, key, value) for key, value in _all_tags(run).items()]
            for key, points in run.histories().items():
                history += [(run_id, key, step, value, run.end, False) for step, value in points]
                latest.append(history[-1])
        insert(self._db, "tags", tags)
        insert(self._db, "metrics", history)
        insert(self._db, "latest_metrics", latest)

    def find(
        self, tag: str, values: Collection[str] | None, deleted: bool = False
    ) -> Iterator[Run]:
        for some_values in [()] if values is None else _batches(list(values)):
            has_value = f"t.value IN ({_marks(some_values)})" if some_values else "TRUE"
            # In SQLite, CROSS JOIN keeps the search on the index of the tags.
            rows = self._db.execute(
                "SELECT r.run_uuid, t.value, status, start_time, end_time, lifecycle_stage,"
                " (SELECT value FROM params p WHERE key = 'seed' AND p.run_uuid = t.run_uuid),"
                " (SELECT value FROM tags v WHERE key = ? AND v.run_uuid = t.run_uuid)"
                " FROM tags t CROSS JOIN runs r WHERE r.run_uuid = t.run_uuid AND t.key = ?"
                " AND experiment_id = ? AND (lifecycle_stage = 'active' OR ?)"
                f" AND {has_value}",
                VERSIONS,
                tag,
                self._number,
                deleted,
                *some_values,
            )
            for some_rows in _batches(rows):
                yield from self._with_metrics([_brief_run(tag, row) for row in some_rows])

    def _with_metrics(self, runs: Sequence[Run]) -> Sequence[Run]:
        by_id = {run.id: run for run in runs}
        sql = f"SELECT run_uuid, key, value FROM latest_metrics WHERE run_uuid IN ({_marks(by_id)})"
        for run_id, key, value in self._db.execute(sql, *by_id):
            by_id[run_id].metrics[key] = value
        return runs

    def get(self, run_id: str) -> Run | None:
        rows = self._db.execute(
            "SELECT name, status, start_time, end_time, lifecycle_stage FROM runs"
            " WHERE run_uuid = ?",
            run_id,
        )
        if not rows:
            return None
        name, status, start, end, stage = rows[0]
        return Run(
            name=name,
            tags=self._pairs("tags", run_id),
            params=self._pairs("params", run_id),
            metrics=self._pairs("latest_metrics", run_id),
            status=status,
            start=start,
            end=end,
            id=run_id,
            deleted=stage != "active",
        )

    def _pairs(self, table: str, run_id: str) -> dict[str, Any]:
        return dict(self._db.execute(f"SELECT key, value FROM {table} WHERE run_uuid = ?", run_id))

    def series(self, run_id: str, key: str) -> list[tuple[int, float]]:
        sql = "SELECT step, value FROM metrics WHERE run_uuid = ? AND key = ? ORDER BY step"
        return self._db.execute(sql, run_id, key)

    def update(self, run: Run) -> None:
        metrics = list(run.histories())
        replaced = {"tags": list(_all_tags(run)), "metrics": metrics, "latest_metrics": metrics}
        with self._db.transaction():
            self._mark([run.id], "active", None)  # first, so that another writer waits for this row
            for table, keys in replaced.items():
                if keys:
                    sql = f"DELETE FROM {table} WHERE run_uuid = ? AND key IN ({_marks(keys)})"
                    self._db.execute(sql, run.id, *keys)
            self._insert_tags_and_metrics({run.id: run})

    def set_end(self, run_id: str, end: int) -> None:
        self._db.execute("UPDATE runs SET end_time = ? WHERE run_uuid = ?", end, run_id)

    def delete(self, run_ids: Sequence[str]) -> None:
        # Two processes that tidy the same runs in another order would wait for each other.
        with self._db.lock(), self._db.transaction():
            for some_ids in _batches(run_ids):
                self._mark(some_ids, "deleted", now())

    def _mark(self, run_ids: Sequence[str], stage: str, deleted_at: int | None) -> None:
        self._db.execute(
            "UPDATE runs SET lifecycle_stage = ?, deleted_time = ?"
            f" WHERE run_uuid IN ({_marks(run_ids)})",
            stage,
            deleted_at,
            *run_ids,
        )

    def attach(self, run_id: str, files: Sequence[Path]) -> None:
        if self._root == self._db.artifact_root:
            self._db.keep_files(run_id, files)
        elif self._mismatch:
            warnings.warn(f"The files were not added to the store. {self._mismatch}", stacklevel=1)
        else:  # an experiment that was made elsewhere, with a place of its own for files
            from runner.tracking.backends.client import attach_to_database

            attach_to_database(self._db.uri, run_id, files)


def _brief_run(tag: str, row: Row) -> Run:
    run_id, value, status, start, end, stage, seed, versions = row
    return Run(
        tags={tag: value, VERSIONS: versions or "{}"},
        params={} if seed is None else {"seed": seed},
        status=status,
        start=start,
        end=end,
        id=run_id,
        deleted=stage != "active",
    )


def _all_tags(run: Run) -> dict[str, str]:
    if run.name:
        return run.tags | {"mlflow.runName": run.name}
    return run.tags


def _batches(items: Sequence[Any]) -> Iterator[Sequence[Any]]:
    for start in range(0, len(items), _BATCH):
        yield items[start : start + _BATCH]


def _marks(arguments: Collection[object]) -> str:
    return ", ".join("?" for _ in arguments)
