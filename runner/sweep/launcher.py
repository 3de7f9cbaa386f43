"""A plan's sweeps through Hydra's own sweeper and launcher, with one job for each trial.

Hydra prints and saves all that it is given, and a launcher may save the job's function too. So
Hydra gets the stores' addresses without their passwords, and jobs find those in the environment.
"""

import json
import os
from collections.abc import Callable, Iterator
from contextlib import chdir, contextmanager
from functools import partial
from pathlib import Path

from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf

from runner.config.hydra.errors import explained
from runner.config.hydra.internals import Composer
from runner.config.hydra.overrides import quoted
from runner.config.hydra.passwords import line_without_passwords
from runner.config.request import Request
from runner.config.settings import seed_of
from runner.sweep.plan import Plan
from sthts.errors import without_password

_ADDRESSES = "STHTS_STORE_ADDRESSES"

RunTrial = Callable[[Plan], int]


def launch(plan: Plan, request: Request, run_trial: RunTrial) -> list[int]:
    """Call `run_trial` wherever the launcher puts a job, and give each job's exit status."""
    composer = request.display_composer()
    job = partial(_job, run_trial, request.lookup.working, request.config_dir)
    statuses = []
    with explained(composer, request.command), _addresses_in_environment(plan):
        for lines in _lines_of_sweeps(plan, composer):
            statuses += composer.multirun(job, lines)
    return statuses


def _lines_of_sweeps(plan: Plan, composer: Composer) -> list[list[str]]:
    sweeps = []
    for number, overrides in enumerate(plan.sweeps, start=1):
        lines = [line_without_passwords(override) for override in overrides]
        hydra = composer.compose_whole(lines, RunMode.MULTIRUN).hydra
        if OmegaConf.select(hydra, "sweeper.params"):
            lines.append("hydra.sweeper.params=null")  # they are among the lines already
        if len(plan.sweeps) > 1:  # each numbers its jobs from 0
            folder = f"{hydra.sweep.dir}/sweep{number}"
            lines.append(f"hydra.sweep.dir={quoted(folder)}")
        sweeps.append(lines)
    return sweeps


@contextmanager
def _addresses_in_environment(plan: Plan) -> Iterator[None]:
    uris = [execution.tracking.uri for execution in plan.jobs if execution.tracking.uri]
    secret = {without_password(uri): uri for uri in uris if without_password(uri) != uri}
    os.environ[_ADDRESSES] = json.dumps(secret)
    try:
        yield
    finally:
        del os.environ[_ADDRESSES]


def _job(run_trial: RunTrial, working: Path, config_dir: str | None, composed: DictConfig) -> int:
    with chdir(working):  # hydra.job.chdir must not move the store or the user's files
        request = Request("run", config_dir=config_dir)
        config = request.resolve(composed)
        if uri := config["tracking"]["uri"]:
            addresses = json.loads(os.environ.get(_ADDRESSES, "{}"))
            config["tracking"]["uri"] = addresses.get(without_password(uri), uri)
        plan = Plan()
        plan.add(config, [seed_of(config)], request)
        return run_trial(plan)
