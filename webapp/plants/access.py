"""The one gate to a plant's pages."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import wraps
from typing import Any, Concatenate

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.models import Membership, Plant, Role

PlantView = Callable[Concatenate[HttpRequest, Plant, ...], HttpResponseBase]
View = Callable[..., HttpResponseBase]


def plant_view(
    *, read: Role = Role.VIEWER, write: Role = Role.SCHEDULER
) -> Callable[[PlantView], View]:
    """Turns the address's plant id into the plant. To an outsider the plant does not exist."""

    def decorate(view: PlantView) -> View:
        @wraps(view)
        def guarded(request: HttpRequest, plant_id: int, **arguments: Any) -> HttpResponseBase:
            memberships = signed_in_user(request).memberships.select_related("plant")
            membership = get_object_or_404(memberships, plant_id=plant_id)
            request.membership = membership  # type: ignore[attr-defined]
            needed = read if request.method in ("GET", "HEAD") else write
            if not membership.has_role(needed):
                raise PermissionDenied(_("This needs the role “%s” in the plant.") % needed.label)
            return view(request, membership.plant, **arguments)

        return guarded

    return decorate


def membership_of(request: HttpRequest) -> Membership | None:
    return getattr(request, "membership", None)


def lock(plant: Plant) -> None:
    """Inside a transaction: wait for the plant's other writers, then see what they wrote."""
    plant.refresh_from_db(from_queryset=Plant.objects.select_for_update())


@contextmanager
def locked_if_posted(request: HttpRequest, plant: Plant) -> Iterator[None]:
    """For a page that reads what it is about to change."""
    if request.method != "POST":
        yield
        return
    with transaction.atomic():
        lock(plant)
        yield
