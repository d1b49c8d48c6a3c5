"""The pages on which tokens are made and the API is described."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.cache import never_cache

from webapp.accounts.tokens import digest_of, new_secret
from webapp.api.models import Token
from webapp.plants.access import membership_of, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Membership, Plant, Role
from webapp.tables.listing import ids_in

PREFIX = "millplan_"  # so that a token that has leaked is known for what it is
ACCESS = [("", gettext_lazy("Only reads")), ("on", gettext_lazy("Reads and writes"))]


class TokenForm(forms.Form):
    name = forms.CharField(label=gettext_lazy("What it is for"), max_length=64)
    may_write = forms.BooleanField(
        label=gettext_lazy("Access"), required=False, widget=forms.Select(choices=ACCESS)
    )


@plant_view(read=Role.SCHEDULER)
@never_cache
def tokens(request: HttpRequest, plant: Plant) -> HttpResponse:
    member = membership_of(request)
    assert member
    if "revoke" in request.POST:
        _visible_to(member).filter(pk__in=ids_in(request.POST, "revoke")).delete()
        messages.success(request, _("The token is revoked."))
        return redirect("api_tokens", plant.pk)
    form, formats = TokenForm(request.POST or None), Formats.of(plant)
    context: dict[str, Any] = {"form": form}
    if form.is_valid():
        secret = PREFIX + new_secret()
        member.tokens.create(digest=digest_of(secret), **form.cleaned_data)
        context = {"form": TokenForm(), "secret": secret}
    context["tokens"] = [
        (token, formats.moment(token.made_at), token.used_at and formats.moment(token.used_at))
        for token in _visible_to(member).select_related("membership__user").order_by("pk")
    ]
    return render(request, "api/tokens.html", context)


def _visible_to(member: Membership) -> QuerySet[Token]:
    if member.is_owner:
        return Token.objects.filter(membership__plant=member.plant)
    return member.tokens.all()


def docs(request: HttpRequest) -> HttpResponse:
    return render(request, "api/docs.html")
