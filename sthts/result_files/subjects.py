"""What each result of a table is about, from its row, its column and its file."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sthts.result_files.options import Choice, UnclearError
from sthts.result_files.records import Origin, unquoted
from sthts.result_files.roles.roles import Label, Result, Roles
from sthts.result_files.sources.names import Source


@dataclass(frozen=True)
class Subjects:
    """Each list has an item for each row."""

    roles: Roles
    source: Source
    origins: list[Origin]
    problems: list[str]
    algos: list[str]
    sizes: list[tuple[tuple[str, str], ...]]
    others: list[dict[str, str]]

    def of(self, row: int, result: Result) -> dict[str, Any]:
        """The fields of an `Entry`."""
        problem, algo, name = self.problems[row], self.algos[row], result.name
        if result.problem:
            problem = f"{problem} {result.problem}".strip()
        if name and self.roles.names_are == "algo":
            algo = f"{algo} {unquoted(name)}".strip()
        elif name:
            problem = f"{problem} {name}".strip()
        return {
            "origin": self.origins[row],
            "row": self.roles.table.lines[row],
            "problem": problem,
            "algo": algo,
            "size": self.sizes[row],
            "others": self.others[row],
        }


def subjects_of(roles: Roles, source: Source) -> Subjects:
    has_names = any(result.name for result in roles.results)
    headings = [one.name for one in roles.results if has_names and roles.names_are == "algo"]
    labels = {label: roles.called(columns) for label, columns in roles.labels.items()}
    is_batch = roles.is_batch or bool(source.seed)
    origin_of = {
        part: Origin(source.path, part, labels, headings, is_batch)
        for part in set(roles.table.parts)
    }
    algos = _names(
        roles, "algo", source.algo, is_named=bool(headings), adds="algo" in source.declared
    )
    problems = _names(roles, "problem", source.problem, False, adds="problem" in source.declared)
    sizes = [tuple(cells.items()) for cells in cells_by_name(roles, roles.labels["size"])]
    origins = [origin_of[part] for part in roles.table.parts]
    return Subjects(
        roles, source, origins, problems, algos, sizes, cells_by_name(roles, roles.free)
    )


def _names(roles: Roles, label: Label, of_file: str, is_named: bool, adds: bool) -> list[str]:
    """The file's name counts if the table gives none, or if it `adds` to that."""
    for at in roles.labels.get(label, []):
        if not all(roles[at].texts):
            fault = "the name is missing. Fill it in on every row."
            error = roles.table.error(roles[at].texts.index(""), roles[at], fault)
            settings = {f"columns.{label}": roles.called(roles.labels[label])}
            raise UnclearError(str(error), [Choice("a name holds until the next", settings)])
    keys = roles.keys(label)
    first = [of_file] if adds or not (is_named or roles.has(label)) else []
    names = {}
    for key in set(keys):
        own = [text for text in map(unquoted, key) if text not in first]
        names[key] = " ".join([*first, *own]).strip()
    return [names[key] for key in keys]


def cells_by_name(roles: Roles, columns: Sequence[int]) -> list[dict[str, str]]:
    """For each row."""
    if not columns:
        return [{}] * len(roles.table.lines)
    names = roles.called(columns)
    return [dict(zip(names, texts)) for texts in zip(*(roles[at].texts for at in columns))]
