"""${...} references: what they name, and a bound on what they can expand to."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

from runner.config.yaml_file import MAX_DEPTH
from sthts.errors import InputError

MAX_EXPANSIONS = 10_000

_LAST_KEY = re.compile(r"([\w-]+)\]?\s*[},]")  # beta in ${algo.beta}
_WHOLE_CONFIG = ""


def check_expansion(config: dict[str, Any]) -> None:
    """Follow every reference to the references inside its target, before OmegaConf expands them.

    A target is matched by its last key alone, which counts too much at worst.
    """
    targets_under = _targets_by_key(config)
    targets = targets_under[_WHOLE_CONFIG]
    expansions = 0
    for _ in range(MAX_DEPTH):
        expansions += sum(len(targets_under[key]) for key in targets)
        if expansions > MAX_EXPANSIONS:
            break
        targets = [target for key in targets for target in targets_under[key]]
    if targets:
        raise InputError(
            f"${{...}} references loop, or expand past the limit of {MAX_EXPANSIONS:,}. "
            "Write the values out."
        )


def referenced_keys(value: object) -> set[str]:
    """Every key that a reference in `value` names, such as algo and beta for ${algo.beta}."""
    keys = set()
    for _, text in _interpolations(value, ()):
        for reference in re.findall(r"\$\{([^${}]*)", text):
            keys.update(re.findall(r"[\w-]+", reference))
    return keys


def _targets_by_key(config: dict[str, Any]) -> defaultdict[str, list[str]]:
    """For each key, the targets of all the references that stand under it."""
    targets_under = defaultdict(list)
    for path, text in _interpolations(config, ()):
        for target in _LAST_KEY.findall(text):
            for key in {_WHOLE_CONFIG, *path} - {target}:
                targets_under[key].append(target)
    return targets_under


def _interpolations(value: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    """Each text that holds a reference, with the keys that lead to it."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from _interpolations(item, (*path, str(key)))
    elif isinstance(value, list):
        for position, item in enumerate(value):
            yield from _interpolations(item, (*path, str(position)))
    elif isinstance(value, str) and "${" in value:
        yield path, value
