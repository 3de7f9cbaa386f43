"""Calling .m functions in real Octave."""

import inspect
import pickle
import shutil
from pathlib import Path

import psutil
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sthts.interpreter.function import InterpreterError
from sthts.search import BudgetSpent
from sthts.user_code.target import Code
from tests.sthts.interpreter.octave import points_of, written

pytestmark = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")


def spent(x):
    raise BudgetSpent


@pytest.mark.slow
@given(st.floats(allow_nan=False))
def test_numbers_pass_both_ways_unchanged(number):
    assert points_of(written("fobj(fobj(x));", "x, fobj"), number) == [[number], [number]]


def test_arguments_have_the_types_that_such_code_expects():
    body = """
        fobj([n / 2, size(ub), islogical(flag), strcmp(word, 'it''s'), size(table), table(2, 1)]);
        fobj([iscell(names), isempty(nothing), options.rate, double(accent)]);
    """
    code = written(body, "n, ub, flag, word, table, names, nothing, options, accent, fobj")
    arguments = [5, [1, 2, 3], True, "it's", [[1, 2], [3, 4]], ["a", "b"], None, {"rate": 0.5}, "é"]
    assert points_of(code, *arguments) == [[2.5, 1, 3, 1, 1, 2, 2, 3], [1, 1, 0.5, 195, 169]]


def test_fobj_takes_a_row_a_column_or_a_matrix():
    body = "feval(fobj, [1; 2], 7); v = fobj([1 2 3; 4 5 6]); fobj([size(v), v']); fobj(int8(3));"
    assert points_of(written(body)) == [[1, 2], [[1, 2, 3], [4, 5, 6]], [2, 1, 6, 15], [3]]


def test_further_outputs_of_fobj_can_be_kept_but_not_computed_with():
    kept = "[flock(2).cost, flock(2).solution, ~] = fobj([1 2]); fobj(flock(2).cost);"
    assert points_of(written(kept)) == [[1, 2], [3]]
    for use in (
        "violation == 0",
        "all_of_them = 1; all_of_them(2) = violation",
    ):
        with pytest.raises(InterpreterError, match="struct"):
            points_of(written(f"[cost, violation] = fobj([1 2]); {use};"))


def test_a_matrix_may_be_larger_than_a_pipe():
    points = points_of(written("fobj(sum(fobj(ones(20000, 3))));"))
    assert points[-1] == [60000]


@pytest.mark.parametrize(
    "seeding",
    [
        "",
        "rng('shuffle');",
        "rng(1);",
        "rng default",
        "rand('seed', 1); randn('state', 1);",
        "rand('twister', sum(100 * clock));",
        "RandStream.setGlobalStream(RandStream('mt19937ar', 'Seed', sum(100 * clock)));",
        "s = RandStream.create('mrg32k3a', 'seed', 1); RandStream.setDefaultStream(s); reset(s);",
    ],
)
def test_the_trial_decides_every_generator(seeding):
    draws = "fobj([rand, randn, randi(1e9), rande, randg(2), randp(1e9), randperm(1e6, 1)]);"
    [expected] = points_of(written(draws), seed=1)
    code = written(f"{seeding}\n{draws}")
    assert points_of(code, seed=1) == [expected]
    [other] = points_of(code, seed=2)
    assert all(a != b for a, b in zip(other, expected))


def test_a_script_that_sets_a_seed_matters_only_if_it_is_called():
    Path("setup.m").write_text("rand('state', 1);")
    assert "rand.m" not in written("fobj(rand);").load().files
    code = written("setup; fobj(rand);")
    assert points_of(code, seed=1) != points_of(code, seed=2)


def test_the_state_of_the_generators_can_be_restored():
    first, again = points_of(written("s = rng; fobj([rand randn]); rng(s); fobj([rand randn]);"))
    assert first == again


@pytest.mark.parametrize("lock", ["", "mlock; setenv('MARK', 'x');"])
def test_nothing_carries_over_to_the_next_trial(lock):
    Path("extra").mkdir()
    Path("extra/data.txt").write_text("1")
    body = f"""
        global shared
        persistent own
        in_base = evalin('base', 'exist(''left'')');
        fobj([numel(shared), numel(own), in_base, exist('log.txt'), ...
              numel(strfind(path, 'extra')), numel(getenv('MARK'))]);
        shared = 1; own = 1; assignin('base', 'left', 1); fopen('log.txt', 'w'); addpath('extra');
        {lock}
        cd ..
    """
    code = written(body, files=["extra"])
    assert points_of(code) == points_of(code) == [[0] * 6]
    assert not Path("log.txt").exists()


def test_one_interpreter_serves_functions_of_one_name_also_after_errors_and_budgets():
    [[process]] = points_of(written("fobj(getpid());"))
    with pytest.raises(BudgetSpent):
        written("while true, fobj(1); end").load()(spent)
    with pytest.raises(InterpreterError):
        points_of(written("error('no');"))
    assert points_of(written("fobj([getpid(), 1]);")) == [[process, 1]]


def test_printing_plotting_and_tidying_up_do_no_harm(capfd):
    Path("tidy.m").write_text("function tidy()\nclear all; close all; clc; fclose('all');\nend")
    body = """
        tidy(); disp(1), fprintf(2, 'x'); warning('w'); pause; pause(100);
        figure(1); hold on; h = semilogy(1:3); h.LineWidth = 2; set(gca, 'FontSize', 9); drawnow
        lines(2) = plot(1); legend([h, h], 'a'); delete(h); bar = waitbar(0); close(bar);
        fobj(1);
    """
    assert points_of(written(body)) == [[1]]
    assert capfd.readouterr() == ("", "")


@pytest.mark.slow
@pytest.mark.parametrize("after", ["", "while true, end"])
def test_the_budget_ends_a_function_that_catches_errors(after):
    code = written(f"while true, try, fobj(1); catch, {after}\nend, end")
    with pytest.raises(BudgetSpent):
        code.load()(spent)
    assert points_of(written("fobj(2);")) == [[2]]


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("\ninner();", r"^inner.m, line 3: it's 100% wrong\n.*\n  called from mine.m, line 3$"),
        ("x = missing(1);", r"^mine.m, line 2: 'missing' undefined"),
        ("x = (1;", r"parse error near line 2 of file mine.m"),
        ("n = input('How many?');", r"^mine.m, line 2: input waits for an answer"),
        ("fobj(sqrt(-1));", r"^mine.m, line 2: fobj takes real numbers"),
        ("exit(0);", r"Octave ended during the trial"),
        ("kill(getpid(), 9);", r"Octave ended during the trial"),
    ],
)
def test_a_fault_is_told_with_its_place_and_spoils_no_other_trial(body, message):
    Path("inner.m").write_text("function inner()\n% note\nerror('%s', 'it''s 100% wrong');\nend")
    with pytest.raises(InterpreterError, match=message):
        points_of(written(body))
    assert points_of(written("fobj(2);")) == [[2]]


def test_a_fault_in_fobj_cannot_be_swallowed():
    def refuse(x):
        raise ValueError("wrong shape")

    with pytest.raises(InterpreterError, match=r"mine\.m, line 2: .*wrong shape"):
        written("fobj(1);").load()(refuse)
    with pytest.raises(InterpreterError, match="wrong shape"):
        written("try, fobj(1); catch, end").load()(refuse)


@pytest.mark.parametrize("encoding", ["gbk", "cp932", "utf-8-sig", "utf-16"])
def test_a_file_from_windows_runs_where_it_does_not_lie(encoding):
    Path("sub").mkdir()
    text = "% 表 群\r\nfunction mine(fobj)\r\ndisp('表');\r\nfobj(load('start.txt'));\r\n"
    Path("sub/mine.m").write_bytes(text.encode(encoding))
    Path("sub/start.txt").write_text("4 5")
    sent = pickle.dumps(Code.find("sub/mine.m", [Path.cwd()], ["start.txt"]))
    shutil.rmtree("sub")
    assert points_of(pickle.loads(sent)) == [[4, 5]]


def test_the_signature_is_that_of_the_first_line():
    function = written("", "N, ~, ... the box\n lambda,fobj, varargin").load()
    assert list(inspect.signature(function).parameters) == ["N", "_2", "lambda", "fobj", "varargin"]


def test_an_interpreter_that_died_while_idle_is_replaced():
    code = written("fobj(getpid());")
    [[first]] = points_of(code)
    guard = psutil.Process(int(first)).parent()
    psutil.Process(int(first)).kill()
    guard.wait(30)
    assert points_of(code) != [[first]]
