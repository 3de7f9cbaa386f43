"""Where a user's code runs: with its own modules and files, whatever else the process runs.

Python keeps one table of modules for a process. Two algorithms may each have a `params.py`, so
each one's modules are in that table only while it runs.
"""

import importlib.abc
import importlib.util
import linecache
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

from sthts.user_code.python import Sources, file_of, top_level

PROJECT_PACKAGES = ("sthts", "runner")


def is_installed(file: Path) -> bool:
    """Whether a file belongs to a library, rather than being a user's own."""
    in_packages = not {"site-packages", "dist-packages"}.isdisjoint(file.parts)
    return in_packages or file.is_relative_to(Path(os.__file__).parent)


class Workspace(importlib.abc.MetaPathFinder, importlib.abc.Loader):
    """Inside `with`, imports are served from `sources`, and `files` lie in the working folder."""

    def __init__(self, folder: Path, sources: Sources, files: dict[str, bytes]) -> None:
        self._sources = sources
        self._packages = {package for name in sources for package in _packages_of(name)}
        self._names = self._packages | set(sources)
        self._modules: dict[str, ModuleType] = {}
        self._outer: list[tuple[dict[str, ModuleType], list[str], Path | None]] = []
        self._copy = _private_copy(files) if files else None
        self._folder = Path(self._copy.name).resolve() if self._copy else folder
        self._original = folder
        for name in self._names:
            if top_level(name) in sys.stdlib_module_names:
                raise ImportError(f"'{name}' is the name of a Python module. Rename the file.")
        self._for_children = _private_copy(self._module_files())
        self._added_paths = [self._for_children.name]

    def __enter__(self) -> None:
        working_folder = Path.cwd() if self._copy else None
        self._outer.append((self._take_modules(), list(sys.path), working_folder))
        sys.modules.update(self._modules)
        sys.path[:0] = self._added_paths
        sys.meta_path.insert(0, self)
        if self._copy:
            os.chdir(self._folder)

    def __exit__(self, *_: object) -> None:
        modules, paths, working_folder = self._outer.pop()
        sys.meta_path.remove(self)
        self._modules = self._take_modules()
        sys.modules.update(modules)
        if sys.path != paths:
            self._added_paths = [path for path in dict.fromkeys(sys.path) if path not in paths]
            sys.path[:] = paths
        if working_folder:
            os.chdir(working_folder)

    def _take_modules(self) -> dict[str, ModuleType]:
        return {name: sys.modules.pop(name) for name in self._names if name in sys.modules}

    def find_spec(
        self, fullname: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if fullname in self._sources or fullname in self._packages:
            is_package = fullname in self._packages
            return importlib.util.spec_from_loader(fullname, self, is_package=is_package)
        if top_level(fullname) not in PROJECT_PACKAGES:
            self._claim_if_own(fullname, PathFinder.find_spec(fullname, path))
        return None

    def _claim_if_own(self, name: str, spec: ModuleSpec | None) -> None:
        """Keep a module apart that the code reaches through `sys.path` or by a computed name."""
        if spec is None or spec.origin is None:
            return
        file = Path(spec.origin).resolve()
        if self._copy and file.is_relative_to(self._folder):
            self._names.add(name)
        elif file.is_relative_to(self._original) and not is_installed(file):
            self._names.add(name)
            warnings.warn(
                f"{file} is imported in a way that cannot be read from the code, so editing it "
                "would not make new trials. List it under _files_ in the YAML file.",
                stacklevel=1,
            )

    def exec_module(self, module: ModuleType) -> None:
        text = self._sources.get(module.__name__, "")
        file = self._original / self._relative_file(module.__name__)
        module.__file__ = str(self._folder / self._relative_file(module.__name__))
        # Tracebacks name the user's own file, and show the text that ran.
        linecache.cache[str(file)] = (len(text), None, text.splitlines(keepends=True), str(file))
        exec(compile(text, str(file), "exec"), vars(module))

    def _relative_file(self, module: str) -> Path:
        if module in self._packages:
            return Path(*module.split("."), "__init__.py")
        return file_of(self._original, module).relative_to(self._original)

    def _module_files(self) -> dict[str, bytes]:
        """The modules as files, for the processes that the code starts with multiprocessing.

        A spawned process gets `sys.path`, but not this finder. Each file runs the text that runs
        here, under the same `__file__`.
        """
        files = {}
        for module in self._names:
            file = self._relative_file(module)
            text = self._sources.get(module, "")
            lines = [
                f"__file__ = {str(self._folder / file)!r}",
                f"exec(compile({text!r}, {str(self._original / file)!r}, 'exec'))",
            ]
            files[str(file)] = "\n".join(lines).encode()
        return files


def _packages_of(module: str) -> list[str]:
    """For a.b.c, these are a and a.b."""
    parts = module.split(".")
    return [".".join(parts[:length]) for length in range(1, len(parts))]


def _private_copy(files: dict[str, bytes]) -> TemporaryDirectory[str]:
    copy = TemporaryDirectory(prefix="sthts-", ignore_cleanup_errors=True)
    for name, data in files.items():
        path = Path(copy.name, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return copy
