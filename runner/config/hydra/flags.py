"""The flags of the command line: those of Hydra that need no hydra.main, and our own two."""

import argparse
from typing import NoReturn

from runner.config.shell import ESCAPED
from sthts.errors import InputError

_INFO_TOPICS = ["all", "config", "defaults", "defaults-tree", "plugins", "searchpath"]


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. Write sthts [command] [key=value ...] [flags]; see --help.")


def flag_parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="sthts", add_help=False)
    add = parser.add_argument
    add("overrides", nargs="*", help="A command, and any settings as key=value")
    add("--help", "-h", action="store_true", help="Show the command's help")
    add("--hydra-help", action="store_true", help="Show Hydra's help")
    add("--version", action="store_true", help="Show the version of sthts")
    add(ESCAPED, action="store_true", help=r"Read codes such as \x24 as their characters")
    add("--cfg", "-c", choices=["job", "hydra", "all"], help="Show the config [job|hydra|all]")
    add("--resolve", action="store_true", help="With --cfg, fill in the references")
    add("--package", "-p", help="With --cfg, show only this part")
    add("--run", "-r", action="store_true", help="Run one trial, which is the default")
    add("--multirun", "-m", action="store_true", help="Sweep over the keys with several values")
    add("--config-name", "-cn", help="Start from this config in place of the command's own")
    add("--config-dir", "-cd", help="Look for configs in this folder too")
    add(
        "--info",
        "-i",
        nargs="?",
        const="all",
        choices=_INFO_TOPICS,
        help=f"Show how Hydra composes the config [{'|'.join(_INFO_TOPICS)}]",
    )
    return parser
