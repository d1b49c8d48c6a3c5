"""Units in headings. None is converted, so none may pass unseen unless it is the column's own."""

import re

from django.utils.translation import gettext as _

from webapp.plants.columns import Column
from webapp.tables.reading import numbers
from webapp.tables.reading.words import in_english, in_every_language

# Units that could be taken for each other, with their other spellings.
FAMILIES = (
    {
        "minutes": "min mins minute minuto minutos",
        "hours": "h hr hrs hour hora horas",
        "days": "d day dia dias",
        "weeks": "week semana semanas",
    },
    {
        "m": "metres meters metros mts",
        "km": "",
        "cm": "",
        "yd": "yds yards jardas",
    },
    {"kg": "kgs quilos", "g": "grams gramas", "t": "ton tons tonnes toneladas", "lb": "lbs"},
    {"g/m": "g/ml", "g/m²": "g/m2 gsm", "kg/m": "", "oz/yd": ""},
    {"m/min": "", "m/h": "", "yd/min": ""},
    {"picks/min": "rpm ppm batidas/min", "picks/h": "batidas/h"},
    {"%": "pct"},
)
UNITS = {
    spelling: unit
    for family in FAMILIES
    for unit, others in family.items()
    for spelling in [unit, *others.split()]
}
BRACKETED = re.compile(r"[(\[](.+?)[)\]]")
LAST_WORD = re.compile(r"(.+?)[ _,]+(?:(?:in|em)[ _])?([^ _]+)", re.I)
CURRENCY = re.compile(rf"[A-Z]{{3}}|{numbers.SIGN}")


def without_unit(heading: str) -> tuple[str, str]:
    """Both parts of “Transit in days”; the unit is blank if the last word is none."""
    parts = LAST_WORD.fullmatch(heading)
    if parts and is_unit(parts[2]):
        return parts[1], parts[2]
    return heading, ""


def bracketed_unit(heading: str) -> str:
    found = BRACKETED.search(heading)
    return found[1].strip() if found else ""


def is_unit(text: str) -> bool:
    return text.casefold() in UNITS or bool(re.fullmatch(numbers.SIGN, text))


def clash(theirs: str, column: Column) -> str:
    """Why values in this unit would be wrong, if it is certain that they would."""
    their_unit, ours = UNITS.get(theirs.casefold()), in_english(column.unit)
    if their_unit != ours and any({their_unit, ours} <= family.keys() for family in FAMILIES):
        text = _("It is headed “%(theirs)s”, but must be in %(ours)s. Convert its values.")
        return text % {"theirs": theirs, "ours": column.unit}
    return ""


def is_currency(text: str) -> bool:
    return bool(CURRENCY.fullmatch(text))


def is_own(theirs: str, column: Column) -> bool:
    if column.is_money:
        return is_currency(theirs)  # `money` asks which, once the import's settings are known
    ours = {unit.casefold() for unit in in_every_language(column.unit)}
    return bool({theirs.casefold(), UNITS.get(theirs.casefold())} & ours)
