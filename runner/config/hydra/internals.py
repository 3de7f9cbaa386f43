"""Hydra's machinery. This is the only file that uses private names of Hydra or OmegaConf.

hydra.main would compose the config twice before any work and once more for every job, and would
turn bad input into a traceback.
"""

import argparse
from collections.abc import Callable, Sequence
from contextlib import suppress

from hydra import version
from hydra._internal.config_loader_impl import ConfigLoaderImpl
from hydra._internal.defaults_list import create_defaults_list
from hydra._internal.hydra import Hydra
from hydra._internal.utils import create_config_search_path
from hydra.core.object_type import ObjectType
from hydra.core.override_parser.overrides_parser import OverridesParser
from hydra.core.plugins import Plugins
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from runner.config.hydra.source import FolderSource, source_address
from runner.config.lookup import Lookup


class Composer:
    """Hydra, set up on our folders and one root config. `lines` are overrides in its grammar."""

    def __init__(self, lookup: Lookup, root: str, for_display: bool = False) -> None:
        version.setbase("1.3")
        Plugins.instance().register(FolderSource)
        search_path = create_config_search_path(source_address(lookup, for_display))
        self._root = root
        self._loader = ConfigLoaderImpl(search_path)
        self._hydra = Hydra("sthts", self._loader)

    def parser(self) -> OverridesParser:
        return OverridesParser.create(self._loader)

    def options(self, group: str) -> list[str]:
        return self._loader.repository.get_group_options(group)

    def groups(self) -> list[str]:
        return self._loader.repository.get_group_options("", ObjectType.GROUP)

    def compose(self, lines: Sequence[str]) -> DictConfig:
        """A job's config. Its `hydra` part is whole only if the user reaches into it."""
        with suppress(HydraException, OmegaConfBaseException):  # compose_whole names the error
            config = self._compose_job(lines)
            if config is not None:
                return config
        return self.compose_whole(lines)

    def compose_whole(self, lines: Sequence[str], mode: RunMode = RunMode.RUN) -> DictConfig:
        return self._hydra.compose_config(self._root, list(lines), mode)

    def _compose_job(self, lines: Sequence[str]) -> DictConfig | None:
        """Hydra's steps without its own nine configs, which take most of the time."""
        loader = self._loader
        overrides, repository = loader._parse_overrides_and_create_caching_repo(
            self._root, list(lines)
        )
        chosen = create_defaults_list(
            repository, self._root, overrides, prepend_hydra=False, skip_missing=False
        )
        if any(str(default.config_path).startswith("hydra/") for default in chosen.defaults):
            return None
        config = loader._compose_config_from_defaults_list(chosen.defaults, repository)
        OmegaConf.set_struct(config, True)
        loader._apply_overrides_to_config(chosen.config_overrides, config)
        return config

    def overridden_groups(self, lines: Sequence[str]) -> set[str]:
        """The groups, Hydra's own too, for which an override or a defaults list makes a choice."""
        chosen = self._loader.compute_defaults_list(self._root, list(lines), RunMode.RUN)
        return set(chosen.overrides.override_choices)

    def multirun(self, job: Callable[[DictConfig], int], lines: Sequence[str]) -> list[int]:
        """Sweep with Hydra's own sweeper and launcher, and give what each job returned."""
        batches = self._hydra.multirun(self._root, job, list(lines))
        return [finished.return_value for batch in batches or [] for finished in batch]

    def print_config(self, lines: Sequence[str], flags: argparse.Namespace) -> None:
        self._hydra.show_cfg(self._root, list(lines), flags.cfg, flags.package, flags.resolve)

    def print_info(self, lines: Sequence[str], topic: str) -> None:
        self._hydra.show_info(topic, self._root, list(lines))

    def print_hydra_help(self, parser: argparse.ArgumentParser) -> None:
        self._hydra.hydra_help(self._root, parser, argparse.Namespace(overrides=[]))
