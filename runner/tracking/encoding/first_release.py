"""Arms as the first release stored them. It knew code by its exact text, comments and all."""

from typing import Any

from sthts.arm import Arm, arm_fingerprint
from sthts.compat import FIRST_DIGESTS
from sthts.problems.problem import restore_problem
from sthts.user_code.target import Code


def first_fingerprint(arm: Arm) -> str:
    """The fingerprint that the first release would have given this arm."""
    code = arm.algorithm.code
    params = arm.params | {"problem.data": arm.problem.text_digest}
    return arm_fingerprint(params, code.target, code.text_digest)


def settings_of_today(settings: dict[str, Any], fingerprint: str) -> dict[str, Any]:
    """A stored arm's settings, with the digests that ignore comments."""
    algorithm = settings["algorithm"]
    params = settings["params"]
    target = algorithm["target"]
    code = ""
    if "sources" in algorithm:
        code = Code.parse(algorithm).digest
    elif fingerprint == arm_fingerprint(params, target, FIRST_DIGESTS.get(target, ""), model=1):
        code = FIRST_DIGESTS[target]
    if "code" in settings["problem"]:
        params = params | {"problem.data": restore_problem(settings["problem"]).digest}
    return settings | {
        "params": params,
        "algorithm": algorithm | {"digest": code},
        "identity": arm_fingerprint(params, target, code, model=1) if code else fingerprint,
    }
