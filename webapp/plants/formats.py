"""How a plant's numbers and times are shown."""

import re
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from functools import cached_property
from typing import Any, Self
from zoneinfo import ZoneInfo

from babel import Locale
from babel.numbers import format_decimal, get_decimal_symbol
from django.utils.dateformat import format as format_date
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from webapp.plants.columns import DECIMAL_PLACES, MONEY, Column, Kind, Row
from webapp.plants.models import Plant

ENGLISH_DAY = re.compile(r"\b(Mon|Tue|Wed|Thu|Fri|Sat|Sun) (\d\d?) ([A-Z][a-z]{2})\b")
ISO_DATE = "yyyy-mm-dd"
LANGUAGE_STYLES = {"pt-br": "pt_BR"}  # English is written in too many ways to have one


@dataclass(frozen=True)
class Formats:
    zone: ZoneInfo
    locale: str | None = None
    currency: str | None = None

    @classmethod
    def of(cls, plant: Plant) -> Self:
        return cls(ZoneInfo(plant.time_zone), plant.locale, plant.currency)

    @classmethod
    def from_settings(cls, settings: Row) -> Self:
        return cls(ZoneInfo(settings["time_zone"]), settings["locale"], settings["currency"])

    @cached_property
    def style(self) -> str | None:
        """For pages and downloads: the plant's locale, or else that of the reader's language."""
        return self.locale or language_style()

    @cached_property
    def _locale(self) -> Locale:
        return Locale.parse(self.style or "en")

    @cached_property
    def decimal_mark(self) -> str:
        return "," if get_decimal_symbol(self._locale) == "," else "."

    @cached_property
    def is_day_first(self) -> bool:
        pattern: str = self._locale.date_formats["short"].pattern
        return pattern.index("d") < pattern.index("M")

    @cached_property
    def date_pattern(self) -> str | None:
        """Such as dd/mm/yyyy, where there is a style."""
        if self.style is None:
            return None
        pattern: str = self._locale.date_formats["short"].pattern
        if pattern.index("y") < pattern.index("d"):
            return ISO_DATE
        separator = "." if "." in pattern else "/"
        return separator.join(["dd", "mm", "yyyy"] if self.is_day_first else ["mm", "dd", "yyyy"])

    def number(self, value: float | Decimal, places: int | None = None) -> str:
        decimals = "#" * DECIMAL_PLACES if places is None else "0" * places
        if places is not None and round(value, places) == 0:
            value = 0  # never "-0"
        return format_decimal(value, f"#,##0.{decimals}".rstrip("."), self._locale)

    def money(self, value: float | Decimal) -> str:
        """Cents are dropped from large sums, where they are noise."""
        amount = self.number(value, 2 if -1000 < value < 1000 and value != int(value) else 0)
        return f"{self.currency}\N{NO-BREAK SPACE}{amount}" if self.currency else amount

    def quantity(self, value: float | Decimal, unit: str | None, places: int | None = None) -> str:
        number = self.number(value, places)
        return f"{number}\N{NO-BREAK SPACE}{unit}" if unit else number

    def hours(self, value: float, most_places: int = 2) -> str:
        return self.quantity(round(value, most_places), "h")

    def unit(self, column: Column) -> str:
        unit = str(column.unit)
        return unit.replace(MONEY, self.currency or "").strip()

    def heading(self, column: Column) -> str:
        unit = self.unit(column)
        return f"{column.label} ({unit})" if unit else str(column.label)

    def day_start(self, day: date) -> datetime:
        return datetime.combine(day, time(), self.zone).astimezone(UTC)

    def reading(self, moment: date, kind: Kind = Kind.MOMENT) -> date | datetime:
        """A moment on the plant's clock. A deadline at the end of a day is just that day."""
        if not isinstance(moment, datetime):
            return moment
        local = moment.astimezone(self.zone)
        if kind == Kind.DEADLINE and moment.astimezone(UTC) == self.day_start(local.date()):
            return local.date() - timedelta(days=1)
        return local

    def moment(self, moment: date, kind: Kind = Kind.MOMENT) -> str:
        reading = self.reading(moment, kind)
        # Translators: a date, in the letters of Django's `date` filter.
        pattern = _("j M Y, H:i") if isinstance(reading, datetime) else _("j M Y")
        return format_date(reading, pattern)

    def show(self, column: Column, value: Any) -> str:
        if value is None:
            return ""
        if column.places is None and column.is_money and value == round(value, 2):
            return self.number(value, 2)  # so that prices line up
        if column.is_number:
            return self.number(value, column.places)
        if column.is_moment:
            return self.moment(value, column.kind)
        if column.kind == Kind.CLOCK:
            return clock_text(value)
        return str(dict(column.choices).get(value, value))


def language_style() -> str | None:
    return LANGUAGE_STYLES.get(get_language() or "")


def with_days_translated(text: str) -> str:
    """A solver knows no reader's language, and writes a day as “Mon 1 Mar”."""

    def translated(day: re.Match[str]) -> str:
        return f"{_(day[1])} {day[2]} {_(day[3].lower()).title()}"  # Django's own catalog has them

    return ENGLISH_DAY.sub(translated, text)


def clock_text(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}"
