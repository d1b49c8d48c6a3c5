"""Secrets that are shown once, and of which only a digest is stored."""

import hashlib
import secrets


def new_secret() -> str:
    return secrets.token_urlsafe(32)


def digest_of(secret: str) -> str:
    """A random secret cannot be guessed from a fast hash, as a password could."""
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()
