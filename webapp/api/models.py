from django.db import models

from webapp.plants.models import Membership


class Token(models.Model):
    """It acts as one member of one plant, and goes when they leave."""

    membership = models.ForeignKey(Membership, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=64)
    digest = models.CharField(max_length=64, unique=True)
    may_write = models.BooleanField()
    made_at = models.DateTimeField(auto_now_add=True)
    used_at = models.DateTimeField(null=True)
