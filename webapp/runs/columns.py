"""Short ways to declare the columns of a result."""

from collections.abc import Mapping
from typing import Any

from webapp.plants.columns import MONEY, Column, Kind, Text


def text(name: str, label: Text) -> Column:
    return Column(Kind.TEXT, label, name=name)


def choice(name: str, label: Text, choices: Mapping[str, Text], **details: Any) -> Column:
    return Column(Kind.CHOICE, label, name=name, choices=tuple(choices.items()), **details)


def number(name: str, label: Text, unit: Text = "", places: int | None = 0) -> Column:
    return Column(Kind.NUMBER, label, name=name, unit=unit, places=places)


def money(name: str, label: Text) -> Column:
    return number(name, label, MONEY, 2)


def moment(name: str, label: Text, kind: Kind = Kind.MOMENT) -> Column:
    return Column(kind, label, name=name)
