"""Stored data opens in this version, and survives backups, upgrades and a change of database."""

import gzip
import html
import json
import os
import re
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path
from zipfile import ZipFile

import pytest

from benchmark.visitor import PASSWORD, Visitor
from tests import samples
from tests.system import processes

STORED = Path(__file__).parent.parent / "stored"
PLANNERS = {"weave", "dye", "knit", "mix", "sieve", "aggregate", "staffing", "sequence", "simulate"}
ON_SQLITE = {"DATABASE_URL": ""}


@pytest.fixture
def stored(tmp_path):
    """A folder whose SQLite database is the stored one."""
    (folder := tmp_path / "stored" / "data").mkdir(parents=True)
    (folder / "millplan.sqlite3").write_bytes(
        gzip.decompress((STORED / "v1.sqlite3.gz").read_bytes())
    )
    return folder.parent


def succeeds(folder, *arguments, **extra):
    done = processes.millplan(folder, *arguments, **extra)
    assert done.returncode == 0, done.stderr
    return done.stdout


def contents(backup):
    with ZipFile(backup) as archive:
        tables = [name for name in archive.namelist() if name.endswith(".jsonl")]
        return {name: list(map(json.loads, archive.read(name).splitlines())) for name in tables}


def test_every_stored_run_opens_with_its_pages_charts_and_workbook(stored):
    with processes.server(stored, **ON_SQLITE) as address:
        plants = re.findall(r'href="/plants/(\d+)/"', Visitor(f"{address}/").get("/"))
        planners = set()
        for visitor in (Visitor(f"{address}/", int(plant)) for plant in set(plants)):
            for run in visitor.api("runs"):
                planners.add(run["planner"])
                page = visitor.get(f"runs/{run['number']}/")
                links = re.findall(
                    r'"(/plants/\d+/runs/\d+/(?:pages|charts|draft|plan\.)[^"]*)"', page
                )
                assert any("plan.xlsx" in link for link in links)
                for link in set(links):
                    assert visitor.fetch(html.unescape(link))
        assert planners == PLANNERS
        tiny = Visitor(f"{address}/", 1)
        assert tiny.api("runs/1/plan")["objective"] == samples.TINY_COST
        assert f'id="draft-objective">{samples.TINY_DUE_DATE_COST}<' in tiny.get("runs/1/draft/")
        assert "Running O2" in tiny.get("floor/weave/machines/?machine=L1")


@pytest.mark.slow
@pytest.mark.parametrize("database", ["sqlite", "postgresql"])
def test_a_backup_restores_everything(stored, tmp_path, database):
    if database == "postgresql" and not os.environ.get("MILLPLAN_TEST_POSTGRES"):
        pytest.skip("MILLPLAN_TEST_POSTGRES does not name a PostgreSQL server")
    target = (
        ON_SQLITE
        if database == "sqlite"
        else {"DATABASE_URL": processes.postgres_database(tmp_path)}
    )
    succeeds(stored, "account", "second", typed=PASSWORD, **ON_SQLITE)
    succeeds(stored, "backup", tmp_path / "first.zip", **ON_SQLITE)
    succeeds(tmp_path, "restore", "first.zip", **target)
    succeeds(tmp_path, "backup", "again.zip", **target)
    first = contents(tmp_path / "first.zip")
    assert contents(tmp_path / "again.zip") == first
    with closing(sqlite3.connect(stored / "data" / "millplan.sqlite3")) as source:
        for (table,) in source.execute(
            "SELECT name FROM sqlite_master WHERE type = 'table'"
        ).fetchall():
            [(count,)] = source.execute(f"SELECT count(*) FROM {table}")
            if count and table.partition("_")[0] not in ("django", "auth", "sqlite", "axes"):
                assert len(first[table.replace("_", ".", 1) + ".jsonl"]) == count, table
    assert "created" in succeeds(tmp_path, "account", "third", typed=PASSWORD, **target)

    refusal = processes.millplan(tmp_path, "restore", STORED / "v1-backup.zip", **target)
    assert (refusal.returncode, "--replace" in refusal.stderr) == (2, True)
    succeeds(tmp_path, "restore", STORED / "v1-backup.zip", "--replace", **target)
    [former] = (tmp_path / "data" / "backups").glob("before-restore-*")
    assert len(contents(former)["accounts.user.jsonl"]) == 3
    with processes.server(tmp_path, **target) as address:
        assert Visitor(f"{address}/").api("runs/1/plan")["objective"] == samples.TINY_COST


def test_a_damaged_backup_is_refused_and_changes_nothing(stored):
    whole = (STORED / "v1-backup.zip").read_bytes()
    middle = len(whole) // 2
    before = (stored / "data" / "millplan.sqlite3").read_bytes()
    for damaged in (whole[:middle], whole[:middle] + bytes(999) + whole[middle + 999 :], b"no zip"):
        (stored / "damaged.zip").write_bytes(damaged)
        done = processes.millplan(stored, "restore", "damaged.zip", "--replace", **ON_SQLITE)
        assert (done.returncode, "damaged, or no backup" in done.stderr) == (2, True)
    assert (stored / "data" / "millplan.sqlite3").read_bytes() == before


@pytest.mark.slow
def test_an_older_database_is_copied_before_its_upgrade_and_its_backup_restores(stored, tmp_path):
    settings = {"DJANGO_SETTINGS_MODULE": "webapp.settings", **ON_SQLITE}
    older = [sys.executable, "-m", "django", "migrate", "api", "zero"]
    subprocess.run(older, env=processes.environment(stored, **settings), check=True)
    succeeds(stored, "backup", tmp_path / "older.zip", **ON_SQLITE)
    for name in ("second", "third"):
        succeeds(stored, "account", name, typed=PASSWORD, **ON_SQLITE)
    [copy] = (stored / "data" / "backups").iterdir()
    with closing(sqlite3.connect(copy)) as before:
        assert before.execute("SELECT count(*) FROM accounts_user").fetchall() == [(1,)]

    succeeds(tmp_path, "restore", "older.zip")
    succeeds(tmp_path, "backup", "newer.zip")
    assert contents(tmp_path / "newer.zip")["api.token.jsonl"] == []


@pytest.mark.parametrize("damage", ["cut short", "no header", "a hole"])
def test_a_damaged_database_is_set_aside_only_to_be_replaced(stored, damage):
    database, backup = stored / "data" / "millplan.sqlite3", STORED / "v1-backup.zip"
    whole = database.read_bytes()
    half = len(whole) // 2
    damaged = {
        "cut short": whole[:half],
        "no header": bytes(100) + whole[100:],
        "a hole": whole[:half] + bytes(50_000) + whole[half + 50_000 :],
    }[damage]
    database.write_bytes(damaged)
    serving = [] if damage == "a hole" else [("serve", "--port", 0)]  # it reads only some pages
    for command in (("restore", backup), *serving):
        done = processes.millplan(stored, *command, **ON_SQLITE)
        assert done.returncode == 2, done.stderr
        assert re.search("database is damaged.*restore FILE.zip --replace", done.stderr)

    database.with_name("millplan.sqlite3-wal").write_bytes(b"its last writes")
    said = succeeds(stored, "restore", backup, "--replace", **ON_SQLITE)
    [kept] = (stored / "data" / "backups").glob("damaged-*.sqlite3")
    assert (kept.name in said, kept.read_bytes() == damaged) == (True, True)
    assert Path(f"{kept}-wal").read_bytes() == b"its last writes"
    with closing(sqlite3.connect(database)) as restored:
        assert restored.execute("SELECT count(*) FROM accounts_user").fetchall() == [(1,)]


@pytest.mark.slow
def test_a_locked_database_stays_where_it_is(stored):
    with closing(sqlite3.connect(stored / "data" / "millplan.sqlite3")) as holder:
        holder.executescript("PRAGMA locking_mode=EXCLUSIVE; BEGIN EXCLUSIVE")
        arguments = ("restore", STORED / "v1-backup.zip", "--replace")
        done = processes.millplan(stored, *arguments, **ON_SQLITE)
    assert (done.returncode, "is locked" in done.stderr) == (2, True)
    assert not (stored / "data" / "backups").exists()
