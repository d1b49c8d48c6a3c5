import pytest


@pytest.fixture(autouse=True, scope="package")
def _compiled(compiled):
    """Every test here runs compiled code."""
