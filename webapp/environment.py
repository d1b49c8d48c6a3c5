"""Reads the settings that a site gives in its environment."""

import os
from urllib.parse import SplitResult, urlsplit

from django.core.exceptions import ImproperlyConfigured


def count(name: str, default: int) -> int:
    text = os.environ.get(name) or str(default)
    if not text.isdecimal() or int(text) == 0:
        raise ImproperlyConfigured(f"{name} must be a whole number above zero, not {text!r}.")
    return int(text)


def address(name: str, *schemes: str) -> SplitResult:
    """Its parts are empty if it is not set."""
    text = os.environ.get(name, "")
    advice = f"Write {name} like {schemes[0]}://host.example or {schemes[1]}://host.example:8000."
    try:
        parts = urlsplit(text.rstrip("/"))
        is_sound = parts.scheme in schemes and parts.hostname and not parts.path and parts.port != 0
    except ValueError:
        raise ImproperlyConfigured(advice) from None
    if text and not is_sound:
        raise ImproperlyConfigured(advice)
    return parts
