"""Finished trials that the store could not take. They wait in a file for the arm's next sweep."""

import json
import uuid
import warnings
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path

from runner.tracking.backends.protocol import Run
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import arm_tags, trial_run
from runner.tracking.store import Store
from sthts.arm import Arm
from sthts.errors import without_password
from sthts.record import fingerprint
from sthts.trial import Trial

FOLDER = Path("outputs/unsaved")


def keep_unsaved(store: Store, arm: Arm, parent: StoredArm, trials: Sequence[Trial]) -> None:
    """This asks nothing of the store, so gaps are taken from the problem's own reference."""
    runs = [asdict(trial_run(arm, parent, trial, arm.problem.reference)) for trial in trials]
    file = FOLDER / f"{_name(store, parent)}-{uuid.uuid4().hex}.json"
    passing = file.with_suffix(".part")
    try:
        FOLDER.mkdir(parents=True, exist_ok=True)
        passing.write_text(json.dumps(runs), "utf-8")
        passing.replace(file)
    except OSError:  # a full disk may be what stopped the store
        with suppress(OSError):
            passing.unlink()
    else:
        note = f"Finished trials wait in {FOLDER}, and the same command adds them to the store."
        warnings.warn(note, stacklevel=1)


def add_unsaved(store: Store, parent: StoredArm) -> None:
    """A trial that did reach the store is then there twice, and counts once like any other."""
    for file in sorted(FOLDER.glob(f"{_name(store, parent)}-*.json")):
        try:
            runs = [Run(**fields) for fields in json.loads(file.read_bytes())]
        except (OSError, TypeError, ValueError):
            warnings.warn(f"Cannot read the trials in {file}. Delete it.", stacklevel=1)
            continue
        for run in runs:
            run.tags |= arm_tags(parent)  # the arm may have got a new run since
        store.backend.add(runs)
        file.unlink(missing_ok=True)


def _name(store: Store, parent: StoredArm) -> str:
    return fingerprint([without_password(str(store.place)), store.experiment, parent.identity])
