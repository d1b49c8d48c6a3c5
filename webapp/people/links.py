"""Links that people pass on or are mailed."""

import logging

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.core.mail import send_mail
from django.http import HttpRequest
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from webapp.accounts.models import User

logger = logging.getLogger(__name__)


def full_link(request: HttpRequest, route: str, *arguments: str) -> str:
    path = reverse(route, args=arguments)
    return settings.SITE_URL + path if settings.SITE_URL else request.build_absolute_uri(path)


def password_link(request: HttpRequest, user: User) -> str:
    """It lapses after a day, or once the password is changed or used."""
    who = urlsafe_base64_encode(str(user.pk).encode())
    return full_link(request, "new_password", who, default_token_generator.make_token(user))


def mail(address: str, subject: str, text: str, link: str) -> bool:
    try:
        send_mail(subject, f"{text}\n\n{link}\n", None, [address])
    except OSError as error:
        logger.error("The mail to %s was not sent: %s", address, error)
        return False
    return True
