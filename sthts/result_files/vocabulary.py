"""The usual words in tables of results. They are matched without case, accents and separators."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

from sthts.tables.header import column_key

_WORD = re.compile(r"[^\W_]+")
_WITHIN_WORD = re.compile(
    r"(?<=[a-z])(?=[A-Z])"  # meanCost
    r"|(?<=[A-Za-z\d])(?=[\u4e00-\u9fff])|(?<=[\u4e00-\u9fff])(?=[A-Za-z])"  # beside Chinese
)


@lru_cache(maxsize=10_000)
def bare(name: str) -> str:
    """The same for `run_id`, `Run ID` and `RunId`, and for `Función` and `funcion`."""
    letters = unicodedata.normalize("NFD", column_key(name).replace("_", "").rstrip("."))
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def word_spans(name: str) -> list[tuple[int, int]]:
    spans = []
    for word in _WORD.finditer(name):
        start = word.start()
        for piece in _WITHIN_WORD.split(word[0]):
            spans.append((start, start + len(piece)))
            start += len(piece)
    return spans


def words_of(name: str) -> list[str]:
    return [bare(name[start:end]) for start, end in word_spans(name)]


def visible(name: str) -> str:
    """Without invisible characters, and with single plain spaces."""
    if not (name.isascii() and name.isprintable()):
        name = unicodedata.normalize("NFC", name)
        name = "".join(letter for letter in name if unicodedata.category(letter) != "Cf")
        name = re.sub("[\ufe00-\ufe0f]", "", name)  # variation selectors
    return " ".join(name.split())


@lru_cache(maxsize=10_000)
def name_key(name: str) -> str:
    """The same for names that differ in case or spacing, unless a space parts two numbers."""
    return re.sub(r"(?<!\d) | (?!\d)", "", visible(name).casefold())


def _names(words: str) -> set[str]:
    return {bare(word) for word in words.split()}


# Headings of labels. A role has several ranks of names, and the first that a table has decides.
ALGO = [
    _names("algo algorithm method"),
    _names("optimizer optimiser alg solver algorithm_name algo_name alg_name alg_id technique"),
]
PROBLEM = [
    _names("problem case"),
    _names("objfname function func func_id function_id func_num func_name function_name fid"),
    _names("problem_name problem_id benchmark instance test_function test_system dataset"),
]
RUN = [
    _names("seed random_seed"),
    _names("trial trial_no trial_id id_trial trial_number"),
    _names("run run_no run_id run_number execution_id rep repeat repetition replicate"),
]
# Less certain ones, which give way to those above.
ALGO_TOO = _names(
    "algorithms methods techniques approach arm heuristic metaheuristic algoritmo algoritma "
    "algorytm algorithme algorithmus metodo methode metoda heuristica metaheuristica алгоритм "
    "метод 算法"
)
PROBLEM_TOO = _names(
    "problems functions f fn fun system instances instance_name problema probleme funcion funcao "
    "funzione fonction funktion fonksiyon instancia istanza caso функция задача 函数 问题"
)
RUN_WORDS = set().union(*RUN) | _names(
    "exec execution experiment fold partition particion ejecucion execucao corrida rodada essai "
    "lauf deneme запуск"
)
SOURCE = _names("source reference ref paper author authors citation")
ROW_NUMBER = _names("# no index id sr._no s._no nr") | {"unnamed:0"}
ITERATION = _names("iteration iter generation gen epoch step")
EVALUATIONS = _names(
    "evaluations evals fes nfe nfev function_evaluations eval_count evaluation_count n_eval "
    "n_evals num_evals n_evaluations num_evaluations"
)
STEP = ITERATION | EVALUATIONS | _names("iterations generations n_gen")
INDICATOR = _names("indicator_name indicator metric measure")
LABELS = set().union(*ALGO, *PROBLEM, *RUN)
# These tell a header from a title. Names such as "result" and "value" occur in titles too.
IN_HEADERS = LABELS | _names("cost final_cost best_cost total_cost # no index")

# Settings, under which results must not be pooled. A size belongs to the problem.
SIZE = _names("dim dims dimension dimensions dimensao dimensioni boyut objectives 维度 维数")
SETTING = SIZE | _names(
    "pop pop_size population population_size swarm_size budget max_fes max_iter max_evals"
)
INSTANCE_SIZE = _names("size cities nodes vertices edges jobs machines items units customers")
SHORT_SIZE = _names("d m obj")  # these may be algorithms too
SHORT_SETTING = SHORT_SIZE | INSTANCE_SIZE | _names("n np fe")

# Headings of results.
COST = [
    _names("cost"),
    _names("final_cost best_cost total_cost"),
    _names(
        "fitness best_fitness final_fitness best_fit error error_val error_value final_error "
        "best_error indicator_value objective objective_value fval best_f best_y best_value "
        "fuel_cost value result"
    ),
]
# Words that say what was measured, and so name no algorithm.
QUANTITY = _names(
    "cost costs fuel total fitness fit value values val error err objective obj result results "
    "score solution sol final f fx fo fos fbest fval distance length makespan tour coste costo "
    "custo cout kosten valor resultado maliyet"
)
MORE_IS_BETTER = _names("hv hypervolume accuracy acc auc score reward profit success_rate")
TRIAL_COUNT = _names(
    "n runs trials count n_runs n_trials num_runs no_runs no_trials no._of_runs no._of_trials "
    "number_of_runs number_of_trials corridas ejecuciones execucoes"
)
# Where a heading has two of these, as "Mean best value" does, the earlier one here counts.
STATISTICS = {
    "se": _names(
        "se sem stderr std_err std_error standard_error sd_error std_error_mean se_mean se_of_mean "
        "standard_error_of_the_mean"
    ),
    "sd": _names(
        "sd s_d std stdev stddev std_dev st_dev standard_deviation std_deviation σ desv "
        "stdv deviation stabw ско 標準偏差 표준편차 "
        "desv_tipica desviacion desviacion_tipica desviacion_estandar desvio_padrao ecart_type "
        "standardabweichung standart_sapma odchylenie 标准差"
    ),
    "variance": _names("var variance varianza 方差"),
    "median": _names("median mediana iqr q1 q3 中位数"),
    "mean": _names(
        "mean average avg ave media medio promedio moyenne mittelwert ortalama srednia среднее "
        "aver mittel 平均值 均值 平均 평균"
    ),
    "best": _names("best min minimum mejor melhor meilleur minimo 最优值 最小值"),
    "worst": _names("worst max maximum peor pior pire maximo 最差值 最大值"),
}
OPTIMUM = _names(
    "optimum optimal opt f* f_min f_opt bias ideal bks lb ub lower upper global_minimum global_min "
    "threshold target optimo otimo"
)
_BOUND = _names("optimum known bound theoretical bks")
# Words of figures that are measured beside a result, or worked out from results.
_TIME = _names(
    "time times runtime seconds sec secs elapsed duration cpu tiempo tiempos tempo tempos temps "
    "zeit czas sure время 时间"
)
_DERIVED = _names(
    "rank ranks ranking diff difference delta gap improvement ratio percent percentage pct rpd "
    "arpd pvalue pval success succ rate year win wins tie ties loss losses emission "
    "emissions log sorted better cumulative normalized normalised wilcoxon"
)
_ASIDE = _TIME | _DERIVED | EVALUATIONS | _names("iterations iters generations eval")
_REMARK = _names(
    "note notes remark remarks comment comments status success converged converged_at gap "
    "violation individual solution position host date timestamp rank"
)
_TOTAL = _names("total totals subtotal sum overall friedman rank ranks ranking wins 总计 合计")
_TOTAL |= _names("score geomean geometric arv win pvalue wilcoxon")
_TOTAL = _TOTAL.union(*(STATISTICS[name] for name in ("sd", "variance", "median", "mean")))
_PLAIN_TOTAL = _names("total totals subtotal sum overall 总计 合计") | STATISTICS["mean"]
_WITH_TOTAL = _names("grand sub of all final standard deviation dev test value estandar tipica")

_SIGNS = re.compile(
    r"[-−–+=≈~<>wtl](\s*[/|\\]\s*[-−–+=≈~<>wtl]){1,2}|r[-−+]|p[- ]?value", re.IGNORECASE
)
_P_VALUE = re.compile(r"\bp[-_ ]?val|^p$|(?<!\d)%", re.IGNORECASE)
_TIME_ENDING = re.compile(r"time(_?m?s|_?sec\w*)?$")
_IN_SECONDS = re.compile(r"[(\[]m?s[)\]]$|_ms$")
_VARIABLE = re.compile(r"x\d+")
_NUMBERED = re.compile(r"(?P<word>\D+?)#?(?P<number>\d{1,9})")
_PROBLEM = re.compile(
    r"(f|fn|func|function|problem|case|instance|cec|zdt|dtlz|wfg|maf|uf)[_#]?\d+(?![a-z\d]).*"
    r"|(fun_|shifted_|rotated_)*(sphere|rastrigin|rosenbrock|ackley|griewank|schwefel|michalewicz"
    r"|levy|zakharov|goldstein|quartic|penalized|beale|booth|branin|easom|himmelblau|schaffer|weierstrass)"
    r"(_function|_p?[.\d]+|[_\d]*)"
)
_LETTERED_PROBLEM = re.compile(r"(case|problem|function|instance)_([a-z]|[ivx]+)")
_TITLE_OF_PROBLEM = re.compile(
    r"\b(case|problem|function|instance|system|benchmark|scenario|caso|problema)\b\W*\w"
    r"|\d+[- ]?(unit|bus|generator|cit[yi])",
    re.IGNORECASE,
)
_SIZE = re.compile(
    r"\b(d|dim|dimension)\W{0,3}\d+\b|\b\d+\W?(d|dim|dimensions|dimensional)\b", re.IGNORECASE
)
_ALGORITHM = re.compile(
    r"[a-z]{0,4}(pso|gwo|woa|shade|cmaes|tlbo|aco|abc)\d*|[a-z]?(ga|de|sa|es|ls|ts)\d*"
    r"|hc|rs|ils|vns|jade|jso|bat|hho|mfo|ssa|sca|gsa|grasp|nsga\w*|moea\w*|greedy|tabu|random"
    r"|genetic\w*|annealing|swarm|colony|climbing|search|evolution\w*|memetic"
)


def is_optimum(name: str) -> bool:
    """Such as `f*`, `Best known` or `Lower bound`."""
    return bare(name) in OPTIMUM or bool(_BOUND.intersection(words_of(name)))


def is_time(name: str) -> bool:
    has_ending = _TIME_ENDING.search(column_key(name)) or _IN_SECONDS.search(name)
    return bool(has_ending or _TIME.intersection(words_of(name)))


def is_aside(name: str) -> bool:
    """Whether it names a time, a count, a rank, a test, or the like."""
    has_word = bool(_ASIDE.intersection(words_of(name)))
    return has_word or is_time(name) or _P_VALUE.search(name) is not None


def describes_a_trial(name: str) -> bool:
    """Whether the column says how a trial went, and so cannot set groups of trials apart."""
    key = bare(name)
    return is_time(name) or key in _REMARK or _VARIABLE.fullmatch(key) is not None


def is_total(name: str) -> bool:
    """Such as `Total`, `Mean rank` or `+/-/=`."""
    words = set(words_of(name))
    return bool(_SIGNS.fullmatch(name) or (words & _TOTAL and words <= _TOTAL | _WITH_TOTAL))


def is_plain_total(name: str) -> bool:
    """Unlike `Rank` or `SD`, these are no algorithm's name."""
    return is_total(name) and bool(_PLAIN_TOTAL.intersection(words_of(name)))


def starts_as_total(name: str) -> bool:
    """Such as `Average time` or `Wins/ties/losses`."""
    words = words_of(name)
    return bool(words) and (words[0] in _TOTAL - {"sum"} or words[-1] in ("rank", "ranking"))


def is_extreme(name: str) -> bool:
    return bare(name) in STATISTICS["best"] | STATISTICS["worst"]


def is_trial(name: str) -> bool:
    """Such as `trial_1` or `Run 30`."""
    numbered = _NUMBERED.fullmatch(bare(name))
    return numbered is not None and numbered["word"] in RUN_WORDS - {"experiment"}


def iteration_of(name: str) -> int | None:
    """The 50 of `Iter50`."""
    numbered = _NUMBERED.fullmatch(bare(name))
    return (
        int(numbered["number"]) if numbered and numbered["word"] in ("iter", "iteration") else None
    )


def is_numbered_result(name: str) -> bool:
    """Such as `best0` or `x2`."""
    numbered = _NUMBERED.fullmatch(bare(name))
    return numbered is not None and numbered["word"] in (QUANTITY | {"best", "x", "r"}) - {"f"}


def is_problem(name: str) -> bool:
    """Such as `F1`, `F2: Ridge` or `Rastrigin`."""
    return _PROBLEM.fullmatch(column_key(name)) is not None


def is_named_problem(name: str) -> bool:
    """Also such as `Case A`, which as a heading may be a variant of an algorithm."""
    return is_problem(name) or _LETTERED_PROBLEM.fullmatch(column_key(name)) is not None


def are_problems(names: Sequence[str]) -> bool:
    """Whether most are known ones. In a long list, several will do if none is an algorithm."""
    known = sum(is_problem(name) or is_size(name) for name in names)
    return 2 * known > len(names) or (known > 2 and not any(map(is_algorithm, names)))


def is_size(name: str) -> bool:
    """Such as `D30` or `dim=10`."""
    return _SIZE.fullmatch(name.replace("_", " ")) is not None


def mentions_problem(title: str) -> bool:
    """Such as `Case A`, `Results on F3` or `D = 30`."""
    text = title.replace("_", " ")
    has_name = any(map(is_problem, text.split()))
    return has_name or bool(_TITLE_OF_PROBLEM.search(text) or _SIZE.search(text))


def is_algorithm(name: str) -> bool:
    """Whether it holds the name of a well-known one. That is only a hint."""
    return any(_ALGORITHM.fullmatch(word) for word in words_of(name))
