import pytest


@pytest.fixture(autouse=True, scope="package")
def _compiled():
    """The planners that look ahead have no compiled code to wait for."""
