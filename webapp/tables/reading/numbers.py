"""Numbers as people write them."""

import re
from decimal import Decimal

CURRENCY = re.compile(r"^(?:[A-Za-z]{0,2}\$|[€£¥₹])|(?:[A-Za-z]{0,2}\$|[€£¥₹])$")
MARKS = (".", ",")


def _grammar(mark: str, grouping: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:{grouping}\d{{3}})+|[1-9]\d{{0,2}}(?:[ '’]\d{{3}})+"
    digits = rf"(?:{grouped}|\d+)(?:{mark}\d*)?|{mark}\d+"
    return re.compile(rf"[+-]?(?:{digits})(?:[eE][+-]?\d{{1,3}})?", re.ASCII)


GRAMMARS = {".": _grammar(r"\.", ","), ",": _grammar(",", r"\.")}


def readings(text: str) -> dict[str, Decimal]:
    """What a text means with a decimal point and with a decimal comma, where it can have them."""
    if text.isascii() and text.isdigit():
        return dict.fromkeys(MARKS, Decimal(text))
    bare = " ".join(text.replace("\N{MINUS SIGN}", "-").split())
    bare = CURRENCY.sub("", bare.removesuffix("%")).strip()
    return {
        mark: Decimal(re.sub(rf"[^\deE+\-{mark}]", "", bare).replace(",", "."))
        for mark, grammar in GRAMMARS.items()
        if grammar.fullmatch(bare)
    }
