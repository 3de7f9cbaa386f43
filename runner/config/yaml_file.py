"""Reading a YAML file within limits, however it was saved."""

import unicodedata
from pathlib import Path
from typing import Any

import yaml
from omegaconf._utils import get_yaml_loader

from sthts.errors import InputError
from sthts.tables.files import decode, read_bytes

MAX_BYTES = 2**20
MAX_DEPTH = 20
MAX_VALUES = 50_000


def read_yaml(path: Path) -> tuple[dict[str, Any], str]:
    """The file's mapping, and its text."""
    text = decode(read_bytes(path, MAX_BYTES), path).rstrip("\x1a").replace("\u00a0", " ")
    text = unicodedata.normalize("NFC", text)
    try:
        _check_size(text, path)
        data = yaml.load(text, get_yaml_loader())
    except yaml.MarkedYAMLError as error:
        line = f", line {error.problem_mark.line + 1}" if error.problem_mark else ""
        raise InputError(f"{path}{line}: {error.problem}. Correct the YAML.") from None
    except (yaml.YAMLError, ValueError) as error:
        if isinstance(error, InputError):
            raise
        raise InputError(f"{path} is not YAML: {str(error).splitlines()[0]}") from None
    if not isinstance(data, dict | None):
        raise InputError(f"{path} must hold 'key: value' lines.")
    return data or {}, text


def _check_size(text: str, path: Path) -> None:
    """Count values and depth as they will be once aliases are expanded, without expanding them."""
    anchors: dict[str | None, tuple[int, int]] = {}  # values and height
    nesting: list[tuple[str | None, int]] = []  # anchor, and the count at its start
    heights, count = [0], 0
    for event in yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)):
        height = 0
        if isinstance(event, yaml.CollectionStartEvent):
            nesting.append((event.anchor, count))
            heights.append(0)
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            (anchor, before), height = nesting.pop(), heights.pop() + 1
            anchors[anchor] = (count - before, height)
        elif isinstance(event, yaml.AliasEvent):
            endless = event.anchor in (anchor for anchor, _ in nesting)
            size, height = (MAX_VALUES, 0) if endless else anchors.get(event.anchor, (1, 0))
            count += size
        elif isinstance(event, yaml.ScalarEvent):
            count += 1
        heights[-1] = max(heights[-1], height)
        if len(nesting) + height > MAX_DEPTH:
            raise InputError(f"{path} nests deeper than the limit of {MAX_DEPTH}. Flatten it.")
        if count > MAX_VALUES:
            raise InputError(
                f"{path} expands to more than the limit of {MAX_VALUES:,} values. Use fewer "
                "aliases, and move long series to a CSV file."
            )
