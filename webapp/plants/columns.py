"""A column is declared once, on its model. Forms, files, help and checks all come from this.

Wording and limits stay out of the Django field itself, so changing them needs no migration.
"""

import math
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import Enum, auto
from functools import cached_property
from typing import TYPE_CHECKING, Any

from django.db import models

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise

    Text = StrOrPromise
else:
    Text = str

Value = str | Decimal | int | float | datetime | None
Row = dict[str, Any]

CODE_LENGTH = 64
TEXT_LENGTH = 200
# SQLite keeps 15 significant digits of a decimal, so no database is given more.
SIGNIFICANT_DIGITS = 15
DECIMAL_PLACES = 9
LARGEST = 10**12
MONEY = "¤"  # in a unit, stands for the plant's currency


class Kind(Enum):
    TEXT = auto()
    CHOICE = auto()
    ZONE = auto()
    LOCALE = auto()
    NUMBER = auto()
    WHOLE = auto()
    MOMENT = auto()
    DEADLINE = auto()  # a moment; with no time of day, the end of that day
    CLOCK = auto()  # minutes after midnight, up to 24:00


@dataclass(frozen=True)
class Column:
    kind: Kind
    label: Text
    help_text: Text = ""
    unit: Text = ""
    name: str = ""
    required: bool = False
    default: Value = None
    at_least: float = 0
    at_most: float = LARGEST
    max_length: int = TEXT_LENGTH
    places: int | None = None  # decimals shown; None for as many as there are
    choices: tuple[tuple[str, Text], ...] = ()
    tones: tuple[tuple[str, str], ...] = ()  # choices shown as a success, warning or error
    # Columns are tied by lists of names, such as "product" or "calendar".
    defines: str = ""  # its values make up this list, or these, with spaces between
    uses: str = ""  # its values must be on this list
    suggests: str = ""  # forms offer this list, but take anything
    is_foreign_key: bool = False
    goes_with: bool = False  # its row is deleted with what it names, and does not hold that back
    limited_by: str = ""  # a column of the row that it names: the most rows that may name it
    multiples: tuple[tuple[str, int], ...] = ()  # other headings, and what theirs is divided by

    @property
    def may_be_null(self) -> bool:
        return not self.required and self.default is None

    @property
    def is_number(self) -> bool:
        return self.kind in (Kind.NUMBER, Kind.WHOLE)

    @cached_property
    def is_money(self) -> bool:
        """Kept, since comparing a unit translates it."""
        return self.unit == MONEY

    @property
    def is_moment(self) -> bool:
        return self.kind in (Kind.MOMENT, Kind.DEADLINE)


def amount(value: Decimal | None) -> float:
    """A blank cost, time or quantity is zero."""
    return float(value or 0)


def limit(value: Decimal | None) -> float:
    """A blank limit is none."""
    return math.inf if value is None else float(value)


def optional(value: Decimal | None) -> float | None:
    return None if value is None else float(value)


def _declare(field: Any, column: Column) -> Any:
    field.declared = column
    return field


def text(label: Text, help_text: Text = "", kind: Kind = Kind.TEXT, **details: Any) -> Any:
    column = Column(kind, label, help_text, **details)
    return _declare(models.CharField(max_length=column.max_length, null=column.may_be_null), column)


def code(label: Text, help_text: Text = "", **details: Any) -> Any:
    return text(label, help_text, max_length=CODE_LENGTH, **details)


def choice(label: Text, help_text: Text, choices: dict[str, Text], **details: Any) -> Any:
    return code(label, help_text, kind=Kind.CHOICE, choices=tuple(choices.items()), **details)


def number(label: Text, help_text: Text = "", **details: Any) -> Any:
    column = Column(Kind.NUMBER, label, help_text, **details)
    field: Any = models.DecimalField(
        max_digits=22, decimal_places=DECIMAL_PLACES, null=column.may_be_null
    )
    return _declare(field, column)


def whole(label: Text, help_text: Text = "", at_most: int = 1_000_000, **details: Any) -> Any:
    column = Column(Kind.WHOLE, label, help_text, at_most=at_most, **details)
    return _declare(models.IntegerField(null=column.may_be_null), column)


def moment(label: Text, help_text: Text = "", kind: Kind = Kind.MOMENT, **details: Any) -> Any:
    column = Column(kind, label, help_text, **details)
    return _declare(models.DateTimeField(null=column.may_be_null), column)


def deadline(label: Text, help_text: Text = "", **details: Any) -> Any:
    return moment(label, help_text, kind=Kind.DEADLINE, **details)


def clock(label: Text, help_text: Text = "", **details: Any) -> Any:
    column = Column(Kind.CLOCK, label, help_text, **details)
    return _declare(models.SmallIntegerField(null=column.may_be_null), column)


def reference(model: str, label: Text, help_text: Text = "", **details: Any) -> Any:
    """A row of another table, written as its code. That column defines the model's name."""
    uses = model.rpartition(".")[2].lower()
    column = Column(Kind.TEXT, label, help_text, uses=uses, is_foreign_key=True, **details)
    field: Any = models.ForeignKey(
        model, models.RESTRICT, related_name="+", null=column.may_be_null
    )
    return _declare(field, column)
