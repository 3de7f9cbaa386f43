"""Lets MLflow's UI and client reach the files that lie in a PostgreSQL store.

MLflow loads this module by an entry point, whatever store it works on. An editable installation
keeps the entry point that it was made with, so the module must not move.
"""

import posixpath
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from mlflow.entities import FileInfo
from mlflow.exceptions import MlflowException
from mlflow.protos.databricks_pb2 import RESOURCE_DOES_NOT_EXIST
from mlflow.store.artifact.artifact_repo import ArtifactRepository

if TYPE_CHECKING:
    from runner.tracking.backends.postgres import Postgres


class PostgresArtifacts(ArtifactRepository):  # type: ignore[misc]
    @cached_property
    def _database(self) -> "Postgres":
        from mlflow import get_tracking_uri

        from runner.tracking.backends.postgres import Postgres  # needs the extra

        uri = self.tracking_uri or get_tracking_uri()
        if not uri.startswith("postgres"):
            raise MlflowException(
                "These files lie in the database. Download them in the UI, or set the tracking "
                "URI to the database."
            )
        return Postgres(uri)

    def _uri(self, *parts: str | None) -> str:
        return posixpath.join(self.artifact_uri, *(part or "" for part in parts)).rstrip("/")

    def log_artifact(self, local_file: str, artifact_path: str | None = None) -> None:
        file = Path(local_file)
        self._database.write_file(self._uri(artifact_path, file.name), file.read_bytes())

    def log_artifacts(self, local_dir: str, artifact_path: str | None = None) -> None:
        for file in filter(Path.is_file, Path(local_dir).rglob("*")):
            uri = self._uri(artifact_path, file.relative_to(local_dir).as_posix())
            self._database.write_file(uri, file.read_bytes())

    def list_artifacts(self, path: str | None = None) -> list[FileInfo]:
        entries = {}
        for relative, size in self._database.file_sizes(self._uri(path)).items():
            name, _, below = relative.partition("/")
            is_folder = bool(below)
            entry = posixpath.join(path or "", name)
            entries[entry] = FileInfo(entry, is_folder, None if is_folder else size)
        return list(entries.values())

    def _download_file(self, remote_file_path: str, local_path: str) -> None:
        content = self._database.read_file(self._uri(remote_file_path))
        if content is None:
            raise MlflowException(f"No such file: {remote_file_path}", RESOURCE_DOES_NOT_EXIST)
        Path(local_path).write_bytes(content)

    def delete_artifacts(self, artifact_path: str | None = None) -> None:
        self._database.delete_files(self._uri(artifact_path))
