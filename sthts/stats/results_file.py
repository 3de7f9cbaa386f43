"""Results made elsewhere: a long table (algo, cost) or a wide one (a column per algorithm)."""

import math
import re
import warnings
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path

import numpy as np

from sthts.errors import InputError
from sthts.stats.sample import Sample
from sthts.tables.numbers import Mark, is_failure, is_number
from sthts.tables.table import Table, read_table

_ALGO = {"algo", "algorithm", "method"}
_COST = {"cost", "final_cost", "best_cost", "total_cost"}
_PROBLEM = {"problem", "case"}
_COUNTERS = [
    {"seed"},
    {"trial", "trial_no", "trial_no."},
    {"run", "run_no", "run_no."},
    {"#", "no", "no.", "index"},
]
_TRUTH = {"1": True, "true": True, "yes": True, "0": False, "false": False, "no": False, "": False}
_MAX_ARMS = 10_000


@dataclass
class _Tally:
    label: str
    costs: list[float] = field(default_factory=list)
    seeds: dict[int, bool] = field(default_factory=dict)  # whether each gave a cost
    infeasible: int = 0
    failed: int = 0


def read_results(
    path: Path, paired: bool = False, decimal: Mark | None = None, encoding: str | None = None
) -> dict[str, list[Sample]]:
    """Samples by problem, in order of first appearance. Without a problem column, under "".

    Pairs share a seed, or else a position.
    """
    table = read_table(path, _ALGO.union(_COST, _PROBLEM, *_COUNTERS), decimal, encoding)
    algo, problem, feasible = table.find(_ALGO), table.find(_PROBLEM), table.find({"feasible"})
    counters = [column for names in _COUNTERS if (column := table.find(names)) is not None]
    columns = _cost_columns(table, algo, {problem, feasible, *counters})
    if algo is not None and (label := table.find({"label"})) is not None:
        algo = label  # as `export` writes it: the algorithm with the settings that set it apart
    numbers = table.numbers(columns)
    seed = counters[0] if paired and counters else None
    tallies: dict[tuple[str, str], _Tally] = {}
    problems: dict[str, str] = {}
    for column, (position, row) in product(columns, enumerate(table.rows)):
        if algo is None and row not in numbers[column]:
            continue  # columns may differ in length
        where = "" if problem is None else _name(table, row, problem)
        where = problems.setdefault(where.casefold(), where)
        name = _unquoted(table.header[column]) if algo is None else _name(table, row, algo)
        tally = tallies.setdefault((where, name.casefold()), _Tally(name))
        if len(tallies) > _MAX_ARMS:
            raise InputError(f"{path} has over {_MAX_ARMS:,} algorithms. Check its columns.")
        cost = float(numbers[column].get(row, "nan"))
        if abs(cost) > 1e100:
            raise table.error(row, column, f"{cost} is no cost. Write NaN for a failed trial.")
        own = position if algo is None else len(tally.seeds)
        key = own if seed is None else _seed(table, row, seed, tally)
        tally.seeds[key] = False
        if math.isnan(cost) and table.text(row, column).casefold() != "infeasible":
            tally.failed += 1
        elif math.isnan(cost) or (feasible is not None and not _truth(table, row, feasible)):
            tally.infeasible += 1
        else:
            tally.seeds[key] = True
            tally.costs.append(cost)
    if not tallies:
        raise InputError(f"{path} holds no costs. Add them under its header.")
    samples: dict[str, list[Sample]] = {}
    for (where, _), t in tallies.items():
        seeds = np.array([key for key, counts in t.seeds.items() if counts], dtype=np.int64)
        stream = "file" if paired else None
        sample = Sample(t.label, np.array(t.costs), seeds, stream, t.infeasible, t.failed)
        samples.setdefault(where, []).append(sample)
    return samples


def _cost_columns(table: Table, algo: int | None, taken: set[int | None]) -> list[int]:
    if algo is not None:
        cost = table.find({"cost"})
        cost = table.find(_COST) if cost is None else cost
        if cost is None:
            raise InputError(f"{table.path} has an algo column, so it needs one named 'cost' too.")
        return [cost]
    columns: dict[str, int] = {}
    first = next(iter(table.rows))
    for column, name in enumerate(table.header):
        texts = [table.text(row, column) for row in table.rows]
        if column in taken or not any(texts):
            continue
        counts = any(texts == [str(i + start) for i in range(len(texts))] for start in (0, 1))
        if not any(is_number(text) or is_failure(text) for text in texts):
            if column == 0:
                raise table.error(first, column, "holds names. Call the columns 'algo' and 'cost'.")
            warnings.warn(f"Column '{name}' holds no numbers, and was left out.", stacklevel=1)
        elif not name and not counts:
            raise table.error(first, column, "the column has no name. Name its algorithm.")
        elif name and columns.setdefault(name.casefold(), column) != column:
            raise table.error(first, column, "two columns have this name. Rename one.")
        elif name and counts and len(texts) > 2:
            doubt = f"'{name}' counts the rows, but was read as costs."
            warnings.warn(f"{doubt} If it is not an algorithm, call it 'trial'.", stacklevel=1)
    return list(columns.values())


def _name(table: Table, row: int, column: int) -> str:
    if not (name := table.text(row, column)):
        raise table.error(row, column, "the name is missing. Fill it in on every row.")
    return _unquoted(name)


def _unquoted(name: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from reading the name as a formula."""
    return re.sub(r"^'(?=[-=+@])", "", name)


def _seed(table: Table, row: int, column: int, tally: _Tally) -> int:
    text = table.text(row, column)
    if not re.fullmatch(r"[0-9]{1,18}", text) or int(text) in tally.seeds:
        raise table.error(row, column, f"pairing needs a whole number, once for {tally.label}.")
    return int(text)


def _truth(table: Table, row: int, column: int) -> bool:
    text = table.text(row, column).casefold().removesuffix(".0")
    if text not in _TRUTH:
        raise table.error(row, column, f"'{text}' is neither true nor false. Correct it.")
    return _TRUTH[text]
