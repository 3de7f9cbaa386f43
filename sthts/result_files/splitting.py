"""The ways to keep results apart that seem to be of one arm, but may not be."""

from collections.abc import Sequence

from sthts.result_files import vocabulary
from sthts.result_files.curves import CURVE_FROM
from sthts.result_files.options import Choice, Options, Setting
from sthts.result_files.records import Entry, FileTrial
from sthts.result_files.roles.labels import FILE
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.roles.roles import Label
from sthts.result_files.roles.spans import TABLE
from sthts.result_files.sources.patterns import hold_other_figures, pattern_choices, selection
from sthts.result_files.vocabulary import bare
from sthts.tables.numbers import is_number

_OFFERED = 4


def values_of(name: str, entries: Sequence[Entry]) -> list[str]:
    return list(dict.fromkeys(filter(None, (entry.others.get(name) for entry in entries))))


def keeping(name: str, value: str) -> Choice:
    settings: dict[str, Setting] = {f"where.{name}": value}
    if bare(name) in vocabulary.INDICATOR and bare(value) in vocabulary.MORE_IS_BETTER:
        settings["maximise"] = True
    return Choice(f"only the rows count where '{name}' is {value}", settings)


def ways_to_split(name: str, entries: Sequence[Entry]) -> list[Choice]:
    """For a column whose values differ within an arm."""
    values = values_of(name, entries)
    first = entries[0]
    as_runs = []
    if isinstance(first, FileTrial) and not first.runs and all(map(is_number, values)):
        as_runs = [Choice(f"'{name}' numbers the trials", {"columns.seed": name})]
    as_curves = [Choice("the rows are steps of curves", {"layout": "curves"})]
    if counts_steps(name, entries):
        return as_curves
    if isinstance(first, FileTrial) and bare(name) in vocabulary.STEP:
        return as_runs + as_curves
    statistics = [meaning_of(value, {}).statistic for value in values[:_OFFERED]]
    means = [value for value, one in zip(values, statistics) if one == "mean" and all(statistics)]
    kept = sorted(means or values, key=vocabulary.is_aside)[:_OFFERED]
    choices = [keeping(name, value) for value in kept]
    if means or bare(name) in vocabulary.INDICATOR:
        return choices
    as_names = [_naming(first, "problem", name)]
    if not any(bare(name) in rank for rank in vocabulary.PROBLEM):
        as_names.append(_naming(first, "algo", name))
    is_of_algorithms = bare(name) in vocabulary.SETTING or not first.origin.names_algorithms
    return [*(reversed(as_names) if is_of_algorithms else as_names), *as_runs, *choices]


def counts_steps(name: str, entries: Sequence[Entry]) -> bool:
    """Whether the first results go one way, until the column's numbers start again."""
    arm = (entries[0].problem, entries[0].algo)
    by_step: dict[str, float] = {}
    for trial in entries:
        if isinstance(trial, FileTrial) and (trial.problem, trial.algo) == arm:
            step = trial.others.get(name, "")
            if step in by_step:
                break
            by_step[step] = trial.outcome.cost
    costs = list(by_step.values())
    is_long = len(costs) >= CURVE_FROM and all(map(is_number, by_step))
    goes_one_way = len(set(costs)) > 1 and sorted(costs) in (costs, costs[::-1])
    return goes_one_way and (is_long or bare(name) in vocabulary.STEP)


def ways_to_tell_apart(
    first: Entry, second: Entry, entries: Sequence[Entry], options: Options, may_be_one: bool
) -> list[Choice]:
    """For two files, or two tables of a file, that hold the same arm."""
    place = TABLE if first.path == second.path else FILE
    choices = [_naming(first, "problem", place)]
    if not first.origin.names_algorithms:
        choices.insert(0, _naming(first, "algo", place))
    if place == TABLE:
        choices = _for_tables(choices, entries)
    else:
        choices = _for_files(choices, first, entries, options)
    titles = {entry.origin.part.title for entry in (first, second) if entry.origin.part}
    if may_be_one and (place == FILE or len(titles - {""}) < 2):
        choices.append(Choice(f"each {place} holds further trials", {"columns.seed": place}))
    return choices


def _for_tables(as_names: list[Choice], entries: Sequence[Entry]) -> list[Choice]:
    parts = [part for part in dict.fromkeys(entry.origin.part for entry in entries) if part]
    alone = [
        Choice(f"only the table {part.title or part.area} counts", {"range": part.area})
        for part in sorted(parts, key=lambda part: _is_other_figure(part.title))[:2]
    ]
    others = sum(_is_other_figure(part.title) for part in parts)
    return alone[: len(parts) - others] if 0 < others < len(parts) else as_names + alone[:1]


def _is_other_figure(title: str) -> bool:
    is_spread = meaning_of(title, {}).statistic in ("sd", "se", "best", "worst", "median")
    return vocabulary.is_aside(title) or (is_spread and not vocabulary.mentions_problem(title))


def _for_files(
    as_names: list[Choice], first: Entry, entries: Sequence[Entry], options: Options
) -> list[Choice]:
    rows_by_path = dict.fromkeys((entry.path for entry in entries), 0)
    for entry in entries:
        rows_by_path[entry.path] += 1
    paths = list(rows_by_path)
    if len({path.suffix for path in paths}) > 1:
        alike = [path for path in paths if path.suffix == paths[0].suffix]
        return [Choice(f"only the {paths[0].suffix} files count", selection(alike, paths, options))]
    choices = pattern_choices(paths, first.origin.names_algorithms)
    if hold_other_figures(paths):
        return choices
    headings = first.origin.headings
    if headings:
        choices = [choice for choice in choices if "{algo}" not in str(choice.settings["data"])]
    if not any(map(vocabulary.is_algorithm, headings)):
        for name in headings[:_OFFERED]:
            meaning = f"a file is an algorithm, with its results in '{name}'"
            choices.append(Choice(meaning, {"columns.cost": name}))
    if len(headings) > 1 and isinstance(first, FileTrial):
        as_problems = Choice("a file is an algorithm, a column a problem", {"layout": "problems"})
        choices.insert(0 if _may_be_problems(headings) else 1, as_problems)
    largest = max(paths, key=rows_by_path.__getitem__)
    alone = Choice(f"only {largest.name} counts", selection([largest], paths, options))
    if 2 * rows_by_path[largest] > len(entries) and len(set(rows_by_path.values())) > 1:
        return [alone, *choices, *as_names]  # the others may sum it up
    return [*choices, *as_names]


def _may_be_problems(headings: Sequence[str]) -> bool:
    """Those of figures are mostly short words without a number, such as `in` and `out`."""
    return all(len(name) > 4 or any(map(str.isdigit, name)) for name in headings)


def _naming(entry: Entry, label: Label, name: str) -> Choice:
    earlier = entry.origin.labels.get(label, [])
    what = "algorithms" if label == "algo" else "problems"
    meaning = f"'{name}' tells the {what} apart"
    if name in (FILE, TABLE):
        meaning = f"the {name}s are different {what}"
    return Choice(meaning, {f"columns.{label}": [*earlier, name]})
