"""What a workbook's cell means, given its value and its number format."""

import re
from datetime import datetime, time
from functools import lru_cache

from django.utils.translation import gettext as _

from webapp.tables.reading.numbers import SIGN
from webapp.tables.reading.sheets import BrokenCell, Cell, DressedNumber, Percentage

LITERAL_TEXT = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
CODE_FORMAT = re.compile(r'(?:0|[-/ ]|"[^"]*"|\\.)+')
TAGGED_CURRENCY = re.compile(r"\[\$([^\]-]+)")  # [$€-407]; [$-407] is only a language
NOT_SHOWN = re.compile(r'\[[^\]]*\]|[_*].|["\\]')


def as_shown(value: Cell, pattern: str) -> Cell:
    if isinstance(value, str | bool):
        return str(value).strip()
    symbols = _symbols(pattern)
    if isinstance(value, datetime):
        return value.date() if value.time() == time() and "h" not in symbols else value
    if isinstance(value, int | float) and "%" in symbols:
        return Percentage(value)
    if isinstance(value, int) and value >= 0 and "0" in symbols and CODE_FORMAT.fullmatch(pattern):
        return DressedNumber(value, _dressed(value, pattern))
    return value


@lru_cache(maxsize=256)
def currency_in(pattern: str) -> str:
    if tagged := TAGGED_CURRENCY.search(pattern):
        return tagged[1].strip()
    found = re.search(SIGN, NOT_SHOWN.sub("", pattern))
    return found[0] if found else ""


def error_cell(error: str) -> BrokenCell:
    return BrokenCell(_("The cell holds the error %s.") % error[:20])


def uncalculated_cell() -> BrokenCell:
    return BrokenCell(_("The formula has no result. Open the file in Excel, and save it again."))


def whole_if_it_is(number: float) -> float:
    return int(number) if number.is_integer() else number


@lru_cache(maxsize=256)
def _symbols(pattern: str) -> str:
    return LITERAL_TEXT.sub("", pattern).lower()


def _dressed(value: int, pattern: str) -> str:
    """Digits fill the zeros from the right, and the first zero takes all that are left."""
    parts = re.findall(r'"[^"]*"|\\.|.', pattern)
    digits = str(value).zfill(parts.count("0"))
    extra = len(digits) - parts.count("0")
    fillings = iter([digits[: extra + 1], *digits[extra + 1 :]])
    return "".join(next(fillings) if p == "0" else p.strip('"').removeprefix("\\") for p in parts)
