"""Hydra's features work as its users expect."""

import ast
from pathlib import Path

import pytest

from runner.api import fetch_trials
from tests.support import ROOT, stored

QUICK = ["problem=dejong", "budget.iterations=1"]
GLOBAL = "# @package _global_\n"


def write(file, text):
    Path(file).parent.mkdir(parents=True, exist_ok=True)
    Path(file).write_text(text, "utf-8")


def jobs_launched():
    return len(list(Path("outputs/multirun").rglob("overrides.yaml")))


@pytest.mark.slow
@pytest.mark.parametrize("choice", ["hydra/sweeper=basic", "hydra/launcher=basic"])
def test_a_study_runs_whole_through_hydras_launcher(cli, choice):
    write("study/own.yaml", "sweeps: [['algo=de,ga', seed=5], [algo=random, 'seed=0,1']]")
    out = cli(*QUICK, "study=own", choice, "hydra.job.chdir=true").out
    trials = [("de", 5), ("ga", 5), ("random", 0), ("random", 1)]
    assert sorted(stored()) == [("dejong", algo, seed) for algo, seed in trials]
    assert jobs_launched() == 4
    assert "Next: python -m runner compare problem=dejong" in out


@pytest.mark.parametrize("choice", ["study=one,two", "+experiment=first,second"])
def test_several_studies_all_run(cli, choice):
    write("conf/experiment/first.yaml", GLOBAL + "defaults: [{override /study: one}]")
    write("conf/experiment/second.yaml", GLOBAL + "defaults: [{override /study: two}]")
    write("study/one.yaml", "sweeps: [[algo=de]]")
    write("study/two.yaml", "sweeps: [[algo=ga]]")
    cli(*QUICK, choice, "-m")
    assert sorted(stored()) == [("dejong", "de", 0), ("dejong", "ga", 0)]


@pytest.mark.parametrize(("folder", "flags"), [("conf", []), ("far", ["--config-dir", "far"])])
def test_an_experiment_file_applies(cli, folder, flags):
    choices = "defaults: [{override /algo: de}, {override /problem: dejong}]\n"
    write(f"{folder}/experiment/fast.yaml", GLOBAL + choices + "seed: 4\nbudget: {iterations: 2}")
    assert cli("+experiment=fast", *flags).err == ""
    assert list(stored()) == [("dejong", "de", 4)]
    assert fetch_trials().iterations.tolist() == [2]
    assert "write +experiment=NAME" in cli("experiment=fast", *flags, status=2).err
    assert "Did you mean 'fast'?" in cli("+experiment=fats", *flags, status=2).err


LAUNCHER = "{override /hydra/launcher: basic}"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "text", "words"),
    [
        ("conf/experiment/far.yaml", f"{GLOBAL}defaults: [{LAUNCHER}]", "+experiment=far -m"),
        ("conf/mine.yaml", f"defaults: [run, _self_, {LAUNCHER}]", "--config-name mine -m"),
        ("far/run.yaml", f"defaults: [run, _self_, {LAUNCHER}]", "-cn far/run.yaml -m"),
        ("study/own.yaml", f"defaults: [{LAUNCHER}]\nsweeps: [[algo=de]]", "study=own"),
        ("study/own.yaml", "sweeps: [[hydra/launcher=basic]]", "study=own"),
        ("conf/hydra/launcher/own.yaml", "defaults: [basic]", "hydra/launcher=own -m"),
    ],
)
def test_a_launcher_that_a_file_chooses_is_used(cli, file, text, words):
    write(file, text)
    cli(*QUICK, "seed=0,1", *words.split())
    assert jobs_launched() == len(stored()) == 2


def test_a_launcher_without_override_is_refused_as_hydra_does(cli):
    write("conf/experiment/far.yaml", GLOBAL + "defaults: [{/hydra/launcher: basic}]")
    assert "write 'override /hydra/launcher" in cli("+experiment=far", "-m", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("words", [[], ["hydra/launcher=basic"]])
def test_a_sweep_in_hydras_params_yields_to_what_is_typed(cli, words):
    params = "{seed: range(2), algo.population: '10,20', algo: 'ga,random'}"
    sweep = f"hydra: {{mode: MULTIRUN, sweeper: {{params: {params}}}}}"
    write("conf/experiment/grid.yaml", GLOBAL + sweep)
    cli(*QUICK, "+experiment=grid", "algo=de", *words)
    assert sorted(fetch_trials().evaluations) == [20, 20, 40, 40]
    assert jobs_launched() == (4 if words else 0)


@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("+foo=1", "foo"),
        ("+foo=1,2 -m", "foo"),
        ("+stats=full", "stats"),
        ("+experiment=missing_header", "experiment"),
        ("+experiment=typo", "sede"),
        ("study=extra", "study.seed"),
        ("hydra.run.dir=elsewhere", "hydra.run.dir"),
        ("hydra/launcher=basic", "hydra/launcher"),
        ("list", "budget"),
    ],
)
def test_a_key_that_nothing_reads_gets_a_note(cli, words, key):
    write("conf/experiment/missing_header.yaml", "seed: 3")
    write("conf/experiment/typo.yaml", GLOBAL + "sede: 3")
    write("study/extra.yaml", "seed: 3\nsweeps: [[algo=de], [algo=ga]]")
    err = cli(*words.split(), "++budget.iterations=1").err
    assert err.count("Note:") == err.count(f"Nothing reads the key '{key}'") == 1


def test_a_key_that_a_reference_reads_gets_no_note(cli):
    assert cli(*QUICK, "+size=10", "algo=de", "algo.population=${size}").err == ""


def private_names(file):
    """What a file imports from a private module, or reads of another object's private members."""
    nodes = list(ast.walk(ast.parse(file.read_text("utf-8"))))
    imported = [alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names]
    for node in nodes:
        if isinstance(node, ast.ImportFrom):
            imported += [f"{node.module}.{alias.name}" for alias in node.names]
    of_hydra = [name for name in imported if name.startswith(("hydra", "omegaconf"))]
    private = {name for name in of_hydra if "._" in name}
    if of_hydra or file.parent.name == "config":
        members = [node for node in nodes if isinstance(node, ast.Attribute)]
        own = {node.name for node in nodes if isinstance(node, ast.FunctionDef)}
        own |= {node.target.id for node in nodes if is_field(node)}
        own |= {node.attr for node in members if isinstance(node.ctx, ast.Store)}
        used = {node.attr for node in members if not node.attr.endswith("__")}
        private |= {name for name in used - own if name.startswith("_")}
    return private


def is_field(node):
    return isinstance(node, ast.AnnAssign) and isinstance(node.target, ast.Name)


def test_one_file_uses_the_private_names_of_hydra_and_omegaconf():
    files = [*ROOT.glob("runner/**/*.py"), *ROOT.glob("sthts/**/*.py")]
    found = {file.name: names for file in files if (names := private_names(file))}
    assert found == {
        "internals.py": {
            "hydra._internal.config_loader_impl.ConfigLoaderImpl",
            "hydra._internal.defaults_list.create_defaults_list",
            "hydra._internal.hydra.Hydra",
            "hydra._internal.utils.create_config_search_path",
            "_parse_overrides_and_create_caching_repo",
            "_compose_config_from_defaults_list",
            "_apply_overrides_to_config",
        }
    }
