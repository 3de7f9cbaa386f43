"""A function with its source text, so that an edit is noticed and a worker needs no files."""

import ast
import importlib
import importlib.abc
import importlib.util
import linecache
import sys
import traceback
from collections.abc import Callable, Sequence
from pathlib import Path
from types import ModuleType
from typing import Any

from sthts.errors import InputError, suggest
from sthts.record import Record, fingerprint
from sthts.tables.files import decode, read_bytes

_PROJECT = Path(__file__).parent.parent
_loaded: dict[str, Callable[..., Any]] = {}


class Code(Record):
    """`target` is module.function. `sources` has that module and the neighbours that it imports."""

    target: str
    sources: dict[str, str]
    folder: str | None  # where a user's files lie; None for an importable package

    @classmethod
    def find(cls, target: str, folders: Sequence[Path]) -> "Code":
        module = target.rpartition(".")[0]
        if not module or not all(part.isidentifier() for part in target.split(".")):
            raise InputError(f"_target_ '{target}' must be file.function, such as mine.search.")
        if module.startswith("sthts."):
            sources = _gather(module, _PROJECT, module.rpartition(".")[0] + ".")
            return cls(target=target, sources=sources, folder=None)
        for folder in folders:
            if sources := _gather(module, folder, ""):
                return cls(target=target, sources=sources, folder=str(folder.resolve()))
        try:
            file = Path(str(importlib.import_module(module).__file__))
        except ImportError as error:
            raise InputError(
                f"Cannot find '{target}' ({error}). Put {_file(Path(), module)} in the working "
                "folder or beside the YAML file."
            ) from None
        return cls(target=target, sources={module: _read(file)}, folder=None)

    @classmethod
    def of(cls, function: Callable[..., Any]) -> "Code":
        """A function at hand, as in a notebook. It runs in this process only."""
        code = cls(target=f"live.f{id(function)}", sources={}, folder=".")
        _loaded[code.digest] = function
        return code

    @property
    def digest(self) -> str:
        return fingerprint([self.target, self.sources])

    def load(self) -> Callable[..., Any]:
        digest = self.digest
        if digest not in _loaded:
            name, _, function = self.target.rpartition(".")
            try:
                module = _Importer(self).run(name) if self.folder else importlib.import_module(name)
            except (Exception, SystemExit) as error:
                fault = "".join(traceback.format_exception(error, limit=-1)[1:]).rstrip()
                raise InputError(f"Cannot import '{name}':\n{fault}") from None
            if not callable(getattr(module, function, None)):
                own = [k for k, v in vars(module).items() if getattr(v, "__module__", "") == name]
                raise InputError(f"'{name}' has no function '{function}'. {suggest(function, own)}")
            _loaded[digest] = getattr(module, function)
        return _loaded[digest]


def _file(folder: Path, module: str) -> Path:
    path = folder.joinpath(*module.split("."))
    return (
        path / "__init__.py"
        if path.is_dir() and not path.with_suffix(".py").is_file()
        else path.with_suffix(".py")
    )


def _read(file: Path) -> str:
    return decode(read_bytes(file), file).replace("\r\n", "\n") if file.suffix == ".py" else ""


def _gather(module: str, folder: Path, prefix: str) -> dict[str, str]:
    """The text of `module`, and of what it imports from `folder` under `prefix`, recursively."""
    sources: dict[str, str] = {}
    waiting = [module]
    while waiting:
        name = waiting.pop()
        file = _file(folder, name)
        if name in sources or not name.startswith(prefix) or not file.is_file():
            continue
        sources[name] = _read(file)
        try:
            tree = ast.parse(sources[name])
        except SyntaxError as error:
            raise InputError(f"{file}, line {error.lineno}: {error.msg}.") from None
        package = name if file.name == "__init__.py" else name.rpartition(".")[0]
        imported = [name.rpartition(".")[0]]
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                imported += [alias.name for alias in node.names]
            elif isinstance(node, ast.ImportFrom) and (package or not node.level):
                base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
                imported += [base, *(f"{base}.{alias.name}" for alias in node.names)]
        # In a checkout the working folder holds this project too.
        waiting += [
            m for m in imported if m and (prefix or m.split(".")[0] not in ("sthts", "runner"))
        ]
    return sources


class _Importer(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Serves a user's modules from their text, in place of any version imported before."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self.packages = {m[:i] for m in code.sources for i, c in enumerate(m) if c == "."}

    def run(self, name: str) -> ModuleType:
        for module in [*self.code.sources, *self.packages]:
            if module.split(".")[0] in sys.stdlib_module_names:
                raise ImportError(f"'{module}' is the name of a Python module. Rename the file.")
            sys.modules.pop(module, None)
        sys.meta_path.insert(0, self)  # stays, for imports inside functions
        return importlib.import_module(name)

    def find_spec(self, fullname: str, path: object, target: object = None) -> Any:
        if fullname not in self.code.sources and fullname not in self.packages:
            return None
        return importlib.util.spec_from_loader(fullname, self, is_package=fullname in self.packages)

    def exec_module(self, module: ModuleType) -> None:
        text = self.code.sources.get(module.__name__, "")
        module.__file__ = file = str(_file(Path(self.code.folder or ""), module.__name__))
        linecache.cache[file] = (len(text), None, text.splitlines(keepends=True), file)
        exec(compile(text, file, "exec"), vars(module))
