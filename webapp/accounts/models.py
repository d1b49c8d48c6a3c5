from django.contrib.auth.models import AbstractUser


class User(AbstractUser):
    """`is_superuser` marks an administrator, who may create accounts. It opens no plant."""
