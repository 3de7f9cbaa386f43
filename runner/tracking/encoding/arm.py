"""An arm as a run of the store, and back."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from runner.tracking.backends.protocol import NAME_LENGTH, Run, now
from runner.tracking.encoding.damage import MEND_ARM, DamagedRun, if_damaged, reading
from runner.tracking.encoding.first_release import settings_of_today
from runner.tracking.encoding.tags import KIND, as_params, kind_tags, pack, unpack
from sthts.arm import Arm
from sthts.checkup.findings import CheckUp
from sthts.problems.problem import Problem, restore_problem
from sthts.record import flatten
from sthts.user_code.later_settings import later_defaults
from sthts.user_code.shipped import is_shipped

CHECK_UP = "sthts.check_up"
FAILED_CHECKS = "sthts.failed_checks"
FINGERPRINT = "sthts.fingerprint"
RUNNING = "sthts.running"
_SETTINGS = "sthts.settings"
_SWEPT = "sthts.swept"
_FORMS = {KIND: "arm", FINGERPRINT: "h[0-9a-f]{15}", _SWEPT: "[0-9]+"}
_NO_PARAMS = ("name", "code", "reference", "reference_front")


@dataclass(frozen=True)
class StoredArm:
    run: Run
    fingerprint: str  # what its trials are filed under, which never changes
    identity: str  # the fingerprint that this release gives the same arm
    params: dict[str, Any]
    problem_data: dict[str, Any]
    target: str
    code: str  # the digest of the algorithm's code; empty if the store does not tell
    libraries: list[str]
    folder: str | None  # where a user's algorithm lay
    files: list[str]  # those that it lists under _files_
    engine: str | None = None  # what runs its .m file

    @cached_property
    def problem(self) -> Problem:
        return restore_problem(self.problem_data)

    @property
    def swept(self) -> int:
        """When a command last asked for this arm."""
        return int(self.run.tags[_SWEPT])

    @property
    def is_shipped(self) -> bool:
        return is_shipped(self.target) and not self.engine and "algo.optimizer" not in self.params

    @property
    def check_up(self) -> CheckUp | None:
        """What the probes showed, if it has had one."""
        if CHECK_UP in self.run.tags:
            with if_damaged("An arm counts as not checked."), _reading_arm(self.run, CHECK_UP):
                return CheckUp.from_dict(unpack(CHECK_UP, self.run))
        return None

    @property
    def running_seed(self) -> int | None:
        """The seed that a command with executor=serial has begun and not finished."""
        seed = self.run.tags.get(RUNNING, "")
        return int(seed) if seed.isdecimal() else None

    @property
    def penalties(self) -> dict[str, float]:
        """The prices of a black box. Other problems have none."""
        prefix = "problem.black_box."
        return {key: price for key, price in self.params.items() if key.startswith(prefix)}

    @property
    def is_outdated(self) -> bool:
        """Whether it ran under physics that has been corrected since, which changed the digest."""
        is_system = "code" not in self.problem_data
        return is_system and bool(self.params["problem.data"] != self.problem.digest)


def arm_name(arm: Arm) -> str:
    return f"{arm.problem.name} {arm.algorithm.optimizer or arm.algorithm.name}"[:NAME_LENGTH]


def arm_run(arm: Arm, filed_under: str | None = None) -> Run:
    """The parent run of the arm's trials. Earlier ones may be filed under another fingerprint."""
    problem = arm.problem.model_dump(exclude_unset=True)
    code = arm.algorithm.code
    # Only a user's own text is kept; a package has its version in each trial's tags.
    algorithm = code.model_dump(exclude=set() if code.folder else {"sources"})
    settings = {
        "params": arm.params,
        "problem": problem,
        "algorithm": algorithm | {"digest": code.digest},
        "identity": arm.fingerprint,
    }
    tags = kind_tags("arm") | pack(_SETTINGS, settings)
    tags |= {FINGERPRINT: filed_under or arm.fingerprint, _SWEPT: str(now())}
    system = {key: problem[key] for key in problem if key not in _NO_PARAMS}
    return Run(arm_name(arm), tags, as_params(flatten(system, "problem.") | arm.params))


@contextmanager
def _reading_arm(run: Run, tag: str) -> Iterator[None]:
    try:
        with reading(run, tag):
            yield
    except DamagedRun as damage:
        raise DamagedRun(run, damage.tag, MEND_ARM) from None


def stored_arm(run: Run) -> StoredArm:
    for tag, form in _FORMS.items():
        if not re.fullmatch(form, run.tags.get(tag, "")):
            raise DamagedRun(run, tag, MEND_ARM)
    with _reading_arm(run, _SETTINGS):
        return _decoded(run)


def _decoded(run: Run) -> StoredArm:
    settings = unpack(_SETTINGS, run)
    fingerprint = run.tags[FINGERPRINT]
    if "identity" not in settings:
        settings = settings_of_today(settings, fingerprint)
    algorithm = settings["algorithm"]
    params = settings["params"]
    for key, default in later_defaults(algorithm["target"]).items():
        params.setdefault(f"algo.{key}", default)
    return StoredArm(
        run=run,
        fingerprint=fingerprint,
        identity=settings["identity"],
        params=params,
        problem_data=settings["problem"],
        target=algorithm["target"],
        code=algorithm["digest"],
        libraries=algorithm.get("libraries", []),
        folder=algorithm.get("folder"),
        files=list(algorithm.get("files", [])),
        engine=algorithm.get("engine"),
    )
