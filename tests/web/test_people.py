"""Invitations, forgotten passwords, closed accounts and guessed passwords."""

import io
import re
from argparse import Namespace
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from tests.web.plants import Mill, text_of
from webapp.accounts.models import User
from webapp.cli import account as account_command
from webapp.people.models import Invitation
from webapp.plants.models import Role

PASSWORD = "warp-and-weft"
NEW_ACCOUNT = {"username": "new", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def with_mail(settings):
    settings.SENDS_MAIL, settings.SITE_URL = True, "http://localhost"


def invitation_link(mill, invitee="A colleague"):
    return mill.post("invite", invitee=invitee, role=Role.VIEWER).context["link"]


def try_password(username, password, **headers):
    fields = {"username": username, "password": password}
    return Client().post("/sign-in/", fields, **headers).status_code


def choose_password(link):
    visitor = Client()
    form = visitor.get(link, follow=True).request["PATH_INFO"]
    return text_of(
        visitor.post(form, dict.fromkeys(["new_password1", "new_password2"], PASSWORD), follow=True)
    )


def test_an_invitation_creates_an_account_once(empty):
    link = invitation_link(empty)
    assert link.split("/")[-2] not in str(Invitation.objects.values().get())
    assert Client().post(link, NEW_ACCOUNT).url == empty.url("plant")
    member = empty.plant.memberships.get(user__username="new")
    assert (member.role, member.user.is_superuser) == (Role.VIEWER, False)
    assert Client().post(link, NEW_ACCOUNT | {"username": "second"}).status_code == 404
    assert User.objects.count() == 2


def test_someone_with_an_account_joins_only_by_pressing_the_button(empty, sign_in):
    link, colleague = invitation_link(empty), sign_in("colleague")
    assert "Join as colleague" in text_of(colleague.get(link))
    assert not colleague.user.memberships.exists()
    colleague.post(link)
    assert colleague.get(empty.url("plant")).status_code == 200


def test_an_invitation_raises_a_members_role_or_else_stays_unused(empty, sign_in):
    colleague = sign_in("colleague")
    empty.plant.memberships.create(user=colleague.user, role=Role.VIEWER)
    same = invitation_link(empty)
    higher = empty.post("invite", invitee="A colleague", role=Role.SCHEDULER).context["link"]
    for send in (colleague.get, colleague.post, empty.client.post):
        assert "a member already" in text_of(send(same, follow=True))
    assert "Your role is now “Scheduler”." in text_of(colleague.post(higher, follow=True))
    roles = empty.plant.memberships.order_by("pk").values_list("role", flat=True)
    assert list(roles) == [Role.OWNER, Role.SCHEDULER]
    assert [Client().get(link).status_code for link in (same, higher)] == [200, 404]


@pytest.mark.parametrize("reason", ["age", "withdrawn", "demoted"])
def test_an_invitation_lapses(empty, sign_in, reason):
    link = invitation_link(empty)
    Mill(sign_in("other")).post("invite", withdraw=Invitation.objects.get().pk)
    assert Client().get(link).status_code == 200
    if reason == "age":
        Invitation.objects.update(made_at=F("made_at") - timedelta(days=8))
    elif reason == "withdrawn":
        empty.post("invite", withdraw=Invitation.objects.get().pk)
    else:
        empty.plant.memberships.update(role=Role.SCHEDULER)
    assert Client().post(link, NEW_ACCOUNT).status_code == 404


@pytest.mark.usefixtures("with_mail")
def test_with_mail_links_are_sent(empty, mailoutbox):
    invitation_link(empty, "new@mill.example")
    Client().post(re.search(r"http\S+", mailoutbox[0].body)[0], NEW_ACCOUNT)
    pages = [
        text_of(Client().post("/forgot-password/", {"email": address}, follow=True))
        for address in ("nobody@mill.example", "NEW@mill.example", "new@mill.example")
    ]
    assert (len(set(pages)), len(mailoutbox)) == (1, 2)
    assert "password is changed" in choose_password(re.search(r"http\S+", mailoutbox[1].body)[0])


def test_a_mail_address_is_changed_only_with_the_password(sign_in):
    client = sign_in("someone", password=PASSWORD)
    for password, stored in (("wrong", ""), (PASSWORD, "a@mill.example")):
        client.post("/mail-address/", {"email": "a@mill.example", "password": password})
        assert User.objects.get().email == stored


def test_an_administrator_resets_a_password_with_a_link_that_works_once(empty, sign_in):
    colleague = sign_in("colleague", password="forgotten")
    fields = {"account": colleague.user.pk, "action": "link"}
    assert (
        colleague.post("/accounts/", fields | {"account": empty.client.user.pk}).status_code == 403
    )
    link = empty.client.post("/accounts/", fields).context["link"]
    choose_password(link)
    assert colleague.get("/").url.startswith("/sign-in/")
    assert "no longer works" in choose_password(link)
    assert try_password("colleague", PASSWORD) == 302


def test_a_closed_account_is_out_at_once_and_nobody_closes_their_own(empty, sign_in):
    colleague = sign_in("colleague", password=PASSWORD)
    for account in (colleague.user, empty.client.user):
        empty.client.post("/accounts/", {"account": account.pk, "action": "close"})
    assert colleague.get("/").url.startswith("/sign-in/")
    assert try_password("colleague", PASSWORD) == 200
    assert "Account closed" in text_of(empty.client.get("/accounts/"))


def test_the_administrator_takes_over_the_plants_that_a_closed_account_would_strand(empty, sign_in):
    administrator, leaver = empty.client.user, sign_in("leaver")
    alone, watched, shared = (Mill(leaver, name).plant for name in ("Alone", "Watched", "Shared"))
    alone.memberships.create(user=sign_in("gone", is_active=False).user, role=Role.OWNER)
    watched.memberships.create(user=administrator, role=Role.VIEWER)
    shared.memberships.create(user=sign_in("partner").user, role=Role.OWNER)
    fields = {"account": leaver.user.pk, "action": "close"}
    page = text_of(empty.client.post("/accounts/", fields, follow=True))
    assert "would have had none: Alone, Watched." in page
    owned = administrator.memberships.filter(role=Role.OWNER)
    assert {member.plant for member in owned} == {empty.plant, alone, watched}
    assert not User.objects.get(username="leaver").is_active


def test_a_closed_account_does_not_count_as_another_owner(empty, sign_in):
    own = empty.plant.memberships.get()
    empty.plant.memberships.create(user=sign_in("gone", is_active=False).user, role=Role.OWNER)
    for change in ({"role": Role.VIEWER}, {"remove": ""}):
        assert "A plant needs an owner" in text_of(empty.post("change_member", own.pk, **change))


@pytest.mark.parametrize("is_active", [True, False])
def test_the_command_ends_a_lockout_and_tells_of_a_closed_account(
    sign_in, monkeypatch, capsys, is_active
):
    sign_in("someone", password="forgotten", is_active=is_active)
    assert [try_password("someone", "guess") for _ in range(5)][-1] == 429
    monkeypatch.setattr("sys.stdin", io.StringIO(PASSWORD))
    assert account_command.run(Namespace(username="someone")) == 0
    assert ("account is closed" in capsys.readouterr().out) != is_active
    assert try_password("someone", PASSWORD) == (302 if is_active else 200)


def test_guessing_is_stopped_for_a_while_and_only_for_the_guesser(sign_in):
    sign_in("someone", password=PASSWORD)
    assert [try_password("someone", "guess") for _ in range(5)] == [200] * 4 + [429]
    assert try_password("someone", PASSWORD, HTTP_X_FORWARDED_FOR="192.0.2.7") == 429
    assert try_password("someone", PASSWORD, REMOTE_ADDR="192.0.2.7") == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=6))
    assert try_password("someone", PASSWORD) == 302


def test_behind_a_proxy_only_its_own_word_names_the_guesser(sign_in, settings):
    settings.IS_BEHIND_PROXY = True
    sign_in("someone", password=PASSWORD)
    for number in range(5):
        status = try_password("someone", "x", HTTP_X_FORWARDED_FOR=f"10.0.0.{number}, 192.0.2.7")
    assert status == 429
    assert try_password("someone", PASSWORD, HTTP_X_FORWARDED_FOR="192.0.2.8") == 302
