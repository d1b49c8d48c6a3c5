"""Inserts many rows at once. The ORM's own way spends most of its time on making instances."""

from collections.abc import Iterable, Sequence
from functools import cache, partial
from typing import Any

from django.db import connection, connections
from django.db.models import JSONField


def insert(model: Any, rows: Sequence[dict[str, Any]], *, or_update: bool = False) -> None:
    """All rows have the same fields. With `or_update` they have an id, which may exist."""
    if not rows:
        return
    fields = {name: model._meta.get_field(name) for name in rows[0]}
    quoted = connection.ops.quote_name
    columns = [quoted(field.column) for field in fields.values()]
    statement = (
        f"INSERT INTO {quoted(model._meta.db_table)} ({', '.join(columns)}) "
        f"VALUES ({', '.join(['%s'] * len(columns))})"
    )
    if or_update:
        updates = ", ".join(f"{column} = excluded.{column}" for column in columns)
        statement += f" ON CONFLICT (id) DO UPDATE SET {updates}"
    values = [_prepared(field, [row[name] for row in rows]) for name, field in fields.items()]
    with connection.cursor() as cursor:
        cursor.executemany(statement, list(zip(*values, strict=True)))


def _prepared(field: Any, values: list[Any]) -> Iterable[Any]:
    prepare = partial(field.get_db_prep_save, connection=connections[connection.alias])
    return map(prepare if isinstance(field, JSONField) else cache(prepare), values)
