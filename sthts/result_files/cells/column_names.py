"""The usual names of columns. They are matched without case, units and separators."""

import re
from collections.abc import Collection

from sthts.tables.header import column_key
from sthts.tables.table import DataTable


def bare(name: str) -> str:
    """The same for `run_id`, `Run ID` and `RunId`."""
    return column_key(name).replace("_", "").rstrip(".")


def _names(words: str) -> set[str]:
    return {bare(word) for word in words.split()}


# A role has several ranks of names. The first rank that a table has decides.
ALGO = [
    _names("algo algorithm method"),
    _names("optimizer optimiser alg solver algorithm_name algo_name alg_name alg_id technique"),
]
PROBLEM = [
    _names("problem case"),
    _names("objfname function func func_id function_id func_num func_name function_name fid"),
    _names("problem_name problem_id benchmark instance test_function test_system dataset"),
]
COST = [
    _names("cost"),
    _names("final_cost best_cost total_cost"),
    _names(
        "fitness best_fitness final_fitness best_fit error error_val error_value final_error "
        "best_error indicator_value objective objective_value fval best_f best_y best_value "
        "fuel_cost value result"
    ),
]
RUN = [
    _names("seed random_seed"),
    _names("trial trial_no trial_id id_trial trial_number"),
    _names("run run_no run_id run_number execution_id rep repeat repetition replicate"),
]
ALGO_OR_PROBLEM = set().union(*ALGO, *PROBLEM)
ROW_NUMBER = _names("# no index id") | {"unnamed:0"}
ITERATION = _names("iteration iter generation gen epoch step")
EVALUATIONS = _names("evaluations evals fes nfe nfev function_evaluations")
STEP = ITERATION | EVALUATIONS | _names("iterations generations")
INDICATOR = _names("indicator_name indicator metric measure")
# Settings under which results must not be pooled.
FACTOR = _names("dim dims dimension dimensions pop_size population population_size budget")
MORE_IS_BETTER = _names("hv hypervolume accuracy acc auc score reward profit success_rate")
MEAN = _names("mean average avg ave")
STATISTIC = MEAN | _names("median sd std stdev std_dev variance best worst min max rank time")
OPTIMUM = _names("optimum f* f_min f_opt bias")

_REMARK = _names(
    "note notes remark remarks comment comments status success converged converged_at gap "
    "violation individual solution position host date timestamp rank"
)
_TIME = re.compile(r"time(_?m?s|_?sec\w*)?$|^time_|(^|_)(seconds|secs?|elapsed|duration|cpu)(_|$)")
_VARIABLE = re.compile(r"x\d+")
_TRIAL = re.compile(r"(trial|run|seed|rep)#?\d+")
_ITERATION = re.compile(r"(?:iter|iteration)(\d{1,9})")
_PROBLEM = re.compile(
    r"(f|func|function|problem|case|cec|zdt|dtlz|wfg)_?\d+(?![a-z\d]).*"
    r"|(sphere|rastrigin|rosenbrock|ackley|griewank|schwefel|michalewicz|levy|zakharov)[_\d]*"
)

# These tell a header from a title. Names such as "result" and "value" occur in titles too.
IN_HEADERS = {"algo", "algorithm", "method", "optimizer", "cost", "final_cost", "best_cost"}
IN_HEADERS |= {"total_cost", "problem", "case", "function", "func_id", "seed", "trial", "run"}
IN_HEADERS |= {"trial_no", "trial_no.", "run_no", "run_no.", "#", "no", "no.", "index"}


def columns_named(table: DataTable, names: Collection[str]) -> list[int]:
    return [column for column, name in enumerate(table.header) if bare(name) in names]


def is_time(name: str) -> bool:
    return _TIME.search(column_key(name)) is not None


def describes_a_trial(name: str) -> bool:
    """Whether the column says how a trial went, and so cannot set groups of trials apart."""
    key = bare(name)
    return is_time(name) or key in _REMARK or _VARIABLE.fullmatch(key) is not None


def is_trial(name: str) -> bool:
    """Such as `trial_1` or `Run 30`."""
    return _TRIAL.fullmatch(bare(name)) is not None


def iteration_of(name: str) -> int | None:
    """The 50 of `Iter50`."""
    match = _ITERATION.fullmatch(bare(name))
    return int(match[1]) if match else None


def is_problem(name: str) -> bool:
    """Such as `F1`, `F2: Ridge` or `Rastrigin`."""
    return _PROBLEM.fullmatch(column_key(name)) is not None
