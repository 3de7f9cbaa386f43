import pytest

from sthts.interpreter.running import stop_idle


@pytest.fixture(autouse=True, scope="module")
def stopped_afterwards():
    yield
    stop_idle()
