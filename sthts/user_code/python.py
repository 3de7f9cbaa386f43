"""Python source: a module with the neighbours that it imports, and what its text means."""

import ast
import importlib.util
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from pathlib import Path

from sthts.errors import InputError
from sthts.record import fingerprint
from sthts.tables.files import decode, read_bytes

Sources = dict[str, str]  # text by module name
_DOCUMENTED = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


def file_of(folder: Path, module: str) -> Path:
    path = folder.joinpath(*module.split("."))
    plain = path.with_suffix(".py")
    if path.is_dir() and not plain.is_file():
        return path / "__init__.py"
    return plain


def read_source(file: Path) -> str:
    """The text of a Python file. A compiled extension has none."""
    if file.suffix != ".py":
        return ""
    return decode(read_bytes(file), file).replace("\r\n", "\n")


def top_level(module: str) -> str:
    return module.partition(".")[0]


def gather(
    modules: Iterable[str], folder: Path, follows: Callable[[str], bool]
) -> tuple[Sources, set[str]]:
    """The text of `modules` and of all that they import from `folder`, and every name imported.

    Only modules that `follows` accepts are read.
    """
    sources: Sources = {}
    imported: set[str] = set()
    waiting = list(modules)
    while waiting:
        name = waiting.pop()
        file = file_of(folder, name)
        if name in sources or not follows(name) or not file.is_file():
            continue
        sources[name] = read_source(file)
        names = list(_imports(name, file, sources[name]))
        imported.update(names)
        waiting += names
    return sources, imported


def _imports(module: str, file: Path, text: str) -> Iterator[str]:
    """Every name that may be a module which this one loads, its own package included."""
    try:
        tree = ast.parse(text)
    except SyntaxError as error:
        raise InputError(f"{file}, line {error.lineno}: {error.msg}.") from None
    parent = module.rpartition(".")[0]
    if parent:
        yield parent
    package = module if file.name == "__init__.py" else parent
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            try:
                base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            except ImportError:
                continue  # a relative import that leads nowhere; running the module tells
            yield base
            yield from (f"{base}.{alias.name}" for alias in node.names)


@lru_cache(maxsize=1024)
def meaning(text: str) -> str:
    """A digest of the syntax tree, which comments, docstrings and layout do not change.

    `ast.dump` would not do, since its output differs between versions of Python.
    """
    try:
        tree = ast.parse(text)
    except SyntaxError:  # stored by a newer Python
        return fingerprint(text)
    for node in ast.walk(tree):
        if isinstance(node, _DOCUMENTED) and ast.get_docstring(node) is not None:
            del node.body[0]
    return fingerprint([_describe(node) for node in ast.walk(tree)])


def _describe(node: ast.AST) -> str:
    """A node's kind and fields. Empty fields are left out, since newer Pythons have more."""
    words = [type(node).__name__]
    for name, value in ast.iter_fields(node):
        if value is None or value == []:
            continue
        items = value if isinstance(value, list) else [value]
        words.append(f"{name}:")
        words += ["node" if isinstance(item, ast.AST) else ascii(item) for item in items]
    return " ".join(words)
