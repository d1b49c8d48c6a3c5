"""Who belongs to a plant."""

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_POST

from webapp.accounts.forms import AccountForm
from webapp.accounts.models import User
from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.models import Plant, Role


class RoleForm(forms.Form):
    role = forms.ChoiceField(label=gettext_lazy("Role"), choices=Role, initial=Role.SCHEDULER)


class MemberForm(RoleForm):
    username = forms.ModelChoiceField(
        User.objects.all(),
        label=gettext_lazy("Username"),
        to_field_name="username",
        widget=forms.TextInput,
        error_messages={"invalid_choice": gettext_lazy("There is no account of that name.")},
    )
    field_order = ["username", "role"]


@plant_view(write=Role.OWNER)
def members(request: HttpRequest, plant: Plant) -> HttpResponse:
    is_new = request.POST.get("action") == "create" and signed_in_user(request).is_superuser
    adding = MemberForm(request.POST if request.POST.get("action") == "add" else None)
    account = AccountForm(request.POST if is_new else None, prefix="new")
    account.fields["username"].widget.attrs.pop("autofocus")
    account_role = RoleForm(request.POST if is_new else None, prefix="new")
    if adding.is_valid():
        return _add(request, plant, adding.cleaned_data["username"], adding.cleaned_data["role"])
    if account.is_valid() and account_role.is_valid():
        return _add(request, plant, account.save(), account_role.cleaned_data["role"])
    context = {
        "members": plant.memberships.select_related("user").order_by("user__username"),
        "roles": Role.choices,
        "adding": adding,
        "account": account,
        "account_role": account_role,
    }
    return render(request, "plants/members.html", context)


def _add(request: HttpRequest, plant: Plant, user: User, role: str) -> HttpResponse:
    _membership, is_new = plant.memberships.get_or_create(user=user, defaults={"role": role})
    text = _("%s is now a member.") if is_new else _("%s is a member already.")
    messages.success(request, text % user.username)
    return redirect("members", plant.pk)


def has_other_owner(plant: Plant, user: User) -> bool:
    """One who can sign in."""
    owners = plant.memberships.filter(role=Role.OWNER, user__is_active=True)
    return owners.exclude(user=user).exists()


@require_POST
@plant_view(write=Role.OWNER)
@transaction.atomic
def change_member(request: HttpRequest, plant: Plant, member_id: int) -> HttpResponse:
    lock(plant)
    member = get_object_or_404(plant.memberships, pk=member_id)
    form, is_removal = RoleForm(request.POST), "remove" in request.POST
    if not has_other_owner(plant, member.user) and (
        is_removal or request.POST.get("role") != Role.OWNER
    ):
        messages.error(request, _("A plant needs an owner. Make someone else an owner first."))
    elif is_removal:
        member.delete()
        messages.success(request, _("%s is no longer a member.") % member.user.username)
        if member.user == request.user:
            return redirect("plants")
    elif form.is_valid():
        member.role = form.cleaned_data["role"]
        member.save()
        messages.success(request, _("The role of %s is changed.") % member.user.username)
    return redirect("members", plant.pk)
