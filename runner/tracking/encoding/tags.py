"""The tags of format 1 of the store, and JSON inside them."""

import json
import platform
import posixpath
import re
from functools import cache
from typing import Any

from runner.tracking.backends.protocol import VERSIONS, Run
from runner.tracking.encoding.damage import reading
from sthts import __version__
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
_FORBIDDEN = re.compile(r"[^\w ./-]")


def kind_tags(kind: str, versions: dict[str, str] | None = None) -> dict[str, str]:
    """What every run has. `versions` are a worker's, which may differ from this process's."""
    return {
        KIND: kind,
        _FORMAT: str(FORMAT),
        VERSIONS: json.dumps(_versions_here() | (versions or {})),
    }


@cache
def _versions_here() -> dict[str, str]:
    packages = {name: version_of(name) for name in ("numpy", "numba", "scipy", "cma")}
    ours = {"model": str(MODEL_VERSION), "sthts": __version__}
    return {"python": platform.python_version()} | ours | packages


def pack(key: str, value: object) -> dict[str, str]:
    """JSON under one tag, continued under key.1, key.2, ... past the length that a tag can hold."""
    text = json.dumps(value, separators=(",", ":"))
    first, *rest = [text[at : at + TAG_LENGTH] for at in range(0, len(text), TAG_LENGTH)]
    return {key: first} | {f"{key}.{number}": part for number, part in enumerate(rest, start=1)}


def unpack(key: str, run: Run) -> Any:
    with reading(run, _FORMAT):
        if int(run.tags[_FORMAT]) > FORMAT:
            raise InputError("This store was written by a newer sthts. Upgrade sthts to open it.")
    with reading(run, key):
        parts = [run.tags[key]]
        while f"{key}.{len(parts)}" in run.tags:
            parts.append(run.tags[f"{key}.{len(parts)}"])
        # A tag that was rewritten shorter leaves an old tail behind.
        value, _ = json.JSONDecoder().raw_decode("".join(parts))
    return value


def as_params(settings: dict[str, Any]) -> dict[str, str]:
    return {param_name(key): str(value)[:_PARAM_LENGTH] for key, value in settings.items()}


@cache
def param_name(key: str) -> str:
    """A name that MLflow takes on any system: algo.w% becomes algo.w_x25_.

    The settings in JSON keep the true names, and reports read those.
    """
    name = _FORBIDDEN.sub(lambda found: f"_x{ord(found[0]):02x}_", key)[:_PARAM_KEY_LENGTH]
    if posixpath.normpath(name) != name:  # MLflow also wants it to be a plain path
        return param_name(key.replace("/", "_x2f_"))
    return name
