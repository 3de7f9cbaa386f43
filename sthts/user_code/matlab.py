"""MATLAB source: a function's file with the others in its folder, and what their text means."""

import ast
import importlib.util
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from inspect import Parameter, Signature
from pathlib import Path, PurePosixPath

from sthts.errors import InputError, suggest
from sthts.interpreter.engines import ENGINES
from sthts.interpreter.function import MFunction, is_reached_from_parent
from sthts.interpreter.stand_ins import seed_keepers
from sthts.record import fingerprint
from sthts.tables.files import MAX_BYTES, MEGABYTE, marked_encoding, read_bytes
from sthts.user_code.python import Sources, file_of, read_source, top_level

_NAME = re.compile(r"[A-Za-z]\w*", re.ASCII)
_CALLABLE = re.compile(r"\s*(function|classdef)\b")
_INPUTS = re.compile(r"function\b(?:[^=(\n]*=)?\s*\w+[ \t]*\(([^)]*)\)")
_CONTINUATION = re.compile(r"\.\.\..*\n")
_SEEDING = re.compile(r"""\brandn?\s*\(?\s*['"]?(seed|state|twister)\b""")
_LASTING_STATE = re.compile(r"\b(mlock|setenv|putenv|setappdata|javaaddpath|atexit)\b")
_GLOBAL = re.compile(r"\bglobal[ \t]+([\w \t]+)")
_OCTAVE_BLOCK_COMMENT = re.compile(r"#[{}]")


def path_of(target: str) -> PurePosixPath:
    return PurePosixPath(target.replace("\\", "/"))


def is_m_file(target: str, folders: Sequence[Path]) -> bool:
    """Whether `GWO.m` is a file, rather than the function `m` of a Python module."""
    module, _, ending = target.rpartition(".")
    if ending != "m":
        return False
    if not all(part.isidentifier() for part in module.split(".")):
        return True
    exists = any((folder / target).is_file() for folder in folders)
    for folder in folders:
        if file_of(folder, module).is_file():
            return exists and not _defines_m(file_of(folder, module))
    return exists or not _is_importable(module)


def _defines_m(file: Path) -> bool:
    try:
        statements = ast.parse(read_source(file)).body
    except SyntaxError:
        return False
    for statement in statements:
        match statement:
            case ast.FunctionDef(name="m") | ast.Assign(targets=[ast.Name(id="m")]):
                return True
            case ast.ImportFrom(names=names):
                if any((alias.asname or alias.name) == "m" for alias in names):
                    return True
    return False


def _is_importable(module: str) -> bool:
    spec = importlib.util.find_spec(top_level(module))
    # Any folder can be imported, as a package without a file.
    return spec is not None and (spec.origin is not None or "." in module)


def locate(target: str, folders: Sequence[Path]) -> Path:
    """The first of the folders from which the target's path leads to a file."""
    path = path_of(target)
    neighbours = set()
    for folder in folders:
        # By the listing, since Windows would open gwo.m for GWO.m, which is another function.
        names = {file.name for file in (folder / path.parent).glob("*.m")}
        if path.name in names:
            return folder
        neighbours |= names
    hint = suggest(path.name, neighbours) if neighbours else ""
    raise InputError(
        f"Cannot find '{target}'. Put it in the working folder or beside the YAML file. "
        f"{hint}".rstrip()
    )


def read_folder(file: Path) -> Sources:
    """The text of a function's file and of all that it can call, by path from its folder."""
    if not _NAME.fullmatch(file.stem):
        raise InputError(
            f"'{file.name}' cannot be called. Rename it: a function's name starts with a letter, "
            "and has only letters, digits and underscores."
        )
    sources = {}
    size = 0
    for neighbour in _callable_from(file.parent):
        data = read_bytes(neighbour)
        size += len(data)
        if size > MAX_BYTES:
            raise InputError(
                f"The .m files in {file.parent} exceed the limit of {MAX_BYTES // MEGABYTE} MB. "
                f"Give {file.name} a folder of its own."
            )
        sources[neighbour.relative_to(file.parent).as_posix()] = _decode(data)
    if not _CALLABLE.match(statements_of(sources.get(file.name, ""))):
        raise InputError(
            f"{file} is not a function. Name the file that starts with a line such as "
            "'function [score, position] = GWO(N, Max_iter, lb, ub, dim, fobj)', not a script. "
            "docs/how-to/classic-functions.md shows how to turn a script into one."
        )
    return sources


def _callable_from(folder: Path) -> Iterator[Path]:
    """Its .m files, with those of its private, package and class folders."""
    for path in sorted(folder.iterdir()):
        if path.is_dir():
            if is_reached_from_parent(path.name):
                yield from _callable_from(path)
        elif path.suffix == ".m" and _NAME.fullmatch(path.stem):
            yield path


def _decode(data: bytes) -> str:
    """Only comments and strings can be in a code page, so any lossless reading will do."""
    try:
        text = data.decode(marked_encoding(data) or "utf-8")
    except UnicodeError:
        text = data.decode("latin-1")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def m_meaning(text: str) -> str:
    """A digest that comments, blank lines and indentation do not change."""
    if _OCTAVE_BLOCK_COMMENT.search(text):
        return fingerprint(text)
    return fingerprint(statements_of(text))


@lru_cache(maxsize=1024)
def statements_of(text: str) -> str:
    """The text without what is certainly a comment. Where that is in doubt, the text stays."""
    kept: list[str] = []
    depth = 0  # of block comments
    is_continued = False
    for whole_line in text.split("\n"):
        line = whole_line.strip(" \t")
        if line in ("%{", "#{"):
            depth += 1
        elif depth and line in ("%}", "#}"):
            depth -= 1
        elif depth:
            continue
        elif is_continued:  # a blank line or a space can matter here, as in a matrix
            kept.append(whole_line)
            is_continued = "..." in line or line.endswith("\\") or line.startswith(("%", "#"))
        elif statement := _without_comment(line):
            kept.append(statement)
            is_continued = "..." in statement or statement.endswith("\\")
    return "\n".join(kept)


def _without_comment(line: str) -> str:
    """A % is outside any string if no quote stands before it, or none after it."""
    if line.startswith("#"):
        return ""
    if line.startswith("!") or line.endswith("\\"):  # a shell command, or a string that goes on
        return line
    for sign in re.finditer("%", line):
        before = line[: sign.start()]
        after = line[sign.start() :]
        if not _has_quote(before) or not _has_quote(after):
            return before.rstrip(" \t")
    return line


def _has_quote(text: str) -> bool:
    return "'" in text or '"' in text


def _signature(text: str) -> Signature:
    """The inputs in a function's first line. A caller may leave any number of the last ones out."""
    declared = _INPUTS.match(_CONTINUATION.sub(" ", statements_of(text)))
    listed = declared[1] if declared else "varargin"
    parameters = []
    for position, word in enumerate(listed.split(","), start=1):
        name = word.strip()
        if name == "varargin":
            parameters.append(Parameter(name, Parameter.VAR_POSITIONAL))
            break
        if not _NAME.fullmatch(name):  # such as ~
            name = f"_{position}"
        parameters.append(Parameter(name, Parameter.POSITIONAL_ONLY, default=None))
    return Signature(parameters)


def _statements_in_use(files: dict[str, bytes]) -> str:
    """Those of all .m files, except a script that no other file names, such as the usual main.m."""
    statements = {
        name: statements_of(_decode(data)) for name, data in files.items() if name.endswith(".m")
    }
    words = set(_NAME.findall("\n".join(statements.values())))
    return "\n".join(
        text
        for name, text in statements.items()
        if _CALLABLE.match(text) or path_of(name).stem in words
    )


def _globals_in(statements: str) -> frozenset[str]:
    lists = _GLOBAL.findall(_CONTINUATION.sub(" ", statements))
    return frozenset(" ".join(lists).split())


def _unassigned(names: frozenset[str], statements: str) -> frozenset[str]:
    return frozenset(name for name in names if not re.search(rf"\b{name}\s*=[^=]", statements))


def m_function(target: str, engine: str, sources: Sources, data: dict[str, bytes]) -> MFunction:
    ENGINES[engine].program()  # a missing interpreter shows before any trial
    files = data | {name: text.encode() for name, text in sources.items()}
    statements = _statements_in_use(files)
    own_statements = statements_of(sources[path_of(target).name])
    if _SEEDING.search(statements):
        files = seed_keepers() | files
    return MFunction(
        name=path_of(target).stem,
        __signature__=_signature(sources[path_of(target).name]),
        engine=ENGINES[engine],
        files=files,
        leaves_state=bool(_LASTING_STATE.search(statements)),
        is_class=own_statements.startswith("classdef"),
        declared_globals=_globals_in(statements),
        unset_globals=_unassigned(_globals_in(own_statements), statements),
    )
