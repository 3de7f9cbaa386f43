"""How the kernels are compiled.

Their innermost loops run over the points of a population, which the compiler turns into vector
instructions. There is no fastmath, so a point scores the same in any population. Numba renews a
cached kernel only when the kernel's own file changes, so a kernel's name in the cache holds a
digest of the other files whose steps it imports.
"""

import hashlib
import inspect
import time
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from types import FunctionType
from typing import Any, Literal, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])

# An argument that says whether a problem needs a part of a kernel. It is None rather than False,
# because Numba then leaves out the code under `is not None`, and does not compile it.
Needed = Literal[True] | None

Copies = dict[int, dict[str, Any]]  # the names of each copied module, by the id of the original

_compile_seconds: list[float] = []


def needed_if(condition: object) -> Needed:
    return True if condition else None


def _jit(function: Kernel, **options: bool | str) -> Kernel:
    import numba  # slow to import, and not needed to plan a sweep

    jit = numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)
    return cast(Kernel, jit(function))


def compiled(function: Kernel) -> Kernel:
    """A kernel, which is kept on disk if Numba finds a folder that it may write to."""
    # These import Numba.
    from sthts.problems.compile_notice import announce_compiling
    from sthts.problems.quick_load import load_quickly

    _name_by_imports(function)
    try:
        kernel = _jit(function, cache=True)
        load_quickly(kernel)
    except RuntimeError as error:
        if "cannot cache" not in str(error):
            raise
        _note_missing_cache()
        kernel = _jit(function)
    announce_compiling(kernel)
    return kernel


@cache
def _note_missing_cache() -> None:
    warnings.warn(
        "Numba has no writable folder for its cache, so every command compiles the kernels "
        "again. Set NUMBA_CACHE_DIR to a writable folder to keep them.",
        stacklevel=1,
    )


def step(function: Kernel) -> Kernel:
    """A part of a kernel, which only compiled code can call."""
    return _jit(function, no_cpython_wrapper=True)


def calling_step(function: Kernel) -> Kernel:
    """A step that mostly calls others. Its text is put into its caller's.

    Compiled apart, it would optimise those others once more, which slows a first run by a second.
    """
    return _jit(function, no_cpython_wrapper=True, inline="always")


def on_first_call(function: Kernel) -> Kernel:
    """A kernel in a file that must be quick to import."""

    @cache
    def kernel() -> Kernel:
        return compiled(function)

    def call(*arguments: object) -> object:
        return kernel()(*arguments)

    return cast(Kernel, call)


def fixed_to(kernel: Any, *examples: object) -> Any:
    """The kernel for arguments of exactly these types, which are then not checked on each call."""
    import numba

    signature = tuple(numba.typeof(example) for example in examples)
    started = time.perf_counter()
    fixed = kernel.compile(signature)
    _compile_seconds.append(time.perf_counter() - started)
    return fixed


def clock() -> float:
    """Seconds, without those spent compiling or loading kernels, which belong to no trial."""
    return time.perf_counter() - sum(_compile_seconds)


def interpreted(kernel: Any) -> Any:
    """The kernel as plain Python. For a few points, that beats compiling it."""
    return _with_steps(kernel, lambda function: function, {})


def joined(function: Kernel) -> Kernel:
    """A kernel that calls others, which are compiled anew as a part of it."""
    scope = dict(function.__globals__)
    copies: Copies = {}
    for name, value in scope.items():
        if hasattr(value, "py_func"):
            scope[name] = _with_steps(value, _inlined, copies)
    return cast(Kernel, compiled(FunctionType(function.__code__, scope)))


def _inlined(function: Kernel) -> Kernel:
    return _jit(function, no_cpython_wrapper=True, forceinline=True)


def _with_steps(kernel: Any, convert: Callable[[Any], Any], copies: Copies) -> Any:
    """The kernel from a copy of its module, in which each compiled function is converted."""
    module = kernel.py_func.__globals__
    if id(module) not in copies:
        scope = copies[id(module)] = dict(module)
        for name, value in module.items():
            if not hasattr(value, "py_func"):
                continue
            if value.py_func.__globals__ is module:
                scope[name] = convert(FunctionType(value.py_func.__code__, scope))
            else:
                scope[name] = _with_steps(value, convert, copies)
    return copies[id(module)][kernel.__name__]


def _imported_files(function: Any) -> set[str]:
    """The other files whose compiled functions the function's file imports, directly or not."""
    files = set()
    for value in function.__globals__.values():
        if hasattr(value, "py_func") and value.py_func.__globals__ is not function.__globals__:
            files.add(inspect.getfile(value.py_func))
            files |= _imported_files(value.py_func)
    return files


def _name_by_imports(function: Any) -> None:
    """Numba's cache goes by this name, so a change to an imported file renews the kernel."""
    sources = [Path(file).read_bytes() for file in sorted(_imported_files(function))]
    if sources:
        function.__qualname__ += f"_{hashlib.sha256(b''.join(sources)).hexdigest()[:16]}"
