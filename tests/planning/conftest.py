import pytest


@pytest.fixture(autouse=True, scope="package")
def _compiled(compiled):
    """Most tests here run compiled code."""
