"""Whether the services that Millplan needs answer."""

from django.conf import settings
from django.db import Error, connection

PATIENCE_SECONDS = 2


def service_states() -> dict[str, bool]:
    states = {"database": _database_answers()}
    if settings.REDIS_URL:
        states["redis"] = _redis_answers()
    return states


def _database_answers() -> bool:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return False
    return True


def _redis_answers() -> bool:
    from redis import Redis, RedisError

    patience = {"socket_timeout": PATIENCE_SECONDS, "socket_connect_timeout": PATIENCE_SECONDS}
    try:
        with Redis.from_url(settings.REDIS_URL, **patience) as client:
            return bool(client.ping())
    except RedisError:
        return False
