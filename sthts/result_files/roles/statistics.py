"""The columns of a summary: a mean, a deviation and so on, for one algorithm or for each."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import replace

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, UnclearError, ignoring
from sthts.result_files.roles.meaning import DECLARABLE, Meaning, meaning_of, without_phrase
from sthts.result_files.roles.roles import Result, Roles
from sthts.result_files.vocabulary import bare, name_key, words_of

_IN_BRACKETS = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$")
_FACTOR = re.compile(r"10\s*[\^⁰¹²³⁴⁵⁶⁷⁸⁹]|[×x]\s*10|1e\+?\d|1,?000|\b[km]\$|thousand|million")

Meanings = dict[int, Meaning]  # by column


def statistics_in(roles: Roles) -> Meanings:
    """The columns that are statistics of results, by the user's word or by their headings."""
    meanings = {at: _meaning(roles, at) for at in roles.free if _may_be_figures(roles, at)}
    meanings = {at: one for at, one in meanings.items() if not one.is_aside}
    _take_declared(roles, meanings)
    _give_deviations_their_means(roles, meanings)
    return {at: one for at, one in sorted(meanings.items()) if one.statistic}


def _may_be_figures(roles: Roles, at: int) -> bool:
    column = roles[at]
    return column.holds_numbers or any(text[0].isdigit() for text in column.distinct[:20])


def _meaning(roles: Roles, at: int) -> Meaning:
    text = roles[at].name
    without_unit = _IN_BRACKETS.sub("", text)
    namesakes = [one for one in roles.table.columns if one.name.startswith(without_unit)]
    words = {key: names for key, names in roles.options.columns.items() if not roles.declared[key]}
    meaning = meaning_of(text, words)
    if len(namesakes) == 1 and meaning_of(without_unit, {}).statistic == meaning.statistic:
        text = without_unit
    if roles[at].holds_numbers and roles[at].has_sd:
        rest = without_phrase(text, vocabulary.STATISTICS["sd"] | vocabulary.STATISTICS["se"])
        meaning = meaning_of(text if rest is None else rest, words)
        is_mean = meaning.statistic == "mean" or not (meaning.statistic or meaning.name)
        return replace(meaning, statistic="mean") if is_mean else meaning
    meaning = meaning_of(text, words)
    count = without_phrase(text, {"n", "runs", "trials", "count"})
    return Meaning(count, "n") if count and not meaning.statistic else meaning


def _take_declared(roles: Roles, meanings: Meanings) -> None:
    """Lists of columns go together in their order, under the headings of the means."""
    means = roles.declared.get("mean", [])
    for statistic in DECLARABLE:
        columns = roles.declared.get(statistic, [])
        is_shared = statistic == "n" and len(columns) == 1
        if columns and len(columns) != max(len(means), 1) and not is_shared:
            raise InputError(f"columns.{statistic} needs one column for each of columns.mean.")
        for index, at in enumerate(columns):
            lead = means[index] if len(columns) == len(means) else at
            meaning = meaning_of(_IN_BRACKETS.sub("", roles[lead].name), {})
            if not meaning.statistic:
                meaning = Meaning(roles[lead].name if len(columns) > 1 else "")
            meanings[at] = replace(meaning, statistic=statistic)
    if roles.options.layout == "summary":
        meanings |= {at: Meaning("", "mean") for at in roles.declared.get("cost", [])}


def _give_deviations_their_means(roles: Roles, meanings: Meanings) -> None:
    """As in `Wolf, Wolf_std` or `Wolf, Std, Moth, Std`, where no heading says "mean"."""
    if any(one.statistic == "mean" for one in meanings.values()):
        return
    for at, spread in list(meanings.items()):
        left = meanings.get(at - 1)
        if spread.statistic not in ("sd", "se") or left is None or left.statistic:
            continue
        if not spread.name or name_key(spread.name) == name_key(left.name):
            meanings[at - 1] = replace(left, statistic="mean")
            meanings[at] = replace(spread, name=left.name)


def is_summary(roles: Roles, meanings: Meanings) -> bool:
    empty = [meaning_of(roles[at].name, {}) for at in roles.unused if not roles[at].distinct]
    kinds = {one.statistic for one in [*meanings.values(), *empty]}
    if not ("mean" in kinds or {"best", "worst"} <= kinds):
        return False
    has_spread = "mean" in kinds and bool(kinds & {"sd", "se"})
    counts_steps = any(len(roles[at].distinct) > 1 for at in roles.named(vocabulary.ITERATION))
    has_trials_cost = any(at not in meanings for at in roles.named({"cost"}))
    if roles.has("seed") or counts_steps or has_trials_cost:
        return False
    others = [roles[at].name for at in roles.numeric if at not in meanings]
    if any(vocabulary.iteration_of(name) is not None for name in others):
        return False
    if not roles.has("algo") and not has_spread and any(map(_may_be_algorithm, others)):
        return False
    return has_spread or roles.rows_are_unique


def _may_be_algorithm(name: str) -> bool:
    others = vocabulary.SETTING | vocabulary.SHORT_SETTING
    return (
        bool(meaning_of(name, {}).name)
        and not vocabulary.is_aside(name)
        and bare(name) not in others
        and not vocabulary.is_optimum(name)
    )


def find_statistics(roles: Roles, meanings: Meanings) -> None:
    if not any(one.statistic in ("mean", "best") for one in meanings.values()):
        meanings = meanings | _only_cost(roles)
    leads = _main_columns(roles, meanings)
    for lead in leads:
        for statistic in DECLARABLE:
            at = _beside(roles, meanings, lead, statistic)
            if at is not None:
                name = meanings[lead].name if len(leads) > 1 else ""
                roles.results.append(Result(at, name, statistic))
    if len(roles.results) == len(leads) > 1:  # nothing is gained by taking the headings apart
        roles.results = [replace(one, name=roles[one.at].name) for one in roles.results]
    if len(leads) > 1 and (
        roles.has("algo") or vocabulary.are_problems([meanings[at].name for at in leads])
    ):
        roles.names_are = "problem"
    _check_columns(roles, meanings)
    for at in roles.numeric:
        if at in meanings or vocabulary.is_aside(roles[at].name):
            roles.left_out[at] = "no statistic that the report uses"


def check_no_rivals(roles: Roles) -> None:
    """A column that names no statistic may be a further algorithm, or else be the mean itself."""
    leads = [result.at for result in roles.results if result.statistic == "mean"]
    if not leads or {"mean", "cost"} & roles.declared.keys():
        return
    headings = [_meaning(roles, at) for at in leads]
    rivals = [at for at in roles.numeric if _may_be_algorithm(roles[at].name)]
    if all(one.name for one in headings) and not roles.has("algo"):
        means = roles.called(sorted([*leads, *rivals]))
        choices = [Choice("it has means without deviations", {"columns.mean": means})]
    elif not any(one.statistic for one in headings):
        rivals[:0] = [at for at in roles.numeric if _is_plain_cost(_meaning(roles, at))]
        choices = [
            Choice(f"the mean is '{name}'", {"columns.mean": name}) for name in roles.called(rivals)
        ]
    else:
        return
    if rivals:
        ignored = ignoring(roles.called(rivals), roles.options)
        choices.append(Choice(f"{roles.listed(rivals)} can be left out", ignored))
        finding = f"there may be results in {roles.listed(rivals)}, beside {roles.listed(leads)}"
        raise UnclearError(f"{roles.table.path}: {finding}.", choices)


def _only_cost(roles: Roles) -> Meanings:
    """A paper that prints one cost prints its best."""
    costs = [at for at in roles.numeric if _is_plain_cost(_meaning(roles, at))]
    return {costs[0]: Meaning("", "best")} if len(costs) == 1 else {}


def _is_plain_cost(meaning: Meaning) -> bool:
    return not meaning.name and not meaning.statistic and meaning.quantity not in ("", "generation")


def _main_columns(roles: Roles, meanings: Meanings) -> list[int]:
    """One for each algorithm or problem that the headings name, or else just one."""
    path = roles.table.path
    for statistic in ("mean", "best", "worst"):
        found = [at for at, one in meanings.items() if one.statistic == statistic]
        if found:
            break
    else:
        raise InputError(f"{path} is no summary: it needs a column 'mean' or 'best'.")
    if roles.declared.get(statistic):
        return roles.declared[statistic]

    named = [at for at in found if meanings[at].name]
    names = [meanings[at].name for at in named]
    name_algorithms = len(named) > 1 and not roles.has("algo")
    if name_algorithms or (len(named) > 1 and vocabulary.are_problems(names)):
        found = named
    elif roles.options.layout != "means":
        found = [at for at in found if at not in named] or named
    keys = [name_key(meanings[at].name) for at in found]
    are_told_apart = (
        name_algorithms or vocabulary.are_problems(names) or roles.options.layout == "means"
    )
    if len(found) == 1 or (len(set(keys)) == len(keys) and are_told_apart):
        return found

    choices = []
    by_quantity: dict[str, list[int]] = {}
    for at in found:
        by_quantity.setdefault(meanings[at].quantity if name_algorithms else str(at), []).append(at)
    for columns in by_quantity.values():
        settings = {f"columns.{statistic}": roles.called(columns)}
        choices.append(Choice(f"{roles.listed(columns)} is to be compared", settings))
    choices.append(Choice("each is on a problem of its own", {"layout": "means"}))
    raise UnclearError(f"{path}: each of {roles.listed(found)} may be the {statistic}.", choices)


def _beside(roles: Roles, meanings: Mapping[int, Meaning], lead: int, statistic: str) -> int | None:
    """The column with this statistic of the same results as the lead."""
    main = meanings[lead]
    if statistic == main.statistic:
        return lead
    declared = roles.declared.get(statistic, [])
    means = roles.declared.get("mean", [])
    if len(declared) == 1 or (declared and lead in means):
        return declared[means.index(lead) if len(declared) > 1 else 0]

    found = [at for at, one in meanings.items() if one.statistic == statistic]
    rivals = [one for at, one in meanings.items() if one.statistic == main.statistic and at != lead]
    own = [at for at in found if name_key(meanings[at].name) == name_key(main.name)]
    if not own and (statistic == "n" or not rivals):
        own = [at for at in found if not meanings[at].name]
    of_rivals = {one.quantity for one in rivals if one.name == main.name}
    if len(own) > 1 or (of_rivals and statistic != "n"):
        own = [at for at in own if meanings[at].quantity == main.quantity]
    if len(own) > 1:
        key = f"columns.{statistic}"
        choices = [Choice(f"it is '{name}'", {key: name}) for name in roles.called(own)]
        finding = f"{roles.table.path}: columns {roles.listed(own)} both give the {statistic}."
        raise UnclearError(finding, choices)
    return own[0] if own else None


def _check_columns(roles: Roles, meanings: Meanings) -> None:
    path = roles.table.path
    kinds = Counter(result.statistic for result in roles.results)
    for result in roles.results:
        name = roles[result.at].name
        if _FACTOR.search(name.casefold()) and not result.name:
            raise InputError(
                f"{path}: column '{name}' has a factor in its name. Multiply it out, or write it "
                "after each number, as in 7.0986e5."
            )
        if result.statistic in roles.options.columns:
            continue
        if result.statistic == "se" and not kinds["sd"] and _is_of_errors(roles, name):
            same = roles.called([one.at for one in roles.results if one.statistic == "se"])
            means = roles.called([one.at for one in roles.results if one.statistic == "mean"])
            choices = [
                Choice(f"it is {what}", {"columns.mean": means, f"columns.{key}": same})
                for key, what in (("sd", "the errors' deviation"), ("se", "the standard error"))
            ]
            raise UnclearError(f"{path}: '{name}' may be one of two statistics.", choices)
        if result.statistic == "n" and _is_size_of_problems(roles, result.at):
            choices = [
                Choice("it is a setting", {"columns.ignore": [*roles.options.ignore, name]}),
                Choice("it counts the trials", {"columns.n": name}),
            ]
            raise UnclearError(
                f"{path}: '{name}' changes with the problem, as a size does.", choices
            )


def _is_of_errors(roles: Roles, name: str) -> bool:
    """Beside `mean_error`, a `std_error` is likely the deviation of the errors."""
    means = [roles[one.at].name for one in roles.results if one.statistic == "mean"]
    return any({"error", "err"} & set(words_of(name)) & set(words_of(mean)) for mean in means)


def _is_size_of_problems(roles: Roles, at: int) -> bool:
    stands_first = all(at <= result.at for result in roles.results)
    if bare(roles[at].name) != "n" or not stands_first or len(roles[at].distinct) < 2:
        return False
    problems = roles.keys("problem", "size")
    return roles.has("problem") and len(set(zip(problems, roles[at].texts))) == len(set(problems))
