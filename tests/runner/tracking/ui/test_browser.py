"""The links that `ui` prints, in Chromium. The tests share one server."""

import re
import shutil
import statistics
from contextlib import chdir
from pathlib import Path

import pytest

from runner.api import fetch_trials
from runner.cli import main
from tests.support import kill_tree, spawn

playwright = pytest.importorskip("playwright.sync_api", reason="needs the playwright package")
expect = playwright.expect
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not CHROMIUM, reason="needs chromium on the PATH"),
]

OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
MARKUP = "<i>a</i> *b* [c](d)"
COMMANDS = [
    ["problem=case2", "algo=apso,iapso", "budget.iterations=3", "-m", "seed=range(110)"],
    ["problem=dejong", "algo=de", f"algo.name='{MARKUP}'", "budget.iterations=1"],
    ["problem=ramps5", "problem.objective=pareto", "algo=random", "-m", "seed=range(3)"],
    ["tune", "candidates=4", "tuning_seeds=1", "test_seeds=2", "budget.evaluations=400"],
]


@pytest.fixture(scope="module")
def folder(tmp_path_factory, empty_store):
    folder = tmp_path_factory.mktemp("browser")
    with chdir(folder), pytest.MonkeyPatch.context() as patch:
        patch.delenv("MLFLOW_TRACKING_URI", raising=False)
        Path("outputs").mkdir()
        shutil.copy(empty_store, "outputs")
        for words in COMMANDS:
            assert main([*words, "executor=serial"]) == 0
    return folder


@pytest.fixture(scope="module")
def links(folder):
    with (folder / "errors.txt").open("w") as errors:
        ui = spawn("ui", "tracking.uri=outputs/mlflow.db", cwd=folder, stderr=errors)
    try:
        printed = (line.strip() for line in ui.stdout if line.startswith("http"))
        yield dict(zip(["arms", "trials", "front arms", "front trials", "candidates"], printed))
    finally:
        kill_tree(ui)
        ui.communicate()


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=60_000)
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture
def page(browser):
    page = browser.new_page(viewport={"width": 2200, "height": 1000})
    yield page
    page.close()


def cells(page, column, count):
    """A column of the table from the top, once it has that many rows."""
    found = page.locator(f'.ag-row [col-id$="{column}"], .ag-row [col-id$="`{column}`"]')
    expect(found).to_have_count(count)
    return [cell.inner_text() for cell in sorted(found.all(), key=lambda c: c.bounding_box()["y"])]


def expect_columns(page, *names):
    for name in names:
        expect(page.get_by_role("columnheader", name=name, exact=True).first).to_be_visible()


def test_the_first_link_shows_every_arm_and_its_mean(page, links, folder):
    page.goto(next(iter(links.values())))
    expect_columns(page, "problem", "algo", "trials", "best", "mean", "sd", "mean_gap")
    shown = dict(zip(cells(page, "algo", 4), map(float, cells(page, "mean", 4))))
    trials = fetch_trials(f"tracking.uri={folder / 'outputs/mlflow.db'}")
    for algo in ("apso", "iapso"):
        assert shown[algo] == pytest.approx(statistics.mean(trials.cost[trials.algo == algo]), 1e-9)
    expect(page.get_by_text("Load more")).to_have_count(0)


def test_an_arms_page_has_its_command_and_curve_and_a_name_stays_text(page, links):
    page.goto(links["arms"])
    page.get_by_role("link", name=f"dejong {MARKUP}").click()
    expect(page.locator("strong", has_text=MARKUP)).to_be_visible()
    expect(page.locator("pre")).to_contain_text(f"\"algo.name='{MARKUP}'\"")
    page.get_by_role("tab", name="Model metrics").click()
    expect(page.get_by_role("heading", name="median_best_cost")).to_be_visible()


def test_trials_have_their_columns_and_charts(page, links):
    page.goto(links["trials"])
    expect_columns(page, "seed", "cost", "gap", "iterations", "time_s")
    page.goto(links["trials"] + "&compareRunsMode=CHART")
    expect(page.locator(".scatterlayer .js-line").first).to_be_attached()


def test_fronts_come_with_the_greatest_hypervolume_first(page, links):
    page.goto(links["front trials"])
    expect_columns(page, "seed", "igd_plus", "emission")
    shares = [float(share) for share in cells(page, "hypervolume", 3)]
    assert shares == sorted(shares, reverse=True)


def test_candidates_come_best_first_beside_their_settings(page, links):
    page.goto(links["candidates"])
    expect_columns(page, re.compile("^score"), "algo.alpha", "algo.beta")
    scores = [float(score) for score in cells(page, "score", 4)]
    assert scores == sorted(scores)
