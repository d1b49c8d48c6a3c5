import pytest


@pytest.fixture(autouse=True, scope="package")
def _compiled(compiled):
    """These tests solve in their own process."""
