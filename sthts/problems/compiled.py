"""How the kernels are compiled.

Their innermost loops run over the points of a population, which the compiler turns into vector
instructions. There is no fastmath, so a point scores the same in any population. Numba renews a
cached kernel only when the kernel's own file changes, so kernels never call across files.
"""

from collections.abc import Callable
from types import FunctionType
from typing import Any, TypeVar, cast

import numba

Kernel = TypeVar("Kernel", bound=Callable[..., Any])


def compiled(function: Kernel) -> Kernel:
    return cast(Kernel, numba.njit(cache=True, error_model="numpy", nogil=True)(function))


def step(function: Kernel) -> Kernel:
    """A part of a kernel. Without the wrappers that Python calls need, it compiles far sooner."""
    bare = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Kernel, numba.njit(error_model="numpy", **bare)(function))


def interpreted(kernel: Any) -> Any:
    """The kernel as plain Python. For a few points, that beats compiling it."""
    scope = dict(kernel.py_func.__globals__)
    for name, value in scope.items():
        if hasattr(value, "py_func"):
            scope[name] = FunctionType(value.py_func.__code__, scope)
    return scope[kernel.__name__]
