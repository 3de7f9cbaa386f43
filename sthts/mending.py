"""Which key of the YAML file would mend a classic function's error.

Bounds in the wrong form give errors of every kind, so the other forms are tried on the same seed.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

from sthts.attempt import Attempt, Setup, attempt
from sthts.classic.call import Call, as_text
from sthts.classic.signature import AS_BOUNDS, AS_MAPPING, parameters_of
from sthts.interpreter.function import MFunction
from sthts.problems.evaluators import Evaluator
from sthts.record import Array
from sthts.search import BudgetSpent

USUAL_BOX = (-100.0, 100.0)
LATEST_ERROR = 5000  # evaluations; trying again would take long, and a form of bounds shows early
FURTHER_EVALUATIONS = 300

_NO_STRUCT = re.compile(
    r"cannot be indexed with \.|Dot indexing is not supported"  # Octave, MATLAB
    r"|'function' object (is not subscriptable|has no attribute)|indices must be .*, not str"
    r"""|\[['"].*\n(.*\^.*\n)?TypeError: .* is not subscriptable"""
)
_UNDEFINED = re.compile(r"'(\w+)' undefined|(?:Undefined|Unrecognized) function[\w ]* '(\w+)'")


def error_with_advice(failed: Attempt, setup: Setup, evaluator: Evaluator, seed: int) -> str:
    assert failed.error
    call = setup.algorithm.call
    if call is None or failed.was_never_run:
        return failed.error
    advice = _advice(failed, call, setup, evaluator, seed)
    return f"{failed.error.rstrip()}\n{advice}" if advice else failed.error


def _advice(failed: Attempt, call: Call, setup: Setup, evaluator: Evaluator, seed: int) -> str:
    if _NO_STRUCT.search(failed.error or ""):
        return AS_MAPPING
    function = setup.algorithm.code.load()
    if isinstance(function, MFunction) and (advice := _advice_for_matlab(failed, call, function)):
        return advice
    given = dict(zip(parameters_of(function), call.positional)) | call.keywords
    if given.get("bounds") in ("lb", "ub"):
        return AS_BOUNDS
    if failed.search.evaluations > LATEST_ERROR:
        return ""
    enough = 2 * failed.search.evaluations + FURTHER_EVALUATIONS
    for other_call, keys in _other_forms(call, is_python=not setup.algorithm.code.engine):
        other = replace(setup, algorithm=replace(setup.algorithm, call=other_call), pace=None)
        if _runs_for(enough, other, evaluator, seed):
            return f"It gets past this error with {keys}. Add that to the YAML file."
    return ""


def _advice_for_matlab(failed: Attempt, call: Call, function: MFunction) -> str:
    if unset := sorted(function.unset_globals - call.globals.keys()):
        entries = as_text({name: name for name in unset})
        return (
            f"It has global variables that no function sets. Add _globals_: {entries} to the YAML "
            "file, with a key for each value."
        )
    if "parse error" in (failed.error or ""):
        return "Octave reads only a part of MATLAB's syntax. To use MATLAB, add _engine_: matlab."
    if undefined := _UNDEFINED.search(failed.error or ""):
        return (
            f"If {undefined[1] or undefined[2]} is a function, put its file beside "
            f"{function.name}.m, or list the subfolder that holds it under _files_."
        )
    return ""


def _other_forms(call: Call, is_python: bool) -> Iterator[tuple[Call, str]]:
    if call.names.isdisjoint({"lb", "ub", "bounds", "x0"}):
        return
    if not call.arrays and (is_python or call.box):
        yield replace(call, arrays=True), "_arrays_: true, which passes the bounds as arrays"
    if not call.box:
        keys = "_box_: [-100, 100], which gives it one range for all variables"
        yield replace(call, box=USUAL_BOX), keys
    if not call.box and not call.arrays and is_python:
        yield replace(call, box=USUAL_BOX, arrays=True), "_box_: [-100, 100] and _arrays_: true"
    if not call.columns and not is_python:
        yield replace(call, columns=True), "_columns_: true, which passes column vectors"


def _runs_for(evaluations: int, setup: Setup, evaluator: Evaluator, seed: int) -> bool:
    spent = 0

    def end_early(x: Array, scores: Array) -> None:
        nonlocal spent
        if spent >= evaluations:
            raise BudgetSpent
        spent += x.shape[1]

    return attempt(setup, evaluator, seed, end_early).error is None
