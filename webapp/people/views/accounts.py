"""The administrator's list of accounts."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache

from webapp.accounts.models import User
from webapp.accounts.views import signed_in_user
from webapp.people.links import password_link
from webapp.plants.access import lock
from webapp.plants.models import Plant, Role
from webapp.plants.views import has_other_owner
from webapp.tables.listing import ids_in

CHANGES = {
    "close": {"is_active": False},
    "reopen": {"is_active": True},
    "promote": {"is_superuser": True},
    "demote": {"is_superuser": False},
}


@never_cache
def accounts(request: HttpRequest) -> HttpResponse:
    administrator, context = signed_in_user(request), dict[str, object]()
    if not administrator.is_superuser:
        raise PermissionDenied(_("Only an administrator may see this."))
    if request.method == "POST":
        # Nobody changes their own, so one administrator always remains.
        others = User.objects.exclude(pk=administrator.pk)
        account = get_object_or_404(others, pk__in=ids_in(request.POST, "account")[:1])
        if change := CHANGES.get(request.POST.get("action", "")):
            with transaction.atomic():
                others.filter(pk=account.pk).update(**change)
                taken = _take_over(administrator, account) if change is CHANGES["close"] else []
            messages.success(request, _("The account of %s is changed.") % account.username)
            if taken:
                text = _("You are now an owner of the plants that would have had none: %s.")
                messages.success(request, text % ", ".join(taken))
            return redirect("accounts")
        context = {"link": password_link(request, account), "chosen": account}
    context["accounts"] = User.objects.annotate(plants=Count("memberships")).order_by("username")
    return render(request, "people/accounts.html", context)


def _take_over(administrator: User, leaver: User) -> list[str]:
    """The plants that no other owner is left in, by name. Closing cannot wait for a successor."""
    taken = []
    owned = Plant.objects.filter(memberships__user=leaver, memberships__role=Role.OWNER)
    for plant in owned.order_by("pk"):
        lock(plant)
        if not has_other_owner(plant, leaver):
            plant.memberships.update_or_create(user=administrator, defaults={"role": Role.OWNER})
            taken.append(plant.name)
    return taken
