import pytest

from runner.config.settings import Tracking
from runner.tracking.schema import opening
from runner.tracking.store import Store
from tests import postgres


@pytest.fixture(params=["bulk", "client"])
def either_backend(request, monkeypatch):
    if request.param == "client":
        monkeypatch.setattr(opening, "obstacle", lambda database: "this is a test")


@pytest.fixture(scope="session")
def server():
    if not postgres.programs():
        pytest.skip("PostgreSQL is not installed")
    with postgres.running_server() as running:
        yield running


@pytest.fixture(scope="session")
def template(server):
    name = server.new_database()
    Store(Tracking(uri=server.uri(name), experiment="Default"))
    return name


@pytest.fixture
def database(server, template):
    """The name of a database that has MLflow's tables."""
    return server.new_database(template)
