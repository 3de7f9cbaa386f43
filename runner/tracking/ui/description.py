"""The text on an arm's page in the UI, in Markdown."""

import re
from collections.abc import Sequence
from pathlib import Path

from runner.config.command_line import Unrepeatable, override
from runner.config.settings import Tracking
from runner.score_kind import score_kind
from runner.tracking.encoding.arm import StoredArm
from runner.tracking.encoding.trial import StoredTrial
from runner.tracking.repeat import repeat_commands
from runner.tracking.store import Store
from sthts.checkup.findings import Check
from sthts.errors import HIDDEN, without_password

# In characters. With these, a description fits in a tag.
_LONGEST_TEXT = 200
_LONGEST_COMMAND = 4000


def describe(
    store: Store,
    arm: StoredArm,
    trials: Sequence[StoredTrial],
    curves: int,
    failures: Sequence[Check],
) -> str:
    """What the arm is and how to repeat it. `curves` trials lie behind its median curve."""
    algorithm = _plain(arm.params["algo"])
    problem = _plain(arm.params["problem"])
    feasible = sum(trial.feasible for trial in trials)
    about = (
        f"**{algorithm}** on **{problem}**, with {feasible:,} of {len(trials):,} trials feasible."
    )
    legend = "The duration is the sum of the trials' search times."
    if curves:
        legend += (
            f" The curve under Model metrics is the median of {curves} of them, by evaluations."
        )
    legend += score_kind(arm.problem).legend
    warnings = "".join(
        f"**Failed the check `{check.name}`.** {check.evidence}\n\n" for check in failures
    )
    room = _LONGEST_COMMAND - len(warnings)
    return f"{warnings}{about} {_how_to_repeat(store, arm, trials, room)}\n\n{legend}"


def _how_to_repeat(store: Store, arm: StoredArm, trials: Sequence[StoredTrial], room: int) -> str:
    try:
        commands = repeat_commands(arm, [trial.seed for trial in trials], _store_overrides(store))
    except Unrepeatable as reason:
        return f"No command repeats it. {_plain(str(reason))}"
    lines = "\n".join(f"    {command}" for command in commands)  # indented lines are code
    if len(lines) > room:
        return "The command that repeats it is too long to show."
    text = f"To repeat it with unchanged code and files:\n\n{lines}"
    if HIDDEN in lines:
        text += "\n\nPut the password in place of the three stars."
    return text


def is_still_true(note: str, store: Store, arm: StoredArm) -> bool:
    """What repeats an arm changes with the user's files, and with the store's place and name."""
    try:
        (for_one_seed,) = repeat_commands(arm, [0], _store_overrides(store))
    except Unrepeatable as reason:
        is_shared = not isinstance(store.place, Path)
        may_hold_for_its_author = is_shared and not arm.is_outdated
        return may_hold_for_its_author or _plain(str(reason)) in note
    return for_one_seed.removesuffix("seed=0") in note


def _store_overrides(store: Store) -> list[str]:
    words = []
    if store.place != Path("outputs/mlflow.db").resolve():
        uri = store.place.as_posix() if isinstance(store.place, Path) else store.place
        words.append(override("tracking.uri", without_password(uri)))
    if store.experiment != Tracking().experiment:
        words.append(override("tracking.experiment", store.experiment))
    return words


def _plain(text: str) -> str:
    """A user's text, with all that Markdown or HTML could act on written as character codes."""
    line = " ".join(without_password(text).split())[:_LONGEST_TEXT]
    return re.sub(r"[^\w ,]|_", lambda found: f"&#{ord(found[0])};", line)
