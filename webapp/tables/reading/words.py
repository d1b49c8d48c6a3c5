"""Names as people write them: in any case and language, with accents and abbreviations."""

import re
import unicodedata
from collections.abc import Iterable

from django.conf import settings
from django.utils.translation import override

from webapp.plants.columns import Text
from webapp.tables.reading.vocabulary import ABBREVIATIONS, FILLERS

LONGEST_NAME = 200
BRACKETED = re.compile(r"\(.*?\)|\[.*?\]")


def plain(name: object) -> str:
    """A name without its case, accents, punctuation or a unit in brackets."""
    return "".join(words_of(BRACKETED.sub("", str(name)[:LONGEST_NAME])))


def words_of(name: object) -> list[str]:
    letters = unicodedata.normalize("NFKD", str(name)[:LONGEST_NAME]).casefold()
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", bare)


def gist(name: object) -> str:
    """What “Dt. Entrega” and “data de entrega” have in common."""
    words = words_of(BRACKETED.sub("", str(name)[:LONGEST_NAME]))
    kept = [*words[:1], *(word for word in words[1:] if word not in FILLERS)]
    return "".join(ABBREVIATIONS.get(word, word) for word in kept)


def in_english(text: Text) -> str:
    with override(None):
        return str(text)


def in_every_language(text: Text) -> set[str]:
    """A file is read the same, whatever the language of the person who imports it."""
    found = set()
    for language, _name in settings.LANGUAGES:
        with override(language):
            found.add(str(text))
    return found


def by_gist(meanings: Iterable[tuple[str, Iterable[str]]]) -> dict[str, str]:
    """From each meaning and its wordings. A wording that could mean two things means neither."""
    found: dict[str, set[str]] = {}
    for meaning, wordings in meanings:
        for wording in wordings:
            found.setdefault(gist(wording), set()).add(meaning)
    return {key: min(meant) for key, meant in found.items() if key and len(meant) == 1}
