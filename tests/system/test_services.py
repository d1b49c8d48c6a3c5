"""The server as a process."""

import os
import stat
import subprocess
import sys
import urllib.request
from contextlib import closing
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from tests.system import processes
from tests.system.steps import PASSWORD, create_first_account, press


@pytest.mark.slow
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


@pytest.mark.slow
def test_behind_a_proxy_the_deployment_check_is_clean_and_cookies_are_secure(tmp_path):
    site = {"MILLPLAN_URL": "https://plan.example"}
    processes.millplan(tmp_path, "account", "ana", typed=PASSWORD)
    check = [sys.executable, "-m", "django", "check", "--deploy", "--fail-level", "WARNING"]
    environment = processes.environment(tmp_path, DJANGO_SETTINGS_MODULE="webapp.settings", **site)
    subprocess.run(check, env=environment, check=True)
    with processes.server(tmp_path, **site) as address:

        def answer(path, **headers):
            connection = HTTPConnection(address.removeprefix("http://"))
            connection.request("GET", path, headers=headers)
            with closing(connection):
                return connection.getresponse()

        assert answer("/sign-in/").headers["Location"] == "https://plan.example/sign-in/"
        assert answer("/health/").status == 200
        page = answer("/sign-in/", **{"Host": "plan.example", "X-Forwarded-Proto": "https"})
        assert "Secure" in page.headers["Set-Cookie"]
        assert "default-src 'self'" in page.headers["Content-Security-Policy"]
        assert (
            answer("/sign-in/", **{"Host": "x.example", "X-Forwarded-Proto": "https"}).status == 400
        )


@pytest.mark.parametrize(
    ("name", "value"), [("MILLPLAN_URL", "plan.example"), ("MILLPLAN_SOLVE_MB", "4 GB")]
)
def test_a_slip_in_the_environment_is_named(tmp_path, name, value):
    done = processes.millplan(tmp_path, "serve", **{name: value})
    assert (done.returncode, done.stderr.count("\n")) == (2, 1)
    assert name in done.stderr


def test_the_api_is_described_without_the_internet_and_takes_a_token(signed_in, address):
    page = signed_in
    press(page, "Open Sperb order book")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Sperb")
    page.goto(f"{page.url}tokens/")
    page.fill("[name=name]", "ERP")
    press(page, "Create token")
    token = {"Authorization": f"Bearer {page.input_value('#secret')}"}
    orders = page.request.get(f"{address}/api/v1/tables/orders", headers=token)
    assert orders.json()["count"] == 48
    page.click("text=What the API offers")
    expect(page.get_by_text("Upsert Rows")).to_be_visible()
