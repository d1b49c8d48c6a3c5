import pytest

from planning.knitting.solve import warm_up


@pytest.fixture(autouse=True, scope="package")
def _compiled():
    """Only this department's search."""
    warm_up()
