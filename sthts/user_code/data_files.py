"""The files that a user's code reads, which its YAML file lists under `_files_`."""

from collections.abc import Sequence
from pathlib import Path, PurePosixPath, PureWindowsPath

from sthts.errors import InputError
from sthts.tables.files import MAX_BYTES, read_bytes


def read_files(listed: object, folders: Sequence[Path]) -> dict[str, bytes]:
    """The contents by relative path. A listed folder stands for all the files in it."""
    if not isinstance(listed, list) or not all(isinstance(name, str) for name in listed):
        raise InputError(
            f"_files_ must be a list of paths, such as [data.csv], not {listed!r:.60}."
        )
    contents: dict[str, bytes] = {}
    size = 0
    for name in listed:
        folder, path = _locate(name, folders)
        for file in _files_in(path):
            data = read_bytes(file)
            contents[file.relative_to(folder).as_posix()] = data
            size += len(data)
            if size > MAX_BYTES:
                raise InputError(
                    f"_files_ exceeds the limit of {MAX_BYTES // 2**20} MB. List less."
                )
    return contents


def _locate(name: str, folders: Sequence[Path]) -> tuple[Path, Path]:
    """The first of the folders that holds the path, and the path in it."""
    relative = PurePosixPath(name.replace("\\", "/"))
    if PureWindowsPath(name).anchor or ".." in relative.parts or not relative.parts:
        raise InputError(
            f"_files_: '{name}' must lie inside the function's folder, so that a worker can be "
            "given a copy. Move it there, and give its path from that folder."
        )
    for folder in folders:
        if (folder / relative).exists():
            return folder, folder / relative
    raise InputError(f"_files_: cannot find '{name}'. Put it in {folders[0]}, or correct the path.")


def _files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    files = (file for file in sorted(path.rglob("*")) if file.is_file())
    return [file for file in files if "__pycache__" not in file.parts]
