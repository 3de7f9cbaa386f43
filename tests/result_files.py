"""Files of results, read as `compare` reads them but without a report."""

import shlex
from pathlib import Path

import pytest

from runner.commands.compare import gather
from runner.config.request import Request
from runner.config.settings import Stats
from sthts.errors import InputError
from sthts.result_files.arms import arms_by_problem, reported_by_problem
from sthts.result_files.opened import OpenedFiles
from sthts.result_files.options import Options
from sthts.result_files.read import read_results
from sthts.tables.options import TableOptions


def write(name, text):
    """Lines are divided by " / "."""
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text.replace(" / ", "\n") + "\n", "utf-8")


def samples_in(path, **table_options):
    options = Options(table=TableOptions(**table_options))
    arms = arms_by_problem(read_results([str(path)], options, OpenedFiles()).trials, options)
    return [arm.sample for problem in arms.values() for arm in problem]


def reported_in(path, **settings):
    options = Options(**settings)
    return reported_by_problem(read_results([str(path)], options, OpenedFiles()).summaries, options)


def gathered(*words):
    request = Request("compare", words)
    config = request.config()
    return gather(request, config, Stats.parse(config["stats"], "stats"))


def read(*words):
    return gathered(*words).results


def costs(*words):
    return {
        (result.name, arm.label): arm.sample.costs.tolist()
        for result in read(*words)
        for arm in result.arms
    }


def figures(*words):
    return {
        (result.name, row.label): (row.mean, row.sd)
        for result in read(*words)
        for row in result.reported
    }


def refusal(*words):
    with pytest.raises(InputError) as error:
        gathered(*words)
    return str(error.value)


def commands_in(message):
    """The overrides of each."""
    lines = message.splitlines()
    return [shlex.split(line)[4:] for line in lines if line.startswith("  python -m runner")]


def advice(*words):
    return commands_in(refusal(*words))
