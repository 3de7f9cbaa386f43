"""Which file a name such as `case2` or `./mine.yaml` stands for."""

import filecmp
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import quote, unquote

from sthts.compat import RESERVED

_RUNNER = Path(__file__).parent.parent
SHIPPED = _RUNNER / "conf" if (_RUNNER / "conf").is_dir() else _RUNNER.parent / "conf"
GROUPS = ("problem", "algo", "stats", "executor", "study")
ROOT = ""  # the group of the commands' own files
SUFFIXES = (".yaml", ".yml")


_PINNED = "file:"


@dataclass(frozen=True)
class Lookup:
    """The shipped files and the user's, which lie in the working folder or under --config-dir."""

    working: Path
    config_dir: Path | None = None

    def own_folders(self, group: str) -> list[Path]:
        """The user's folders for a group, in the order in which they are searched."""
        folders = []
        if self.config_dir:
            folders.append(self.config_dir / group)
        if group in GROUPS:  # any other folder here, such as results/, is no config group
            folders.append(self.working / group)
        folders.append(self.working / "conf" / group)
        return folders

    def find(self, group: str, name: str) -> Path | None:
        """The file that `group=name` stands for."""
        if pinned_file := _unpinned(name):
            return pinned_file
        if is_explicit_path(name):
            return file_named(self.working, name)
        if self._is_file_here(group, name):
            return self.working / name
        shipped = shipped_file(group, name)
        if shipped and is_reserved(group, name):
            return shipped
        return self.own_file(group, name) or shipped

    def own_file(self, group: str, name: str) -> Path | None:
        """The user's file of that name. A copy of the shipped one, as in a checkout, is none."""
        folders = self.own_folders(group)
        if group in GROUPS:
            folders.append(self.working)
        for folder in folders:
            file = file_named(folder, name)
            if file and not _is_copy(file, shipped_file(group, name)):
                return file
        return None

    def hidden_file(self, group: str, name: str) -> Path | None:
        """The user's file that a reserved name passes over."""
        if is_reserved(group, name) and self.find(group, name) == shipped_file(group, name):
            return self.own_file(group, name)
        return None

    def note_hidden_file(self, group: str, name: str) -> None:
        if hidden := self.hidden_file(group, name):
            choice = f"{group}=" if group else "--config-name "
            warnings.warn(
                f"{choice}{name} means the shipped file, not yours of that name. "
                f"For yours, write {choice}{self.as_typed(hidden)}",
                stacklevel=1,
            )

    def name_for(self, file: Path | None, group: str, name: str) -> str:
        """`name` if it stands for `file` beyond doubt, or else a name that does."""
        if file is None:
            return name
        if file == self.find(group, name) and not self.hidden_file(group, name):
            return name
        return pinned(file)

    def shipped_name(self, group: str, name: str) -> str:
        """A name for the shipped file, whatever files the user has."""
        return self.name_for(shipped_file(group, name), group, name)

    def as_typed(self, file: Path) -> str:
        if file.is_relative_to(self.working):
            return f"./{file.relative_to(self.working).as_posix()}"
        return file.as_posix()

    def _is_file_here(self, group: str, name: str) -> bool:
        return group in (ROOT, *GROUPS) and has_suffix(name) and (self.working / name).is_file()


def is_reserved(group: str, name: str) -> bool:
    return name.lower().removesuffix(".yaml") in RESERVED.get(group, "").split()


def is_explicit_path(name: str) -> bool:
    """Whether a name can only be a path. Hydra also takes `sub/name.yaml` as a group's option."""
    return name.startswith(("./", "../", "~/", "/")) or Path(name).is_absolute()


def has_suffix(name: str) -> bool:
    return name.lower().endswith(SUFFIXES)


def shipped_file(group: str, name: str) -> Path | None:
    if is_explicit_path(name):
        return None
    return file_named(SHIPPED / group, name)


def is_shipped(file: Path) -> bool:
    return file.resolve().is_relative_to(SHIPPED.resolve())


def file_named(folder: Path, name: str) -> Path | None:
    """The file of that name in a folder. The name may leave out the suffix."""
    if name.startswith("~/"):
        folder, name = Path.home(), name.removeprefix("~/")
    if has_suffix(name):
        files = [folder / name]
    else:
        files = [folder / f"{name}{suffix}" for suffix in SUFFIXES]
    for file in files:
        if file.is_file():
            return file
    return None


def pinned(file: Path) -> str:
    """A name for exactly this file. It has no /, @ or $, which mean something to Hydra."""
    return _PINNED + re.sub(r"[/\\%@$]", lambda found: quote(found[0], safe=""), str(file))


def _unpinned(name: str) -> Path | None:
    last_part = name.rpartition("/")[2]
    if not last_part.startswith(_PINNED):
        return None
    return Path(unquote(last_part.removeprefix(_PINNED)))


def _is_copy(file: Path, shipped: Path | None) -> bool:
    return shipped is not None and filecmp.cmp(file, shipped, shallow=False)
