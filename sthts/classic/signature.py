"""Whether a call suits the function or class that it is for, as far as its signature tells."""

import inspect
from collections.abc import Mapping, Sequence

from sthts.classic.call import HINT, Argument, Call, as_text
from sthts.errors import InputError, suggest
from sthts.user_code.target import Function

AS_MAPPING = (
    "If it takes a struct or a dict, put a mapping in _call_, as in "
    "_call_: [{CostFunction: fobj, nVar: dim}]."
)
AS_BOUNDS = "For a pair of bounds for each variable, put the name bounds in _call_."
_BY_KEYWORD = "To pass arguments by name, list them under _keywords_, as in {maxiter: iterations}."
_CLASSIC_NAMES = {"lb", "ub", "fobj", "objf", "fun", "func", "obj_func", "bounds"}
_USUAL_METHODS = ("run", "optimize", "optimise", "minimize", "solve", "fit", "search", "evolve")


def check_signature(call: Call, function: Function, is_python: bool) -> None:
    """Refuse too many or too few arguments, and those that are plainly in the wrong place."""
    if not is_python and (call.keywords or call.method):
        key = "_keywords_" if call.keywords else "_run_"
        raise InputError(f"algo.{key} is for Python. List a .m function's arguments in _call_.")
    _check_arguments(function, call.positional, call.keywords, is_python)
    if call.method is None:
        return
    kind = class_of(function)
    if kind is None:
        return  # a function may build the object, and only a trial then shows its methods
    if not callable(getattr(kind, call.method, None)):
        hint = suggest(call.method, methods_of(kind))
        raise InputError(f"algo._run_: {kind.__name__} has no method '{call.method}'. {hint}")
    if inspect.isfunction(method := inspect.getattr_static(kind, call.method, None)):
        _check_method(call, method)


def _check_method(call: Call, method: Function) -> None:
    given = call.method_arguments
    try:
        if isinstance(given, dict):
            inspect.signature(method).bind("self", **given)
        else:
            inspect.signature(method).bind("self", *given)
    except TypeError as error:
        takes = ", ".join(parameters_of(method)[1:])
        raise InputError(
            f"algo._run_: {call.method} takes ({takes}): {error}. List its arguments, as in "
            f"_run_: {{{call.method}: [fobj, iterations]}}."
        ) from None


def _check_arguments(
    function: Function,
    positional: Sequence[Argument],
    keywords: Mapping[str, Argument],
    is_python: bool,
) -> None:
    parameters = parameters_of(function)
    if not parameters and not positional and not keywords:
        return
    mismatch = f"algo._call_ is {as_text(list(positional))}"
    if keywords:
        mismatch += f" and algo._keywords_ is {as_text(dict(keywords))}"
    mismatch += f", but the function takes ({', '.join(parameters)})"
    by_keyword = f" {_BY_KEYWORD}" if is_python and not keywords else ""
    try:
        inspect.signature(function).bind(*positional, **keywords)
    except ValueError:  # a compiled function may not tell
        return
    except TypeError as error:
        hint = by_keyword
        if len(positional) > len(parameters):
            hint += f" {AS_BOUNDS if 'bounds' in parameters else AS_MAPPING}"
        raise InputError(f"{mismatch}: {error}.{hint}") from None
    for parameter, argument in zip(parameters, positional):
        if parameter != argument and parameter in positional:
            raise InputError(
                f"{mismatch}, so {parameter} would get {as_text(argument)}. Correct the "
                f"order.{by_keyword}"
            )


def parameters_of(function: Function) -> list[str]:
    try:
        return list(inspect.signature(function).parameters)
    except ValueError:
        return []


def class_of(function: Function) -> type | None:
    """The target, if it is a class. That of a user's file comes wrapped in a function."""
    target = getattr(function, "__wrapped__", None) if inspect.isfunction(function) else function
    return target if inspect.isclass(target) else None


def methods_of(kind: type) -> list[str]:
    """Its public methods, of which those that usually run an optimiser come first."""
    names = [name for name, _ in inspect.getmembers(kind, inspect.isfunction) if name[0] != "_"]
    return sorted(names, key=lambda name: name.lower() not in _USUAL_METHODS)


def needs_run(kind: type) -> str:
    methods = methods_of(kind)
    return (
        f"{kind.__name__} is a class. Name the method that runs it in the YAML file, as in "
        f"_run_: {methods[0]}. Its methods are: {', '.join(methods)}."
    )


def hint_without_call(function: Function) -> str:
    """For an algorithm whose settings were refused, if it seems not to take the search."""
    parameters = [name.lower() for name in parameters_of(function)]
    if "search" in parameters or _CLASSIC_NAMES.isdisjoint(parameters):
        return ""
    kind = class_of(function)
    return f"{HINT} {needs_run(kind)}" if kind and methods_of(kind) else HINT
