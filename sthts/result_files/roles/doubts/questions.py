"""The ways to read columns of numbers that may mean several things."""

from collections.abc import Iterator, Sequence

import numpy as np

from sthts.record import Array
from sthts.result_files import vocabulary
from sthts.result_files.curves import CURVE_FROM, ends_with_evaluations
from sthts.result_files.options import Choice, Settings, UnclearError, ignoring
from sthts.result_files.roles.doubts import derived
from sthts.result_files.roles.doubts.objections import COUNTS, objections
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Roles
from sthts.result_files.vocabulary import bare, words_of

_COLUMNS_OFFERED = 5


def about_objections(roles: Roles, found: dict[int, str]) -> UnclearError:
    columns = roles.numeric
    rest = [at for at in columns if at not in found]
    steps = [at for at in found if bare(roles[at].name) in vocabulary.STEP]
    counters = [at for at in found if found[at] == COUNTS and at < min(rest, default=0)]
    counters = [at for at in steps if not roles[at].repeats] or counters
    numbered = [at for at in found if vocabulary.is_numbered_result(roles[at].name)]

    choices = [*as_summary(roles, columns), *_as_pairs(roles, rest, found)]
    if (counters or steps) and are_curves(roles.matrix(rest or columns[1:2])):
        choices += _as_curves(roles, (steps or counters)[0], found)
        if steps or len(roles.table.lines) >= CURVE_FROM:
            return _objected(roles, found, choices)
    if len(rest) > 1 or (rest and (counters or not roles.table.has_header)):
        choices += _without(roles, found, counters[:1])
    if len(numbered) > 1:
        choices.append(_as_trials(roles, numbered))
    if all(vocabulary.is_algorithm(roles[at].name) for at in found) and len(found) < len(rest):
        everything = {"columns.cost": roles.called(columns)}
        choices.append(Choice("every column is an algorithm after all", everything))
    if len(rest) < 2 and roles.table.has_header:
        choices += _each_as_cost(roles, [at for at in columns if at not in counters + steps])
    return _objected(roles, found, choices)


def _objected(roles: Roles, found: dict[int, str], choices: list[Choice]) -> UnclearError:
    findings = [f"'{roles[at].called}' {why}" for at, why in sorted(found.items())[:3]]
    return UnclearError(
        f"{roles.table.path} seems to hold more than results: {'; '.join(findings)}. To compare "
        "a column all the same, list all that hold results in columns.cost.",
        choices,
    )


def _as_pairs(roles: Roles, named: list[int], found: dict[int, str]) -> Iterator[Choice]:
    """A name may stand over two columns, of which the second has no heading of its own."""
    beside = [at + 1 for at in named]
    if named and all(at in found and not roles[at].name for at in beside):
        settings = {"columns.mean": roles.called(named), "columns.sd": roles.called(beside)}
        yield Choice("each name stands over a mean and a deviation", settings)


def _without(roles: Roles, found: dict[int, str], counters: list[int]) -> Iterator[Choice]:
    others = [at for at in found if at not in counters]
    ignored = ignoring(roles.called(others), roles.options)
    if not counters or roles.has("seed", "problem"):
        all_ignored = ignoring(roles.called(sorted(found)), roles.options)
        yield Choice(f"{roles.listed(sorted(found))} can be left out", all_ignored)
    for name in roles.called(counters):
        as_trials = Choice(f"'{name}' numbers the trials", {"columns.seed": name} | ignored)
        as_problems = Choice(f"'{name}' numbers the problems", {"columns.problem": name} | ignored)
        if not roles.has("seed"):
            yield as_trials
        if not roles.has("problem") and bare(name) not in vocabulary.STEP:
            yield as_problems
    for name in roles.called([at for at in others if "setting" in found[at]][:1]):
        if not roles.has("problem"):
            yield Choice(f"'{name}' names the problems", {"columns.problem": name})


def _as_curves(roles: Roles, step: int, found: dict[int, str]) -> Iterator[Choice]:
    (name,) = roles.called([step])
    figures = [at for at in found if at != step]
    rest = [at for at in roles.numeric if at not in found]
    if not rest:
        yield from _each_as_cost(roles, figures, {"layout": "curves"})
        return
    ignored = ignoring(roles.called(figures), roles.options)
    as_trials = Choice("a column is the curve of one trial", {"layout": "curves"} | ignored)
    last: Settings = {f"where.{name}": roles[step].texts[-1]} | ignored
    as_algorithms = Choice("a column is the one curve of an algorithm", last)
    are_named = any(vocabulary.is_algorithm(roles[at].name) for at in rest)
    yield from [as_algorithms] if are_named and len(rest) > 1 else [as_trials, as_algorithms]


def about_columns(roles: Roles, finding: str) -> UnclearError:
    """For columns of numbers that have no headings, or whose rows already name the algorithms."""
    columns = roles.numeric
    found = objections(roles, columns) if len(columns) > 1 else {}
    rest = [at for at in columns if at not in found]
    ignored = ignoring(roles.called(sorted(found)), roles.options)
    is_labelled = roles.has("algo", "problem", "seed")

    choices = [*as_summary(roles, columns), *_as_means_on_problems(roles)]
    if not is_labelled and are_curves(roles.matrix(rest)):
        choices.append(Choice("a column is the curve of one trial", {"layout": "curves"}))
        if len(roles.table.lines) >= CURVE_FROM:
            return UnclearError(finding, choices)
    if len(rest) > 2 and are_curves(roles.matrix(rest).T):
        settings: Settings = ignored if is_labelled else {"transpose": True}
        choices.append(Choice("a row is the curve of one trial", {"layout": "curves", **settings}))
        if len(rest) >= CURVE_FROM:
            return UnclearError(finding, choices[-1:])

    numbered = [at for at in columns if _is_numbered(roles[at].name) and found.get(at) != COUNTS]
    costs = _each_as_cost(roles, [at for at in columns if found.get(at) != COUNTS])
    if not roles.table.has_header:
        choices += _for_bare_numbers(roles, rest, found)
        choices += costs if len(columns) <= _COLUMNS_OFFERED and found else []
    elif len(numbered) > 1:
        choices += [_as_trials(roles, numbered), *_as_names(roles, ignored)]
    elif any(_is_like_a_cost(roles[at].name) for at in columns) or len(rest) < 2:
        choices += [*_as_cost_per_problem(roles, columns), *costs]
    else:
        choices += [*_as_names(roles, ignored), *costs]
    return UnclearError(finding, choices)


def _as_means_on_problems(roles: Roles) -> Iterator[Choice]:
    if roles.has_mean_heading and not roles.has("problem", "seed"):
        for name in roles.called(roles.unknown_names[:1]):
            yield Choice(f"'{name}' names problems", {"columns.problem": name})


def _for_bare_numbers(roles: Roles, rest: list[int], found: dict[int, str]) -> Iterator[Choice]:
    ignored = ignoring(roles.called(sorted(found)), roles.options)
    if len(rest) == 1:
        yield Choice("a row is a trial", {"layout": "problems"} | ignored)
        return
    if found.get(0) == COUNTS and not roles.has("problem"):
        yield Choice("'1' numbers the problems", {"columns.problem": roles[0].name})
    if roles.has("algo", "problem"):
        yield _as_trials(roles, rest)
        yield from _as_names(roles, ignored)
        return
    for lines, turned in (("row", {}), ("column", {"transpose": True})):
        other = "column" if lines == "row" else "row"
        left_out = {} if turned else ignored
        for layout, what in (("problems", "a problem"), ("wide", "an algorithm")):
            settings = {"layout": layout} | turned | left_out
            yield Choice(f"a {lines} is a trial and a {other} {what}", settings)


def _as_names(roles: Roles, ignored: Settings) -> Iterator[Choice]:
    if not roles.has("algo"):
        layout = "means" if roles.rows_are_unique else "wide"
        yield Choice("a column is an algorithm", {"layout": layout, **ignored})
    elif not roles.has("problem"):
        layout = "means" if roles.rows_are_unique and not roles.has("seed") else "problems"
        yield Choice("a column is a problem", {"layout": layout, **ignored})


def _as_trials(roles: Roles, columns: Sequence[int]) -> Choice:
    names: str | list[str] = roles.called(columns)
    if list(columns) == list(range(columns[0], columns[-1] + 1)) and len(columns) > 2:
        names = f"{roles.letter(columns[0])}:{roles.letter(columns[-1])}"
    return Choice("a column is a trial", {"layout": "long", "columns.cost": names})


def as_summary(roles: Roles, columns: Sequence[int]) -> Iterator[Choice]:
    figures = [at for at in columns if not derived.counts(roles[at], [roles[columns[-1]]])]
    figures = [at for at in figures if not vocabulary.is_aside(roles[at].name)]
    found = derived.summary_columns([roles[at] for at in figures])
    if not found or roles.has("seed"):
        return
    statistics = {statistic: figures[index] for statistic, index in found.items()}
    constant = [at for at in figures if len(roles[at].distinct) == 1 and at > statistics["sd"]]
    if len(constant) == 1 and roles[constant[0]].texts[0].isdigit():
        statistics["n"] = constant[0]
    settings = {f"columns.{key}": roles.called([at])[0] for key, at in statistics.items()}
    yield Choice("the columns are these statistics", settings)


def _as_cost_per_problem(roles: Roles, columns: Sequence[int]) -> Iterator[Choice]:
    """For headings such as `eil51 cost`, `eil51 time`, `pr76 cost` and `pr76 time`."""
    likeliest = min(columns, key=lambda at: _unlikeliness(roles, at))
    last_word = words_of(roles[likeliest].name)[-1:]
    alike = [at for at in columns if words_of(roles[at].name)[-1:] == last_word]
    are_names = all(meaning_of(roles[at].name, {}).name for at in alike)
    are_names &= not any(meaning_of(roles[at].name, {}).statistic for at in alike)
    if len(alike) > 1 and are_names and roles.has("algo") and not roles.has("problem"):
        layout = "means" if roles.rows_are_unique and not roles.has("seed") else "problems"
        settings: Settings = {"layout": layout, "columns.cost": roles.called(alike)}
        yield Choice("each of these columns is a problem", settings)


def _each_as_cost(
    roles: Roles, columns: Sequence[int], more: Settings | None = None
) -> list[Choice]:
    ranked = sorted(columns, key=lambda at: _unlikeliness(roles, at))
    likely = [at for at in ranked if not vocabulary.is_aside(roles[at].name)] or ranked
    return [
        Choice(f"the results are in '{name}'", {"columns.cost": name, **(more or {})})
        for name in roles.called(likely[:_COLUMNS_OFFERED])
    ]


def _unlikeliness(roles: Roles, at: int) -> tuple[bool, ...]:
    """As the column of results. The least is the likeliest."""
    column = roles[at]
    words = set(words_of(column.name))
    statistic = meaning_of(column.name, {}).statistic
    is_setting = bare(column.name) in vocabulary.SETTING | vocabulary.SHORT_SETTING
    with_problem = set(zip(roles.keys("problem", "size"), column.texts))
    return (
        is_setting or len(with_problem) == len(set(roles.keys("problem", "size"))),
        statistic not in ("", "best", "mean") or bool(words & {"initial", "init", "start"}),
        not _is_like_a_cost(column.name),
        statistic == "mean" and not roles.rows_are_unique,
    )


def _is_like_a_cost(name: str) -> bool:
    words = set(words_of(name))
    known = vocabulary.QUANTITY | vocabulary.MORE_IS_BETTER | vocabulary.STATISTICS["best"]
    return bool(words & known) and not vocabulary.is_aside(name) and not vocabulary.is_problem(name)


def _is_numbered(name: str) -> bool:
    return name.isdigit() or vocabulary.is_numbered_result(name)


def are_curves(curves: Array) -> bool:
    """Whether all go one way, but for a last row of evaluations and a rare slip."""
    steps = np.diff(curves[:, :-1] if ends_with_evaluations(curves) else curves, axis=1)
    falls, rises = int((steps < 0).sum()), int((steps > 0).sum())
    return 50 * min(falls, rises) < max(falls, rises)


def check_rows_are_trials(roles: Roles, columns: Sequence[int]) -> None:
    """For a table whose rows have nothing that says what they are."""
    path = roles.table.path
    steps = np.diff(roles.matrix(columns), axis=1)
    if steps.shape[1] + 1 >= CURVE_FROM and (steps < 0).any(axis=1).all() and not (steps > 0).any():
        choices = [
            Choice("a column is the curve of one trial", {"layout": "curves"}),
            Choice("the rows are trials in sorted order", {"layout": "wide"}),
        ]
        finding = "It seems to hold convergence curves, and one curve is only one trial."
        raise UnclearError(f"{path}: no column ever rises. {finding}", choices)
    is_one_table = len(set(roles.table.parts)) == 1
    if is_one_table and derived.differ_by_row([roles[at] for at in columns]):
        choices = [
            Choice("a row is a problem", {"layout": "means"}),
            Choice("a row is a trial", {"layout": "wide"}),
        ]
        finding = "all columns rise and fall together, as results on several problems do"
        raise UnclearError(f"{path}: {finding}.", choices)
