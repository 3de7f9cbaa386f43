"""The files that `data` stands for. A pattern such as `{algo}_{problem}.csv` also names them."""

import glob
import re
from collections.abc import Sequence
from os.path import commonpath, lexists
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files.sources.names import Source, sources_of

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xlsx", ".mat", ".sav")
_DOCUMENTS = (".md", ".tex")  # these count only in a folder that has nothing else
_REPORT = ("tables.xlsx", "tables.tex", "report.json", "report.html")
_MAX_FILES = 5000
_FIELD = re.compile(r"\{(algo|problem|seed)\}")


def find_sources(data: Sequence[str], skip: Sequence[str]) -> list[Source]:
    """Each entry of `data` is a file, a folder or a pattern."""
    found = {path.resolve(): (path, entry) for entry in data for path in files_of(entry)}
    if not found:
        raise InputError("data is an empty list. Name a file, a folder or a pattern.")
    for pattern in skip:
        skipped = {key for key, (path, _) in found.items() if pattern and path.match(pattern)}
        if not skipped or len(skipped) == len(found):
            raise InputError(f"skip: '{pattern}' must match some of the files, but not all.")
        found = {key: one for key, one in found.items() if key not in skipped}
    if len(found) > _MAX_FILES:
        raise InputError(f"data stands for over {_MAX_FILES:,} files. Name fewer.")
    sources = {source.path: source for source in sources_of([path for path, _ in found.values()])}
    for pattern in filter(_has_fields, data):
        paths = [path for path, entry in found.values() if entry == pattern]
        sources |= zip(paths, _as_declared(paths, pattern))
    return list(sources.values())


def files_of(entry: str) -> list[Path]:
    path = Path(entry).expanduser()
    if lexists(path) and path.is_dir():
        files = [file for file in path.rglob("*") if _is_visible(file, path)]
        found = [file for file in files if file.suffix.lower() in _SUFFIXES]
        found = found or [file for file in files if file.suffix.lower() in _DOCUMENTS]
        found = found or [file for file in files if not file.suffix]
        if not found:
            raise InputError(f"The folder {path} has no file that ends in {', '.join(_SUFFIXES)}.")
    elif not lexists(path) and (re.search(r"[*?\[]", entry) or _has_fields(entry)):
        # Path.glob takes no absolute pattern.
        matches = glob.glob(_FIELD.sub("?*", str(path)), recursive=True)  # noqa: PTH207
        found = [Path(match) for match in matches if Path(match).is_file()]
        found = [file for file in found if not _is_of_a_report(file)]
        if not found:
            raise InputError(f"No file matches {entry}. Check the pattern.")
    else:
        found = [path]
    return sorted(found, key=_natural_order)


def _has_fields(entry: str) -> bool:
    return _FIELD.search(entry) is not None and not lexists(entry)


def _as_declared(paths: Sequence[Path], entry: str) -> list[Source]:
    """Names such as `big_oak_GA` are divided in the way that leaves the fewest gaps in the grid."""
    ways = [[_divided(path, entry, longest) for path in paths] for longest in ("algo", "problem")]
    return min(ways, key=_size_of_grid)


def _size_of_grid(sources: Sequence[Source]) -> int:
    return len({one.algo for one in sources}) * len({one.problem for one in sources})


def _divided(path: Path, entry: str, longest: str) -> Source:
    """The field `longest` takes as much of the path as it can."""
    pattern = Path(entry).expanduser().as_posix()
    wildcards = {"**/": "(?:.*/)?", "*": "[^/]*?", "?": "[^/]"}
    wildcards |= dict.fromkeys(("{algo}", "{problem}", "{seed}"), "([^/]+?)")
    wildcards[f"{{{longest}}}"] = "([^/]+)"
    pieces = re.split(r"(\{(?:algo|problem|seed)\}|\*\*/|[*?])", pattern)
    expression = "".join(wildcards.get(piece, re.escape(piece)) for piece in pieces)
    match = re.fullmatch(expression, path.as_posix(), re.IGNORECASE)
    if match is None:
        raise InputError(f"data: beside {{algo}} and the like, use only * and ?, unlike {entry}.")
    names: dict[str, list[str]] = {}
    for field, text in zip(_FIELD.findall(pattern), match.groups()):
        names.setdefault(field, []).append(text)
    folder = Path(re.split(r"[{*?]", pattern)[0] + "x").absolute().parent
    algo, problem, seed = (" ".join(names.get(key, [])) for key in ("algo", "problem", "seed"))
    return Source(path, algo or folder.name, problem, seed, declared=set(names))


def _is_visible(file: Path, folder: Path) -> bool:
    """Hidden files and Excel's lock files are not."""
    is_hidden = any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    return not is_hidden and file.is_file() and not _is_of_a_report(file)


def _is_of_a_report(file: Path) -> bool:
    """Whether an earlier `compare` wrote it, which left all of these in its folder."""
    return file.name in _REPORT and all(file.with_name(name).exists() for name in _REPORT)


def _natural_order(path: Path) -> str:
    """F2 comes before F10."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), str(path))


def common_folder(paths: Sequence[Path]) -> Path:
    """Relative to the working folder, if it lies in that."""
    folder = Path(commonpath([path.absolute().parent for path in paths]))
    return folder.relative_to(Path.cwd()) if folder.is_relative_to(Path.cwd()) else folder
