"""Whether two ways of writing a currency can mean the same one. A plant's is free text."""

from contextlib import suppress
from functools import cache, lru_cache

from babel import Locale, UnknownLocaleError

# Between them, these write each large currency with a sign of its own: R$, US$, €.
LOCALES = ("en", "pt_BR")


def may_be_same(one: str, other: str) -> bool:
    """A bare $ is any currency that is written so at home, such as USD or MXN, but never R$."""
    one, other = one.casefold(), other.casefold()
    return one in _spellings(other) or other in _spellings(one)


@lru_cache(maxsize=256)
def _spellings(written: str) -> frozenset[str]:
    found = {written}
    for code, known in _known().items():
        if written in known:
            found |= known | _at_home(code)
    return frozenset(found)


@cache
def _known() -> dict[str, set[str]]:
    """By ISO code: the code, the names and the signs."""
    known: dict[str, set[str]] = {}
    for locale in map(Locale.parse, LOCALES):
        for code, text in [*locale.currencies.items(), *locale.currency_symbols.items()]:
            known.setdefault(code, {code.casefold()}).add(text.casefold())
    return known


def _at_home(code: str) -> set[str]:
    """A code starts with that of its country, if it has one."""
    with suppress(UnknownLocaleError, ValueError):
        return {Locale.parse(f"und_{code[:2]}").currency_symbols.get(code, code).casefold()}
    return set()
