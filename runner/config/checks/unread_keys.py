"""Notes on keys that nothing reads. Hydra lets +key=value and any file add them."""

import warnings
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from hydra.core.override_parser.types import Override
from omegaconf import DictConfig, OmegaConf

from runner.config.hydra.interpolation import referenced_keys
from runner.config.lookup import GROUPS, SHIPPED, file_named
from runner.config.yaml_file import read_yaml

# What a command reads although its file does not list it.
_UNLISTED = {"tune": {"stream"}}
# What of Hydra's own config is read without one of Hydra's launchers.
_READ_OF_HYDRA = ("hydra.mode", "hydra.sweeper.params", "hydra.searchpath")


def note_unread_keys(config: DictConfig, command: str, typed: Sequence[str]) -> None:
    """A command reads the keys of its shipped file, and whatever a ${...} refers to.

    Unknown keys further down are refused where their part of the config is validated.
    """
    known = _keys_of(SHIPPED / f"{command}.yaml") | _UNLISTED.get(command, set())
    unread = [str(key) for key in config if key not in known]
    if "study" in known and isinstance(config.get("study"), DictConfig):
        unread += [f"study.{key!s}" for key in config.study if key not in _study_keys()]
    if not unread:
        return
    referenced = referenced_keys([OmegaConf.to_container(config), list(typed)])
    for key in unread:
        if key.removeprefix("study.") not in referenced:
            message = f"Nothing reads the key '{key}', so it has no effect. {_hint(config, key)}"
            warnings.warn(message, stacklevel=1)


def note_unread_hydra_keys(overrides: Sequence[Override]) -> None:
    """For a command that runs without Hydra's launcher, which alone reads most of hydra.*."""
    for override in overrides:
        key = override.key_or_group
        if override.is_hydra_override() and not key.startswith(_READ_OF_HYDRA):
            warnings.warn(
                f"Nothing reads the key '{key}', so it has no effect. It applies to a sweep (-m) "
                "with one of Hydra's launchers, such as hydra/launcher=basic.",
                stacklevel=1,
            )


def _hint(config: DictConfig, key: str) -> str:
    if key.startswith("study."):
        return "A study holds its overrides under sweeps."
    if key in GROUPS:
        return "This command does not use that group."
    value = OmegaConf.select(config, key, throw_on_resolution_failure=False)
    if isinstance(value, DictConfig):
        return "If a file's keys belong at the top level, start it with '# @package _global_'."
    if isinstance(value, str):
        return f"If it names a file, put that in conf/{key}/."
    return "--help lists this command's keys."


@cache
def _keys_of(file: Path) -> set[str]:
    """The top-level keys that a shipped file sets, itself or through its defaults list."""
    data, _ = read_yaml(file)
    keys = set(data)
    for entry in data.get("defaults", []):
        if isinstance(entry, dict):
            keys.update(entry)
        elif "@" in entry:
            keys.add(entry.partition("@")[2])
        elif included := file_named(file.parent, entry):
            keys |= _keys_of(included)
    return keys


@cache
def _study_keys() -> set[str]:
    return {"sweeps"} | _keys_of(SHIPPED / "study" / "paper.yaml")
