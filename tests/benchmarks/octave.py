"""What a call of fobj costs in Octave, beyond a call of a trivial Octave function."""

import shutil
import statistics
from pathlib import Path

from runner.api import load_problem
from sthts.attempt import generator
from sthts.problems.evaluators import evaluator
from sthts.search import Budget, Search
from sthts.user_code.target import Code

BENCHMARKS = ("octave_call",)
ROUNDS = 15
TARGET_US = 150
# Octave times both loops in turn, and hands the two times to Python as a last point.
TIMED = """
function timed(lb, ub, fobj)
calls = 2000;
x = lb + rand(size(lb)) .* (ub - lb);
trivial = @(x) x(1);
tic; for k = 1:calls, value = trivial(x); end; own = toc;
tic; for k = 1:calls, value = fobj(x); end; linked = toc;
fobj(1e6 * [own, linked] / calls);
end
"""


def octave_call():
    if not shutil.which("octave-cli"):
        yield "skipped: Octave is not installed"
        return
    Path("timed.m").write_text(TIMED)
    function = Code.find("timed.m", [Path.cwd()]).load()
    scorer = evaluator(load_problem("cec2011_t11_8"))
    search = Search(scorer, Budget(evaluations=10**9), generator(0, "benchmark"))
    search.objective(search.lower)
    cases = {"the link alone": lambda x: 0.0, "with cec2011_t11_8 evaluated": search.objective}
    for name, objective in cases.items():
        rounds = [_times(function, search, objective) for _ in range(ROUNDS)]
        own = statistics.median(own for own, _ in rounds)
        extra = [linked - own for own, linked in rounds]
        yield (
            f"{name}: {statistics.median(extra):.0f} µs more than a trivial call of {own:.1f} µs "
            f"(median of {ROUNDS} rounds, from {min(extra):.0f} to {max(extra):.0f}; "
            f"{search.dimension} variables; target {TARGET_US})"
        )


def _times(function, search, objective):
    times = []

    def fobj(x):
        if len(x) == search.dimension:
            return objective(x)
        times.extend(x)
        return 0.0

    function(search.lower, search.upper, fobj)
    return times
