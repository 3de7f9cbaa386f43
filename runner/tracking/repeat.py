"""The command that repeats a stored arm, worked out from what the store holds.

A shipped problem or algorithm is named, with the settings that differ from its file. A user's own
is spelled out, so that the command depends on no YAML file, unless a system is too large for that.
"""

import ast
import importlib.util
import re
import sys
from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cache
from itertools import groupby, takewhile
from pathlib import Path
from typing import Any, cast

from omegaconf import OmegaConf

from runner.config.command_line import Unrepeatable, command, override
from runner.config.lookup import SHIPPED
from runner.config.request import Request
from runner.config.settings import problem_of
from runner.config.yaml_file import read_yaml
from runner.tracking.encoding.arm import StoredArm
from sthts.classic.call import CALL_KEYS
from sthts.errors import InputError
from sthts.problems.problem import FunctionProblem
from sthts.record import flatten
from sthts.user_code.python import file_of, read_source, top_level
from sthts.user_code.shipped import is_shipped
from sthts.user_code.target import Code

_LONGEST_SYSTEM = 3000  # characters on the command line
_LONGEST_LIST = 200  # seeds in one command, since cmd.exe takes only 8,191 characters
_KINDS = ("hydro", "thermal", "renewable", "storage")
_DATA = ("hours", "load", *_KINDS, "losses", "bounds", "_target_")
_NOT_DATA = ("name", "source", "reference", "reference_front")

Settings = dict[str, Any]


def repeat_commands(arm: StoredArm, seeds: Collection[int], extra: Sequence[str] = ()) -> list[str]:
    """Those for these seeds, which is mostly one. Raises Unrepeatable if there is none."""
    words = [*repeat_words(arm), *extra]
    return [command([*words, "-m", some_seeds]) for some_seeds in seeds_words(seeds)]


def repeat_words(arm: StoredArm, varied: Collection[str] = ()) -> list[str]:
    """The arm's overrides. The `varied` keys are given even at a shipped algorithm's default."""
    words = [*_problem(arm), *_algorithm(arm, varied)]
    words += [override(key, value) for key, value in arm.params.items() if key.startswith("budget")]
    if arm.params["stream"] != arm.params["algo"]:
        words.append(override("stream", arm.params["stream"]))
    return words


def needed_files(arm: StoredArm, words: Sequence[str]) -> list[str]:
    """The user's files on which the arm's overrides depend, each as a phrase."""
    files = []
    name = arm.problem.name
    if "~problem" not in words and not _shipped("problem", name):
        files.append(f"the YAML file of {name} in that folder, with any tables that it reads")
    if isinstance(arm.problem, FunctionProblem) and arm.problem.code.folder:
        files.append(f"the code of {arm.problem.code.target} where problem._folder_ points")
    if arm.folder:
        files.append(f"the code of {arm.target} where algo._folder_ points")
    return files


def changed_data(arm: StoredArm) -> list[str]:
    """How its system or function differs from the file of its name, as in "hours=6"."""
    try:
        words = _problem(arm)
    except Unrepeatable:
        return []
    if "~problem" in words:
        return []
    changes = [word.removeprefix("problem.") for word in words[1:]]
    return [change for change in changes if re.split("[.=]", change)[0] in _DATA]


def shipped_description(name: str, target: str) -> str:
    """The sentence that opens a shipped algorithm's file. Any other algorithm has none."""
    if _shipped("algo", name).get("_target_") != target:
        return ""
    lines = (SHIPPED / "algo" / f"{name}.yaml").read_text("utf-8").splitlines()
    comment = " ".join(line.lstrip("# ") for line in takewhile(lambda line: line[:1] == "#", lines))
    return re.split(r"\.(?: [A-Z]|$)", comment)[0]


def seeds_words(seeds: Collection[int]) -> list[str]:
    """One override for each command that these seeds need."""
    ranges = []
    others = []
    for _, pairs in groupby(enumerate(sorted(seeds)), key=lambda pair: pair[1] - pair[0]):
        consecutive = [seed for _, seed in pairs]
        if len(consecutive) > _LONGEST_LIST:
            ranges.append(consecutive)
        else:
            others += consecutive
    lists = [others[at : at + _LONGEST_LIST] for at in range(0, len(others), _LONGEST_LIST)]
    return [_seeds_word(some) for some in ranges + lists]


def _seeds_word(seeds: list[int]) -> str:
    if len(seeds) < 3 or seeds[-1] - seeds[0] + 1 != len(seeds):
        return "seed=" + ",".join(map(str, seeds))
    if seeds[0] == 0:
        return f"seed=range({len(seeds)})"
    return f"seed=range({seeds[0]},{seeds[-1] + 1})"


def _problem(arm: StoredArm) -> list[str]:
    if arm.is_outdated:
        raise Unrepeatable("It ran under a fault in the physics, which has been corrected since.")
    data = dict(arm.problem_data)
    if isinstance(arm.problem, FunctionProblem):
        code = arm.problem.code
        del data["code"]
        found = None
        if not code.is_as_shipped:  # such a function is known by its name alone
            found = _unchanged_code(code.target, code.folder, list(code.files), code.digest)
        data |= _location(code.target, found, list(code.files))
    with suppress(Unrepeatable):
        return _changed_file(data, _shipped("problem", data["name"]))
    if isinstance(arm.problem, FunctionProblem):
        return _spelled_out("problem", data)
    with suppress(Unrepeatable):
        words = _spelled_out("problem", data)
        if len(" ".join(words)) <= _LONGEST_SYSTEM:
            return words
    return _changed_file(data, _own_system(data["name"]))


def _own_system(name: str) -> Settings:
    try:
        request = Request("solve", [override("problem", name)])
        return problem_of(request.config(), request.folders).model_dump(exclude_unset=True)
    except (InputError, OSError):
        raise Unrepeatable(
            f"Its system does not fit on a command line, and problem={name} finds no file for it."
        ) from None


def _changed_file(data: Settings, file: Settings) -> list[str]:
    """The problem's name, and the overrides that turn that file's data into the arm's."""
    if not file or file.get("name", data["name"]) != data["name"]:
        raise Unrepeatable("No file has its problem's name.")
    for kind in _KINDS:
        units = list(file.get(kind, {}))
        if list(data.get(kind, {}))[: len(units)] != units:  # their order is that of the variables
            raise Unrepeatable("Its problem's file lists other plants.")
    wanted = {key: value for key, value in data.items() if key not in _NOT_DATA}
    given = {key: value for key, value in file.items() if key not in _NOT_DATA}
    words = [override("problem", data["name"]), *_changes("problem", wanted, given)]
    # The reference is no part of the data, but gaps and acceptable trials depend on it.
    for key, value in (data.get("reference") or {}).items():
        if key != "data" and value != (file.get("reference") or {}).get(key):
            words.append(override(f"problem.reference.{key}", value))
    return words


def _changes(prefix: str, wanted: Settings, given: Settings) -> list[str]:
    """A file's single number for all periods is stored as a list of one, which is no change."""
    if not given.keys() <= wanted.keys():
        raise Unrepeatable("Its problem's file has settings that it ran without.")
    words = []
    for key, value in wanted.items():
        if isinstance(value, dict) and isinstance(given.get(key), dict):
            words += _changes(f"{prefix}.{key}", value, given[key])
        elif key not in given or value not in (given[key], [given[key]]):
            words.append(override(f"{prefix}.{key}", value))
    return words


def _algorithm(arm: StoredArm, varied: Collection[str]) -> list[str]:
    name = arm.params["algo"]
    code = _unchanged_code(arm.target, arm.folder, arm.files, arm.code, arm.engine)
    settings = _location(arm.target, code, arm.files)
    for key, value in arm.params.items():
        if key.startswith("algo."):
            settings[key.removeprefix("algo.")] = value
    file = flatten(_shipped("algo", name))
    if file.get("_target_") == arm.target:
        changed = {
            key: value
            for key, value in settings.items()
            if (key, value) not in file.items() or f"algo.{key}" in varied
        }
        return [override("algo", name), *_changes("algo", changed, {})]
    # Given as an override, the 1 of `step: float = 1` would become 1.0, which is another arm.
    is_classic = any(key.startswith(CALL_KEYS) for key in settings)
    defaults = {} if is_classic else _written_defaults(arm.target, _source(arm.target, code))
    for key, default in defaults.items():
        if repr(settings.get(key)) == default:
            settings.pop(key, None)
    return _spelled_out("algo", {"name": name} | settings)


def _spelled_out(group: str, settings: Settings) -> list[str]:
    return [f"~{group}", *_changes(group, settings, {})]


def _unchanged_code(
    target: str, folder: str | None, files: list[str], digest: str, engine: str | None = None
) -> Code | None:
    """The code as it is here, which is read but never run. None for a package not yet imported."""
    module = target.rpartition(".")[0]
    folders = [Path(folder), Path.cwd()] if folder else [Path.cwd()]
    if folder and not engine and not any(file_of(one, module).is_file() for one in folders):
        raise Unrepeatable(f"The file of {target} is neither in {folder} nor in this folder.")
    if not folder and not is_shipped(module) and module not in sys.modules:
        return None
    try:
        code = Code.find(target, folders, files or None, engine)
    except InputError as error:
        raise Unrepeatable(str(error)) from None
    if digest and code.digest != digest:
        raise Unrepeatable(f"The code of {target} has changed since it ran.")
    if not digest and code.is_ours:
        raise Unrepeatable(f"It ran another version of {target}.")
    return code


def _location(target: str, code: Code | None, files: list[str]) -> Settings:
    location: Settings = {"_target_": target}
    if code and code.folder:
        location["_folder_"] = Path(code.folder).as_posix()
    if code and code.engine:
        location["_engine_"] = code.engine
    if files:
        location["_files_"] = files
    return location


def _source(target: str, code: Code | None) -> str:
    """The Python text of the target's module, found without importing it. It may not be here."""
    module = target.rpartition(".")[0]
    if code:
        return "" if code.engine else code.sources.get(module, "")
    package = importlib.util.find_spec(top_level(module))
    if package is None:
        return ""
    places = package.submodule_search_locations or [package.origin or ""]
    files = [file_of(Path(place).parent, module) for place in places]
    return next((read_source(file) for file in files if file.is_file()), "")


def _written_defaults(target: str, source: str) -> dict[str, str]:
    """The defaults in the signature of a user's function, as Python text."""
    try:
        statements = ast.parse(source).body
    except SyntaxError:
        return {}
    defaults = {}
    for node in statements:
        if isinstance(node, ast.FunctionDef) and target.endswith(f".{node.name}"):
            signature = node.args
            pairs = list(zip(signature.kwonlyargs, signature.kw_defaults))
            pairs += zip(reversed(signature.args), reversed(signature.defaults))
            defaults = {name.arg: ast.unparse(value) for name, value in pairs if value}
    return defaults


@cache
def _shipped(group: str, name: str) -> Settings:
    """A shipped file with those that it extends, read without Hydra, which is slow to compose."""
    files = {file.stem: file for file in (SHIPPED / group).glob("*.yaml")}
    file = files.get(name)
    if file is None:
        return {}
    own, _ = read_yaml(file)
    bases = [_shipped(group, base) for base in own.get("defaults", [])]
    changes = {key: value for key, value in own.items() if key != "defaults"}
    if not bases:
        return changes
    return cast(Settings, OmegaConf.to_container(OmegaConf.merge(*bases, changes)))
