"""Settings written as Hydra's overrides, and overrides as a command that runs as it is printed."""

import re
from collections.abc import Sequence
from typing import Any

from runner.config.hydra.overrides import is_read_as_text, quoted
from runner.config.shell import shell_line
from sthts.errors import without_password

_WORD = re.compile(r"[A-Za-z_/][A-Za-z0-9_./-]*")
_KEY = re.compile(r"[A-Za-z_][A-Za-z0-9_-]*")
_SWEEPABLE = re.compile(r"(?!seed=)[\w.]+=[\w.+-]+")
_INTERPOLATION = re.compile(r"(\\*)\$\{")
_KEYWORDS = ("null", "true", "false", "inf", "nan")


class Unrepeatable(Exception):
    """No command repeats the arm. The message is a sentence that says why."""


def override(key: str, value: Any) -> str:
    """The word that gives the key this very value: "1e5" stays text, and "a,b" is no sweep."""
    if not key.startswith("where."):  # a column may have any name
        for part in key.split("."):
            _checked_key(part)
    if isinstance(value, str) and is_read_as_text(key, value):
        return f"{key}={_without_interpolation(value)}"
    return f"{key}={_written(value)}"


def problem_filter(names: list[str]) -> str:
    """The word with which compare takes the stored problems of these names."""
    if all(name.isidentifier() for name in names):
        return f"problem={','.join(names)}"
    return override("problems", names)


def command(words: Sequence[str]) -> str:
    """The line to type in bash, cmd.exe or PowerShell, with *** for any password."""
    return "python -m runner " + shell_line([without_password(word) for word in words])


def as_sweeps(commands: list[list[str]]) -> list[list[str]]:
    """Fewer commands that run the same arms in the same order: algo=a and algo=b are algo=a,b."""
    # A sweep varies its last key fastest, so that key is joined first.
    for place in reversed(range(max(map(len, commands)))):
        joined: list[list[str]] = []
        for words in commands:
            if joined and _can_join(joined[-1], words, place):
                _, _, value = words[place].partition("=")
                joined[-1][place] += f",{value}"
            else:
                joined.append(list(words))
        commands = joined
    return commands


def _can_join(sweep: list[str], words: list[str], place: int) -> bool:
    """Whether the two differ only in the plain value of the key at this place."""
    if len(sweep) != len(words) or place >= len(words):
        return False
    if sweep[:place] != words[:place] or sweep[place + 1 :] != words[place + 1 :]:
        return False
    first, _, _ = sweep[place].partition(",")
    same_key = first.partition("=")[0] == words[place].partition("=")[0]
    return same_key and all(_SWEEPABLE.fullmatch(word) for word in (first, words[place]))


def _written(value: Any) -> str:
    if value is None:
        return "null"
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return repr(value)
    if isinstance(value, list | tuple):
        return "[" + ",".join(map(_written, value)) + "]"
    if isinstance(value, dict):
        pairs = [f"{_checked_key(key)}:{_written(item)}" for key, item in value.items()]
        return "{" + ",".join(pairs) + "}"
    if _WORD.fullmatch(value) and value.lower() not in _KEYWORDS:
        return str(value)
    return quoted(_without_interpolation(value))


def _without_interpolation(text: str) -> str:
    """OmegaConf leaves ${ alone after a backslash, and halves the backslashes before that."""
    return _INTERPOLATION.sub(r"\1\1\\${", text)


def _checked_key(key: str) -> str:
    if not _KEY.fullmatch(key) or key.lower() in _KEYWORDS:
        raise Unrepeatable(f"Hydra does not take the name '{key}' on a command line.")
    return key
