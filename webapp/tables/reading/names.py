"""Which table, column, setting or choice a name in a file stands for."""

import re
from dataclasses import dataclass
from functools import cache

from django.utils.translation import gettext_lazy

from webapp.plants.columns import Column, Kind, Text
from webapp.tables.reading import vocabulary
from webapp.tables.reading.vocabulary import wordings
from webapp.tables.reading.words import (
    by_gist,
    gist,
    in_english,
    in_every_language,
    plain,
    words_of,
)
from webapp.tables.schema import SETTINGS, all_settings, row_tables

SETTINGS_LABEL = gettext_lazy("Settings")
SETTINGS_COLUMNS = {
    "setting": Column(Kind.TEXT, gettext_lazy("Setting"), name="setting", required=True),
    "value": Column(Kind.TEXT, gettext_lazy("Value"), name="value", required=True),
}
TOTALS = {plain(word) for word in wordings(vocabulary.TOTALS)}
UNNAMED = {plain(word) for word in wordings(vocabulary.UNNAMED)}
EDITIONS = {plain(word) for word in wordings(vocabulary.EDITIONS)} | vocabulary.FILLERS


@dataclass(frozen=True)
class Names:
    """From the surest to the least sure."""

    own: dict[str, str]  # those of the file format and the English labels, by `plain`
    labels: dict[str, str]  # in every language, by `gist`
    customary: dict[str, str]  # by `gist`

    def meaning(self, name: object) -> str:
        key = gist(name)
        return self.own.get(plain(name)) or self.labels.get(key) or self.customary.get(key, "")


def table_labels() -> dict[str, Text]:
    return {SETTINGS: SETTINGS_LABEL} | {name: t.label for name, t in row_tables().items()}


def columns_of(table: str) -> dict[str, Column]:
    return SETTINGS_COLUMNS if table == SETTINGS else row_tables()[table].columns


@cache
def table_names() -> Names:
    return _names(table_labels(), vocabulary.TABLES)


@cache
def column_names(table: str) -> Names:
    columns, own = columns_of(table), vocabulary.COLUMNS_OF_A_TABLE.get(table, {})
    customary = {
        name: ", ".join(filter(None, [vocabulary.COLUMNS.get(name), own.get(name)]))
        for name in columns
    }
    names = _names({name: column.label for name, column in columns.items()}, customary)
    names.own.update({plain(other): n for n, c in columns.items() for other, _by in c.multiples})
    return names


@cache
def setting_names() -> Names:
    labels = {name: in_every_language(column.label) for name, column in all_settings().items()}
    return Names({plain(name): name for name in labels}, by_gist(labels.items()), {})


def choice_names(column: Column) -> dict[str, str]:
    """By `gist`."""
    return by_gist(
        (value, [value, *in_every_language(label), *wordings(vocabulary.CHOICES.get(value, ""))])
        for value, label in column.choices
    )


def topic(name: str) -> str:
    """A file's or sheet's name less what changes from week to week. Blank if that says nothing."""
    words = words_of(re.sub(r"\d+", " ", name))
    found = " ".join(word for word in words if word not in EDITIONS)
    return "" if plain(found) in UNNAMED else found


def _names(labels: dict[str, Text], customary: dict[str, str]) -> Names:
    own = {plain(in_english(label)): name for name, label in labels.items()}
    return Names(
        own | {plain(name): name for name in labels},
        by_gist((name, in_every_language(label)) for name, label in labels.items()),
        by_gist((name, wordings(customary.get(name, ""))) for name in labels),
    )
