"""Where Hydra finds configs: the shipped ones, --config-dir, and the working folder."""

import builtins
from pathlib import Path
from typing import Any

from hydra.core.object_type import ObjectType
from hydra.plugins.config_source import ConfigResult, ConfigSource
from omegaconf import OmegaConf

from runner.config.yaml_file import read_yaml

_RUNNER = Path(__file__).parent.parent
SHIPPED = _RUNNER / "conf" if (_RUNNER / "conf").is_dir() else _RUNNER.parent / "conf"
GROUPS = ("problem", "algo", "stats", "executor", "study")
WORKING = "working folder"
# Their values are paths, names or printed numbers: never a sweep, and never a config group.
TEXT_KEYS = ("out", "data", "schedule", "run", "claimed", "tracking.uri", "executor.address")


class FolderSource(ConfigSource):
    """A folder of configs. In the working folder, an option may also be a plain file or a path."""

    @staticmethod
    def scheme() -> str:
        return "sthts"

    def file(self, config_path: str) -> Path | None:
        group, _, option = config_path.partition("/")
        names = [config_path]
        if self.provider == WORKING:
            names = [config_path, f"conf/{config_path}", option] if group in GROUPS else []
        for name in names:
            for suffix in ("",) if name.lower().endswith((".yaml", ".yml")) else (".yaml", ".yml"):
                if (file := Path(self.path, name + suffix)).is_file():
                    return file
        return None

    def load_config(self, config_path: str) -> ConfigResult:
        file = self.file(config_path)
        assert file is not None  # Hydra asks is_config first
        data, text = read_yaml(file)
        header = self._get_header_dict(text)
        if config_path.startswith(("problem/", "algo/")) and header["package"] is None:
            data = {"name": file.stem} | data
            if "_target_" in data and not file.is_relative_to(SHIPPED):
                data.setdefault("_folder_", str(file.parent))
        if config_path.startswith("problem/"):
            _anchor_files(data, file.parent)
        return ConfigResult(self.provider, self.full_path(), OmegaConf.create(data), header)

    def available(self) -> bool:
        return Path(self.path).is_dir()

    def is_group(self, config_path: str) -> bool:
        if self.provider == WORKING:
            return config_path in GROUPS
        hidden = config_path in TEXT_KEYS or config_path.startswith((".", "__"))
        return not hidden and Path(self.path, config_path).is_dir()

    def is_config(self, config_path: str) -> bool:
        return self.file(config_path) is not None

    def list(self, config_path: str, results_filter: ObjectType | None) -> builtins.list[str]:
        folders = [Path(self.path, config_path)]
        folders += [Path(self.path, "conf", config_path)] if self.provider == WORKING else []
        found = set()
        for path in (path for folder in folders if folder.is_dir() for path in folder.iterdir()):
            if path.suffix in (".yaml", ".yml") and results_filter != ObjectType.GROUP:
                found.add(path.stem)
            elif results_filter != ObjectType.CONFIG and self.is_group(
                f"{config_path}/{path.name}".lstrip("/")
            ):
                found.add(path.name)
        return sorted(found)


def _anchor_files(data: dict[str, Any], folder: Path) -> None:
    """A series' file is named relative to the YAML file that names it.

    It goes in a list, since OmegaConf cannot merge a mapping and an inherited list.
    """
    for key, value in data.items():
        if isinstance(value, dict) and isinstance(value.get("file"), str):
            data[key] = [value | {"file": str(folder / value["file"].replace("\\", "/"))}]
        elif isinstance(value, dict):
            _anchor_files(value, folder)
