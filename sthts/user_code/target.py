"""The function that `_target_` names, with all that decides what it does."""

import hashlib
import importlib
import sys
import traceback
from collections.abc import Callable, Sequence
from contextlib import nullcontext
from functools import cached_property, wraps
from pathlib import Path
from types import ModuleType
from typing import Any

from pydantic import Field

from sthts.compat import FIRST_DIGESTS
from sthts.errors import InputError, suggest
from sthts.interpreter.engines import ENGINES, engine_name
from sthts.record import Record, fingerprint
from sthts.user_code.data_files import read_files
from sthts.user_code.matlab import is_m_file, locate, m_function, m_meaning, path_of, read_folder
from sthts.user_code.python import Sources, file_of, gather, meaning, read_source, top_level
from sthts.user_code.shipped import edited, inspect_shipped, is_shipped, is_watched
from sthts.user_code.workspace import PROJECT_PACKAGES, Workspace, is_installed

Function = Callable[..., Any]

_NO_LIBRARIES = {*sys.stdlib_module_names, *PROJECT_PACKAGES, "pydantic"}  # none moves a result
_loaded: dict[tuple[str, str | None], Function] = {}
_workspaces: dict[tuple[str, str | None], Workspace] = {}


class Code(Record):
    """It carries a user's text and files, so that an edit is noticed and a worker needs neither."""

    target: str  # module.function, or the path of a .m file
    sources: Sources  # that module and the neighbours that it imports; none of ours
    folder: str | None  # where a user's files lie; None for an importable package
    engine: str | None = None  # what runs a .m file, whose sources are those of its folder
    shipped: list[str] = []  # the shipped algorithms' and functions' modules that it imports
    edits: dict[str, str] = {}  # the meaning of those that differ from what we shipped
    libraries: list[str] = []
    files: dict[str, str] = {}  # a hash of each file under _files_
    contents: dict[str, bytes] = Field(default={}, exclude=True, repr=False)

    @classmethod
    def find(
        cls, target: str, folders: Sequence[Path], files: object = None, engine: object = None
    ) -> "Code":
        """A shipped function, else one in the first folder that has it, else an importable one."""
        if is_m_file(target, folders):
            return cls._find_m_file(target, folders, files, engine_name(engine))
        if engine is not None:
            raise InputError(f"_engine_ is for .m files, and '{target}' is none. Remove the key.")
        module = target.rpartition(".")[0]
        if not module or not all(part.isidentifier() for part in target.split(".")):
            raise InputError(f"_target_ '{target}' must be file.function, such as mine.search.")
        folder = None
        if is_shipped(module):
            sources: Sources = {}
            imported = set[str]()
            shipped = {module}
        else:
            folder = next((one for one in folders if file_of(one, module).is_file()), None)
            sources, imported = _own(module, folder) if folder else _importable(module, target)
            shipped = set(filter(is_watched, imported))
        meanings, imported_by_shipped = inspect_shipped(frozenset(shipped))
        packages = set(map(top_level, imported | imported_by_shipped))
        own_packages = set(map(top_level, sources)) if folder else set()
        contents = {}
        if files is not None:
            contents = read_files(files, [folder, *folders] if folder else folders)
        return cls(
            target=target,
            sources=sources,
            folder=str(folder.resolve()) if folder else None,
            shipped=sorted(meanings),
            edits=edited(meanings),
            libraries=sorted(packages - own_packages - _NO_LIBRARIES),
            files=_hashes(contents),
            contents=contents,
        )

    @classmethod
    def _find_m_file(
        cls, target: str, folders: Sequence[Path], files: object, engine: str
    ) -> "Code":
        folder = locate(target, folders)
        file = folder / path_of(target)
        contents = {}
        if files is not None:
            contents = read_files(files, [file.parent, *folders])
        return cls(
            target=target,
            sources=read_folder(file),
            folder=str(folder.resolve()),
            engine=engine,
            libraries=[ENGINES[engine].title],
            files=_hashes(contents),
            contents=contents,
        )

    @classmethod
    def of(cls, function: Function) -> "Code":
        """A function at hand, as in a notebook. It runs in this process only."""
        code = cls(target=f"live.f{id(function)}", sources={}, folder=".")
        _loaded[code.text_digest, code.folder] = function
        return code

    @property
    def module(self) -> str:
        return self.target.rpartition(".")[0]

    @property
    def is_ours(self) -> bool:
        return is_shipped(self.target) and not self.engine

    @property
    def is_as_shipped(self) -> bool:
        return self.is_ours and not self.edits and not self.files

    @cached_property
    def digest(self) -> str:
        """Identifies what the code does. Comments and layout are no part of it."""
        meaning_of = m_meaning if self.engine else meaning
        return self._digest({name: meaning_of(text) for name, text in self.sources.items()})

    @cached_property
    def text_digest(self) -> str:
        """Identifies the code letter for letter, as the first release did."""
        if self.folder or self.is_ours:
            return self._digest(self.sources)
        return self._digest({self.module: self.sources[self.module]})

    def _digest(self, modules: dict[str, str]) -> str:
        if self.engine:
            return fingerprint([path_of(self.target).name, self.engine, modules | self.files])
        if self.is_as_shipped and self.target in FIRST_DIGESTS:
            return FIRST_DIGESTS[self.target]
        return fingerprint([self.target, modules | self.edits | self.files])

    def is_the_same_here(self) -> bool:
        """Whether what does not travel with the code is alike in this process, as on a worker."""
        meanings, _ = inspect_shipped(frozenset(self.shipped))
        if edited(meanings) != self.edits:
            return False
        if self.folder or self.is_ours:
            return True
        here = read_source(_importable_file(self.module, self.target))
        return meaning(here) == meaning(self.sources[self.module])

    def load(self) -> Function:
        if self.engine:
            return m_function(self.target, self.engine, self.sources, self.contents)
        key = (self.text_digest, self.folder)
        if key not in _loaded:
            _loaded[key] = self._import()
        return _loaded[key]

    def _import(self) -> Function:
        try:
            workspace = self._workspace()
            with workspace or nullcontext():
                module = importlib.import_module(self.module)
        except (Exception, SystemExit) as error:
            fault = "".join(traceback.format_exception(error, limit=-1)[1:]).rstrip()
            raise InputError(f"Cannot import '{self.module}':\n{fault}") from None
        function = _function_in(module, self.target.rpartition(".")[2])
        if workspace:
            _workspaces[self.text_digest, self.folder] = workspace
        return self.in_workspace(function)

    def in_workspace(self, function: Function) -> Function:
        """A function or method of the loaded code, which then runs with its modules and files."""
        workspace = _workspaces.get((self.text_digest, self.folder))
        return _called_in(workspace, function) if workspace else function

    def _workspace(self) -> Workspace | None:
        if self.folder:
            return Workspace(Path(self.folder), self.sources, self.contents)
        if self.contents:
            return Workspace(Path.cwd(), {}, self.contents)
        return None


def _hashes(contents: dict[str, bytes]) -> dict[str, str]:
    return {name: hashlib.sha256(data).hexdigest() for name, data in contents.items()}


def _function_in(module: ModuleType, name: str) -> Function:
    function: Function | None = getattr(module, name, None)
    if callable(function):
        return function
    defined = [
        key
        for key, value in vars(module).items()
        if getattr(value, "__module__", "") == module.__name__
    ]
    raise InputError(f"'{module.__name__}' has no function '{name}'. {suggest(name, defined)}")


def _called_in(workspace: Workspace, function: Function) -> Function:
    @wraps(function, updated=() if isinstance(function, type) else ("__dict__",))
    def call(*arguments: object, **settings: object) -> object:
        with workspace:
            return function(*arguments, **settings)

    return call


def _own(module: str, folder: Path) -> tuple[Sources, set[str]]:
    # In a checkout, the working folder holds this project too.
    return gather([module], folder, lambda name: top_level(name) not in PROJECT_PACKAGES)


def _importable(module: str, target: str) -> tuple[Sources, set[str]]:
    """A library is known by one module and its version; a user's package by all that it uses."""
    file = _importable_file(module, target)
    depth = module.count(".") + (file.name == "__init__.py")
    root = file.parents[depth]
    if is_installed(file):
        sources, imported = gather([module], root, lambda name: name == module)
    else:
        sources, imported = _own(module, root)
    return {module: read_source(file)} | sources, imported | {module}


def _importable_file(module: str, target: str) -> Path:
    try:
        file = getattr(importlib.import_module(module), "__file__", None)
    except ImportError as error:
        reason = str(error)
    else:
        if file:
            return Path(file)
        reason = f"'{module}' is no file"
    raise InputError(
        f"Cannot find '{target}' ({reason}). Put {file_of(Path(), module)} in the working folder "
        "or beside the YAML file."
    )
