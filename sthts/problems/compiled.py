"""How the kernels are compiled.

Their innermost loops run over the points of a population, which the compiler turns into vector
instructions. There is no fastmath, so a point scores the same in any population. Numba renews a
cached kernel only when the kernel's own file changes, so kernels never call across files.
"""

from collections.abc import Callable
from functools import cache
from types import FunctionType
from typing import Any, TypeVar, cast

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def _jit(function: Kernel, **options: bool) -> Kernel:
    import numba  # slow to import, and not needed to plan a sweep

    return cast(Kernel, numba.njit(error_model="numpy", **options)(function))


def compiled(function: Kernel) -> Kernel:
    return _jit(function, cache=True)


def step(function: Kernel) -> Kernel:
    """A part of a kernel, which only compiled code can call."""
    return _jit(function, no_cpython_wrapper=True, no_cfunc_wrapper=True)


def on_first_call(function: Kernel) -> Kernel:
    """A kernel in a file that must be quick to import."""
    kernel = cache(lambda: compiled(function))
    return cast(Kernel, lambda *arguments: kernel()(*arguments))


def fixed_to(kernel: Any, *examples: object) -> Any:
    """The kernel for arguments of exactly these types, which are then not checked on each call."""
    import numba

    return kernel.compile(tuple(map(numba.typeof, examples)))


def interpreted(kernel: Any) -> Any:
    """The kernel as plain Python. For a few points, that beats compiling it."""
    scope = dict(kernel.py_func.__globals__)
    for name, value in scope.items():
        if hasattr(value, "py_func"):
            scope[name] = FunctionType(value.py_func.__code__, scope)
    return scope[kernel.__name__]
