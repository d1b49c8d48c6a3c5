"""An owner invites someone to a plant, and they accept."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.core.exceptions import ValidationError
from django.core.validators import validate_email
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from webapp.accounts.forms import AccountForm
from webapp.accounts.models import User
from webapp.accounts.tokens import digest_of, new_secret
from webapp.accounts.views import BY_PASSWORD, signed_in_user
from webapp.people.links import full_link, mail
from webapp.people.models import open_invitations
from webapp.plants.access import plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant, Role
from webapp.plants.views import RoleForm
from webapp.tables.listing import ids_in


class InvitationForm(RoleForm):
    invitee = forms.CharField(label=gettext_lazy("Name or mail address"), max_length=254)
    field_order = ["invitee", "role"]


@plant_view(read=Role.OWNER, write=Role.OWNER)
@never_cache
def invite(request: HttpRequest, plant: Plant) -> HttpResponse:
    if "withdraw" in request.POST:
        plant.invitations.filter(pk__in=ids_in(request.POST, "withdraw")).delete()
        messages.success(request, _("The invitation is withdrawn."))
        return redirect("invite", plant.pk)
    form, context = InvitationForm(request.POST or None), {}
    if form.is_valid():
        context, form = _send(request, plant, **form.cleaned_data), InvitationForm()
    formats, waiting = Formats.of(plant), open_invitations().filter(plant=plant).order_by("pk")
    context |= {"form": form, "waiting": [(own, formats.moment(own.ends_at)) for own in waiting]}
    return render(request, "people/invite.html", context)


def _send(request: HttpRequest, plant: Plant, invitee: str, role: str) -> dict[str, Any]:
    sender, secret = signed_in_user(request), new_secret()
    plant.invitations.create(sender=sender, invitee=invitee, role=role, digest=digest_of(secret))
    link = full_link(request, "join", secret)
    if settings.SENDS_MAIL and _is_mail_address(invitee):
        text = _(
            "%(sender)s invites you to the plant “%(plant)s”. The link works once, for 7 days."
        )
        text %= {"sender": sender.username, "plant": plant.name}
        if mail(invitee, _("An invitation to Millplan"), text, link):
            messages.success(request, _("The link is mailed to %s.") % invitee)
        else:
            messages.error(request, _("The mail could not be sent. Pass the link on yourself."))
    return {"link": link, "invitee": invitee}


def _is_mail_address(text: str) -> bool:
    try:
        validate_email(text)
    except ValidationError:
        return False
    return True


@login_not_required
@never_cache
@transaction.atomic
def join(request: HttpRequest, secret: str) -> HttpResponse:
    unused = open_invitations().select_for_update(of=["self"])
    invitation = unused.filter(digest=digest_of(secret)).first()
    if invitation is None:
        return render(request, "people/lapsed.html", status=404)
    members, role = invitation.plant.memberships, Role(invitation.role)
    member = members.filter(user=request.user).first() if request.user.is_authenticated else None
    if member and member.has_role(role):
        text = _("You are a member already. The invitation is still open for someone else.")
        messages.success(request, text)
        return redirect("plant", invitation.plant_id)
    address = invitation.invitee if _is_mail_address(invitation.invitee) else ""
    form = AccountForm(request.POST or None, instance=User(email=address))
    if not request.user.is_authenticated and form.is_valid():
        login(request, form.save(), BY_PASSWORD)
    if request.user.is_authenticated and request.method == "POST":
        members.update_or_create(user=request.user, defaults={"role": role})
        if member:
            messages.success(request, _("Your role is now “%s”.") % role.label)
        invitation.delete()
        return redirect("plant", invitation.plant_id)
    return render(request, "people/join.html", {"invitation": invitation, "form": form})
