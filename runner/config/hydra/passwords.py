"""Configs and overrides with their passwords hidden, for all that Hydra prints and saves."""

from typing import Any

from hydra.core.override_parser.types import Override

from runner.config.hydra.overrides import quoted, swept_values
from sthts.errors import HIDDEN, without_password

# A job needs these as they are: the settings of its trial, its launcher and its environment.
_KEPT = ("problem", "algo", "launcher", "env_set")


def config_without_passwords(config: dict[str, Any]) -> dict[str, Any]:
    return {key: _hidden(str(key), value) for key, value in config.items()}


def line_without_passwords(override: Override) -> str:
    line = str(override.input_line)
    if without_password(line) == line:
        return line
    values = swept_values(override) if override.is_sweep_override() else [override.value()]
    hidden = [_hidden(override.key_or_group, value) for value in values]
    return f"{override.get_key_element()}={','.join(map(_as_override, hidden))}"


def _hidden(key: str, value: Any) -> Any:
    if any(part in _KEPT for part in key.lstrip("+").split(".")):
        return value
    if isinstance(value, dict):
        return config_without_passwords(value)
    if isinstance(value, list):
        return [_hidden(key, item) for item in value]
    if key.lower().endswith("password"):  # a key of the user's, which tracking.uri refers to
        return HIDDEN
    if isinstance(value, str):
        return without_password(value)
    return value


def _as_override(value: object) -> str:
    if isinstance(value, dict):
        pairs = [f"{key}:{_as_override(item)}" for key, item in value.items()]
        return "{" + ",".join(pairs) + "}"
    if isinstance(value, list):
        return "[" + ",".join(map(_as_override, value)) + "]"
    if isinstance(value, str):
        return quoted(value)
    return "null" if value is None else str(value)
