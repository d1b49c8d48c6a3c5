import os

import pytest
from django.utils import translation
from hypothesis import HealthCheck, settings

from tests.effort import IS_THOROUGH, cases
from tests.samples import in_this_workers_order

settings.register_profile(
    "seeded",
    derandomize=not os.environ.get("MILLPLAN_TEST_RANDOM"),
    max_examples=cases(100),
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    report = yield
    if report.skipped and os.environ.get("MILLPLAN_TEST_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skips are forbidden here: {report.longrepr}"
    return report


def pytest_terminal_summary(terminalreporter):
    if not IS_THOROUGH:
        terminalreporter.line("MILLPLAN_TEST_THOROUGH=1 adds the slow tests and more random cases.")


def pytest_collection_modifyitems(items):
    items[:] = [item for item in items if IS_THOROUGH or not item.get_closest_marker("slow")]
    # The long files go first, so that the workers end together.
    items.sort(key=lambda item: item.path.parent.name != "system")


@pytest.fixture(scope="session")
def compiled():
    """Fills the cache of compiled code, so that no test's time limit goes on compiling."""
    from webapp.runs.planners import all_planners
    from webapp.runs.solving import warm_up

    for planner in in_this_workers_order(all_planners().values()):
        warm_up(planner)


@pytest.fixture(autouse=True)
def _english_afterwards():
    """A request leaves its language active in the thread, where the next test would find it."""
    yield
    translation.deactivate()
