"""MLflow's tables as the bulk backend uses them, and whether a database still has them so."""

from collections.abc import Sequence

from runner.tracking.backends.database import Database, Row

_METRIC = ("run_uuid", "key", "step", "value", "timestamp", "is_nan")
# The columns that it writes, in the order of its rows.
TABLES = {
    "experiments": (
        "name",
        "workspace",
        "artifact_location",
        "lifecycle_stage",
        "creation_time",
        "last_update_time",
    ),
    "experiment_tags": ("experiment_id", "key", "value"),
    "runs": (
        "run_uuid",
        "experiment_id",
        "name",
        "status",
        "start_time",
        "end_time",
        "lifecycle_stage",
        "deleted_time",
        "artifact_uri",
        "user_id",
        "source_type",
        "source_name",
        "source_version",
        "entry_point_name",
    ),
    "params": ("run_uuid", "key", "value"),
    "tags": ("run_uuid", "key", "value"),
    "metrics": _METRIC,
    "latest_metrics": _METRIC,
}
_COUNTED = {"experiments": ("experiment_id",)}  # the database fills these in


def insert(database: Database, table: str, rows: Sequence[Row]) -> None:
    if rows:
        database.insert(table, TABLES[table], rows)


def obstacle(database: Database) -> str | None:
    """What keeps the bulk backend from serving a database. A new optional column does not."""
    for table, written in TABLES.items():
        used = written + _COUNTED.get(table, ())
        present = database.columns(table)
        for column in used:
            if column not in present:
                return f"its table {table} has no column {column}"
        for column, is_required in present.items():
            if is_required and column not in used:
                return f"its table {table} requires the unknown column {column}"
    return None
