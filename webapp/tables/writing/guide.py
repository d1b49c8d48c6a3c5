"""What each column means, for the blank workbook and for the manual."""

from collections.abc import Collection, Iterable

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from webapp.plants.columns import MONEY, Column, Kind
from webapp.tables.reading.workbooks import GUIDE_SHEET
from webapp.tables.schema import Table, definers
from webapp.tables.writing.sheets import TEXT, OutSheet


def what_it_takes(column: Column) -> str:
    if column.uses:
        return _("from %s") % " / ".join(table.name for table, _by in definers(column.uses))
    if column.choices:
        return ", ".join(value for value, _label in column.choices)
    if column.is_moment:
        return _("date, with or without a time")
    if column.is_number:
        unit = str(column.unit).replace(MONEY, _("money"))
        return unit or (_("whole number") if column.kind == Kind.WHOLE else _("number"))
    return _("time of day") if column.kind == Kind.CLOCK else _("text")


def meaning(column: Column) -> str:
    default = "" if column.default is None else _("If blank: %s.") % column.default
    return " ".join(part for part in (f"{column.label}.", str(column.help_text), default) if part)


def guide_sheet(tables: Iterable[Table], needed: Collection[str]) -> OutSheet:
    headings = [
        _("Sheet"),
        _("Column"),
        _("Must be filled"),
        pgettext("a column", "Takes"),
        _("Meaning"),
    ]
    rows = []
    for table in tables:
        if table.is_settings:
            continue
        rows.append([table.name, "", _("yes") * (table.name in needed), "", str(table.help_text)])
        for name, column in table.columns.items():
            rows.append(
                ["", name, _("yes") * column.required, what_it_takes(column), meaning(column)]
            )
    return OutSheet(GUIDE_SHEET, headings, [[(TEXT, text) for text in row] for row in rows])
