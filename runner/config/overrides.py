"""Overrides as people type them, made fit for Hydra's grammar."""

import re

from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override, Quote, QuotedString
from hydra.errors import HydraException

from runner.config.source import GROUPS, TEXT_KEYS
from runner.config.yaml_file import MAX_DEPTH
from sthts.errors import InputError

_FILTERING = ("compare", "export")


def parse_override(text: str, command: str, parser: OverridesParser) -> Override:
    key, equals, value = text.partition("=")
    if max(value.count(bracket) for bracket in "[{(") > MAX_DEPTH and _depth(value) > MAX_DEPTH:
        raise InputError(f"{key} nests deeper than the limit of {MAX_DEPTH}. Flatten it.")
    if key in TEXT_KEYS and value != "null" and not re.fullmatch(r"""(['"]).*\1""", value):
        value = _quoted(value)
    if key in GROUPS:
        value = value.replace("\\", "/")
    if command in _FILTERING and key in ("problem", "algo", "problems", "algos"):
        # Here they name what is stored, whose YAML file need not be at hand.
        names = (name.strip("'\" ") for name in value.strip("[]").split(","))
        key, value = key.removesuffix("s") + "s", f"[{','.join(map(_quoted, names))}]"
    elif command in _FILTERING and re.match(r"\+*(stream$|(problem|algo|budget)\.)", key):
        key = f"++where.{key.lstrip('+')}"
    elif command == "tune" and key == "problem" and "," in value:
        key, value = "problems", f"[{value.strip('[]')}]"
    elif key.startswith(("problem.", "algo.", "executor.")):
        key = f"++{key}"  # a file need not list every setting; validation finds unknown ones
        value = f"[{value}]" if re.fullmatch(r"{[^{}]*\bfile *:[^{}]*}", value) else value
    try:
        return parser.parse_overrides([key + equals + value])[0]
    except (HydraException, ValueError) as error:
        if re.match(r"""\w+\(|[\[{'"]""", value) or not re.fullmatch(r"[+~]*[\w./@-]+", key, re.A):
            raise InputError(
                f"Cannot read '{text:.80}': {str(error).splitlines()[0]:.120}. "
                "Write key=value, key=[a,b] for a list, or key=a,b or key=range(n) to sweep."
            ) from None
    return parser.parse_overrides([f"{key}={_quoted(value)}"])[0]  # accents, brackets and the like


def _quoted(value: str) -> str:
    return QuotedString(value, Quote.single).with_quotes()


def _depth(value: str) -> int:
    depth = deepest = 0
    for character in value:
        depth += (character in "[{(") - (character in "]})")
        deepest = max(deepest, depth)
    return deepest
