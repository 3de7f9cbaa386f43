"""The shipped algorithms and functions: whether they are as we shipped them, or were edited.

A shipped module may be rewritten between releases, as long as the golden trials hold. So it is
known by its name while its text is the one in `vouched.json`, and by its text once someone edits
it. `python -m tests.golden` renews that list, if the golden trials hold.
"""

import json
from functools import cache
from pathlib import Path

from sthts.user_code.python import gather, meaning

VOUCHED = Path(__file__).with_name("vouched.json")
_PROJECT = Path(__file__).parent.parent.parent


def is_shipped(name: str) -> bool:
    """Whether a module or a function lies in the package sthts."""
    return name.startswith("sthts.")


def is_watched(module: str) -> bool:
    """Whether edits to a module are noticed. For the search and the model, MODEL_VERSION stands."""
    return module == "sthts.problems.functions" or module.startswith("sthts.algorithms.")


@cache  # a process keeps running the text that it imported, whatever happens to the file
def inspect_shipped(modules: frozenset[str]) -> tuple[dict[str, str], set[str]]:
    """The meaning of these modules and of the watched ones that they use, and all they import."""
    sources, imported = gather(modules, _PROJECT, lambda name: is_watched(name) or name in modules)
    return {name: meaning(text) for name, text in sources.items()}, imported


def edited(meanings: dict[str, str]) -> dict[str, str]:
    """Those of the modules that differ from what we shipped."""
    vouched = _vouched()
    return {name: digest for name, digest in meanings.items() if digest != vouched.get(name)}


@cache
def _vouched() -> dict[str, str]:
    return dict(json.loads(VOUCHED.read_text("utf-8")))
