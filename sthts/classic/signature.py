"""Whether a call suits the function or class that it is for, as far as its signature tells."""

import inspect
from collections.abc import Mapping, Sequence

from sthts.classic.call import HINT, Argument, Call, Method, as_text
from sthts.errors import InputError, suggest
from sthts.interpreter.function import MFunction
from sthts.user_code.target import Function

AS_MAPPING = (
    "If it takes a struct or a dict, put a mapping in _call_, as in "
    "_call_: [{CostFunction: fobj, nVar: dim}]."
)
AS_BOUNDS = "For a pair of bounds for each variable, put the name bounds in _call_."
_BY_KEYWORD = "To pass arguments by name, list them under _keywords_, as in {maxiter: iterations}."
_CLASSIC_NAMES = {"lb", "ub", "fobj", "objf", "fun", "func", "obj_func", "bounds"}
_USUAL_METHODS = ("run", "optimize", "optimise", "minimize", "solve", "fit", "search", "evolve")


def check_signature(call: Call, function: Function) -> None:
    """Refuse too many or too few arguments, and those that are plainly in the wrong place."""
    if isinstance(function, MFunction):
        _check_m_call(call, function)
    elif call.globals:
        raise InputError("algo._globals_ is for .m files. Pass these values as arguments.")
    _check_arguments(function, call.positional, call.keywords)
    # A function may build the object too, and only a trial then shows its methods.
    if kind := class_of(function):
        for method in call.methods:
            _check_method(kind, method)


def _check_m_call(call: Call, function: MFunction) -> None:
    if call.keywords or any(isinstance(method.arguments, dict) for method in call.methods):
        key = "_keywords_" if call.keywords else "_run_"
        raise InputError(f"algo.{key}: a .m file takes no keywords. List its arguments in order.")
    if function.is_class and not call.methods:
        raise InputError(_needs_run(function.name, "run"))
    if call.methods and not function.is_class:
        raise InputError(f"algo._run_ is for a class, and {function.name}.m is none. Remove it.")
    for name in sorted(call.globals.keys() - function.declared_globals):
        hint = suggest(name, function.declared_globals)
        raise InputError(f"algo._globals_: no function declares 'global {name}'. {hint}")


def _check_method(kind: type, method: Method) -> None:
    if not callable(getattr(kind, method.name, None)):
        hint = suggest(method.name, methods_of(kind))
        raise InputError(f"algo._run_: {kind.__name__} has no method '{method.name}'. {hint}")
    defined = inspect.getattr_static(kind, method.name, None)
    if not inspect.isfunction(defined):
        return
    try:
        if isinstance(method.arguments, dict):
            inspect.signature(defined).bind("self", **method.arguments)
        else:
            inspect.signature(defined).bind("self", *method.arguments)
    except TypeError as error:
        takes = ", ".join(parameters_of(defined)[1:])
        raise InputError(
            f"algo._run_: {method.name} takes ({takes}): {error}. List its arguments, as in "
            f"_run_: {{{method.name}: [fobj, iterations]}}."
        ) from None


def _check_arguments(
    function: Function, positional: Sequence[Argument], keywords: Mapping[str, Argument]
) -> None:
    parameters = parameters_of(function)
    if not parameters and not positional and not keywords:
        return
    mismatch = f"algo._call_ is {as_text(list(positional))}"
    if keywords:
        mismatch += f" and algo._keywords_ is {as_text(dict(keywords))}"
    mismatch += f", but the function takes ({', '.join(parameters)})"
    by_keyword = "" if keywords or isinstance(function, MFunction) else f" {_BY_KEYWORD}"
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
    return f"{_needs_run(kind.__name__, methods[0])} Its methods are: {', '.join(methods)}."


def _needs_run(name: str, method: str) -> str:
    return (
        f"{name} is a class. Name the method that runs it in the YAML file, as in _run_: {method}."
    )


def hint_without_call(function: Function) -> str:
    """For an algorithm whose settings were refused, if it seems not to take the search."""
    parameters = [name.lower() for name in parameters_of(function)]
    if "search" in parameters or _CLASSIC_NAMES.isdisjoint(parameters):
        return ""
    kind = class_of(function)
    return f"{HINT} {needs_run(kind)}" if kind and methods_of(kind) else HINT
