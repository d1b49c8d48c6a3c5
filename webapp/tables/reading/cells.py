"""Turns a cell into a column's value. Files, forms and the command line all come through here."""

import math
import re
import unicodedata
from collections.abc import Callable, Mapping
from datetime import UTC, date, datetime, time, timedelta
from decimal import Context, Decimal
from functools import cache
from typing import TypeVar
from zoneinfo import available_timezones

from babel import Locale, UnknownLocaleError
from django.utils.translation import gettext as _

from webapp.plants.columns import DECIMAL_PLACES, SIGNIFICANT_DIGITS, Column, Kind, Value
from webapp.tables.integrity import did_you_mean
from webapp.tables.reading import dates, numbers
from webapp.tables.reading.names import choice_names
from webapp.tables.reading.sheets import BrokenCell, Cell, DressedNumber, Percentage, shown
from webapp.tables.reading.styles import Style
from webapp.tables.reading.words import gist, in_english

Reading = TypeVar("Reading")
Advice = Callable[[Style], str]
FIRST_YEAR, LAST_YEAR = 1900, 2199
EXCEL_DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001
EXCEL_SERIALS = (20_000, 80_000)  # 1954 to 2119; a number outside is more likely a slip
INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
# What a spreadsheet leaves in a CSV file or on the clipboard, in English and in Portuguese.
ERROR_TEXT = re.compile(r"#(N/[AD]|(REF|VALUE|VALOR|DIV/0|N[UÚ]M|NULL|NULO)!|N[AO]ME\?|#{3,})")
UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff]")
ROUNDED_CODE = re.compile(r"\d[.,]\d+E\+\d\d")
STORED_PRECISION = Context(SIGNIFICANT_DIGITS)
EXACT_DIGITS = 15  # of a spreadsheet's number
DURATION = re.compile(r"(\d{1,5})[:h]([0-5]\d)(?::([0-5]\d))?", re.ASCII)


class CellError(ValueError):
    """Says what is wrong with a cell, in words for the person who typed it."""


def read_cell(column: Column, cell: Cell, style: Style) -> Value:
    if isinstance(cell, BrokenCell):
        raise CellError(cell.problem)
    if isinstance(cell, DressedNumber):
        cell = cell.shown if column.kind == Kind.TEXT else cell.value
    if isinstance(cell, str):
        cell = INVISIBLE.sub("", cell).strip()
        if ERROR_TEXT.fullmatch(cell):
            raise CellError(_("The cell holds the error %s.") % cell[:20])
    if cell == "":
        if column.required:
            raise CellError(_("This must be filled in."))
        return column.default
    if column.is_number:
        return _number(column, cell, style)
    if column.is_moment:
        return _moment(column, cell, style)
    if column.kind == Kind.CLOCK:
        return _clock(cell)
    text = _text(column, cell)
    if column.kind == Kind.CHOICE:
        return _choice(column, text)
    if column.kind == Kind.ZONE:
        return _zone(text)
    return _locale(text) if column.kind == Kind.LOCALE else text


def quoted(cell: Cell) -> str:
    text = shown(cell)
    return f"“{text[:40]}…”" if len(text) > 40 else f"“{text}”"


def _settle(
    cell: str, readings: Mapping[str, Reading], way: str | None, style: Style, advice: Advice
) -> Reading:
    """`way` is the style's own."""
    if way is not None and way in readings:
        return readings[way]
    if way is not None:
        text = _("%(cell)s is not written like the rest. %(advice)s")
    elif len(set(readings.values())) > 1:
        text = _("%(cell)s can be read in two ways. %(advice)s")
    else:
        return next(iter(readings.values()))
    raise CellError(text % {"cell": quoted(cell), "advice": advice(style)})


def _number(column: Column, cell: Cell, style: Style) -> Decimal | int:
    number = _number_reading(column, cell, style)
    least = Decimal(str(column.at_least))
    if number < least:
        text = _("%(cell)s is too small: the least is %(limit)s.")
        text %= {"cell": quoted(cell), "limit": style.formats.number(least)}
        if column.unit == "%" and 0 < number < 1:
            text += " " + _("For 85%, write 85.")
        raise CellError(text)
    if number > column.at_most:
        text = _("%(cell)s is too large: the most is %(limit)s.")
        limit = style.formats.number(column.at_most)
        raise CellError(text % {"cell": quoted(cell), "limit": limit})
    number = as_stored(number)
    if column.kind == Kind.NUMBER:
        return number
    if number != int(number):
        raise CellError(_("%s is not a whole number.") % quoted(cell))
    return int(number)


def _number_reading(column: Column, cell: Cell, style: Style) -> Decimal:
    is_percentage = isinstance(cell, Percentage) or (isinstance(cell, str) and cell.endswith("%"))
    if is_percentage and "%" not in str(column.unit):
        raise CellError(_("%s is a percentage, which this column does not take.") % quoted(cell))
    value = cell.share * 100 if isinstance(cell, Percentage) else cell
    if isinstance(value, int) or (isinstance(value, float) and math.isfinite(value)):
        return Decimal(repr(value))
    if isinstance(cell, str) and (readings := numbers.readings(cell)):
        return _settle(cell, readings, style.decimal_mark, style, _number_advice)
    if (duration := _duration(cell)) is not None and in_english(column.unit) == "hours":
        return Decimal(round(duration.total_seconds())) / 3600
    raise CellError(_("%s is not a number.") % quoted(cell))


def _duration(cell: Cell) -> timedelta | None:
    """1:30, for an hour and a half."""
    if isinstance(cell, time):
        return timedelta(hours=cell.hour, minutes=cell.minute, seconds=cell.second)
    if isinstance(cell, str) and (match := DURATION.fullmatch(cell)):
        return timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=int(match[3] or 0))
    return cell if isinstance(cell, timedelta) else None


def as_stored(number: Decimal) -> Decimal:
    return STORED_PRECISION.plus(round(number, DECIMAL_PLACES))


def _number_advice(style: Style) -> str:
    if style.decimal_mark is None and style.is_typed:
        return _("Leave out a thousands separator, or add a zero after the decimals.")
    if style.decimal_mark is None:
        return _(
            "Is the mark in it a decimal mark or a thousands separator? "
            "Set the plant's number and date style (the setting “locale”)."
        )
    if style.decimal_mark == ",":
        return _("Use a decimal comma, as in 1234,5.")
    return _("Use a decimal point, as in 1234.5.")


def _moment(column: Column, cell: Cell, style: Style) -> datetime:
    reading = _date_reading(cell, style)
    if not FIRST_YEAR <= reading.year <= LAST_YEAR:
        text = _("%(cell)s is not between the years %(first)d and %(last)d.")
        raise CellError(text % {"cell": quoted(cell), "first": FIRST_YEAR, "last": LAST_YEAR})
    if not isinstance(reading, datetime):
        return style.formats.day_start(reading + timedelta(days=column.kind == Kind.DEADLINE))
    # Excel's fractions of a day come back a hair off the second.
    reading = (reading + timedelta(milliseconds=500)).replace(microsecond=0)
    return reading.replace(tzinfo=reading.tzinfo or style.formats.zone).astimezone(UTC)


def _date_reading(cell: Cell, style: Style) -> date | datetime:
    if isinstance(cell, date):
        return cell
    if isinstance(cell, str) and (readings := dates.readings(cell)):
        return _settle(cell, readings, style.date_order, style, _date_advice)
    if isinstance(cell, str) and re.fullmatch(r"\d{5}([.,]\d+)?", cell, re.ASCII):
        cell = float(cell.replace(",", "."))
    if isinstance(cell, int | float) and EXCEL_SERIALS[0] <= cell <= EXCEL_SERIALS[1]:
        moment = EXCEL_DAY_ZERO + timedelta(days=cell)
        return moment.date() if cell == int(cell) else moment
    raise CellError(
        _("%s is not a date. Write it like 2027-03-25 or 2027-03-25 14:00.") % quoted(cell)
    )


def _date_advice(style: Style) -> str:
    advice = _("Write the year first, as in 2027-03-25.")
    if style.date_order is None:
        advice += " " + _("Or set the plant's number and date style (the setting “locale”).")
    return advice


def _clock(cell: Cell) -> int:
    reading = None
    if isinstance(cell, str):
        reading = dates.clock_reading(cell)
    elif isinstance(cell, time):
        reading = datetime.combine(date.min, cell) - datetime.combine(date.min, time())
    elif isinstance(cell, timedelta):
        reading = cell
    elif isinstance(cell, datetime) and cell.timetuple()[:5] == (1900, 1, 1, 0, 0):
        reading = timedelta(days=1)  # how a workbook gives back 24:00
    if reading is None or not timedelta() <= reading <= timedelta(days=1):
        raise CellError(_("%s is not a time of day. Write it like 06:00.") % quoted(cell))
    return round(reading.total_seconds() / 60)


def _text(column: Column, cell: Cell) -> str:
    if isinstance(cell, int | float) and abs(cell) < 10**EXACT_DIGITS:
        cell = format(Decimal(repr(cell)).normalize(), "f")
    if not isinstance(cell, str) or ROUNDED_CODE.fullmatch(cell):
        text = _("The spreadsheet has turned this into %s. Format the cell as text and retype it.")
        raise CellError(text % quoted(cell))
    text = " ".join(unicodedata.normalize("NFC", cell).split())
    if UNSHOWABLE.search(text):
        raise CellError(_("The text holds a character that cannot be shown."))
    if len(text) > column.max_length:
        raise CellError(_("The text is longer than %d characters.") % column.max_length)
    return text


def _choice(column: Column, text: str) -> str:
    if text in dict(column.choices):
        return text
    # Signs count here: -1 is not 1.
    if text[0].isalnum() and (value := choice_names(column).get(gist(text))):
        return value
    allowed = ", ".join(value for value, _label in column.choices)
    raise CellError(_("%(cell)s is not one of: %(all)s.") % {"cell": quoted(text), "all": allowed})


@cache
def zone_names() -> list[str]:
    return sorted(available_timezones() - {"localtime", "Factory"})


def _zone(text: str) -> str:
    wanted = text.replace(" ", "_").casefold()
    for name in zone_names():
        if name.casefold() == wanted:
            return name
    problem = _("%s is not a time zone. Write it like America/Sao_Paulo.") % quoted(text)
    raise CellError(problem + did_you_mean(text, zone_names()))


def _locale(text: str) -> str:
    try:
        return str(Locale.parse(text.replace("-", "_")))
    except (ValueError, UnknownLocaleError) as error:
        problem = _("%s is not a known style. Write it like en_GB or pt_BR.") % quoted(text)
        raise CellError(problem) from error
