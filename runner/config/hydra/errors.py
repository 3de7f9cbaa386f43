"""Hydra's and OmegaConf's errors, as short messages that name the fix."""

import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from hydra.errors import HydraException, MissingConfigException
from hydra.types import RunMode
from omegaconf import OmegaConf
from omegaconf.errors import OmegaConfBaseException

from runner.config.hydra.defaults_list import split_config_path
from runner.config.hydra.internals import Composer
from sthts.errors import InputError, suggest


@contextmanager
def explained(composer: Composer, command: str) -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", message=".*missing `_self_`")
            yield
    except InputError:
        raise
    except MissingConfigException as error:
        raise InputError(_missing_file(error, composer)) from None
    except RecursionError:
        message = "A config includes itself through defaults lists. Break the loop."
        raise InputError(message) from None
    except (HydraException, OmegaConfBaseException, ValueError) as error:
        raise InputError(_explain(error, composer, command)) from None


def _missing_file(error: MissingConfigException, composer: Composer) -> str:
    config_path = error.missing_cfg_file or ""
    if config_path.startswith(("hydra/launcher/", "hydra/sweeper/")):
        group, _, name = config_path.rpartition("/")
        installed = ", ".join(composer.options(group))
        return f"Unknown {group} '{name}'. Install its Hydra plugin, or choose from: {installed}."
    group, name = split_config_path(config_path)
    if not group or not composer.options(group):
        return str(error).splitlines()[0]
    if "." in name or "/" in name:
        return f"Unknown {group} '{name}'. Check the path."
    return f"Unknown {group} '{name}'. {suggest(name, composer.options(group))}"


def _explain(error: Exception, composer: Composer, command: str) -> str:
    text = str(error) or str(error.__cause__)
    message = text.strip().replace(":\n", ": ").splitlines()[0]
    key = getattr(error, "full_key", "")

    if unknown := re.match(r"Could not override '([^']+)'", message):
        return _unknown_key(unknown[1], composer)
    if twice := re.match(r"(\S+) appears more than once", message):
        return (
            f"{twice[1]} is chosen twice. In a defaults list, write 'override /{twice[1]}: NAME'."
        )
    if missing := re.match(r"Missing mandatory value: (\S+)", message):
        return f"{command} needs {missing[1]}=... See {command} --help."
    if re.search(r"Interpolation key '\.*seed' not found", message):
        return "A setting that depends on ${seed} would make each trial an arm. Sweep it instead."
    if key == "tracking.uri" and "Environment variable" not in message:
        # The message would quote the reference, which may be a piece of a password.
        return "tracking.uri has a ${...} that cannot be filled in. In a password, write $ as %24."
    if key:
        return f"{message} ({key})"
    return message


def _unknown_key(key: str, composer: Composer) -> str:
    from sthts.record import flatten  # slow to import

    if composer.options(key):
        return f"This command has no {key} by default. To add one, write +{key}=NAME."
    config = composer.compose_whole([], RunMode.MULTIRUN)
    defaults = cast(dict[str, Any], OmegaConf.to_container(config))
    del defaults["hydra"]
    nested = [name for name in flatten(defaults) if not name.startswith(("problem.", "algo."))]
    return f"Unknown key '{key}'. {suggest(key, {*defaults, *nested})}"
