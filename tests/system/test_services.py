"""The server with and without other services."""

import os
import shutil
import stat
import urllib.request
import uuid

import psycopg
import pytest
from playwright.sync_api import expect

from tests.system import processes
from tests.system.steps import PASSWORD, create_first_account, press, start_plan


@pytest.fixture
def redis_url(tmp_path):
    if not shutil.which("redis-server"):
        pytest.skip("redis-server is not on the PATH")
    port = processes.free_port()
    command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
    with processes.running(command, tmp_path, "Ready to accept"):
        yield f"redis://127.0.0.1:{port}/0"


@pytest.fixture
def postgres_url():
    server = os.environ.get("MILLPLAN_TEST_POSTGRES")
    if not server:
        pytest.skip("MILLPLAN_TEST_POSTGRES does not name a PostgreSQL server")
    name = f"millplan_test_{uuid.uuid4().hex}"
    with psycopg.connect(f"{server}/postgres", autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
        yield f"{server}/{name}"
        connection.execute(f"DROP DATABASE {name} WITH (FORCE)")


def test_the_data_folder_keeps_the_key_and_a_restart_keeps_the_session(page, tmp_path):
    with processes.server(tmp_path) as address:
        create_first_account(page, address)
        expect(page.get_by_role("heading", level=1)).to_have_text("Your plants")
    key = tmp_path / "data" / "secret_key"
    assert os.name == "nt" or stat.S_IMODE(key.stat().st_mode) == 0o600
    with processes.server(tmp_path) as address:
        page.goto(address)
        expect(page.get_by_role("heading", level=1)).to_have_text("Your plants")


def test_static_files_are_compressed_and_a_proxy_cannot_claim_the_server(tmp_path):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with processes.server(tmp_path) as address:
        direct.addheaders = [("Accept-Encoding", "gzip")]
        assert direct.open(f"{address}/static/plotly.min.js").headers["Content-Encoding"] == "gzip"
        direct.addheaders = [("X-Forwarded-For", "192.0.2.7")]
        with pytest.raises(urllib.error.HTTPError, match="403"):
            direct.open(address)


def test_an_account_can_be_made_and_reset_from_the_command_line(tmp_path):
    assert processes.millplan(tmp_path, "account", "ana", typed="short").returncode == 2
    assert "created" in processes.millplan(tmp_path, "account", "ana", typed=PASSWORD).stdout
    assert "changed" in processes.millplan(tmp_path, "account", "ana", typed=PASSWORD).stdout


def test_celery_on_redis_and_postgresql_solves_a_run(page, tmp_path, redis_url, postgres_url):
    services = {"REDIS_URL": redis_url, "DATABASE_URL": postgres_url}
    with processes.server(tmp_path, **services) as address:
        create_first_account(page, address)
        press(page, "Open Sperb order book")
        start_plan(page)
        expect(page.get_by_text("Waiting for a worker")).to_be_visible()
        worker = [*processes.COMMAND, "worker"]
        with processes.running(worker, tmp_path, "execute_run.*succeeded", **services):
            expect(page.get_by_text("less than planning by due date")).to_be_visible()
    assert not (tmp_path / "data" / "millplan.sqlite3").exists()
