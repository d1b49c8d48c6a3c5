"""What django-axes asks of us, to slow down the guessing of passwords."""

from contextlib import suppress
from ipaddress import ip_address
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def client_address(request: HttpRequest) -> str | None:
    """Only the last forwarded address is our own proxy's word; a visitor can write the others."""
    forwarded = request.headers.get("X-Forwarded-For", "").rpartition(",")[2].strip()
    if settings.IS_BEHIND_PROXY:
        with suppress(ValueError):
            return str(ip_address(forwarded))
    address: str | None = request.META.get("REMOTE_ADDR")
    return address


def locked_out(request: HttpRequest, *_details: Any) -> HttpResponse:
    minutes = settings.AXES_COOLOFF_TIME.seconds // 60
    return render(request, "people/locked_out.html", {"minutes": minutes}, status=429)
