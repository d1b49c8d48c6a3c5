"""Numbers as people write them."""

import re
from decimal import Decimal

MARKS = (".", ",")
CURRENCY_CODES = "BRL|USD|EUR|GBP|CHF|INR|TRY|MXN|ARS|CNY|JPY|PLN|PKR|BDT"
SIGN = rf"[A-Za-z]{{0,2}}\$|[€£¥₹₺]|{CURRENCY_CODES}"
CURRENCY = re.compile(rf"^(?P<minus>-?) ?(?P<before>{SIGN}) ?|(?P<after>{SIGN})$")
DIGITS_AND_MARKS = re.compile(r"[\d.,]+", re.ASCII)
# How accounts write a number below zero.
BRACKETED_OR_TRAILING_MINUS = re.compile(r"\((.+)\)|(.+)-")


def _grammar(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:{grouping}\d{{3}})+|[1-9]\d{{0,2}}(?:[ '’]\d{{3}})+"
    if grouping == ",":
        grouped += r"|[1-9]\d?(?:,\d\d)+,\d{3}"  # lakhs and crores
    digits = rf"(?:{grouped}|\d+)(?:{mark}\d*)?|{mark}\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


GRAMMARS = {".": _grammar(r"\.", ","), ",": _grammar(",", r"\.")}
# By decimal mark: what turns such a number into one that Python reads.
UNGROUPED = {".": str.maketrans("", "", ", '’"), ",": str.maketrans(",", ".", ". '’")}


def readings(text: str) -> dict[str, Decimal]:
    """What a text means with a decimal point and with a decimal comma, where it can have them."""
    bare = _bare(text)
    return {
        mark: Decimal(bare.translate(UNGROUPED[mark]))
        for mark, grammar in GRAMMARS.items()
        if grammar.fullmatch(bare)
    }


def possible_marks(text: str) -> list[str]:
    bare = _bare(text)
    return [mark for mark, grammar in GRAMMARS.items() if grammar.fullmatch(bare)]


def _bare(text: str) -> str:
    """Without a currency or percent sign, and with any minus in front."""
    if DIGITS_AND_MARKS.fullmatch(text):
        return text
    bare = " ".join(text.replace("\N{MINUS SIGN}", "-").split())
    if negative := BRACKETED_OR_TRAILING_MINUS.fullmatch(bare):
        bare = "-" + (negative[1] or negative[2])
    return CURRENCY.sub(r"\g<minus>", bare.removesuffix("%")).strip()


def currency_of(text: str) -> str:
    found = CURRENCY.search(text.strip("()"))
    return found["before"] or found["after"] if found else ""
