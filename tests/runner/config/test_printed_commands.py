"""A printed command runs as it is printed, whatever text it carries."""

import io
import json
import sys
from pathlib import Path

import pytest
from hypothesis import Phase, example, given, settings
from hypothesis import strategies as st

from runner.config.command_line import command, override
from runner.config.hydra.overrides import entries_of
from runner.config.request import Request
from runner.config.result_files import DataKeys
from runner.config.shell import ESCAPED, without_codes
from runner.tracking.repeat import seeds_words
from tests.result_files import write
from tests.shells import SHELLS, arguments_of, typed
from tests.support import stored

AWKWARD = [
    *"\\'\"$`!%^&|<>()[]{},;:=~#*?@ \t\n“”„‘’–é中\u00a0",
    *("($)", "$/h", "$ ", "\\$)"),
    *("%x%", "$x", "${x}", "!x!", "\\\\", "\\x24", "--%", "null", "1e5", "007", "true", "???x"),
]
LETTERS = st.characters(exclude_categories=["Cs"], exclude_characters="\0")
TEXTS = st.lists(st.sampled_from(AWKWARD) | LETTERS, min_size=1, max_size=6).map("".join)
QUICK = ["budget.iterations=2", "executor=serial", "-m", "seed=0,1"]


def as_read(arguments):
    """What `main` does before it parses them."""
    if ESCAPED not in arguments:
        return arguments
    return [without_codes(word) for word in arguments if word != ESCAPED]


@pytest.mark.slow
@pytest.mark.parametrize("shell", SHELLS)
@settings(max_examples=2, phases=[Phase.explicit, Phase.generate])
@given(texts=st.lists(TEXTS, min_size=30, max_size=30))
@example(texts=[*AWKWARD, "C:\\My runs\\", "\\\\server\\share"])
def test_every_shell_passes_on_the_same_words(shell, texts):
    commands = [["--config-dir", text, override("stream", text), "-m"] for text in texts]
    heard = arguments_of([command(words) for words in commands], shell)
    assert [as_read(arguments) for arguments in heard] == commands


@pytest.mark.slow
@settings(max_examples=120)
@given(TEXTS)
def test_any_text_comes_out_of_hydra_as_it_went_in(text):
    words = [override(key, text) for key in ("tracking.experiment", "sheet")]
    words += [override(key, [text, "a"]) for key in ("problems", "columns.ignore")]
    config = Request("compare", words).config()
    assert (config["tracking"]["experiment"], config["sheet"]) == (text, text)
    assert config["problems"] == [text, "a"]
    assert DataKeys.pick(config).columns.ignore == [text.strip(), "a"]


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        ("plain", "stream=plain"),
        ("a,b", "\"stream='a,b'\""),
        ("1e5", "\"stream='1e5'\""),
        ("($/h)", "\"stream='($/h)'\""),
        ("it's", "\"stream='it\\'s'\""),
        ("5% of $1", "--escaped \"stream='5\\x25 of \\x241'\""),
    ],
)
def test_only_double_quotes_reach_the_shell(value, printed):
    assert command([override("stream", value)]) == f"python -m runner {printed}"


@pytest.mark.parametrize(
    ("written", "entries"),
    [
        ("[ 'apso', 'iapso' ]", ["apso", "iapso"]),
        (r"['.\a\', '.\b\']", [r".\a", r".\b"]),
        (r"""['it\'s, too',"it's",bare]""", ["it's, too", "it's", "bare"]),
    ],
)
def test_lists_are_read_as_people_type_them(written, entries):
    assert entries_of(written) == entries


def test_a_path_with_an_apostrophe_chooses_its_file():
    write("Ann's runs/best.yaml", "defaults: [apso, _self_] / particles: 7")
    for word in (override("algo", "Ann's runs/best.yaml"), r"algo=Ann's runs\best.yaml"):
        assert Request("run", [word]).config()["algo"]["particles"] == 7


def test_a_letter_that_the_output_lacks_is_written_as_its_code(monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "cp1252"))
    assert command(["data=é中.csv"]) == 'python -m runner --escaped "data=é\\u4e2d.csv"'


def test_codes_are_text_without_the_flag(cli):
    assert "runs\\x24.csv" in cli("compare", "data=runs\\x24.csv", status=2).err


@pytest.mark.slow
@pytest.mark.parametrize("name", ["a,b", "1e5", 'it\'s "5%" of ${x}!\\'])
def test_next_and_methods_repeat_a_study_with_awkward_names(cli, name):
    names = [override(key, name) for key in ("tracking.experiment", "problem.name", "algo.name")]
    last = cli(*names, *QUICK).out.splitlines()[-1]
    report = cli(*typed(last.removeprefix("Next: ")), "out=first").out
    for line in report.splitlines():
        if line.startswith("  python -m runner"):
            cli(*typed(line))
    assert set(stored()) == {(name, name, 0), (name, name, 1)}
    assert stored() == stored(experiment=name)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["US$ (x)", "[5%]", 'it\'s "it"'])
def test_a_refusal_offers_commands_that_read_awkward_files(cli, name):
    heading = '"' + name.replace('"', '""') + '"'
    rows = [
        f"{algo},{run},{run * run + len(algo)},{7 - run}.5"
        for algo in ("A", "BB")
        for run in (1, 2, 3)
    ]
    write("US$ 100%/a,b.csv", " / ".join([f"algo,run,{heading},other", *rows]))
    refusal = cli("compare", "data=US$ 100%/a,b.csv", "out=report", status=2).err.splitlines()
    means = []
    for line in refusal:
        if line.startswith("  python -m runner"):
            cli(*typed(line))
            means.append(json.loads(Path("report/report.json").read_text())["arms"][0]["mean"])
    assert pytest.approx((2 + 5 + 10) / 3) in means


def test_many_seeds_fit_on_lines_that_cmd_exe_takes():
    assert seeds_words([*range(700), *range(701, 5000), 6000]) == [
        "seed=range(700)",
        "seed=range(701,5000)",
        "seed=6000",
    ]
    scattered = seeds_words(range(0, 9000, 3))
    assert max(map(len, scattered)) < 2000
    seeds = [int(seed) for word in scattered for seed in word.removeprefix("seed=").split(",")]
    assert seeds == list(range(0, 9000, 3))
