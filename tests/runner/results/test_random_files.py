"""Known trials in random layouts give the true report or a refusal, and never another report."""

import pytest

from sthts.errors import InputError
from tests.random_result_files import as_truth, write_random
from tests.result_files import commands_in, read

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore")]


@pytest.mark.parametrize("first_seed", [0, 40])
def test_the_report_is_true_or_else_each_offered_command_runs(first_seed):
    true_reports = 0
    for seed in range(first_seed, first_seed + 40):
        written = write_random(seed)
        try:
            results = read(f"data={written.data}")
        except InputError as refusal:
            offered = [read(*words) for words in commands_in(str(refusal))]
            true_reports += any(written.is_truth(as_truth(results)) for results in offered[:1])
        else:
            assert written.is_truth(as_truth(results)), written
            true_reports += 1
    assert true_reports >= 36  # refusing everything would pass the rest
