"""Saved views of MLflow's UI: which runs a page shows, with which columns and charts."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from runner.score_kind import COST, HYPERVOLUME, ScoreKind, kind_of_settings
from runner.tracking.encoding.arm import FAILED_CHECKS
from runner.tracking.encoding.tags import KIND, TAG_LENGTH, param_name
from runner.tracking.store import Store
from sthts.record import fingerprint

_VIEW = "mlflow.sharedViewState."  # followed by the view's key
_AS_SAVED = "sthts.view."  # the fingerprint of what we saved, which tells a user's edit
_SECTION = "sthts"
_MOST_SETTINGS = 15  # columns and axes; more would not fit in a tag
_NAME_LENGTH = 100
_CHECKS = f"tags.`{FAILED_CHECKS}`"

Chart = dict[str, Any]


@dataclass(frozen=True)
class View:
    key: str
    name: str
    search: str
    columns: list[str]
    sorted_by: str
    charts: list[Chart]
    least_first: bool = True


def _params(*names: str) -> list[str]:
    return [f"params.`{name}`" for name in names]


def _metrics(*names: str) -> list[str]:
    return [f"metrics.`{name}`" for name in names]


def _bars(metric: str) -> Chart:
    return {"type": "BAR", "metricKey": metric}


def _lines(metric: str) -> Chart:
    axes = {"xAxisKey": "step", "xAxisScaleType": "log", "scaleType": "linear", "range": {}}
    return {"type": "LINE", "metricKey": metric, "lineSmoothness": 0} | axes


def _points(x_metric: str, y_metric: str) -> Chart:
    return {
        "type": "SCATTER",
        "xaxis": {"type": "METRIC", "key": x_metric},
        "yaxis": {"type": "METRIC", "key": y_metric},
    }


ARMS = View(
    key="sthts-arms",
    name="Arms",
    search=f"tags.`{KIND}` = 'arm'",
    columns=[
        *_params("problem", "algo"),
        _CHECKS,
        *_metrics("trials", "best", "mean", "sd", "mean_gap"),
    ],
    sorted_by="metrics.`mean_gap`",
    charts=[
        _lines("median_best_cost"),
        _bars("mean_gap"),
    ],
)

TRIALS = View(
    key="sthts-trials",
    name="Trials",
    search=f"tags.`{KIND}` = 'trial'",
    columns=_params("problem", "algo", "seed")
    + _metrics("cost", "gap", "feasible", "iterations", "time_s"),
    sorted_by="metrics.`gap`",
    charts=[
        _lines("best_cost"),
        _points("time_s", "cost"),
    ],
)

_ON_FRONTS = "params.`problem.objective` = 'pareto'"

FRONT_ARMS = View(
    key="sthts-front-arms",
    name="Arms by hypervolume",
    search=f"{ARMS.search} and {_ON_FRONTS}",
    columns=[*_params("problem", "algo"), _CHECKS, *_metrics("trials", "best", "mean", "sd")],
    sorted_by="metrics.`mean`",
    least_first=False,
    charts=[_bars("mean")],
)

FRONT_TRIALS = View(
    key="sthts-front-trials",
    name="Trials by hypervolume",
    search=f"{TRIALS.search} and {_ON_FRONTS}",
    columns=_params("problem", "algo", "seed")
    + _metrics("hypervolume", "igd_plus", "front_points", "cost", "emission", "time_s"),
    sorted_by="metrics.`hypervolume`",
    least_first=False,
    charts=[
        _points("cost", "emission"),
        _points("time_s", "hypervolume"),
    ],
)


_VIEWS = {COST: [ARMS, TRIALS], HYPERVOLUME: [FRONT_ARMS, FRONT_TRIALS]}


def views_for(arms: Sequence[Mapping[str, Any]]) -> list[View]:
    """The views that suit these arms, each given by its params, and their trials."""
    kinds = {kind_of_settings(params) for params in arms} or {COST}
    return [view for kind, views in _VIEWS.items() if kind in kinds for view in views]


def candidates_view(study: str, title: str, tuned: Iterable[str], score: ScoreKind) -> View:
    """Each study has its own view, since the scores of two studies do not compare."""
    settings = [param_name(f"algo.{name}") for name in sorted(tuned)[:_MOST_SETTINGS]]
    shown = score.tuning_metrics[-1]
    settings_and_score = {
        "type": "PARALLEL",
        "selectedParams": settings,
        "selectedMetrics": [shown],
        "showAllRuns": True,
    }
    return View(
        key=f"sthts-candidates-{study}",
        name=f"Candidates of {title}"[:_NAME_LENGTH],
        search=f"tags.`{KIND}` = 'candidate' and params.study = '{study}'",
        columns=_metrics(*score.tuning_metrics) + _params(*settings),
        sorted_by="metrics.`score`",
        least_first=not score.direction.maximise,
        charts=[settings_and_score, _points("candidate", shown)],
    )


def stored_candidates_views(store: Store) -> list[View]:
    """A view for each tuning study in the experiment, oldest first."""
    tuned: dict[str, set[str]] = {}
    kinds = {}
    for candidate in store.results("candidate"):
        tuned.setdefault(candidate["study"], set()).update(candidate["settings"])
        kinds[candidate["study"]] = HYPERVOLUME if "hypervolume" in candidate else COST
    titles = {}
    for brief in store.backend.find(KIND, ["candidate"]):
        if brief.metrics.get("candidate") == 0 and (run := store.backend.get(brief.id)):
            titles[run.params["study"]] = f"{run.params['algo']} on {run.params['problem']}"
    return [
        candidates_view(study, titles.get(study, study), tuned[study], kinds[study])
        for study in tuned
    ]


def save_views(store: Store, views: Sequence[View]) -> None:
    """Save those that are missing or out of date. One that a user has edited stays as it is."""
    tags = store.backend.experiment_tags()
    changes = {}
    for view in views:
        saved = tags.get(_VIEW + view.key)
        is_edited = saved is not None and fingerprint(saved) != tags.get(_AS_SAVED + view.key)
        text = _as_json(view)
        if text != saved and not is_edited and len(text) <= TAG_LENGTH:
            changes[_VIEW + view.key] = text
            changes[_AS_SAVED + view.key] = fingerprint(text)
    if changes:
        store.backend.tag_experiment(changes)


def _width(column: str) -> int:
    """In pixels. The UI prints every digit, so a narrow column would cut off an exponent."""
    if column in _metrics("sd", "mean_gap", "gap", "score", "hypervolume", "igd_plus"):
        return 190
    if column == _CHECKS:
        return 190
    if column in _metrics("trials", "feasible") + _params("seed"):
        return 80
    return 115


def _as_json(view: View) -> str:
    """The form in which the UI itself saves a view."""
    charts = []
    for number, chart in enumerate(view.charts):
        place = {"uuid": f"{view.key}-{number}", "metricSectionId": _SECTION}
        charts.append(chart | place | {"isGenerated": False, "deleted": False})
    section = {"uuid": _SECTION, "name": view.name, "display": True, "isReordered": True}
    section["columns"] = 1
    state = {
        "searchFilter": view.search,
        "orderByKey": view.sorted_by,
        "orderByAsc": view.least_first,
        "selectedColumns": view.columns,
        "columnOrder": view.columns,
        "columnWidths": {column: _width(column) for column in view.columns},
        "runsHiddenMode": "SHOW_ALL",
        "compareRunCharts": charts,
        "compareRunSections": [section],
        "isAccordionReordered": True,
    }
    return json.dumps({"name": view.name, "createdAt": 0, "state": json.dumps(state)})
