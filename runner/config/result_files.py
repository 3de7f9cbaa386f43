"""The keys of `compare` that say which files hold results, and how to read them."""

import re
from os.path import lexists
from typing import Annotated, Any

from pydantic import BeforeValidator

from runner.config.hydra.overrides import column_of_key
from runner.config.settings import Name
from sthts.errors import InputError
from sthts.record import Count, Record, flatten
from sthts.result_files.layouts.known import LayoutName
from sthts.result_files.options import Options
from sthts.tables.options import TableOptions

_ENTRY = re.compile(r"""\s*(?:'([^']*)'|"([^"]*)"|([^,]+))""")


def _as_list(value: object) -> object:
    """The command line hands over `[a.csv,b.csv]` as text, since a path may hold any character."""
    if isinstance(value, str) and not lexists(value):
        is_list = value.startswith("[") and value.endswith("]")
        if is_list:
            return ["".join(entry).strip() for entry in _ENTRY.findall(value[1:-1])]
        if all(lexists(entry) for entry in value.split(",")):
            return value.split(",")
    if isinstance(value, list):
        return [str(entry) for entry in value]
    return [] if value is None else [str(value)]


Entries = Annotated[list[str], BeforeValidator(_as_list)]


class _Columns(Record):
    algo: Name | None = None
    problem: Name | None = None
    seed: Name | None = None
    cost: Name | None = None
    ignore: Entries = []


class DataKeys(Record):
    """Each has a default, since a user's own config file need not list it."""

    data: Entries = []
    layout: LayoutName | None = None
    columns: _Columns = _Columns()
    where: dict[str, Any] = {}
    maximise: bool | None = None
    n: Count | None = None

    def options(self, table: TableOptions, paired: bool) -> Options:
        where = flatten(self.where)
        return Options(
            layout=self.layout,
            columns=self.columns.model_dump(exclude={"ignore"}, exclude_none=True),
            ignore=self.columns.ignore,
            where={column_of_key(key): str(value) for key, value in where.items()},
            maximise=self.maximise,
            n=self.n,
            paired=paired,
            table=table,
        )


def check_no_file_keys(config: dict[str, Any]) -> None:
    """Stored trials are costs, in a layout of their own."""
    keys = DataKeys.pick(config)
    given = {"layout": keys.layout, "maximise": keys.maximise}
    given |= {f"columns.{role}": name for role, name in keys.columns}
    for key, value in given.items():
        if value:
            raise InputError(f"{key} is for a file of results. Add data=FILE, or leave it out.")
