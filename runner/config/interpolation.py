"""A bound on what ${...} references can expand to, checked before OmegaConf expands them."""

import re
from collections.abc import Iterator
from typing import Any

from runner.config.yaml_file import MAX_DEPTH
from sthts.errors import InputError

MAX_EXPANSIONS = 10_000


def check_expansion(config: dict[str, Any]) -> None:
    """Follow every reference to the references inside its target.

    A target is matched by its last key alone, which counts too much at worst.
    """
    inside: dict[str, list[str]] = {}
    for path, text in _interpolations(config, ()):
        targets = re.findall(r"([\w-]+)\]?\s*[},]", text)
        for key in {*path, ""}:
            inside.setdefault(key, []).extend(t for t in targets if t != key)
    level, total = inside.get("", []), 0
    for _ in range(MAX_DEPTH):
        total += sum(len(inside.get(key, [])) for key in level)
        if total > MAX_EXPANSIONS:
            break
        level = [target for key in level for target in inside.get(key, [])]
    if level:
        raise InputError(
            f"${{...}} references loop, or expand past the limit of {MAX_EXPANSIONS:,}. "
            "Write the values out."
        )


def _interpolations(value: object, path: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], str]]:
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            yield from _interpolations(item, (*path, str(key)))
    elif isinstance(value, str) and "${" in value:
        yield path, value
