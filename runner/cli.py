"""The command line: which command, Hydra's flags, and errors as short messages."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module

from sthts.errors import InputError, StoppedError, suggest

COMMANDS = ("compare", "replicate", "solve", "audit", "tune", "list", "show", "export", "ui")


def program() -> int:
    """`main` as a whole process. Imports make many objects and little garbage, so the collector
    runs rarely, and not at all on the way out."""
    gc.set_threshold(200_000)
    status = main()
    gc.freeze()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    # Trials are the unit of parallel work; threads inside one would only compete with them.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if reconfigure := getattr(stream, "reconfigure", None):
            reconfigure(errors="replace")  # a Windows console may lack a name's letters
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: _tell(f"Note: {message}")
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except InputError as error:
        _tell(f"Error: {error}")
        return 2
    except StoppedError as error:
        _tell(f"Stopped: {error} Whatever was stored is kept; the same command does the rest.")
        return 1
    except KeyboardInterrupt:
        _tell("Interrupted. Whatever was stored is kept; the same command does the rest.")
        return 130
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _tell(message: str) -> None:
    print("".join(c if c.isprintable() or c == "\n" else "?" for c in message), file=sys.stderr)


def _dispatch(argv: list[str]) -> int:
    from runner.config.request import Request, flag_parser

    parser = flag_parser()
    flags = parser.parse_intermixed_args(argv)  # Hydra alone rejects overrides after a flag
    words = [word for word in flags.overrides if "=" not in word and not word.startswith("~")]
    command = words.pop(0) if words and words[0] in COMMANDS else "run"
    if words and command == "run":
        hint = suggest(words[0], COMMANDS)
        raise InputError(f"'{words[0]}' is neither a command nor a key=value setting. {hint}")
    if words:
        raise InputError(f"'{words[0]}' is not a key=value setting. See {command} --help.")
    if flags.multirun and command != "run":
        raise InputError(f"{command} does not sweep. Leave out -m.")
    overrides = [word for word in flags.overrides if word != command]
    request = Request(command, overrides, flags.config_dir, flags.multirun, flags.config_name)
    if request.describe(parser, flags):
        return 0
    return int(import_module(f"runner.commands.{command}").main(request))
