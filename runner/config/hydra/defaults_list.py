"""Names inside a config file, which mean what that file's author saw.

Hydra looks a name up without knowing which file gave it. So where it would find another file than
the one meant, the name is replaced as its file is read.
"""

import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from runner.config.hydra.overrides import quoted
from runner.config.lookup import (
    GROUPS,
    ROOT,
    Lookup,
    file_named,
    has_suffix,
    is_explicit_path,
    is_reserved,
    is_shipped,
    pinned,
    shipped_file,
)


def split_config_path(config_path: str) -> tuple[str, str]:
    """The group and the name in Hydra's "problem/case2"."""
    group, slash, name = config_path.partition("/")
    if not slash:
        return ROOT, config_path
    return group, name


def _at_top_level(key: str) -> str:
    """A file may choose Hydra's launcher without `# @package _global_`, as a study's must."""
    for kind in ("launcher", "sweeper"):
        if key == f"override /hydra/{kind}":
            return f"{key}@_global_.hydra.{kind}"
    return key


@dataclass(frozen=True)
class Includer:
    """A file of some group that names other files."""

    file: Path
    group: str
    lookup: Lookup
    quiet: bool

    def with_names_settled(self, data: dict[str, Any]) -> dict[str, Any]:
        settled = dict(data)
        if isinstance(data.get("defaults"), list):
            settled["defaults"] = [self._entry(entry) for entry in data["defaults"]]
        if self.group == "study" and "sweeps" in data and is_shipped(self.file):
            settled["sweeps"] = self._overrides(data["sweeps"])
        return settled

    def _entry(self, entry: object) -> object:
        """An entry of a defaults list. Hydra names the fault in one that is malformed."""
        if isinstance(entry, str) and entry != "_self_":
            return self._included_file(entry)
        if isinstance(entry, dict):
            return {
                _at_top_level(str(key)): self._group_choice(str(key), name)
                for key, name in entry.items()
            }
        return entry

    def _included_file(self, entry: str) -> str:
        """An entry such as `case2`, `./base.yaml` or `/problem/case2@package`."""
        path, at, package = entry.partition("@")
        if is_explicit_path(path) and (file := self._meant(self.group, path)):
            return pinned(file) + at + package
        group, name = split_config_path(self._from_root(path))
        settled = self._settled(group, name)
        if settled == name:
            return entry
        folders, slash, _ = path.rpartition("/")  # Hydra derives the package from them
        return folders + slash + settled + at + package

    def _group_choice(self, key: str, name: object) -> object:
        """The name in an entry such as `algo: de` or `override /algo: de`."""
        if isinstance(name, list):
            return [self._group_choice(key, item) for item in name]
        if not isinstance(name, str):
            return name
        group = key.rpartition(" ")[2].partition("@")[0]
        return self._settled(self._from_root(group), name)

    def _overrides(self, line: object) -> object:
        """An override of a shipped study, such as `algo=de,ga`, or lists of them."""
        if isinstance(line, list):
            return [self._overrides(item) for item in line]
        key, _, value = str(line).partition("=")
        if key not in GROUPS:
            return line
        names = value.split(",")
        settled = [self._settled(key, name) for name in names]
        if settled == names:
            return line
        return f"{key}={','.join(map(quoted, settled))}"

    def _from_root(self, path: str) -> str:
        if path.startswith("/") or self.group == ROOT:
            return path.removeprefix("/")
        return f"{self.group}/{path}"

    def _settled(self, group: str, name: str) -> str:
        if group.startswith("hydra"):
            return name
        return self.lookup.name_for(self._meant(group, name), group, name)

    def _meant(self, group: str, name: str) -> Path | None:
        """The file that this file means by a name. None leaves the search to Hydra."""
        shipped = shipped_file(group, name)
        if is_shipped(self.file):
            return shipped
        found = self.lookup.find(group, name)
        beside = file_named(self.file.parent, name)
        if is_explicit_path(name):
            return beside or found
        if group != self.group:
            return None
        if beside and beside.samefile(self.file):
            return shipped  # a user's case2.yaml that builds on case2
        if beside and has_suffix(name):
            return beside
        if beside and found in (None, shipped) and not is_reserved(group, name):
            return beside
        if beside and found and not beside.samefile(found):
            self._note_passed_over(name, found, beside)
            return found
        return None

    def _note_passed_over(self, name: str, found: Path, beside: Path) -> None:
        if self.quiet:
            return
        meant = "the shipped file" if is_shipped(found) else self.lookup.as_typed(found)
        warnings.warn(
            f"In {self.lookup.as_typed(self.file)}, {name} means {meant}, not the file beside it. "
            f"For that one, write ./{name}{beside.suffix}",
            stacklevel=1,
        )
