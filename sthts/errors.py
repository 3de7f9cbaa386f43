"""Bad input, told briefly."""

import re
from collections.abc import Iterable
from difflib import get_close_matches


class InputError(ValueError):
    """Input that the user can mend. The message names the cause and the fix."""


def suggest(word: str, known: Iterable[str]) -> str:
    """The sentence that follows "unknown X": a near match, or else the choices."""
    choices = sorted(known)
    if near := get_close_matches(word.lower(), choices, n=1):
        return f"Did you mean '{near[0]}'?"
    return f"Choose from: {', '.join(choices)}." if choices else "None is defined."


class StoppedError(RuntimeError):
    """Work that was cut short from outside, as by a full disk, and can be taken up again."""


def without_password(text: str) -> str:
    return re.sub(r"(://[^:/@\s]*):[^@\s]*@", r"\1:***@", text)
