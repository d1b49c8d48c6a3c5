import pytest

from tests.web.plants import text_of
from webapp.accounts.models import User

pytestmark = pytest.mark.django_db
FIELDS = {"username": "ana", "password1": "warp-and-weft", "password2": "warp-and-weft"}
LOCAL = {"HTTP_HOST": "localhost:8000"}


def test_the_first_visit_creates_the_administrator(client):
    assert client.get("/", follow=True, **LOCAL).redirect_chain[-1][0] == "/welcome/"
    assert "Your plants" in client.post("/welcome/", FIELDS, follow=True, **LOCAL).text
    assert User.objects.get().is_superuser


def test_the_page_is_closed_once_an_account_exists(client):
    User.objects.create_user("first")
    assert client.post("/welcome/", FIELDS, **LOCAL).url == "/sign-in/"
    assert User.objects.count() == 1


@pytest.mark.parametrize(
    "visitor",
    [
        {"REMOTE_ADDR": "192.0.2.7"},
        {"REMOTE_ADDR": "192.0.2.7", "HTTP_X_FORWARDED_FOR": "127.0.0.1"},
        {"HTTP_X_FORWARDED_FOR": "192.0.2.7"},
        {"HTTP_HOST": "testserver"},
    ],
)
def test_it_cannot_be_claimed_from_another_machine(client, visitor):
    assert client.post("/welcome/", FIELDS, **{**LOCAL, **visitor}).status_code == 403
    assert not User.objects.exists()


def test_a_weak_password_is_refused(client):
    weak = {**FIELDS, "password1": "password", "password2": "password"}
    assert "too common" in client.post("/welcome/", weak, **LOCAL).text


def test_after_a_lapsed_session_a_form_leads_back_to_its_page(client):
    sent = client.post("/plants/1/tables/orders/delete/", headers={"Referer": "http://x/plants/1/"})
    assert sent.url == "/sign-in/?next=/plants/1/"


def test_changing_the_password(sign_in):
    client = sign_in("ana", password="old-password")
    new = {"new_password1": "warp-and-weft", "new_password2": "warp-and-weft"}
    page = client.post("/password/", {"old_password": "old-password", **new}, follow=True)
    assert "Your password is changed" in text_of(page)
    assert User.objects.get().check_password("warp-and-weft")
