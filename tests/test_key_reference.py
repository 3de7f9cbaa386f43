"""The manual's tables of keys, held to the config files and to the records that validate them."""

import re
from typing import get_args

import pytest
import yaml
from omegaconf import OmegaConf

from runner.cli import COMMANDS
from runner.config.request import Request
from runner.config.result_files import DataKeys
from runner.config.settings import Executor, Stats, Tracking
from sthts.compat import RESERVED
from sthts.problems.problem import SchedulingProblem
from sthts.record import Record, flatten
from sthts.search import Budget
from sthts.tables.options import TableOptions
from tests.support import ROOT, SHIPPED_ALGORITHMS

REFERENCE = ROOT / "docs" / "reference"
SHARED = {
    "Problems and algorithms": ["run", "check", "tune", "solve", "audit"],
    "Executors": ["run", "replicate", "tune"],
    "Statistics": ["compare", "replicate", "tune"],
    "Reading a table": ["compare", "audit"],
    "Trials and sweeps": ["run"],
    "Every command": ["run", *COMMANDS],
}
NOT_STATED = object()


def documented(command):
    """Each key's default, from the sections that apply. The command's own comes last, and wins."""
    sections = (REFERENCE / "keys.md").read_text("utf-8").split("\n## ")[1:]
    defaults = {}
    for section in sections:
        title = section.partition("\n")[0]
        if command in SHARED.get(title, [title]):
            for keys, default in re.findall(r"^\| (`.*?`) \| (?:`(.*?)` )?\|", section, re.M):
                for key in re.findall(r"`(.*?)`", keys):
                    defaults[key] = yaml.safe_load(default) if default else NOT_STATED
    return defaults


def configured(command):
    """Each key's default, and for a group the file that is chosen."""
    config = OmegaConf.to_container(Request(command).compose([]))
    for part in ("hydra", "problem", "algo", "study"):
        config.pop(part, None)
    defaults = flatten(config) | {key: {} for key, value in config.items() if value == {}}
    defaults.pop("executor.kind", None)
    for entry in yaml.safe_load((ROOT / "conf" / f"{command}.yaml").read_text("utf-8"))["defaults"]:
        if isinstance(entry, dict):
            defaults |= entry
    return defaults


def fields_of(record, prefix=""):
    """Those of the records inside it too."""
    for name, field in record.model_fields.items():
        inner = list(records_in(field.annotation))
        if not inner:
            yield prefix + name
        for one in inner:
            yield from fields_of(one, f"{prefix}{name}.")


def records_in(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Record):
        yield annotation
    for argument in get_args(annotation):
        yield from records_in(argument)


@pytest.mark.parametrize("command", ["run", *COMMANDS])
def test_each_key_of_a_command_is_listed_with_its_default(command):
    manual, config = documented(command), configured(command)
    assert config.keys() <= manual.keys()
    assert manual.keys() - config.keys() <= {"problem.*", "algo.*", "algo", "executor.address"}
    for key, default in config.items():
        is_excepted = key in ("problem", "algo") and default is None  # the manual names them
        follows_its_group = command == "tune" and key == "stats.rank_tests"
        if manual[key] is NOT_STATED:
            assert default == "???" or "${now:" in default
        elif not is_excepted and not follows_its_group:
            assert manual[key] == default, key


def test_each_field_of_the_records_is_a_listed_key():
    listed = documented("run").keys() | documented("compare").keys() | {"executor.kind"}
    groups = {"tracking.": Tracking, "executor.": Executor, "stats.": Stats, "budget.": Budget}
    for prefix, record in [*groups.items(), ("", DataKeys), ("", TableOptions)]:
        assert set(fields_of(record, prefix)) <= listed


def test_each_field_of_a_system_is_described_and_each_stated_default_is_true():
    page = (REFERENCE / "system-file.md").read_text("utf-8")
    fields = [path for path in fields_of(SchedulingProblem) if ".points." not in path]
    names = {name for path in fields for name in path.split(".")}
    assert [name for name in names if not re.search(rf"`{name}[`:]", page)] == []
    stated = re.findall(r"^\| `(\w+)` \| `(.*?)` \|", page.split("\n## ")[2], re.M)
    assert len(stated) > 5
    for name, default in stated:
        assert SchedulingProblem.model_fields[name].default == yaml.safe_load(default)


@pytest.mark.parametrize("name", SHIPPED_ALGORITHMS)
def test_each_setting_of_an_algorithm_is_listed_with_its_default(name):
    table = (REFERENCE / "algorithms.md").read_text("utf-8").split("## Settings")[1]
    row = re.search(rf"^\| `{name}` \|(.*)", table, re.M)[1]
    listed = {key: yaml.safe_load(value) for key, value in re.findall(r"`(\w+)=(.*?)`", row)}
    config = Request("run", [f"algo={name}"]).config()["algo"]
    assert listed == {k: v for k, v in config.items() if k not in ("name", "tune") and k[0] != "_"}


def test_the_reserved_names_are_listed():
    page = (REFERENCE / "configuration.md").read_text("utf-8")
    for names in RESERVED.values():
        assert "| " + ", ".join(f"`{name}`" for name in names.split()) + " |" in page
