"""One command with its overrides, and the config that they compose."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, cast

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf, open_dict

from runner.config.checks.unread_keys import note_unread_hydra_keys, note_unread_keys
from runner.config.hydra.errors import explained
from runner.config.hydra.internals import Composer
from runner.config.hydra.interpolation import check_expansion
from runner.config.hydra.overrides import parse_override
from runner.config.lookup import GROUPS, ROOT, Lookup, has_suffix, is_explicit_path, pinned
from runner.config.yaml_file import opening_comment, read_text
from sthts.errors import InputError

Config = dict[str, Any]


class Request:
    def __init__(
        self,
        command: str,
        overrides: Sequence[str] = (),
        config_dir: str | None = None,
        multirun: bool = False,
        config_name: str | None = None,
    ) -> None:
        if config_dir and not Path(config_dir).is_dir():
            raise InputError(f"--config-dir {config_dir} is not a folder. Check the path.")
        self.command = command
        self.multirun = multirun
        self.config_dir = config_dir
        self.config_name = config_name
        self.typed = list(overrides)
        self.lookup = Lookup(Path.cwd(), Path(config_dir).resolve() if config_dir else None)
        self._root = self._root_config(config_name)
        self._composer = Composer(self.lookup, self._root)
        self.overrides = self.parse(overrides)

    def _root_config(self, config_name: str | None) -> str:
        if not config_name:
            self.lookup.note_hidden_file(ROOT, self.command)
            return self.lookup.shipped_name(ROOT, self.command)
        name = config_name.replace("\\", "/")
        if not is_explicit_path(name) and not has_suffix(name):
            return name
        file = self.lookup.find(ROOT, name)
        if file is None:
            raise InputError(f"--config-name {config_name} is not a file. Check the path.")
        return pinned(file)

    @property
    def folders(self) -> list[Path]:
        """Where a user's code is looked for."""
        if self.lookup.config_dir:
            return [self.lookup.working, self.lookup.config_dir]
        return [self.lookup.working]

    @property
    def flags(self) -> list[str]:
        """Those that say where its configs are, as words for a command."""
        words = []
        if self.config_dir:
            words += ["--config-dir", self.config_dir]
        if self.config_name:
            words += ["--config-name", self.config_name]
        return words

    @property
    def lines(self) -> list[str]:
        """The overrides in Hydra's grammar."""
        return [str(override.input_line) for override in self.overrides]

    def parse(self, overrides: Sequence[str]) -> list[Override]:
        """Parsed overrides; of two with one key, the later."""
        parser = self._composer.parser()
        by_key = {}
        for text in overrides:
            override = parse_override(text, self.command, parser)
            by_key[override.get_key_element().lstrip("+")] = override
        return list(by_key.values())

    def groups(self) -> list[str]:
        """Our config groups, and then the user's own, such as experiment."""
        found = [group for group in self._composer.groups() if group not in (*GROUPS, "hydra")]
        return [*GROUPS, *(group for group in found if self.options(group))]

    def options(self, group: str) -> list[str]:
        return self._composer.options(group)

    def about(self, group: str, option: str) -> str:
        """The comment that opens an option's file."""
        file = self.lookup.find(group, option)
        return opening_comment(read_text(file)) if file else ""

    def compose(self, lines: Sequence[str]) -> DictConfig:
        with explained(self._composer, self.command):
            config = self._composer.compose(lines)
            note_unread_keys(config, self.command, self.typed)
        return config

    def resolve(self, config: DictConfig) -> Config:
        """The job's part of a composed config, as plain data."""
        with explained(self._composer, self.command):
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
        config = self.compose(self.lines)
        note_unread_hydra_keys(self.overrides)
        return self.resolve(config)

    def chooses_launcher(self, lines: Sequence[str], config: DictConfig) -> bool:
        """Whether an override or a defaults list names one of Hydra's launchers or sweepers."""
        if OmegaConf.select(config, "hydra.runtime") is None:
            return False  # it was composed without Hydra's own groups
        with explained(self._composer, self.command):
            chosen = self._composer.overridden_groups(lines)
        return "hydra/launcher" in chosen or "hydra/sweeper" in chosen

    def display_composer(self) -> Composer:
        """A composer that hides the passwords in files, for what Hydra prints and saves."""
        return Composer(self.lookup, self._root, for_display=True)
