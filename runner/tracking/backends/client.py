"""The general backend: any store or server, through MlflowClient."""

import logging
import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from mlflow import MlflowClient
from mlflow.entities import Metric, Param, RunTag, ViewType
from mlflow.exceptions import MlflowException

from runner.tracking.backends.protocol import EXPERIMENT_TAGS, Run
from sthts.errors import InputError, StoppedError, without_password

_RETRIES = "MLFLOW_HTTP_REQUEST_MAX_RETRIES"
PAGE = 1000  # runs in one answer
_BATCH = 50  # params, and tags, in one request

os.environ.setdefault("MLFLOW_SUPPRESS_PRINTING_URL_TO_STDOUT", "true")
for _name in ("mlflow", "urllib3"):
    logging.getLogger(_name).setLevel(logging.ERROR)


def look_up_revision(uri: str, advice: str) -> str | None:
    """A database's schema revision, in one try. MLflow would retry a wrong password for minutes."""
    from alembic.migration import MigrationContext
    from sqlalchemy import create_engine
    from sqlalchemy.exc import NoSuchModuleError

    try:
        with create_engine(uri).connect() as connection:
            revision: str | None = MigrationContext.configure(connection).get_current_revision()
    except NoSuchModuleError:
        return None  # no database, but a plugin of MLflow's may know this kind of address
    except Exception as error:  # each driver has errors of its own
        raise InputError(
            f"Cannot open the store at {_brief(uri)}: {_brief(error)}. {advice}"
        ) from None
    return revision


def attach_to_database(uri: str, run_id: str, files: Sequence[Path]) -> None:
    _attach(MlflowClient(uri), uri, run_id, files)


def _attach(client: MlflowClient, uri: str, run_id: str, files: Sequence[Path]) -> None:
    with _reaching(uri):
        for file in files:
            client.log_artifact(run_id, str(file))


def _brief(text: object) -> str:
    return without_password(str(text)).split("\n")[0][:200]


def _reason(error: BaseException) -> str:
    """MLflow and its libraries wrap a failed connection in so many words that its cause is cut."""
    cause = error
    while cause.__context__:
        cause = cause.__context__
    is_network_fault = isinstance(cause, OSError) and "Max retries exceeded" in str(error)
    return _brief(cause if is_network_fault else error)


@contextmanager
def _reaching(uri: str) -> Iterator[None]:
    try:
        yield
    except (MlflowException, OSError) as error:
        raise StoppedError(f"The store at {_brief(uri)} failed: {_reason(error)}.") from None


class ClientBackend:
    def __init__(self, uri: str, experiment: str, create: bool, artifacts: str | None) -> None:
        self._uri = uri
        # A wrong address should fail now. Later, five retries outlast a restart of a minute.
        retries = os.environ.get(_RETRIES, "5")
        os.environ[_RETRIES] = "1"
        try:
            self._client = MlflowClient(uri)
            found = self._client.get_experiment_by_name(experiment)
        except Exception as error:  # each kind of store has errors of its own
            raise InputError(
                f"Cannot open the store at {_brief(uri)}: {_reason(error)}. Check tracking.uri."
            ) from None
        finally:
            os.environ[_RETRIES] = retries
        if found and found.lifecycle_stage == "active":
            self.experiment_id: str = found.experiment_id
        elif create:
            self.experiment_id = self._create(experiment, found, artifacts)
        else:
            raise LookupError(experiment)

    def _create(self, name: str, deleted: Any, artifacts: str | None) -> str:
        client = self._client
        with _reaching(self._uri):
            if deleted:  # it keeps its runs and gives up its name
                number = deleted.experiment_id
                client.restore_experiment(number)
                client.rename_experiment(number, f"{name} (deleted {number})")
                client.delete_experiment(number)
            try:
                return str(client.create_experiment(name, artifacts, EXPERIMENT_TAGS))
            except MlflowException:
                if found := client.get_experiment_by_name(name):  # another process was first
                    return str(found.experiment_id)
                raise

    def add(self, runs: Sequence[Run]) -> list[str]:
        ids = []
        with _reaching(self._uri):
            for run in runs:
                created = self._client.create_run(self.experiment_id, run.start, None, run.name)
                ids.append(created.info.run_id)
                self._log(ids[-1], run)
                self._client.set_terminated(ids[-1], run.status, run.end)
        return ids

    def _log(self, run_id: str, run: Run) -> None:
        metrics = [
            Metric(key, value, run.end, step)
            for key, points in run.histories().items()
            for step, value in points
        ]
        params = [Param(key, value) for key, value in run.params.items()]
        tags = [RunTag(key, value) for key, value in run.tags.items()]
        while metrics or params or tags:
            self._client.log_batch(
                run_id, metrics, params[:_BATCH], tags[:_BATCH], synchronous=True
            )
            metrics = []
            params = params[_BATCH:]
            tags = tags[_BATCH:]

    def find(
        self, tag: str, values: Collection[str] | None, deleted: bool = False
    ) -> Iterator[Run]:
        seen = set()  # a run that is added between two pages makes another come twice
        conditions = ["LIKE '%'"] if values is None else [f"= '{value}'" for value in values]
        for condition in conditions:
            for run in self._search(f"tags.`{tag}` {condition}"):
                if run.id not in seen and (deleted or not run.deleted):
                    seen.add(run.id)
                    yield run

    def _search(self, condition: str) -> Iterator[Run]:
        """Deleted runs too. Pages are offsets, which would skip runs if others dropped out."""
        token = None
        while True:
            with _reaching(self._uri):
                page = self._client.search_runs(
                    [self.experiment_id],
                    condition,
                    ViewType.ALL,
                    max_results=PAGE,
                    order_by=["attributes.start_time ASC"],
                    page_token=token,
                )
            yield from map(_plain, page)
            token = page.token
            if not token:
                return

    def get(self, run_id: str) -> Run | None:
        with _reaching(self._uri):
            try:
                return _plain(self._client.get_run(run_id))
            except MlflowException as error:
                if error.error_code in ("RESOURCE_DOES_NOT_EXIST", "INVALID_PARAMETER_VALUE"):
                    return None
                raise

    def series(self, run_id: str, key: str) -> list[tuple[int, float]]:
        with _reaching(self._uri):
            history = self._client.get_metric_history(run_id, key)
        return sorted((point.step, point.value) for point in history)

    def update(self, run: Run) -> None:
        with _reaching(self._uri):
            if run.deleted:
                self._client.restore_run(run.id)
            self._log(run.id, run)

    def set_end(self, run_id: str, end: int) -> None:
        with _reaching(self._uri):
            self._client.set_terminated(run_id, "FINISHED", end)

    def experiment_tags(self) -> dict[str, str]:
        with _reaching(self._uri):
            return dict(self._client.get_experiment(self.experiment_id).tags)

    def tag_experiment(self, tags: dict[str, str]) -> None:
        with _reaching(self._uri):
            for key, value in tags.items():
                try:
                    self._client.set_experiment_tag(self.experiment_id, key, value)
                except MlflowException:  # it fails if another process adds that tag just then
                    self._client.set_experiment_tag(self.experiment_id, key, value)

    def delete(self, run_ids: Sequence[str]) -> None:
        with _reaching(self._uri):
            for run_id in run_ids:
                self._client.delete_run(run_id)

    def attach(self, run_id: str, files: Sequence[Path]) -> None:
        _attach(self._client, self._uri, run_id, files)


def _plain(run: Any) -> Run:
    return Run(
        name=run.info.run_name,
        tags=run.data.tags,
        params=run.data.params,
        metrics=run.data.metrics,
        status=run.info.status,
        start=run.info.start_time,
        end=run.info.end_time or 0,
        id=run.info.run_id,
        deleted=run.info.lifecycle_stage != "active",
    )
