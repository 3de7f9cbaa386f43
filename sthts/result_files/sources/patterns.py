"""Patterns to offer for `data`: those that choose some files, and those that read their names."""

import math
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from itertools import islice, product, takewhile
from operator import is_not
from pathlib import Path

from sthts.errors import InputError
from sthts.result_files import vocabulary
from sthts.result_files.options import Choice, Options, Settings
from sthts.result_files.roles.meaning import meaning_of
from sthts.result_files.sources.paths import common_folder, files_of

Field = list[str]  # a part of each file's path
Template = list[Field | str]  # fields, and the text between them

_SEPARATOR = re.compile(r"([-_ =]+)")
_SETTING = re.compile(r"(pop\w*?|np?|w|cr?|k|iter\w*?|alpha|beta|v)[-_=]?[\d.]+", re.IGNORECASE)
_VARIANT = re.compile(r"alg|variant|version|method|config|model|strateg", re.IGNORECASE)
_FIGURES = {"igd", "gd", "convergence", "curve", "curves", "history", "summary", "stats", "log"}
_OFFERED = 8
_LISTED = 4  # files, beyond which a list is the last resort


def selection(files: Sequence[Path], among: Sequence[Path], options: Options) -> Settings:
    """The shortest way to name just these files."""
    if len(files) == 1:
        return {"data": str(files[0])}
    chosen = set(files)
    others = [path for path in among if path not in chosen]
    folder = common_folder(files)
    wanted = {file.resolve() for file in files}
    depth = len(_parts(files[0], folder)) - 1
    for entry in (folder, folder.joinpath(*"*" * depth, _glob([file.name for file in files]))):
        try:
            if {file.resolve() for file in files_of(str(entry))} == wanted:
                return {"data": str(entry)}
        except InputError:
            continue
    skipped = [_glob([path.name for path in others])]
    if len(others) <= _LISTED or any(file.match(skipped[0]) for file in files):
        skipped = list(dict.fromkeys(path.name for path in others))
    if len(skipped) < len(files) and {file.name for file in files}.isdisjoint(skipped):
        return {"skip": [*options.skip, *skipped]}
    return {"data": [str(file) for file in files]}


def _glob(names: Sequence[str]) -> str:
    if len(set(names)) == 1:
        return names[0]
    start = _alike(names)
    end = _alike([name[start:][::-1] for name in names])
    return f"{names[0][:start]}*{names[0][len(names[0]) - end :]}"


def _alike(sequences: Sequence[Sequence[str]]) -> int:
    """How many items all start with."""
    are_same = (len(set(items)) == 1 for items in zip(*sequences))
    return sum(takewhile(bool, are_same))


def _parts(path: Path, folder: Path) -> tuple[str, ...]:
    return path.absolute().relative_to(folder.absolute()).parts


def names_in_doubt(results: Mapping[str, Sequence[float]], have_problems: bool) -> bool:
    """Whether the names of files may say more than an algorithm. Each has its file's results."""
    algos = list(results)
    if len(algos) < 2:
        return False
    marks = {tuple(filter(_is_mark, _SEPARATOR.split(algo))) for algo in algos}
    if len(marks) > 1 and all(marks):
        return True
    for template in _templates(algos):
        fields = [piece for piece in template if isinstance(piece, list)]
        for field in fields:
            kind = _kind(field, template)
            is_open = kind == "count" or (len(fields) > 1 and kind in ("name", "number"))
            if kind in ("problem", "seed", "figure"):
                return True
            if is_open and not have_problems and _may_be_problems(field, list(results.values())):
                return True
    return False


def _may_be_problems(field: Field, results: Sequence[Sequence[float]]) -> bool:
    """Or trials. Variants of an algorithm have names without numbers, and comparable results."""
    if any(map(vocabulary.is_algorithm, set(field))):
        return False
    are_instances = all(re.fullmatch(r"[a-z]|.*[^\W\d].*\d.*", value) for value in set(field))
    are_single = max(map(len, results)) == 1 and all(map(str.isdigit, field))
    sizes: dict[str, list[float]] = {}
    for value, numbers in zip(field, results):
        sizes.setdefault(value, []).extend(abs(one) for one in numbers if not math.isnan(one))
    ranges = [(min(some), max(some)) for some in sizes.values() if some] or [(0, 0)]
    # One variant may well beat another in two algorithms, but hardly in every trial of many.
    margin = 1.2 if len(field) < 4 * len(sizes) else 1
    are_apart = max(low for low, _ in ranges) > margin * min(high for _, high in ranges)
    return are_instances or are_single or are_apart


def _is_mark(word: str) -> bool:
    return vocabulary.is_problem(word) or vocabulary.is_size(word) or vocabulary.is_trial(word)


def hold_other_figures(paths: Sequence[Path]) -> bool:
    """Whether they are named like mean.csv, std.csv and time.csv."""
    template = _templates([path.stem for path in paths])[-1]
    return any(_kind(field, template) == "figure" for field in template if isinstance(field, list))


def pattern_choices(paths: Sequence[Path], have_algos: bool) -> list[Choice]:
    """For the most files that lie equally deep, and have the same suffix."""
    folder = common_folder(paths)
    shapes = [(len(_parts(path, folder)), path.suffix) for path in paths]
    (shape, _), *_ = Counter(shapes).most_common()
    paths = [path for path, other in zip(paths, shapes) if other == shape]
    folder = common_folder(paths)
    levels = zip(*(_parts(path.with_suffix(""), folder) for path in paths))
    *folders, stems = map(list, levels)

    above: Template = []
    for names in folders:
        above += [*_templates(names)[-1], "/"]
    patterns = [
        (folder / (pattern + shape[1])).as_posix()
        for template in _templates(stems)
        for pattern in _filled([*above, *template], have_algos)[: _OFFERED // 2]
    ]
    return [
        Choice("the paths are read like this", {"data": pattern})
        for pattern in list(dict.fromkeys(patterns))[:_OFFERED]
    ]


def _templates(names: list[str]) -> list[Template]:
    """The ways to divide the names into fields, from the finest to that with one field."""
    if len(set(names)) == 1:
        return [[names[0]]]
    tokens = [_SEPARATOR.split(name) for name in names]
    shortest = min(map(len, tokens))
    start = _shared(tokens, shortest - 1)
    end = _shared([one[::-1] for one in tokens], shortest - 1 - start)
    middles = [one[start : len(one) - end] for one in tokens]
    before, after = "".join(tokens[0][:start]), "".join(tokens[0][len(tokens[0]) - end :])

    templates: list[Template] = []
    letters, rests = [name[:1] for name in names], [name[1:] for name in names]
    sizes = len(set(letters)), len(set(rests))
    if min(sizes) > 1 and sizes[0] * sizes[1] == len(set(names)) and all(map(str.islower, letters)):
        templates.append([letters, rests])  # as in aPSO, aGA, bPSO and bGA
    for cuts in ([-6, -4, -2], [-4, -2], [-2], [1], []):
        pieces = _cut(middles, cuts)
        if pieces is not None:
            templates.append([before, *pieces, after])
    return templates


def _shared(tokens: Sequence[list[str]], most: int) -> int:
    """How many tokens all start with, in whole pairs of a word and a separator."""
    count = min(_alike(tokens), most)
    return count - count % 2


def _cut(middles: list[list[str]], cuts: list[int]) -> Template | None:
    """At the separators with these indices. None unless all fields repeat, or one is known."""
    if any(len(middle) <= 2 * len(cuts) for middle in middles):
        return None
    pieces: Template = []
    for start, end in zip([None, *cuts], [*cuts, None]):
        first = None if start is None else start + 1
        field = ["".join(middle[first:end]) for middle in middles]
        pieces.append(field if len(set(field)) > 1 else field[0])
        separators = {middle[end] for middle in middles if end is not None}
        if len(separators) > 1:
            return None
        pieces += separators
    fields = [piece for piece in pieces if isinstance(piece, list)]
    repeat = all(len(set(field)) < len(field) for field in fields)
    return pieces if not cuts or repeat or any(all(map(_is_mark, one)) for one in fields) else None


def _kind(field: Field, template: Template) -> str:
    values = set(field)
    place = next(index for index, piece in enumerate(template) if piece is field)
    before = "".join(piece if isinstance(piece, str) else "/" for piece in template[:place])
    word = re.split(r"[-_ =/]", before.rstrip("-_ ="))[-1]
    with_word = {word + value for value in values} if all(map(str.isdigit, values)) else values
    if all(map(vocabulary.is_trial, with_word)):
        return "seed"
    if all(vocabulary.is_problem(value) or vocabulary.is_size(value) for value in with_word):
        return "problem"
    if all(map(_SETTING.fullmatch, with_word)):
        return "setting"
    are_plain = any(len(value) > 3 or value.islower() or value == "HV" for value in values)
    if 2 * sum(map(_is_figure, values)) > len(values) and are_plain:
        return "figure"
    if all(re.fullmatch(r"[-_\d]+", value) for value in values):
        numbers = sorted(int(re.sub(r"\D", "", value) or 0) for value in values)
        is_count = numbers[0] < 2 or numbers[0] > 100_000  # or a date
        return "count" if is_count and not _VARIANT.match(word) else "number"
    return "name"


def _is_figure(name: str) -> bool:
    is_known = vocabulary.bare(name) in _FIGURES | vocabulary.MORE_IS_BETTER
    return is_known or not meaning_of(name, {}).name or vocabulary.is_aside(name)


def _filled(template: Template, have_algos: bool) -> list[str]:
    """Each way to give the fields their roles, the likeliest first."""
    fields = [piece for piece in template if isinstance(piece, list)]
    # A field that follows from another adds nothing. Problems and seeds have the first say.
    fields.sort(key=lambda field: _kind(field, template) not in ("problem", "seed"))
    ways: list[list[str]] = []
    for piece in template:
        if isinstance(piece, str):
            ways.append([piece])
            continue
        earlier = takewhile(partial(is_not, piece), fields)
        is_copy = any(len(set(zip(piece, one))) == len(set(one)) for one in earlier)
        ways.append(["*"] if is_copy else _roles(piece, _kind(piece, template), have_algos))
    patterns = list(map("".join, islice(product(*ways), 200)))
    patterns = [
        pattern for pattern in patterns if pattern.count("{algo}") < 2 or _has_setting(template)
    ]
    wanted = 0 if have_algos else 1
    patterns.sort(key=lambda pattern: abs(pattern.count("{algo}") - wanted))
    return patterns


def _has_setting(template: Template) -> bool:
    return any(_kind(one, template) == "setting" for one in template if isinstance(one, list))


def _roles(field: Field, kind: str, have_algos: bool) -> list[str]:
    if kind == "figure":
        return sorted(dict.fromkeys(field), key=_is_no_result)[:2]
    if kind in ("seed", "problem"):
        return [f"{{{kind}}}"]
    if kind == "count":
        return ["{problem}", "{seed}"]
    if kind == "setting" or any(map(vocabulary.is_algorithm, set(field))):
        return ["{algo}"]
    if kind == "number":
        return ["{problem}", "{seed}"] if have_algos else ["{problem}", "{algo}", "{seed}"]
    return ["{problem}"] if have_algos else ["{algo}", "{problem}"]


def _is_no_result(name: str) -> bool:
    is_spread = meaning_of(name, {}).statistic not in ("", "mean", "best")
    is_score = vocabulary.bare(name) in vocabulary.MORE_IS_BETTER
    return is_spread or is_score or vocabulary.is_aside(name) or not _is_figure(name)
