"""Settings that a shipped algorithm has gained since users first stored trials of it.

Its first settings have their defaults in its YAML file alone. A later one also has a default in
the function's signature, at which the algorithm acts as it did before.
"""

import importlib
from collections.abc import Mapping
from functools import cache
from inspect import Parameter, signature
from typing import Any

from sthts.compat import FIRST_DIGESTS
from sthts.user_code.target import Function


def later_defaults(target: str) -> dict[str, Any]:
    """The later settings with their defaults. Only a shipped algorithm has any."""
    return {
        name: parameter.default
        for name, parameter in _settings_of(target).items()
        if parameter.default is not Parameter.empty
    }


def without_inherited(given: dict[str, Any], function: Function) -> dict[str, Any]:
    """A user's YAML file may extend a shipped one, and so inherit what its function predates."""
    kept = dict(given)
    for target in FIRST_DIGESTS:
        is_extended = _settings_of(target).keys() <= given.keys()
        if not is_extended:
            continue
        for name, default in later_defaults(target).items():
            if given[name] == default and name not in signature(function).parameters:
                kept.pop(name, None)
    return kept


@cache
def _settings_of(target: str) -> Mapping[str, Parameter]:
    if not target.startswith("sthts.algorithms."):
        return {}
    module, _, name = target.rpartition(".")
    try:
        function = getattr(importlib.import_module(module), name)
    except (ImportError, AttributeError):  # a stored arm may come from another installation
        return {}
    _search, *settings = signature(function).parameters.values()
    return {setting.name: setting for setting in settings}
