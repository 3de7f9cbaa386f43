"""An MLflow run as plain data, and what a store's backend does with runs."""

import time
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol

# Without this, MLflow's UI takes an experiment for one of GenAI and hides its runs.
EXPERIMENT_TAGS = {"mlflow.experimentKind": "custom_model_development"}
NAME_LENGTH = 200  # of a run's name, which leaves room for a seed
VERSIONS = "sthts.versions"  # the tag with the versions of the packages that made a run


def now() -> int:
    return time.time_ns() // 1_000_000


@dataclass
class Run:
    name: str = ""
    tags: dict[str, str] = field(default_factory=dict)
    params: dict[str, str] = field(default_factory=dict)
    metrics: dict[str, float] = field(default_factory=dict)
    series: dict[str, list[tuple[int, float]]] = field(default_factory=dict)
    status: str = "FINISHED"
    start: int = field(default_factory=now)
    end: int = field(default_factory=now)
    id: str = ""
    deleted: bool = False

    def histories(self) -> dict[str, list[tuple[int, float]]]:
        """Metrics and series alike, as MLflow has them: values by step."""
        single = {key: [(0, value)] for key, value in self.metrics.items()}
        return single | {key: points for key, points in self.series.items() if points}


class Backend(Protocol):
    """One experiment in one MLflow store."""

    experiment_id: str

    def add(self, runs: Sequence[Run]) -> list[str]:
        """Store runs and return their ids. A run that is not whole has the status RUNNING."""

    def find(
        self, tag: str, values: Collection[str] | None, deleted: bool = False
    ) -> Iterator[Run]:
        """Runs whose `tag` is in `values`, or for None has any value.

        Each comes with at least that tag, the versions, the seed and its metrics.
        """

    def get(self, run_id: str) -> Run | None:
        """A run of any experiment, with all but its series."""

    def series(self, run_id: str, key: str) -> list[tuple[int, float]]: ...

    def update(self, run: Run) -> None:
        """Set the tags, metrics and series of the run with this id, and restore it if deleted.

        A series replaces the one of its name, except through MlflowClient, which can only append.
        """

    def set_end(self, run_id: str, end: int) -> None: ...

    def experiment_tags(self) -> dict[str, str]: ...

    def tag_experiment(self, tags: dict[str, str]) -> None: ...

    def delete(self, run_ids: Sequence[str]) -> None:
        """Mark runs as deleted. They can be restored."""

    def attach(self, run_id: str, files: Sequence[Path]) -> None: ...
