"""A refusal of a file of results, with the whole commands that would read it."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from runner.config.command_line import for_shell
from runner.config.hydra.overrides import quoted
from runner.config.request import Request
from sthts.errors import InputError
from sthts.result_files.options import Choice, UnclearError
from sthts.tables.options import OptionNeededError

_CHOICES_SHOWN = 7
_PLAIN = re.compile(r"[\w./+-]+( [\w./+-]+)*", re.ASCII)


@contextmanager
def commands_in_refusals(request: Request) -> Iterator[None]:
    try:
        yield
    except UnclearError as error:
        raise _with_commands(error, list(error.choices), request) from None
    except OptionNeededError as error:
        choices = [Choice(f"For {value}", {error.key: value}) for value in error.values]
        raise _with_commands(error, choices, request) from None


def _with_commands(error: InputError, choices: list[Choice], request: Request) -> InputError:
    lines = [str(error)]
    for choice in choices[:_CHOICES_SHOWN]:
        lines += [f"{choice.meaning}:", f"  {_command(request, choice.settings)}"]
    return InputError("\n".join(lines))


def _command(request: Request, settings: Mapping[str, str | list[str]]) -> str:
    """The command as it was typed, with these settings."""
    words = []
    if request.config_dir:
        words += ["--config-dir", request.config_dir]
    if request.config_name:
        words += ["--config-name", request.config_name]
    for word in request.typed:
        key = word.partition("=")[0].lstrip("+")
        if key not in settings and word != "out=null":  # the Python API sets that
            words.append(word)
    words += [f"{key}={_written(value)}" for key, value in settings.items()]
    return " ".join(["python -m runner compare", *map(for_shell, words)])


def _written(value: str | list[str]) -> str:
    if isinstance(value, str):
        return value if _PLAIN.fullmatch(value) else quoted(value)
    entries = [entry if _PLAIN.fullmatch(entry) else _in_quotes(entry) for entry in value]
    return f"[{','.join(entries)}]"


def _in_quotes(entry: str) -> str:
    return f'"{entry}"' if "'" in entry else f"'{entry}'"
