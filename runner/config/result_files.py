"""The keys of `compare` that say which files hold results, and how to read them."""

from os.path import lexists
from typing import Annotated, Any

from pydantic import BeforeValidator

from runner.config.hydra.overrides import column_of_key, entries_of
from sthts.errors import InputError
from sthts.record import Count, Record, flatten
from sthts.result_files.options import LayoutName, Options
from sthts.tables.options import TableOptions


def _as_paths(value: object) -> object:
    if isinstance(value, str) and lexists(value):
        return [value]
    if isinstance(value, str) and all(lexists(entry) for entry in value.split(",")):
        return value.split(",")
    return _as_list(value)


def _as_list(value: object) -> object:
    """The command line hands over `[a.csv,b.csv]` as text, since a name may hold any character."""
    if isinstance(value, str) and value.startswith("[") and value.endswith("]"):
        return [entry.strip() for entry in entries_of(value)]
    if isinstance(value, list):
        return [str(entry) for entry in value]
    return [] if value is None else [str(value)]


Entries = Annotated[list[str], BeforeValidator(_as_list)]


class _Columns(Record):
    algo: Entries = []
    problem: Entries = []
    seed: Entries = []
    cost: Entries = []
    mean: Entries = []
    sd: Entries = []
    se: Entries = []
    n: Entries = []
    best: Entries = []
    worst: Entries = []
    ignore: Entries = []


class DataKeys(Record):
    """Each has a default, since a user's own config file need not list it."""

    data: Annotated[list[str], BeforeValidator(_as_paths)] = []
    layout: LayoutName | None = None
    columns: _Columns = _Columns()
    where: dict[str, Any] = {}
    range: str | None = None
    transpose: bool = False
    skip: Entries = []
    maximise: bool | None = None
    n: Count | None = None

    def options(self, table: TableOptions, paired: bool) -> Options:
        where = flatten(self.where)
        return Options(
            layout=self.layout,
            columns=self.columns.model_dump(exclude={"ignore"}, exclude_defaults=True),
            ignore=self.columns.ignore,
            where={column_of_key(key): str(value) for key, value in where.items()},
            area=self.range,
            transpose=self.transpose,
            skip=self.skip,
            maximise=self.maximise,
            n=self.n,
            paired=paired,
            table=table,
        )


def check_no_file_keys(config: dict[str, Any]) -> None:
    """Stored trials are costs, in a layout of their own. Only a published table has others."""
    keys = DataKeys.pick(config)
    given: dict[str, object] = {"maximise": keys.maximise, "skip": keys.skip}
    if config.get("published") is None:
        given |= {"layout": keys.layout, "range": keys.range, "transpose": keys.transpose}
        given |= {f"columns.{role}": names for role, names in keys.columns}
    for key, value in given.items():
        if value:
            raise InputError(f"{key} is for a file of results. Add data=FILE, or leave it out.")
