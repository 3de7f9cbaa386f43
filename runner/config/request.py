"""One command with its overrides. This is the only file that drives Hydra's internals.

hydra.main would compose the config twice before any work and once more for every job, and would
turn bad input into a traceback.
"""

import argparse
import re
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from string import Template
from textwrap import fill
from typing import Any, cast

from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.hydra import Hydra
from hydra._internal.sources_registry import SourcesRegistry
from hydra._internal.utils import create_config_search_path, get_args_parser
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.override_parser.types import Override
from hydra.errors import HydraException, MissingConfigException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf, open_dict
from omegaconf.errors import OmegaConfBaseException

from runner.config.interpolation import check_expansion
from runner.config.overrides import parse_override
from runner.config.source import GROUPS, SHIPPED, WORKING, FolderSource
from sthts.errors import InputError, suggest
from sthts.tables.files import decode, read_bytes

Config = dict[str, Any]


def flag_parser() -> argparse.ArgumentParser:
    parser = get_args_parser()
    parser.prog, parser.usage = "sthts", "sthts [command] [key=value ...] [flags]; see --help"
    for action in list(parser._actions):  # what only hydra.main can serve
        if action.dest in ("config_path", "experimental_rerun", "shell_completion"):
            parser._handle_conflict_resolve(action, [(s, action) for s in action.option_strings])
    return parser


class Request:
    def __init__(
        self,
        command: str,
        overrides: Sequence[str] = (),
        config_dir: str | None = None,
        multirun: bool = False,
        config_name: str | None = None,
    ) -> None:
        self.command, self.multirun, self.config_dir = command, multirun, config_dir
        self.typed = list(overrides)
        self._root = config_name or command
        if config_dir and not Path(config_dir).is_dir():
            raise InputError(f"--config-dir {config_dir} is not a folder. Check the path.")
        self.folders = [Path.cwd(), *([Path(config_dir).resolve()] if config_dir else [])]
        version.setbase("1.3")
        search_path = create_config_search_path(f"sthts://{SHIPPED}")
        SourcesRegistry.instance().register(FolderSource)
        schema = search_path.get_path().pop()
        for folder in self.folders[1:]:
            search_path.append("command-line", f"sthts://{folder}")
        search_path.append(WORKING, f"sthts://{self.folders[0]}")
        search_path.get_path().append(schema)
        self._loader = ConfigLoaderImpl(search_path)
        self._hydra = Hydra("sthts", self._loader)
        self.overrides = self.parse(overrides)

    def parse(self, overrides: Sequence[str]) -> list[Override]:
        """Parsed overrides; of two with one key, the later."""
        parser = OverridesParser.create(self._loader)
        parsed = (parse_override(text, self.command, parser) for text in overrides)
        return list(
            {override.get_key_element().lstrip("+"): override for override in parsed}.values()
        )

    @property
    def lines(self) -> list[str]:
        return [str(override.input_line) for override in self.overrides]

    def options(self, group: str) -> list[str]:
        return self._loader.repository.get_group_options(group)

    def about(self, group: str, option: str) -> str:
        """The first sentence of the comment that opens an option's file."""
        sources = (s for s in self._loader.get_sources() if isinstance(s, FolderSource))
        file = next(filter(None, (source.file(f"{group}/{option}") for source in sources)), None)
        opening = re.match(r"(#(?! *@).*\n)*", decode(read_bytes(file), file)) if file else None
        comment = " ".join(opening[0].replace("#", "").split()) if opening else ""
        return re.split(r"(?<!al)\. ", comment)[0].removesuffix(".")

    def compose(self, lines: Sequence[str]) -> DictConfig:
        with self._explained():
            with suppress(HydraException, OmegaConfBaseException):
                return self._compose_job(lines)
            # The overrides reach into Hydra's own config, or hold an error for Hydra to name.
            return self._hydra.compose_config(self._root, list(lines), RunMode.RUN)

    def _compose_job(self, lines: Sequence[str]) -> DictConfig:
        """Hydra's steps without its own nine configs, which take most of the time."""
        loader = self._loader
        parsed, repository = loader._parse_overrides_and_create_caching_repo(
            self._root, list(lines)
        )
        defaults = create_defaults_list(repository, self._root, parsed, False, False)
        config = loader._compose_config_from_defaults_list(defaults.defaults, repository)
        OmegaConf.set_struct(config, True)
        loader._apply_overrides_to_config(defaults.config_overrides, config)
        return config

    def resolve(self, config: DictConfig) -> Config:
        """The job's part of a composed config, as plain data."""
        with self._explained():
            with open_dict(config):
                config.pop("hydra", None)
            check_expansion(cast(Config, OmegaConf.to_container(config)))
            return cast(Config, OmegaConf.to_container(config, resolve=True, throw_on_missing=True))

    def config(self) -> Config:
        """The config of a command that does not sweep."""
        for override in self.overrides:
            if override.is_sweep_override():
                key = override.key_or_group
                raise InputError(f"{self.command} takes one value for {key}, or a list as [a,b].")
        return self.resolve(self.compose(self.lines))

    def stock_multirun(self, job: Callable[[DictConfig], int]) -> list[int]:
        """Sweep with whichever of Hydra's own sweepers and launchers the overrides choose."""
        with self._explained():
            batches = self._hydra.multirun(self._root, job, self.lines)
        return [returned.return_value for batch in batches or [] for returned in batch]

    def describe(self, parser: argparse.ArgumentParser, flags: argparse.Namespace) -> bool:
        """Serve a flag that prints instead of running, if there is one."""
        flags.overrides = [str(o.input_line) for o in self.overrides if not o.is_sweep_override()]
        with self._explained():
            if flags.help:
                print(self._help(flags))
            elif flags.hydra_help:
                self._hydra.hydra_help(self._root, parser, flags)
            elif flags.cfg:
                if len(flags.overrides) < len(self.overrides):
                    raise InputError("--cfg shows one job. Give each key one value.")
                if flags.resolve:
                    self.config()
                self._hydra.show_cfg(
                    self._root, self.lines, flags.cfg, flags.package, flags.resolve
                )
            elif flags.info:
                self._hydra.show_info(flags.info, self._root, flags.overrides)
            else:
                return False
        return True

    def _help(self, flags: argparse.Namespace) -> str:
        config = self.compose(flags.overrides)
        template = Template(config.hydra.help.template)
        job = OmegaConf.to_yaml(self._hydra.get_sanitized_cfg(config, "job"), resolve=flags.resolve)
        groups = (
            fill(f"{group}: {', '.join(self.options(group))}", 80, subsequent_indent="  ")
            for group in GROUPS
        )
        return template.safe_substitute(CONFIG=job, APP_CONFIG_GROUPS="\n".join(groups) + "\n")

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", message=".*missing `_self_`")
                yield
        except MissingConfigException as error:
            group, _, option = (error.missing_cfg_file or "").partition("/")
            if not option or not self.options(group):
                raise InputError(str(error).splitlines()[0]) from None
            hint = "Check the path." if "." in option else suggest(option, self.options(group))
            raise InputError(f"Unknown {group} '{option}'. {hint}") from None
        except RecursionError:
            raise InputError(
                "A config includes itself through defaults lists. Break the loop."
            ) from None
        except (HydraException, OmegaConfBaseException, ValueError) as error:
            if isinstance(error, InputError):
                raise
            raise InputError(self._explain(error)) from None

    def _explain(self, error: Exception) -> str:
        message = (str(error) or str(error.__cause__)).strip().replace(":\n", ": ").splitlines()[0]
        if unknown := re.match(r"Could not override '([^']+)'", message):
            from sthts.record import flatten

            config = self._hydra.compose_config(self._root, [], RunMode.MULTIRUN)
            defaults = cast(Config, OmegaConf.to_container(config))
            del defaults["hydra"]
            keys = [key for key in flatten(defaults) if not key.startswith(("problem.", "algo."))]
            return f"Unknown key '{unknown[1]}'. {suggest(unknown[1], {*keys, *defaults})}"
        if missing := re.match(r"Missing mandatory value: (\S+)", message):
            return f"{self.command} needs {missing[1]}=... See {self.command} --help."
        if re.search(r"Interpolation key '\.*seed' not found", message):
            return (
                "A setting that depends on ${seed} would make each trial an arm. Sweep it instead."
            )
        return f"{message} ({error.full_key})" if getattr(error, "full_key", "") else message  # type: ignore[attr-defined]
