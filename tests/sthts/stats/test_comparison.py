from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from sthts.stats import two_sample
from sthts.stats.comparison import compare_all
from sthts.stats.sample import Sample, summarise

# Student's sleep data. The expected values are R's.
A = np.array([0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2])
B = np.array([1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4])


def compared(a, b, stream=None):
    pair = [
        Sample(label, np.array(costs, float), np.arange(len(costs)), stream, failed=1)
        for label, costs in [("a", a), ("b", b)]
    ]
    return compare_all([pair], 0.05)[0]


def printed(test):
    return test.t, test.df, test.p, test.ci_low, test.ci_high


@pytest.mark.parametrize("offset", [0, 727824])
def test_the_sleep_data_give_rs_results_whatever_digits_they_share(offset):
    c, paired = compared(A + offset, B + offset), compared(A + offset, B + offset, "one")
    assert printed(c.pooled) == pytest.approx((-1.8608, 18, 0.07919, -3.363874, 0.203874), rel=1e-4)
    assert printed(c.welch) == pytest.approx(
        (-1.8608, 17.776, 0.07939, -3.3654832, 0.2054832), rel=1e-4
    )
    assert printed(paired.paired) == pytest.approx(
        (-4.0621, 9, 0.002833, -2.4598858, -0.7001142), rel=1e-4
    )
    assert (c.paired, paired.welch, paired.design) == (None, None, "paired")
    # U = 25.5; three ties give a variance of 100 / 12 * (21 - 18 / 380), so z = -1.8541.
    assert (c.mann_whitney.u, c.mann_whitney.p) == pytest.approx((25.5, 0.06372), rel=1e-3)
    assert c.a12 == pytest.approx(0.255)
    assert c.hedges_g == pytest.approx(-1.58 / 1.898625 * (1 - 3 / 71), rel=1e-5)
    # All nine differences that are not zero have one sign: p = 2 / 2^9.
    assert astuple(paired.signed_rank) == pytest.approx((0, 2 / 512, "exact"))


@pytest.mark.parametrize(
    ("improved", "apso", "row", "welch_df"),
    [
        (
            (265459.0192, 454.7182),
            (265433.4813, 174.6004),
            (0.524, 198, 0.601, -70.51659, 121.5923),
            127.571,
        ),
        ((72682.82, 10.44), (72684.09, 10.62), (-0.853, 198, 0.395, -4.20872, 1.66686), 197.94),
    ],
)
def test_the_papers_t_tests_of_cases_3_and_4_follow_from_its_means(improved, apso, row, welch_df):
    unit = np.linspace(-1, 1, 100) / np.linspace(-1, 1, 100).std(ddof=1)
    c = compared(*(mean + sd * unit for mean, sd in (improved, apso)))
    assert printed(c.pooled) == pytest.approx(row, abs=0.003)
    assert c.welch.df == pytest.approx(welch_df, abs=0.005)


def test_levene_is_centred_on_the_mean():
    # Deviations 1 1 2 and 3 3 6: between 32 / 3 on 1 df, within 20 / 3 on 4 df.
    assert compared([0, 0, 3], [0, 0, 9]).levene.f == pytest.approx(6.4)


def test_fishers_test_gives_the_tea_tasters_p():
    assert two_sample.fisher(3, 4, 1, 4).p == pytest.approx(34 / 70)


@pytest.mark.parametrize(
    ("effect", "paired", "trials"),
    [(0.5, False, 64), (0.8, False, 26), (0.5, True, 34), (50, False, 2)],
)
def test_trials_needed_are_those_of_cohens_tables(effect, paired, trials):
    assert two_sample.trials_needed(effect, 0.05, paired) == trials


@pytest.mark.slow
def test_holm_multiplies_the_sorted_p_values_by_3_2_and_1():
    a, b, c = Sample("a", A), Sample("b", B), Sample("c", B + 3)
    found = sorted(compare_all([(a, b), (a, c), (b, c)], 0.05), key=lambda one: one.welch.p)
    assert [one.t_p_holm / one.welch.p for one in found] == pytest.approx([3, 2, 1])


@pytest.mark.slow
@pytest.mark.parametrize("stream", [None, "one"])
def test_equal_arms_are_called_different_about_5_percent_of_the_time(stream, monkeypatch):
    # It is slow, and not in question.
    monkeypatch.setattr(two_sample, "trials_needed", lambda effect, alpha, paired: None)
    rng = np.random.default_rng(1)
    shared = 500 * rng.gamma(2, size=(800, 1, 60)) * bool(stream)
    found = [
        compared(*costs, stream)
        for costs in 727824 + shared + 100 * rng.gamma(2, size=(800, 2, 60))
    ]
    assert np.mean([c.t_p_holm < 0.05 for c in found]) == pytest.approx(0.05, abs=0.02)
    assert np.mean([c.rank_p_holm < 0.05 for c in found]) == pytest.approx(0.05, abs=0.02)


@pytest.mark.parametrize(
    ("a", "b", "obstacle"),
    [
        ([], [1, 2], "no_results"),
        ([1], [1, 2], "one_trial"),
        ([5, 5, 5], [6, 6], "constant"),
        ([0, 0], [0, 0], "rounding"),
        (269642.4 + 6e-11 * np.arange(30), 269642.4 + 6e-11 * np.arange(40, 70), "rounding"),
    ],
)
def test_what_cannot_be_tested_is_named(a, b, obstacle):
    c = compared(a, b)
    assert (c.obstacle, c.t_test, c.rank_test) == (obstacle, None, None)


costs = st.lists(st.integers(-50, 50).map(lambda n: 7e5 + n / 8), min_size=5, max_size=5)


@given(costs, costs, st.sampled_from([None, "one"]))
@pytest.mark.filterwarnings("error")
def test_swapping_the_arms_only_turns_the_sign(a, b, stream):
    forth, back = compared(a, b, stream), compared(b, a, stream)
    assert forth.obstacle == back.obstacle
    if not forth.obstacle:
        assert (forth.t_test.t, forth.a12) == pytest.approx((-back.t_test.t, 1 - back.a12))
        assert (forth.t_p_holm, forth.rank_p_holm) == pytest.approx(
            (back.t_p_holm, back.rank_p_holm)
        )


def test_a_summary_keeps_a_spread_far_below_the_leading_digits():
    assert summarise(1e9 + np.array([1, 2, 3]) / 1024).sd == 1 / 1024


@pytest.mark.parametrize("stream", [None, "one"])
@pytest.mark.parametrize("unit", [1e-200, 1e90])
def test_results_do_not_depend_on_the_size_of_the_costs(unit, stream):
    plain = compared(A, B, stream)
    scaled = compared(A * unit, B * unit, stream)
    assert scaled.t_test.p == pytest.approx(plain.t_test.p)
    assert scaled.rank_test.p == pytest.approx(plain.rank_test.p)
    assert scaled.hedges_g == pytest.approx(plain.hedges_g)
    assert summarise(A * unit).sd / unit == pytest.approx(A.std(ddof=1))


def test_one_stuck_trial_does_not_make_the_converged_ones_tie():
    a = np.append(np.arange(1, 20) * 1e-20, 3.0)
    b = np.append(np.arange(1, 20) * 1e-15, 4.0)
    independent = stats.mannwhitneyu(a, b, use_continuity=False).pvalue
    assert compared(a, b).mann_whitney.p == pytest.approx(independent)
    assert compared(a, b, "one").signed_rank.p == pytest.approx(2 / 2**20)


def test_success_rates_come_from_the_counts_that_the_samples_carry():
    a = Sample("a", A[:4], acceptable=3)
    b = Sample("b", B[:4], acceptable=1)
    (comparison,) = compare_all([(a, b)], 0.05)
    assert astuple(comparison.success) == pytest.approx((0.75, 0.25, 34 / 70))
