r"""Words on a line that bash, cmd.exe and PowerShell all read alike.

All three know double quotes, but each acts on a few characters inside them, and no way to escape
those is common to all. So such a character is written as its code, as in \x24 for the dollar sign,
and the flag --escaped tells sthts to turn the codes back.
"""

import re
import sys
from collections.abc import Sequence

ESCAPED = "--escaped"

_BARE = re.compile(r"-[a-z-]+|\w[\w=./:-]*", re.ASCII)
_ACTED_ON = '"$`!%“”„'  # PowerShell takes the last three for quotes
_IDLE_DOLLAR = re.compile(r"(?<!\\)\$(?=[)/ ])")  # as in Cost ($/h), where it starts no name
_ACTIVE_BACKSLASH = re.compile(r"\\(\\|$)")  # before another, or before the closing quote
_CODE = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|U00(?:0[0-9a-f]|10)[0-9a-f]{4})")


def shell_line(words: Sequence[str]) -> str:
    """The arguments of sthts, as one line."""
    if not all(map(_is_safe_in_quotes, words)):
        words = [ESCAPED, *map(_with_codes, words)]
    return " ".join(word if _BARE.fullmatch(word) else f'"{word}"' for word in words)


def without_codes(word: str) -> str:
    return _CODE.sub(lambda code: chr(int(code[1][1:], 16)), word)


def is_safe(character: str) -> bool:
    """Whether it can be printed, and means itself inside double quotes."""
    can_be_printed = character.encode(_encoding_of_output(), "ignore") and character.isprintable()
    return bool(can_be_printed) and character not in _ACTED_ON


def _encoding_of_output() -> str:
    """On Windows, a pipe or a file gets a code page that lacks most letters."""
    return getattr(sys.stdout, "encoding", None) or "utf-8"


def _is_safe_in_quotes(word: str) -> bool:
    characters = set(_IDLE_DOLLAR.sub("", word))
    return all(map(is_safe, characters)) and not _ACTIVE_BACKSLASH.search(word)


def _with_codes(word: str) -> str:
    return "".join(c if is_safe(c) and c != "\\" else _code_of(c) for c in word)


def _code_of(character: str) -> str:
    number = ord(character)
    if number <= 0xFF:
        return rf"\x{number:02x}"
    if number <= 0xFFFF:
        return rf"\u{number:04x}"
    return rf"\U{number:08x}"
