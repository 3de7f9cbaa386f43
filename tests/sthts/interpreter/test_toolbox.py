"""The toolbox functions in real Octave, against SciPy."""

import itertools
import shutil
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays
from scipy import stats
from scipy.spatial import distance

from sthts.interpreter.function import InterpreterError
from sthts.interpreter.stand_ins import link_files
from tests.sthts.interpreter.octave import points_of, written
from tests.support import ROOT

pytestmark = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")

N = 20_000
ALPHA = 1e-4  # the draws are seeded, so a test that passes once always does


def value_of(expression, before="", seed=0):
    (value,) = points_of(written(f"N = {N}; {before}\nfobj({expression});"), seed=seed)
    return np.array(value)


CONTINUOUS = {
    "betarnd(2, 0.5, N, 1)": stats.beta(2, 0.5),
    "chi2rnd(3, N, 1)": stats.chi2(3),
    "exprnd(4, N, 1)": stats.expon(scale=4),
    "gamrnd(0.7, 3, N, 1)": stats.gamma(0.7, scale=3),
    "lognrnd(1, 0.5, N, 1)": stats.lognorm(0.5, scale=np.e),
    "normrnd(3, 2, [N 1])": stats.norm(3, 2),
    "normrnd(3 * ones(1, N), 0.1)": stats.norm(3, 0.1),
    "raylrnd(2, N, 1)": stats.rayleigh(scale=2),
    "trnd(1, N, 1)": stats.cauchy(),
    "trnd(4, 1, N)": stats.t(4),
    "unifrnd(-2, 5, N, 1)": stats.uniform(-2, 7),
    "unifrnd([0 10], [1 30], N, 2)(:, 2)": stats.uniform(10, 20),
    "wblrnd(2, 1.5, N, 1)": stats.weibull_min(1.5, scale=2),
    "random('Normal', 0, 2, N, 1)": stats.norm(0, 2),
    "random('unif', 1, 2, N, 1)": stats.uniform(1, 1),
    "rands(N, 1)": stats.uniform(-1, 2),
    "lhsdesign(N, 2, 'criterion', 'none')(1:2000, 2)": stats.uniform(),
    "rand(RandStream('mt19937ar'), N, 1)": stats.uniform(),
    "randn(RandStream.getGlobalStream(), N, 1)": stats.norm(),
}


@pytest.mark.parametrize("draw", CONTINUOUS)
def test_a_continuous_distribution(draw):
    assert stats.kstest(value_of(draw), CONTINUOUS[draw].cdf).pvalue > ALPHA


DISCRETE = {
    "binornd(3, 0.4, N, 1)": {k: stats.binom(3, 0.4).pmf(k) for k in range(4)},
    "min(poissrnd(2, N, 1), 3)": {k: stats.poisson(2).pmf(k) for k in range(3)}
    | {3: stats.poisson(2).sf(2)},
    "unidrnd(4, N, 1)": dict.fromkeys([1, 2, 3, 4], 1 / 4),
    "randint(N, 1, [-1 2])": dict.fromkeys([-1, 0, 1, 2], 1 / 4),
    "randint(N, 1, 3)": dict.fromkeys([0, 1, 2], 1 / 3),
    "randsrc(N, 1)": {-1: 0.5, 1: 0.5},
    "randsrc(1, N, [4 7; 0.9 0.1])": {4: 0.9, 7: 0.1},
    "randsample(3, N, true)": dict.fromkeys([1, 2, 3], 1 / 3),
    "randsample([5 6 7 8], N, true, [0 1 3 0])": {6: 0.25, 7: 0.75},
    "datasample([5 6], N, 'Weights', [1 4])": {5: 0.2, 6: 0.8},
    "randi(RandStream('twister'), 2, N, 1)": {1: 0.5, 2: 0.5},
    "arrayfun(@(k) [10 1] * randsample(3, 2), 1:900)": {
        10 * a + b: 1 / 6 for a, b in itertools.permutations([1, 2, 3], 2)
    },
    "arrayfun(@(k) datasample(1:2, 1, 'Replace', false, 'Weights', [1 3]), 1:500)": {
        1: 0.25,
        2: 0.75,
    },
}


@pytest.mark.slow
@pytest.mark.parametrize("draw", DISCRETE)
def test_a_discrete_distribution(draw):
    values, counts = np.unique(value_of(draw), return_counts=True)
    assert values.tolist() == sorted(DISCRETE[draw])
    expected = [counts.sum() * DISCRETE[draw][value] for value in values]
    assert stats.chisquare(counts, expected).pvalue > ALPHA


@pytest.mark.parametrize("covariance", [[[4, -1], [-1, 1]], [[1, 1], [1, 1]]])
def test_normal_points_have_their_mean_and_covariance(covariance):
    (a, b), (c, d) = covariance
    points = value_of(f"mvnrnd([3 -3], [{a} {b}; {c} {d}], N)")
    assert points.mean(axis=0) == pytest.approx([3, -3], abs=0.05)
    assert np.cov(points.T) == pytest.approx(np.array(covariance), abs=0.12)


@pytest.mark.parametrize(
    "options", ["", ", 'criterion', 'correlation'", ", 'smooth', 'off', 'iter', 2"]
)
def test_a_latin_hypercube_has_one_point_in_each_slice(options):
    slices = np.floor(30 * value_of(f"lhsdesign(30, 4{options})"))
    assert (np.arange(30) == np.sort(slices, axis=0).T).all()
    assert len({tuple(column) for column in slices.T}) == 4


def test_more_iterations_spread_a_latin_hypercube_further():
    few, many = (value_of(f"lhsdesign(20, 2, 'iterations', {count})") for count in (1, 50))
    assert distance.pdist(many).min() > distance.pdist(few).min()


SHAPES = {
    "unifrnd(0, 1)": [1, 1],
    "unifrnd(0, 1, 3)": [3, 3],
    "unifrnd(0, 1, [2 3 4])": [2, 3, 4],
    "unifrnd(zeros(1, 4), 1)": [1, 4],
    "normrnd(0, ones(5, 1))": [5, 1],
    "normrnd(0, 1, 0, 1)": [0, 1],
    "normrnd([], 1)": [0, 0],
    "rands(3)": [3, 1],
    "rands(3, 2)": [3, 2],
    "randsample(5, 2)": [2, 1],
    "randsample(1:5, 2)": [1, 2],
    "randsample((1:5)', 2)": [2, 1],
    "randsample(RandStream('twister'), 5, 2)": [2, 1],
    "datasample(ones(5, 3), 2)": [2, 3],
    "datasample(ones(5, 3), 2, 2)": [5, 2],
    "mvnrnd(zeros(4, 2), [1 2])": [4, 2],
    "lhsdesign(1, 3)": [1, 3],
    "pdist(ones(1, 3))": [1, 0],
}


@pytest.mark.parametrize("call", SHAPES)
def test_a_result_has_the_shape_that_matlab_documents(call):
    assert value_of(f"size({call})").tolist() == SHAPES[call]


def test_a_parameter_outside_its_domain_gives_nan():
    assert np.isnan(value_of("normrnd(0, [1 -1 0])")).tolist() == [False, True, False]


matrices = arrays(float, st.tuples(st.integers(2, 4), st.just(3)), elements=st.integers(1, 9))
METRICS = {
    "'euclidean'": {"metric": "euclidean"},
    "'squaredeuclidean'": {"metric": "sqeuclidean"},
    "'cityblock'": {"metric": "cityblock"},
    "'chebychev'": {"metric": "chebyshev"},
    "'minkowski', 3": {"metric": "minkowski", "p": 3},
    "'cosine'": {"metric": "cosine"},
    "'hamming'": {"metric": "hamming"},
}


@pytest.mark.slow
@settings(max_examples=25)
@given(matrices, matrices, st.sampled_from(list(METRICS)))
def test_distances_are_those_of_scipy(x, y, metric):
    body = f"""
        fobj(pdist2(x, y, {metric}));
        fobj(pdist(x, {metric}));
        fobj(squareform(pdist(x)));
        fobj(pdist2(x, y, {metric}, 'Smallest', 2));
    """
    found = points_of(written(body, "x, y, fobj"), x.tolist(), y.tolist())
    between = distance.cdist(x, y, **METRICS[metric])
    within = distance.pdist(x, **METRICS[metric])
    expected = [between, within, distance.cdist(x, x), np.sort(between, axis=0)[:2]]
    for ours, theirs in zip(found, expected, strict=True):
        assert np.array(ours) == pytest.approx(theirs, abs=1e-12)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("unifrnd([0 0 0], 1, 3, 1)", "does not fit"),
        ("randsample(3, 4)", "Cannot sample 4 of 3"),
        ("randsample(3, 1, true, [1 1])", "one weight for each"),
        ("pdist2([1 2], [1 2], 'mahalanobis')", "mahalanobis"),
        ("lhsdesign(3, 2, 'spread', 1)", "takes these options"),
        ("random('Stable', 1, 0, 1, 0)", "not Stable"),
    ],
)
def test_what_is_not_understood_is_refused(call, message):
    with pytest.raises(InterpreterError, match=message):
        value_of(call)


def test_the_trial_decides_every_draw():
    draws = "[" + ", ".join(f"sum({draw})" for draw in CONTINUOUS) + "]"
    first, again, other = (value_of(draws, seed=seed) for seed in (1, 1, 2))
    assert (first == again).all()
    assert (first != other).all()


def test_the_state_of_a_stream_can_be_restored():
    before = "s = RandStream('twister'); saved = s.State; first = rand(s); s.State = saved;"
    first, again, later = value_of("[first, rand(s), rand]", before)
    assert first == again != later


def test_a_users_own_file_wins_also_in_a_subfolder():
    Path("normrnd.m").write_text("function r = normrnd(varargin)\nr = 7;\nend")
    Path("more").mkdir()
    Path("more/rands.m").write_text("function r = rands(varargin)\nr = 8;\nend")
    code = written("addpath('more'); fobj([normrnd(0, 1), rands(1)]);", files=["more"])
    assert points_of(code) == [[7, 8]]


def test_the_manual_lists_every_function():
    manual = (ROOT / "docs" / "reference/matlab.md").read_text("utf-8")
    names = [Path(file).stem for file in link_files() if file.startswith("toolbox/")]
    assert [name for name in names if f"`{name}`" not in manual and "sthts_" not in name] == []
