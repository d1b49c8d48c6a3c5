from datetime import UTC, datetime

import pytest
from django.test import Client

from tests import samples
from tests.web.plants import Mill
from tests.web.solver_thread import SolverThread
from webapp.accounts.models import User


@pytest.fixture(autouse=True)
def solver_thread(monkeypatch):
    monkeypatch.setattr("webapp.runs.executing.SolverProcess", SolverThread)


@pytest.fixture
def sign_in(db):
    def client_of(name, **details):
        client = Client(headers={"host": "localhost"})
        client.user = User.objects.create_user(name, **details)
        client.force_login(client.user)
        return client

    return client_of


@pytest.fixture
def empty(sign_in):
    return Mill(sign_in("owner", is_superuser=True))


@pytest.fixture
def mill(empty):
    empty.load(samples.files())
    return empty


@pytest.fixture
def far_from_today(monkeypatch):
    """So that the plants' dates in 2027 never become the present."""
    monkeypatch.setattr("webapp.board.today.real_now", lambda: datetime(2026, 1, 1, tzinfo=UTC))
