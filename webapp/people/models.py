from datetime import datetime, timedelta

from django.conf import settings
from django.db import models
from django.utils import timezone

from webapp.plants.models import Plant, Role

INVITATION_LIFE = timedelta(days=7)


class Invitation(models.Model):
    """Whoever has its link may join the plant, once."""

    plant = models.ForeignKey(Plant, models.CASCADE, related_name="invitations")
    sender = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="+")
    invitee = models.CharField(max_length=254)  # a name or a mail address
    role = models.CharField(max_length=16, choices=Role)
    digest = models.CharField(max_length=64, unique=True)
    made_at = models.DateTimeField(auto_now_add=True)

    @property
    def ends_at(self) -> datetime:
        return self.made_at + INVITATION_LIFE


def open_invitations() -> models.QuerySet[Invitation]:
    """One lapses when its sender is no longer an owner."""
    return Invitation.objects.filter(
        made_at__gt=timezone.now() - INVITATION_LIFE,
        sender__is_active=True,
        sender__memberships__plant=models.F("plant"),
        sender__memberships__role=Role.OWNER,
    )
