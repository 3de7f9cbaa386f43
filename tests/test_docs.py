"""The manual's examples, run as they are printed."""

import os
import re
import shlex
import shutil

import pytest

from tests.shells import OURS, SHELLS, arguments_of
from tests.support import ALGORITHMS, EXAMPLES, FRONT_ALGORITHMS, PROBLEMS, ROOT, problem

DOCS = ROOT / "docs"
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *DOCS.rglob("*.md")]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)


@pytest.mark.slow
@pytest.mark.parametrize(
    "page",
    [
        "tutorial.md",
        "how-to/sweeps.md",
        "how-to/own-system.md",
        "how-to/own-algorithm.md",
        "how-to/tuning.md",
        "how-to/result-files.md",
        "how-to/check-up.md",
        "how-to/libraries.md",
        "how-to/fronts.md",
        "how-to/solve.md",
        "reference/result-layouts.md",
    ],
)
def test_the_commands_of_a_how_to_run(cli, examples, page):
    lines = [line for block in blocks(DOCS / page, "sh") for line in block.splitlines()]
    if not shutil.which("octave-cli"):
        lines = [line for line in lines if "algo=hunt_m" not in line]
    commands = [shlex.split(line)[3:] for line in lines if line.startswith(OURS)]
    assert commands
    for words in commands:
        cli(*words)


@pytest.mark.slow
@pytest.mark.parametrize("shell", SHELLS)
def test_every_shell_reads_the_manuals_commands_alike(shell):
    texts = [block for page in PAGES for kind in ("sh", "text") for block in blocks(page, kind)]
    texts += [file.read_text("utf-8") for file in (ROOT / "conf").glob("*.yaml")]
    lines = [line.strip() for text in texts for line in text.splitlines()]
    # In the help, three spaces set a remark apart.
    commands = sorted({line.partition("   ")[0] for line in lines if line.startswith(OURS)})
    assert len(commands) > 50
    assert arguments_of(commands, shell) == [shlex.split(command)[3:] for command in commands]


@pytest.mark.slow
def test_the_glimpse_of_the_demos_report_is_current(cli):
    cli("problem=case2", "algo=apso,iapso", "-m", "seed=range(200)")
    report = cli("compare").out.replace("|", " ").split()
    (glimpse,) = blocks(ROOT / "README.md", "text")
    verdict, table = glimpse.split("\n\n")
    for part in [verdict, *table.splitlines()[1:]]:
        assert " ".join(part.split()) in " ".join(report)


def test_each_printed_layout_is_the_start_of_an_example():
    files = [path.read_text("utf-8") for path in EXAMPLES.rglob("*.csv")]
    for page in ("how-to/result-files.md", "reference/result-layouts.md"):
        for block in blocks(DOCS / page, "text"):
            assert any(file.startswith(block) for file in files)


def test_the_printed_refusal_is_what_the_command_says(cli, examples):
    (block,) = blocks(DOCS / "how-to/result-files.md", "console")
    command, _, printed = block.partition("\n")
    assert cli(*shlex.split(command)[4:], status=2).err.replace(os.sep, "/") == printed


def test_the_notebook_example_runs(cli):
    cli("problem=case2", "algo=apso,iapso", "-m", "seed=range(3)")
    names = {}
    for block in blocks(DOCS / "reference/python-api.md", "python"):
        exec(block, names)
    assert names["trial"].feasible
    assert len(names["trials"]) == 6


@pytest.mark.parametrize("name", ["own-algorithm.md", "fronts.md"])
def test_the_printed_algorithm_is_the_shipped_example(name):
    page = DOCS / "how-to" / name
    files = [
        path.read_text("utf-8") for path in EXAMPLES.rglob("*") if path.suffix in (".py", ".yaml")
    ]
    assert all(block in files for block in blocks(page, "python") + blocks(page, "yaml"))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M)
            anchors = [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]
            assert anchor in anchors


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_files_of_the_source_that_a_page_names_exist(page):
    paths = re.findall(r"`((?:sthts|runner|tests)/[\w/.]*)`", page.read_text("utf-8"))
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_the_catalogues_are_complete_and_current():
    catalogue = (DOCS / "reference/problems.md").read_text("utf-8")
    for name in PROBLEMS:
        row = next(line for line in catalogue.splitlines() if line.startswith(f"| `{name}`"))
        assert f"{problem(name).reference.value:.4f}" in row
    algorithms = (DOCS / "reference/algorithms.md").read_text("utf-8")
    assert all(f"`{name}`" in algorithms for name in ALGORITHMS + FRONT_ALGORITHMS)


@pytest.mark.parametrize("name", ["fixed_head_2h4t", "ramps5", "cascade4_mixed"])
def test_the_table_of_reference_fronts_is_current(name):
    front = problem(name, "problem.objective=pareto").reference_front.front
    ends = " | ".join(f"{cost:.2f}, {emission:.2f}" for cost, emission in front[[0, -1]])
    catalogue = (DOCS / "reference/problems.md").read_text("utf-8")
    assert f"| `{name}` | {len(front)} | {ends} |" in catalogue
