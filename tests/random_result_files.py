"""Known trials, written in a random layout with random extra columns, rows and notes."""

import csv
import random
import statistics
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl

ALGORITHMS = ["Wolf", "Moth", "PSO", "GA", "L-SHADE", "Bat 2", "DE/best/1", "Lobo", "A", "рой"]
PROBLEMS = [
    ["F1", "F2", "F3", "F4"],
    ["Case A", "Case B", "Case C"],
    ["berlin52", "eil76", "pr144"],
]
# Each has headings that the reader knows, and one that it does not.
WORDS = {
    "algo": ["algorithm", "Method", "Keino"],
    "problem": ["Function", "problem", "Tehtävä"],
    "run": ["run", "Trial", "No.", "Ajo"],
    "cost": ["cost", "Best fitness", "Hinta"],
    "setting": ["D", "Dim", "Population", "Koko"],
    "time": ["time (s)", "CPU"],
    "mean row": ["Mean", "Average", "Keskiarvo", ""],
}


@dataclass
class Sheet:
    """A header and rows. `results` are the columns with an algorithm each, if there are such."""

    header: list
    rows: list
    results: list = field(default_factory=list)
    above: list = field(default_factory=list)  # further rows of the header
    title: str = ""


@dataclass
class Written:
    data: str
    truth: list  # for each problem, each algorithm's trials, or else its mean and sd
    layout: str

    def is_truth(self, found):
        return len(found) == len(self.truth) and all(problem in self.truth for problem in found)


def write_random(seed):
    rng = random.Random(seed)
    trials = _trials(rng)
    layout = rng.choice([*ONE_FILE, *ONE_FILE, *PER_ALGORITHM])
    suffix = rng.choice([".csv", ".csv", ".tsv", ".txt", ".md", ".tex", ".xlsx"])
    words = {role: rng.choice(names) for role, names in WORDS.items()}
    state = rng.getstate()
    if layout in ONE_FILE:
        data = f"r{seed}{suffix}"
        _save(Path(data), _grid(layout(trials, words, rng), words, suffix, rng))
    else:
        data = f"r{seed}"
        Path(data).mkdir()
        for algo in next(iter(trials.values())):
            rng.setstate(state)
            own = {problem: arms[algo] for problem, arms in trials.items()}
            _save(
                Path(data, algo.replace("/", "-") + suffix),
                _grid(layout(own, words, rng), words, suffix, rng),
            )
        trials = {
            problem: {algo.replace("/", "-"): costs for algo, costs in arms.items()}
            for problem, arms in trials.items()
        }
    truth = list(trials.values())
    if layout in SUMMARIES:
        truth = [{algo: _figures(costs) for algo, costs in arms.items()} for arms in truth]
    return Written(data, truth, layout.__name__)


def _trials(rng):
    algos = rng.sample(ALGORITHMS, rng.randint(2, 4))
    problems = rng.choice(PROBLEMS)[: rng.randint(2, 4)]
    count = rng.randint(4, 9)
    # An algorithm may be better by many orders of magnitude, or always reach zero.
    factors = {algo: rng.uniform(1, 1.2) for algo in algos}
    factors[algos[0]] *= rng.choice([1, 1, 1, 1e-12, 0])
    scales = rng.sample([0.03, 4.1, 412, 41320, 7.2e5], len(problems))
    return {
        problem: {
            algo: [_short(scale * factor * rng.uniform(1, 1.1)) for _ in range(count)]
            for algo, factor in factors.items()
        }
        for problem, scale in zip(problems, scales)
    }


def _short(number):
    return float(f"{number:.6g}")


def _figures(costs):
    return _short(statistics.mean(costs)), _short(statistics.stdev(costs))


def long(trials, words, rng):
    rows = [
        [algo, problem, run, cost]
        for problem, arms in trials.items()
        for algo, costs in arms.items()
        for run, cost in enumerate(costs, start=1)
    ]
    return [Sheet([words["algo"], words["problem"], words["run"], words["cost"]], rows)]


def wide(trials, words, rng):
    algos = list(next(iter(trials.values())))
    rows = [
        [problem, run, *costs]
        for problem, arms in trials.items()
        for run, costs in enumerate(zip(*arms.values()), start=1)
    ]
    return [Sheet([words["problem"], words["run"], *algos], rows, [*range(2, 2 + len(algos))])]


def table_per_problem(trials, words, rng):
    has_titles, first = rng.random() < 0.6, rng.randint(0, 1)
    sheets = []
    for problem, arms in trials.items():
        rows = [
            [run, *costs][1 - first :] for run, costs in enumerate(zip(*arms.values()), start=1)
        ]
        header = [words["run"], *arms][1 - first :]
        sheets.append(Sheet(header, rows, [*range(first, len(header))], title=problem * has_titles))
    return sheets


def one_problem(trials, words, rng):
    for problem in list(trials)[1:]:
        del trials[problem]
    return table_per_problem(trials, words, rng)


def means(trials, words, rng):
    form = rng.choice(["{} ± {}", "{:.5e} ({:.5e}) +"])
    algos = list(next(iter(trials.values())))
    rows = [
        [problem, *(form.format(*_figures(costs)) for costs in arms.values())]
        for problem, arms in trials.items()
    ]
    return [Sheet([words["problem"], *algos], rows)]


def columns_of_statistics(trials, words, rng):
    algos = list(next(iter(trials.values())))
    rows = [
        [problem, *(figure for costs in arms.values() for figure in _figures(costs))]
        for problem, arms in trials.items()
    ]
    if rng.random() < 0.5:
        header = [f"{algo}_{word}" for algo in algos for word in ("mean", "std")]
        return [Sheet([words["problem"], *header], rows)]
    above = [words["problem"], *(name for algo in algos for name in (algo, ""))]
    return [Sheet(["", *["Mean", "Std"] * len(algos)], rows, above=[above])]


def blocks_of_statistics(trials, words, rng):
    rows = []
    for problem, arms in trials.items():
        all_means, deviations = zip(*map(_figures, arms.values()))
        rows.append([problem, "Best", *map(min, arms.values())])
        rows += [["", "Mean", *all_means], ["", "Std", *deviations]]
    return [Sheet([words["problem"], rng.choice(["", "Metric"]), *arms], rows)]


def summary(trials, words, rng):
    rows = [
        [problem, algo, min(costs), max(costs), *_figures(costs)]
        for problem, arms in trials.items()
        for algo, costs in arms.items()
    ]
    names = rng.choice([["Best", "Worst", "Mean", "SD"], ["Paras", "Huonoin", "Keski", "Hajonta"]])
    return [Sheet([words["problem"], words["algo"], *names], rows)]


def column_per_problem(own, words, rng):
    return [Sheet(list(own), [list(costs) for costs in zip(*own.values())])]


def row_per_problem(own, words, rng):
    form = rng.choice(["{}", "run{}"])
    count = len(next(iter(own.values())))
    header = [words["problem"], *(form.format(run + 1) for run in range(count))]
    return [Sheet(header, [[problem, *costs] for problem, costs in own.items()])]


def summary_per_algorithm(own, words, rng):
    rows = [[problem, min(costs), *_figures(costs)] for problem, costs in own.items()]
    return [Sheet([words["problem"], "Best", "Mean", "Std"], rows)]


SUMMARIES = [means, columns_of_statistics, blocks_of_statistics, summary, summary_per_algorithm]
ONE_FILE = [long, wide, table_per_problem, one_problem, one_problem, *SUMMARIES[:-1]]
PER_ALGORITHM = [column_per_problem, row_per_problem, summary_per_algorithm]


def _grid(sheets, words, suffix, rng):
    """The tables under or beside one another, all with the same extras."""
    is_sheet = suffix not in (".md", ".tex")
    is_beside = is_sheet and rng.random() < 0.3
    state = rng.getstate()
    tables = []
    for sheet in sheets:
        rng.setstate(state)
        _add_columns(sheet, words, rng)
        _add_rows(sheet, words, rng)
        tables.append(
            [*[[sheet.title]] * bool(sheet.title), *sheet.above, sheet.header, *sheet.rows]
        )
    if not is_sheet:
        return tables
    width = len(sheets[0].header)
    rows = [row for table in tables for row in [*table, []]]
    if is_beside:
        rows = [[cell for row in both for cell in _padded(row, width + 1)] for both in zip(*tables)]
    if rng.random() < 0.3:
        width, top = max(map(len, rows)), rng.randint(0, 1)
        for row, note in zip(rows[top:], [["Parvi", 30], ["Iterations", 500]]):
            row[:] = [*_padded(row, width + 1), *note]
    if rng.random() < 0.2:
        rows = [["Final results"], [], *rows]
    if rng.random() < 0.2:
        rows += [[], ["Parvi", 30], ["Kierrokset", 500]]
    return [rows]


def _padded(row, width):
    return [*row, *[""] * (width - len(row))]


def _add_columns(sheet, words, rng):
    extras = {}
    if rng.random() < 0.3:
        extras[words["setting"]] = lambda row: 30
    if rng.random() < 0.2:
        extras[words["time"]] = lambda row: _short(rng.uniform(1, 2))
    if sheet.results and rng.random() < 0.4:
        a, b = sheet.results[-2:]
        derived = [
            lambda row: _short(row[a] - row[b]),
            lambda row: _short(100 * (row[a] - row[b]) / row[b]),
            lambda row: max(row[a], row[b]),
            lambda row: _short(statistics.mean(row[at] for at in sheet.results)),
        ]
        extras["Ero"] = rng.choice(derived)
    for name, value_in in extras.items():
        sheet.header.append(name)
        for row in sheet.rows:
            row.append(value_in(row))


def _add_rows(sheet, words, rng):
    first = sheet.header[0]
    has_labels = isinstance(sheet.rows[0][0], str) or first == words["run"]
    has_numbers = any(isinstance(cell, float) for cell in sheet.rows[0])
    if rng.random() < 0.3 and has_numbers and (has_labels or sheet.results):
        average = [
            _short(statistics.mean(cells)) if isinstance(cells[0], float) else ""
            for cells in zip(*sheet.rows)
        ]
        sheet.rows.append([words["mean row"], *average[1:]] if has_labels else average)


def _save(path, tables):
    if path.suffix == ".xlsx":
        book = openpyxl.Workbook()
        for row in tables[0]:
            book.active.append([cell if cell != "" else None for cell in row])
        book.save(path)
    elif path.suffix in (".md", ".tex"):
        write = _markdown if path.suffix == ".md" else _latex
        path.write_text("\n\n".join(map(write, tables)), "utf-8")
    else:
        delimiter = {".csv": ",", ".tsv": "\t", ".txt": ";"}[path.suffix]
        mark = "," if delimiter == ";" else "."
        with path.open("w", encoding="utf-8", newline="") as file:
            for row in tables[0]:
                cells = [str(c).replace(".", mark) if isinstance(c, float) else c for c in row]
                csv.writer(file, delimiter=delimiter).writerow(cells)


def _markdown(rows):
    title = f"## {rows.pop(0)[0]}\n" if len(rows[0]) == 1 else ""
    lines = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    return title + "\n".join([lines[0], "|---" * len(rows[0]) + "|", *lines[1:]])


def _latex(rows):
    caption = rf"\caption{{{rows.pop(0)[0]}}}" if len(rows[0]) == 1 else ""
    body = "\n".join(" & ".join(map(str, row)) + r" \\ \hline" for row in rows)
    body = body.replace("±", r"$\pm$").replace("_", r"\_")
    return rf"\begin{{table}}{caption}\begin{{tabular}}{{lcc}}{body}\end{{tabular}}\end{{table}}"


def as_truth(results):
    """What was read, in the form of `Written.truth`."""
    return [
        {arm.label: arm.sample.costs.tolist() for arm in result.arms}
        | {row.label: (row.mean, row.sd) for row in result.reported}
        for result in results
    ]
