"""Values between JSON and the plant's columns."""

from datetime import datetime
from decimal import Decimal
from typing import Any

from django.http import QueryDict

from webapp.plants.columns import Column, Kind
from webapp.plants.formats import Formats, clock_text
from webapp.tables.forms import typed_text

ANY_NUMBER = Column(Kind.NUMBER, "")


def as_json(column: Column, value: Any, formats: Formats) -> Any:
    if isinstance(value, Decimal):
        return int(value) if value == int(value) else float(value)
    if isinstance(value, datetime):
        return value.astimezone(formats.zone).isoformat()
    return clock_text(value) if column.kind == Kind.CLOCK and value is not None else value


def as_typed(values: dict[str, Any], formats: Formats) -> QueryDict:
    """As a page's form would send them, so that the same checks apply."""
    data = QueryDict(mutable=True)
    for name, value in values.items():
        if isinstance(value, int | float):
            data[name] = typed_text(ANY_NUMBER, Decimal(repr(value)), formats)
        elif value is not None:
            data[name] = value
    return data
