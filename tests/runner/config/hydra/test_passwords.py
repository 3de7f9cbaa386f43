"""A database password appears nowhere."""

import string
import sys
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runner.api import fetch_trials
from runner.commands import run
from runner.config.settings import Tracking
from runner.tracking.store import Store
from sthts.errors import InputError, without_password

QUICK = ["problem=dejong", "budget.iterations=1", "seed=0,1", "-m"]
ADDRESSES = {
    "postgresql://ann:Zq@Zq:Zq/Zq%Zq 'Zq@db/runs": "postgresql://ann:***@db/runs",
    "postgresql://db:5432/runs?password=Zq@Zq Zq&a=1": "postgresql://db:5432/runs?password=***&a=1",
}
FIRST = next(iter(ADDRESSES))

passwords = st.text(string.ascii_letters + string.digits + string.punctuation + " é", min_size=1)
awkward = passwords | st.text("@:/%?#&;= 1a'", min_size=1)
schemes = st.sampled_from(["postgresql", "mysql+pymysql", "https"])
hosts = st.sampled_from(["db", "db.example:5432", "[::1]:5000"])


@pytest.mark.slow
@settings(max_examples=300)
@given(schemes, st.sampled_from(["ann", "ann@corp", ""]), awkward, hosts)
def test_a_password_before_the_host_is_hidden_and_the_rest_is_kept(scheme, user, password, host):
    for text in ("{}", "tracking.uri={}", "Cannot reach '{}': refused.\nMail ann@corp."):
        shown = without_password(text.format(f"{scheme}://{user}:{password}@{host}/runs"))
        assert shown == text.format(f"{scheme}://{user}:***@{host}/runs")
        assert without_password(shown) == shown


@settings(max_examples=300)
@given(hosts, st.sampled_from(["password", "PWD", "sslpassword"]), awkward, st.booleans())
def test_a_password_as_a_parameter_is_hidden_and_the_rest_is_kept(host, key, password, last):
    password = password.replace("=", "%3D") if "&" in password else password  # else it is two
    address = f"postgresql://{host}/runs?user=ann&{key}={{}}" + ("" if last else "&sslmode=require")
    assert without_password(address.format(password)) == address.format("***")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("From a://u:x@h/1 to b://u:y@h/2.", "From a://u:***@h/1 to b://u:***@h/2."),
        ("No a://h?password=x@y here.", "No a://h?password=*** here."),
        ("Not 'a://h?password=x y'. Mend it.", "Not 'a://h?password=***'. Mend it."),
        ("host=db password='x y' port=1", "host=db password=*** port=1"),
        ("mssql:///?odbc_connect=UID%3Du%3BPWD%3Dx", "mssql:///?odbc_connect=UID%3Du%3BPWD%3D***"),
        ("not 'postgresql://ann:cut-of", "not 'postgresql://ann:***"),
        ("postgresql:/ann:x@db", "postgresql:/ann:***@db"),
    ],
)
def test_passwords_in_other_texts_are_hidden(text, shown):
    assert without_password(text) == shown


@pytest.mark.parametrize(
    "text",
    [
        "http://127.0.0.1:5000/#/experiments/1",
        "Cannot reach tcp://[::1]:8786.",
        "Cannot reach http://db: refused",
        "postgresql://ann@db:5432/runs",
        "sqlite:///C:/Users/ann@corp/mlflow.db",
    ],
)
def test_an_address_without_a_password_is_left_alone(text):
    assert without_password(text) == text


@pytest.fixture
def opened(monkeypatch):
    """The addresses that a sweep opens. The local store stands in for the database."""
    addresses = []

    def local_store(tracking):
        addresses.append(tracking.uri)
        return Store(Tracking())

    monkeypatch.setattr(run, "Store", local_store)
    return addresses


@pytest.mark.parametrize("address", ADDRESSES)
def test_the_next_line_keeps_all_but_the_password(cli, opened, address):
    out = cli(*QUICK, f"tracking.uri={address}").out
    assert f'compare problem=dejong "tracking.uri={ADDRESSES[address]}"\n' in out
    assert "Put the password in place of ***" in out
    assert "Zq" not in out


@pytest.fixture(params=["typed", "mapping", "experiment", "study", "environment", "reference"])
def words_and_address(request, monkeypatch):
    """Each way to give the store's address."""
    address = "postgresql://ann:Zq@Zq:Zq/Zq%Zq@db/runs"
    Path("conf/experiment").mkdir(parents=True)
    Path("conf/experiment/db.yaml").write_text(
        f"# @package _global_\ntracking:\n  uri: {address}\n"
    )
    Path("own.yaml").write_text(f'sweeps: [["tracking.uri={address}"]]')
    monkeypatch.setenv("OWN_STORE", address)
    words = {
        "typed": [f"tracking.uri={address}"],
        "mapping": [f"tracking={{uri:'{address}'}}"],
        "experiment": ["+experiment=db"],
        "study": ["study=own"],
        "environment": ["tracking.uri=${oc.env:OWN_STORE}"],
        "reference": [
            "+db_password=Zq@Zq:Zq/Zq%Zq",
            "tracking.uri=postgresql://ann:${db_password}@db/runs",
        ],
    }
    return words[request.param], address


@pytest.mark.slow
def test_hydras_jobs_get_the_password_and_its_output_does_not(cli, opened, words_and_address):
    words, address = words_and_address
    ran = cli(*QUICK, *words, "hydra/launcher=basic")
    assert opened == [address] * 3  # by the command and by its two jobs
    saved = list(Path("outputs/multirun").rglob("*"))
    texts = [path.read_text("utf-8") for path in saved if path.is_file()]
    assert len(texts) == 9
    assert "Zq" not in "".join([ran.out, ran.err, *texts, *map(str, saved)])


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows allows no colon in a name")
def test_folders_named_after_overrides_have_no_password(cli, opened):
    by_overrides = "hydra.sweep.subdir=${hydra.job.override_dirname}"
    cli(*QUICK, "tracking.uri=mysql://ann:Zq@db", "hydra/launcher=basic", by_overrides)
    names = " ".join(map(str, Path("outputs/multirun").rglob("*")))
    assert "ann" in names
    assert "Zq" not in names


@pytest.mark.slow
def test_the_flags_that_print_the_config_hide_the_password(cli, words_and_address):
    words, _ = words_and_address
    for flags in ("--cfg all", "--cfg job --resolve", "--help --resolve", "--info config"):
        ran = cli(*words, *flags.split())
        assert "tracking:" in ran.out
        assert "Zq" not in ran.out + ran.err


@pytest.mark.parametrize(
    "word",
    [
        "{}",
        "--tracking.uri={}",
        "tracking.url={}",
        "tracking uri={}",
        "tracking={}",
        "tracking={{uri:{}}}",
        "+tracking.experiment=[{}",
        "~tracking.uri={}",
        "seed={}",
        "problem={}",
        "tracking.uri=postgresql://ann:${{Zq}}@db",
        "tracking.uri=postgresql://ann:Zq${{Zq@db",
        "seed=postgresql://ann:" + "Zq" * 50 + "@db",
    ],
)
@pytest.mark.parametrize("address", ADDRESSES)
def test_an_error_does_not_echo_the_password(cli, word, address):
    assert "Zq" not in cli(word.format(address), status=2).err


def test_nor_does_an_error_of_the_api():
    with pytest.raises(InputError, match="Cannot read") as raised:
        fetch_trials(f"tracking uri={FIRST}")
    assert "Zq" not in str(raised.value)
