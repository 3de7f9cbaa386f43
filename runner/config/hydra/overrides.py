"""Overrides as people type them, made fit for Hydra's grammar."""

import re
from pathlib import Path
from typing import Any

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from runner.config.lookup import GROUPS, file_named
from runner.config.yaml_file import MAX_DEPTH
from sthts.errors import InputError, without_password

# Their values are paths, names or printed numbers: never a sweep, and never a config group.
TEXT_KEYS = (
    "out",
    "data",
    "published",
    "sheet",
    "variable",
    "range",
    "skip",
    *(f"columns.{role}" for role in ("algo", "problem", "seed", "cost", "ignore")),
    *(f"columns.{statistic}" for statistic in ("mean", "sd", "se", "n", "best", "worst")),
    "schedule",
    "run",
    "claimed",
    "tracking.uri",
    "executor.address",
)

_FILTERING_COMMANDS = ("compare", "export")
_STORED_SETTING = re.compile(r"\+*(stream$|(problem|algo|budget)\.)")
_PLAIN_KEY = re.compile(r"[A-Za-z_]\w*(\.[A-Za-z_]\w*)*", re.ASCII)
_ENCODED = "_hex_"  # starts a column's name that Hydra's grammar has no key for
_SERIES_FILE = re.compile(r"{[^{}]*\bfile *:[^{}]*}")  # {file: load.csv, column: mw}
_IN_QUOTES = re.compile(r"""(['"]).*\1""", re.DOTALL)
_QUOTED = r"""'(?:\\.|[^'\\])*'|'[^']*'|"[^"]*\""""  # the second is for 'C:\runs\'
_ENTRY = re.compile(rf"\s*(?:({_QUOTED})\s*(?=,|\Z)|([^,]+))", re.DOTALL)
_NOT_PLAIN_TEXT = re.compile(r"""\w+\(|[\[{'"]""")  # range(...), a list, a mapping or a quote


def parse_override(text: str, command: str, parser: OverridesParser) -> Override:
    key, equals, value = text.partition("=")
    if _depth(value) > MAX_DEPTH:
        raise InputError(f"{key} nests deeper than the limit of {MAX_DEPTH}. Flatten it.")
    key, value = _translated(key, value, command)
    try:
        return parser.parse_overrides([key + equals + value])[0]
    except (HydraException, ValueError) as error:
        if not equals or _NOT_PLAIN_TEXT.match(value):
            raise _unreadable(text, error) from None

    # Plain text with accents, brackets and the like, which Hydra takes only in quotes.
    values = [value]
    if key in GROUPS and file_named(Path.cwd(), value) is None:
        values = value.split(",")  # a sweep over files
    try:
        return parser.parse_overrides([f"{key}={','.join(map(quoted, values))}"])[0]
    except HydraException as error:
        raise _unreadable(text, error) from None


def quoted(value: str) -> str:
    return QuotedString(value, Quote.single).with_quotes()


def is_read_as_text(key: str, value: str) -> bool:
    """Whether the value is taken as it stands, and not by Hydra's grammar."""
    return key.lstrip("+") in TEXT_KEYS and value != "null" and not _IN_QUOTES.fullmatch(value)


def entries_of(bracketed: str) -> list[str]:
    """Those of a list such as [a,'b,c',1e5], all as text."""
    found = _ENTRY.findall(bracketed[1:-1])
    return [_without_quotes(in_quotes) if in_quotes else bare.strip() for in_quotes, bare in found]


def _without_quotes(text: str) -> str:
    """Hydra escapes a quote with a backslash, and doubles the backslashes before any quote."""
    halved = re.sub(r"(\\+)'", lambda found: "\\" * (len(found[1]) // 2) + "'", text)
    return halved[1:-1]


def swept_values(override: Override) -> list[Any]:
    return [_unquoted(value) for value in override.sweep_iterator()]


def _unquoted(value: object) -> Any:
    if isinstance(value, QuotedString):
        return value.text
    if isinstance(value, dict):
        return {key: _unquoted(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_unquoted(item) for item in value]
    return value


def _translated(key: str, value: str, command: str) -> tuple[str, str]:
    """The key and value that say to Hydra what the typed ones mean to this command."""
    if is_read_as_text(key, value):
        value = quoted(value)
    if key.lstrip("+") in GROUPS:
        value = _with_forward_slashes(value)

    if command in _FILTERING_COMMANDS and key in ("problem", "algo", "problems", "algos"):
        # Here they name what is stored, whose YAML file need not be at hand.
        return key.removesuffix("s") + "s", _list_of_names(value)
    if command in _FILTERING_COMMANDS and _STORED_SETTING.match(key):
        return f"++where.{key.lstrip('+')}", value
    if command in _FILTERING_COMMANDS and key.lstrip("+").startswith("where."):
        return f"++where.{_key_of_column(key.lstrip('+').removeprefix('where.'))}", value
    if command == "tune" and key == "problem" and "," in value:
        return "problems", _list_of_names(value)
    if key.startswith(("problem.", "algo.", "executor.")):
        if _SERIES_FILE.fullmatch(value):
            value = f"[{value}]"  # OmegaConf cannot merge a mapping and an inherited list
        return f"++{key}", value  # a file need not list every setting; validation finds typos
    return key, value


def _with_forward_slashes(path: str) -> str:
    """Inside quotes, a backslash before a quote is Hydra's way to write that quote."""
    separator = r"""\\(?!['"])""" if _IN_QUOTES.fullmatch(path) else r"\\"
    return re.sub(separator, "/", path)


def _key_of_column(name: str) -> str:
    if _PLAIN_KEY.fullmatch(name):
        return name
    return _ENCODED + name.encode(errors="replace").hex()


def column_of_key(key: str) -> str:
    """The column that a key under `where` stands for."""
    if re.fullmatch(rf"{_ENCODED}([0-9a-f]{{2}})*", key):
        return bytes.fromhex(key.removeprefix(_ENCODED)).decode(errors="replace")
    return key


def _list_of_names(value: str) -> str:
    if value.startswith("[") and value.endswith("]"):
        names = entries_of(value) or [""]
    else:
        names = [name.strip("'\" ") for name in value.strip("[]").split(",")]
    return f"[{','.join(map(quoted, names))}]"


def _unreadable(text: str, error: Exception) -> InputError:
    shown = without_password(f"'{text}'").removeprefix("'").removesuffix("'")
    # Hydra's reason quotes pieces of the text, and a piece of a password cannot be recognised.
    reason = f": {str(error).splitlines()[0]:.120}" if shown == text else ""
    return InputError(
        f"Cannot read '{shown:.80}'{reason}. "
        "Write key=value, key=[a,b] for a list, or key=a,b or key=range(n) to sweep."
    )


def _depth(value: str) -> int:
    """How deeply brackets nest."""
    depth = 0
    deepest = 0
    for character in value:
        if character in "[{(":
            depth += 1
        elif character in "]})":
            depth -= 1
        deepest = max(deepest, depth)
    return deepest
