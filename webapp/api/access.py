"""Who is calling, and what they may do."""

from datetime import timedelta

from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext as _
from ninja.security import HttpBearer

from webapp.accounts.tokens import digest_of
from webapp.api.errors import RefusalError
from webapp.api.models import Token
from webapp.plants.models import Membership

USE_NOTED_EVERY = timedelta(minutes=1)


class Bearer(HttpBearer):
    """Every method but GET needs a token that may write, and a member who may."""

    def authenticate(self, request: HttpRequest, token: str) -> Membership | None:
        tokens = Token.objects.select_related("membership__plant", "membership__user")
        found = tokens.filter(digest=digest_of(token), membership__user__is_active=True).first()
        if found is None:
            return None
        now = timezone.now()
        if found.used_at is None or now - found.used_at > USE_NOTED_EVERY:
            Token.objects.filter(pk=found.pk).update(used_at=now)
        if request.method != "GET" and not (found.may_write and found.membership.may_edit):
            raise RefusalError(403, _("This token may only read."))
        return found.membership


def caller(request: HttpRequest) -> Membership:
    membership: Membership = request.auth  # type: ignore[attr-defined]
    return membership
