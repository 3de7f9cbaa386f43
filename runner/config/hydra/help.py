"""The flags that print instead of running: --help, --hydra-help, --cfg and --info."""

import argparse
import io
import logging
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from string import Template
from textwrap import fill

from omegaconf import OmegaConf, open_dict

from runner.config.hydra.errors import explained
from runner.config.hydra.internals import Composer
from runner.config.hydra.passwords import line_without_passwords
from runner.config.request import Request
from sthts.errors import InputError, without_password


def wants_description(flags: argparse.Namespace) -> bool:
    return bool(flags.help or flags.hydra_help or flags.cfg or flags.info)


def describe(request: Request, parser: argparse.ArgumentParser, flags: argparse.Namespace) -> None:
    composer = request.display_composer()
    unswept = [override for override in request.overrides if not override.is_sweep_override()]
    lines = [line_without_passwords(override) for override in unswept]
    with explained(composer, request.command), _printing_without_passwords():
        if flags.help:
            print(_help(request, composer, lines, flags.resolve))
        elif flags.hydra_help:
            composer.print_hydra_help(parser)
        elif flags.cfg:
            if len(unswept) < len(request.overrides):
                raise InputError("--cfg shows one job. Give each key one value.")
            config = request.compose(request.lines)  # for the notes that a run would give
            if flags.resolve:
                request.resolve(config)  # which checks the limits on references
            composer.print_config(lines, flags)
        else:
            composer.print_info(lines, flags.info)


def _help(request: Request, composer: Composer, lines: list[str], resolve: bool) -> str:
    config = composer.compose_whole(lines)
    template = Template(config.hydra.help.template)
    with open_dict(config):
        del config["hydra"]
    groups = ""
    for group in request.groups():
        options = ", ".join(request.options(group))
        groups += fill(f"{group}: {options}", 80, subsequent_indent="  ") + "\n"
    settings = OmegaConf.to_yaml(config, resolve=resolve)
    return template.safe_substitute(CONFIG=settings, APP_CONFIG_GROUPS=groups)


@contextmanager
def _printing_without_passwords() -> Iterator[None]:
    """The composer has seen no password, but --resolve can fetch one from the environment."""
    printed = io.StringIO()
    logger = logging.getLogger()  # Hydra prints --info through it
    handlers, level = list(logger.handlers), logger.level
    try:
        with redirect_stdout(printed):
            yield
    finally:
        logger.handlers = handlers
        logger.setLevel(level)
    print(without_password(printed.getvalue()), end="")
