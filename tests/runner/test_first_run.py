"""A first run says what it is waiting for, and a later one has nothing to say."""

import os
from pathlib import Path

import numba
import pytest

from sthts.problems.quick_load import NEWEST_KNOWN
from tests.support import spawn, stored


@pytest.mark.slow
def test_only_the_first_run_creates_and_compiles():
    env = os.environ | {
        "NUMBA_CACHE_DIR": str(Path("kernels").resolve()),
        "PYTHONPROFILEIMPORTTIME": "1",
    }
    outputs = []
    for seed in (0, 1):
        process = spawn("problem=case2", f"seed={seed}", "tracking.uri=new/store.db", env=env)
        outputs.append(process.communicate()[0])
        assert process.returncode == 0, outputs[-1]
    first, second = outputs
    assert "Creating the MLflow store" in first
    assert "Compiling sthts.problems.kernels.water.route_water" in first
    assert "Compiling sthts.problems.kernels.power.dispatch" in first
    assert "numba.np.linalg" in first
    if numba.version_info.short <= NEWEST_KNOWN:
        assert "numba.np.linalg" not in second
    assert "Creating" not in second
    assert "Compiling" not in second
    assert len(stored(uri="new/store.db")) == 2
