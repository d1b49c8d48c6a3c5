import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.samples import in_this_workers_order
from tests.system.processes import millplan, server
from tests.system.steps import sign_in
from webapp.settings import PACKAGE

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "chrome")
OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
SEARCHES = {
    "weave": "weaving/examples/sperb-orders",
    "dye": "dyeing/examples/sperb-dyehouse",
    "knit": "knitting/examples/knitting-mill",
    "sieve": "sieving/examples/grain-small",
}
PATIENCE = 120_000  # keeps a broken test from hanging; it is no target
expect.set_options(timeout=PATIENCE)


@pytest.fixture(autouse=True, scope="session")
def _compiled(request, tmp_path_factory):
    """An installed wheel has a cache of its own, which only its command can fill."""
    if not os.environ.get("MILLPLAN_TEST_COMMAND"):
        request.getfixturevalue("compiled")
        return
    folder = tmp_path_factory.mktemp("compiling")
    for planner, example in in_this_workers_order(SEARCHES.items()):
        done = millplan(folder, "solve", planner, PACKAGE / example, "--time-limit", 0.5)
        assert "Traceback" not in done.stderr, done.stderr


@pytest.fixture(scope="module")
def browser():
    path = os.environ.get("MILLPLAN_TEST_BROWSER") or next(
        filter(None, map(shutil.which, BROWSERS)), None
    )
    if not path:
        pytest.skip("Chromium is not on the PATH, and MILLPLAN_TEST_BROWSER is not set")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=OFFLINE)
        yield chromium
        chromium.close()


@pytest.fixture
def expected_troubles():
    return []


@pytest.fixture
def page(browser, expected_troubles):
    """In Berlin, where no plant of these tests is. Any script error or outside request fails."""
    context = browser.new_context(
        viewport={"width": 1366, "height": 768}, timezone_id="Europe/Berlin"
    )
    context.set_default_timeout(PATIENCE)
    page, troubles = context.new_page(), []
    page.on("pageerror", troubles.append)
    page.on("console", lambda line: line.type == "error" and troubles.append(line.text))
    page.on("request", lambda sent: "//localhost:" in sent.url or troubles.append(sent.url))
    page.on("dialog", lambda dialog: dialog.accept())
    yield page
    context.close()
    assert [t for t in troubles if not any(known in str(t) for known in expected_troubles)] == []


@pytest.fixture(scope="session")
def address(tmp_path_factory):
    """Of a server that tests share, each with plants of its own."""
    with server(tmp_path_factory.mktemp("server")) as address:
        yield address


@pytest.fixture
def signed_in(page, address):
    sign_in(page, address)
    return page
