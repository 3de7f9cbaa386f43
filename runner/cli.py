"""The command line: which command, its flags, and errors as short messages."""

import errno
import gc
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from importlib import import_module

from runner.config.hydra.flags import flag_parser
from runner.config.shell import ESCAPED, without_codes
from sthts import __version__
from sthts.errors import InputError, StoppedError, suggest, without_password
from sthts.tables.files import noting_reads

COMMANDS = (
    "compare",
    "check",
    "replicate",
    "solve",
    "audit",
    "tune",
    "list",
    "show",
    "export",
    "ui",
)

_KEPT = "Whatever was stored is kept; the same command does the rest."


def program() -> int:
    """`main` as a whole process.

    Imports make many objects and little garbage. So the collector runs rarely, and not at all on
    the way out.
    """
    gc.set_threshold(500_000)
    status = main()
    gc.freeze()
    return status


def main(argv: Sequence[str] | None = None) -> int:
    # Trials are the unit of parallel work; threads inside one would only compete with them.
    for variable in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(variable, "1")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a Windows console may lack a name's letters
    try:
        with _warnings_as_notes():
            status = _dispatch(sys.argv[1:] if argv is None else argv)
        print(end="", flush=True)  # or a closed pipe would show only on the way out
        return status
    except InputError as error:
        _tell(f"Error: {error}")
        return 2
    except StoppedError as error:
        _tell(f"Stopped: {error} {_KEPT}")
        return 1
    except KeyboardInterrupt:
        _tell(f"Interrupted. {_KEPT}")
        return 130
    except OSError as error:
        if not _is_closed_pipe(error):
            raise
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1


def _is_closed_pipe(error: OSError) -> bool:
    """Whether our reader, such as head, has seen enough. Windows only says "invalid argument"."""
    if sys.platform == "win32" and error.errno == errno.EINVAL:
        import _winapi
        import msvcrt

        for stream in (sys.stdout, sys.stderr):
            try:
                _winapi.WriteFile(msvcrt.get_osfhandle(stream.fileno()), b"")
            except OSError as own_error:  # this call tells the true cause
                error = own_error
    return isinstance(error, BrokenPipeError)


def _dispatch(argv: Sequence[str]) -> int:
    if ESCAPED in argv:
        argv = [without_codes(word) for word in argv]
    parser = flag_parser()
    flags = parser.parse_intermixed_args(argv)  # so that overrides may follow a flag
    if flags.version:
        print(f"sthts {__version__}")
        return 0
    command, overrides = _split_off_command(flags.overrides)
    if flags.multirun and command != "run":
        raise InputError(f"{command} does not sweep. Leave out -m.")

    # These import Hydra, which is slow enough to be interrupted.
    from runner.config.hydra.help import describe, wants_description
    from runner.config.request import Request

    with noting_reads():
        request = Request(command, overrides, flags.config_dir, flags.multirun, flags.config_name)
        if wants_description(flags):
            describe(request, parser, flags)
            return 0
        return int(import_module(f"runner.commands.{command}").main(request))


def _split_off_command(words: Sequence[str]) -> tuple[str, list[str]]:
    """The command, which may stand anywhere, and the overrides."""
    command = "run"
    overrides = []
    for word in words:
        if "=" in word or word.startswith("~"):
            overrides.append(word)
        elif command != "run":
            raise InputError(f"'{word}' is not a key=value setting. See {command} --help.")
        elif word in COMMANDS:
            command = word
        else:
            hint = suggest(word, COMMANDS)
            raise InputError(f"'{word}' is neither a command nor a key=value setting. {hint}")
    return command, overrides


@contextmanager
def _warnings_as_notes() -> Iterator[None]:
    """Print each warning once, although a sweep may raise it for every arm."""
    told = set()

    def note(message: Warning | str, *_: object, **__: object) -> None:
        if str(message) not in told:
            told.add(str(message))
            _tell(f"Note: {message}")

    with warnings.catch_warnings():
        warnings.showwarning = note
        yield


def _tell(message: str) -> None:
    """Print without passwords, and without characters that would steer a terminal."""
    characters = [c if c.isprintable() or c == "\n" else "?" for c in without_password(message)]
    print("".join(characters), file=sys.stderr)
