"""A language's catalog: the .po file that is edited, and the .mo file that Django reads."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from io import BytesIO
from pathlib import Path

from babel.messages.catalog import Catalog, Message
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po, write_po
from django.conf import settings
from django.utils.translation import to_locale

PLACEHOLDER = re.compile(r"%(?:\(\w+\))?[.\d]*[sdfg%]|\{\w+\}|</?\w+|¤")
# Babel would add a third form, for whole millions.
PLURAL_FORMS = "nplurals=2; plural=(n != 1);"
# A fixed date keeps the files the same until a text changes.
NO_DATE = datetime(2000, 1, 1, tzinfo=UTC)


def translated_languages() -> list[str]:
    return [code for code, _name in settings.LANGUAGES if code != settings.LANGUAGE_CODE]


def path_of(language: str) -> Path:
    return Path(settings.LOCALE_PATHS[0], to_locale(language), "LC_MESSAGES", "django.po")


def merged(language: str, source: Catalog) -> Catalog:
    """The source's texts, with the translations that exist. Those of other texts are dropped."""
    old = Catalog()
    if path_of(language).exists():
        with path_of(language).open("rb") as file:
            old = read_po(file, abort_invalid=True)
    catalog = Catalog(
        to_locale(language),
        header_comment="# Translated by a language model. docs/languages.md says how to change it.",
        project="Millplan",
        msgid_bugs_address="none",
        last_translator="none",
        language_team="none",
        creation_date=NO_DATE,
        revision_date=NO_DATE,
        fuzzy=False,
    )
    catalog.mime_headers = [("Plural-Forms", PLURAL_FORMS)]
    for message in filter(lambda message: message.id, source):
        known = old.get(message.id, message.context)
        is_same = known is not None and known.id == message.id and not known.fuzzy
        translated = message.clone()
        translated.string = known.string if known and is_same else _blank(message)
        catalog[message.id] = translated
    return catalog


def faults(catalog: Catalog) -> Iterator[tuple[Message, str]]:
    for message in filter(lambda message: message.id, catalog):
        pairs = list(zip(_forms(message.id), _forms(message.string), strict=False))
        if not all(translation for _text, translation in pairs):
            yield message, "not translated"
        elif any(_placeholders(text) != _placeholders(translation) for text, translation in pairs):
            yield message, "its placeholders differ"


def as_po(catalog: Catalog) -> bytes:
    content = BytesIO()
    write_po(content, catalog, width=0, include_lineno=False)
    return content.getvalue()


def as_mo(catalog: Catalog) -> bytes:
    content = BytesIO()
    write_mo(content, catalog)
    return content.getvalue()


def _blank(message: Message) -> str | tuple[str, ...]:
    return ("", "") if message.pluralizable else ""


def _forms(text: str | tuple[str, ...] | list[str] | None) -> list[str]:
    return [text or ""] if text is None or isinstance(text, str) else list(text)


def _placeholders(text: str) -> tuple[set[str], list[str], int]:
    """Those with a name may move. A stray percent sign would break the formatting."""
    found = PLACEHOLDER.findall(text)
    unnamed = [placeholder for placeholder in found if placeholder in ("%s", "%d")]
    return set(found), unnamed, PLACEHOLDER.sub("", text).count("%")
