"""Loading a kernel from Numba's cache without first preparing Numba to compile.

Numba imports all its implementations, and SciPy's linear algebra, before it looks in the cache.
That is a sixth of a short sweep, and a kernel that is compiled already needs none of it. If the
cache has no such kernel, the compiler prepares itself as always.
"""

from importlib import import_module
from typing import Any

import numba

NEWEST_KNOWN = (0, 68)  # this rests on Numba's internals, so a later version loads in its own way


def load_quickly(kernel: Any) -> None:
    if numba.version_info.short > NEWEST_KNOWN or numba.config.DISABLE_JIT:
        return
    cache = kernel._cache

    def load_overload(signature: object, context: object) -> object:
        # These two define the symbols that compiled code may refer to.
        import_module("numba.cpython.hashing")
        import_module("numba.core.runtime").rtsys.initialize(context)
        with cache._guard_against_spurious_io_errors():
            return cache._load_overload(signature, context)
        return None  # the guard swallowed an error

    cache.load_overload = load_overload
