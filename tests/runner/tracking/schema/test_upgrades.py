"""The next MLflow, rehearsed with a copy of the installed one that has one more migration."""

import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import mlflow
import pytest

from tests.support import kill_tree, spawn, stored, until

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform == "win32", reason="the copy is made of symlinks"),
]
LINE = ["problem=dejong", "algo=random", "budget.evaluations=10", "-m"]
NEXT = "f00dfeedbeef"
STORE = "outputs/mlflow.db"
MIGRATION = """
import os, time
import sqlalchemy as sa
from alembic import op

revision = "{next}"
down_revision = "{head}"

def upgrade():
    {step}
"""
NULLABLE = "op.add_column('runs', sa.Column('colour', sa.String(9)))"
# A column that only MLflow's own model knows how to fill.
REQUIRED = (
    "op.add_column('params', sa.Column('shard', sa.Integer, server_default='1'))\n"
    "    with op.batch_alter_table('params') as table:\n"
    "        table.alter_column('shard', nullable=False, server_default=None)"
)
MODEL = "\nSqlParam.shard = Column(Integer, nullable=False, default=1)\n"


def query(sql, path=STORE):
    with closing(sqlite3.connect(path)) as db, db:
        return db.execute(sql).fetchall()


def revision(path=STORE):
    return query("SELECT version_num FROM alembic_version", path)[0][0]


def dump(path=STORE):
    with closing(sqlite3.connect(path)) as db:
        return list(db.iterdump())


def next_mlflow(step, model=""):
    """The environment of a process that has the next MLflow."""
    copy = Path("next", "mlflow")
    shutil.copytree(Path(mlflow.__file__).parent, copy, copy_function=os.symlink)
    text = MIGRATION.format(next=NEXT, head=revision(), step=step)
    (copy / "store/db_migrations/versions" / f"{NEXT}_next.py").write_text(text)
    if model:
        models = copy / "store/tracking/dbmodels/models.py"
        text = models.read_text("utf-8") + model
        models.unlink()  # or the installed file would change
        models.write_text(text, "utf-8")
    paths = [str(Path("next").resolve()), *filter(None, [os.environ.get("PYTHONPATH")])]
    return os.environ | {"PYTHONPATH": os.pathsep.join(paths)}


def run(environment, *words, status=0):
    process = spawn(*words, env=environment)
    out = process.communicate()[0]
    assert process.returncode == status, out
    assert "Traceback" not in out
    return out


@pytest.fixture
def before(cli):
    """The contents of a store with two trials."""
    cli(*LINE, "seed=0,1")
    return dump()


@pytest.mark.parametrize("step", ["pass", NULLABLE], ids=["empty", "nullable"])
def test_the_default_store_is_backed_up_migrated_and_still_written_in_bulk(before, step):
    old = revision()
    environment = next_mlflow(step)
    out = run(environment, *LINE, "seed=0,1,2")
    assert "Migrated the store" in out
    assert "1 trial computed, 2 already stored" in out
    assert "Note" not in out
    assert revision() == NEXT
    assert dump(f"{STORE}.{old}.backup") == before
    assert "Migrat" not in run(environment, "list")


def test_a_schema_that_we_cannot_serve_goes_through_the_client_with_one_note(before):
    out = run(next_mlflow(REQUIRED, MODEL), *LINE, "seed=0,1,2")
    assert out.count("MLflow's client, since its table params requires the unknown column") == 1
    assert "1 trial computed, 2 already stored" in out


def test_a_new_store_of_the_next_mlflow_is_written_in_bulk(cli):
    out = run(next_mlflow(NULLABLE), *LINE, "tracking.uri=new.db")
    assert "Note" not in out
    assert revision("new.db") == NEXT


def test_a_migration_that_fails_leaves_the_store_whole(before):
    environment = next_mlflow("op.drop_table('params'); raise RuntimeError('halfway')")
    out = run(environment, "export")
    assert "which is unchanged: RuntimeError: halfway" in out
    assert "2 trials written" in out
    assert dump() == before


def test_a_migration_that_is_killed_leaves_the_store_whole_and_is_done_again(before):
    hold = Path("hold").resolve()
    step = f"{NULLABLE}\n    if not os.path.exists({str(hold)!r}):\n"
    step += f"        open({str(hold)!r}, 'w'); time.sleep(100)"
    environment = next_mlflow(step)
    process = spawn("list", env=environment, stdout=subprocess.DEVNULL)
    until(hold.exists)
    with pytest.raises(sqlite3.OperationalError, match="locked"):  # so no write can be lost
        sqlite3.connect(STORE, timeout=0).execute("DELETE FROM tags")
    kill_tree(process)
    assert dump() == before
    assert "Migrated the store" in run(environment, "list")
    assert not list(Path("outputs").glob("*.part*"))


def test_another_file_is_migrated_only_by_the_printed_command(before):
    environment = next_mlflow("pass")
    shutil.copy(STORE, "shared.db")
    assert "db upgrade" in run(environment, *LINE, "seed=2", "tracking.uri=shared.db")
    refusal = run(environment, "ui", "tracking.uri=shared.db", status=2)
    assert revision("shared.db") == revision()
    uri = refusal.split('mlflow db upgrade "')[1].split('"')[0]
    subprocess.run(
        [sys.executable, "-m", "mlflow", "db", "upgrade", uri], env=environment, check=True
    )
    assert revision("shared.db") == NEXT


def test_a_shared_database_is_never_migrated_unasked(cli, server, database):
    environment = next_mlflow(NULLABLE)
    where = f"tracking.uri={server.uri(database)}"
    assert "1 trial computed" in run(environment, *LINE, where)
    refusal = run(environment, "ui", where, status=2)
    assert 'python -m mlflow db upgrade "postgresql+psycopg://lab:***@127.0.0.1' in refusal
    assert server.execute(database, "SELECT * FROM alembic_version") == [(revision(),)]


def test_a_store_that_is_newer_than_mlflow_says_to_upgrade_mlflow(cli, before):
    query(f"UPDATE alembic_version SET version_num = '{NEXT}'")
    assert "Upgrade MLflow" in cli(*LINE, "seed=2").err
    assert "Upgrade MLflow" in cli("ui", status=2).err
    with pytest.warns(match="Upgrade MLflow"):
        assert len(stored()) == 3
    query("ALTER TABLE metrics RENAME COLUMN step TO tick")
    assert "Upgrade MLflow" in cli(*LINE, status=2).err
