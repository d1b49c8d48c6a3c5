from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    """`is_superuser` marks an administrator, who may create accounts. It opens no plant."""

    language = models.CharField(max_length=16, default="")  # if blank, the browser's
