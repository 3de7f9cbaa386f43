"""The tags of format 1 of the store, and JSON inside them."""

import json
import platform
from functools import cache
from typing import Any

from runner.tracking.backends.protocol import VERSIONS, Run
from sthts.arm import MODEL_VERSION
from sthts.errors import InputError
from sthts.user_code.versions import version_of

FORMAT = 1
KIND = "sthts.kind"
PARENT = "mlflow.parentRunId"
TAG_LENGTH = 5000
_FORMAT = "sthts.format"
_PARAM_KEY_LENGTH = 250
_PARAM_LENGTH = 6000


def kind_tags(kind: str, versions: dict[str, str] | None = None) -> dict[str, str]:
    """What every run has. `versions` are a worker's, which may differ from this process's."""
    return {
        KIND: kind,
        _FORMAT: str(FORMAT),
        VERSIONS: json.dumps(_versions_here() | (versions or {})),
    }


@cache
def _versions_here() -> dict[str, str]:
    packages = {name: version_of(name) for name in ("sthts", "numpy", "numba", "scipy", "cma")}
    return {"python": platform.python_version(), "model": str(MODEL_VERSION)} | packages


def pack(key: str, value: object) -> dict[str, str]:
    """JSON under one tag, continued under key.1, key.2, ... past the length that a tag can hold."""
    text = json.dumps(value, separators=(",", ":"))
    first, *rest = [text[at : at + TAG_LENGTH] for at in range(0, len(text), TAG_LENGTH)]
    return {key: first} | {f"{key}.{number}": part for number, part in enumerate(rest, start=1)}


def unpack(key: str, run: Run) -> Any:
    if int(run.tags[_FORMAT]) > FORMAT:
        raise InputError("This store was written by a newer sthts. Upgrade sthts to open it.")
    parts = [run.tags[key]]
    while f"{key}.{len(parts)}" in run.tags:
        parts.append(run.tags[f"{key}.{len(parts)}"])
    # A tag that was rewritten shorter leaves an old tail behind.
    value, _ = json.JSONDecoder().raw_decode("".join(parts))
    return value


def as_params(settings: dict[str, Any]) -> dict[str, str]:
    return {key[:_PARAM_KEY_LENGTH]: str(value)[:_PARAM_LENGTH] for key, value in settings.items()}
