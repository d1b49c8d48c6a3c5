"""One form for a row of any table, or for any group of settings."""

import json
from dataclasses import replace
from datetime import date, datetime
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.html import format_html
from django.utils.translation import gettext as _

from webapp.plants.columns import Column, Kind, Row
from webapp.plants.formats import Formats, language_style
from webapp.plants.models import Plant
from webapp.plants.rows import RowFaults
from webapp.tables.checking import own_checks
from webapp.tables.departments import all_departments
from webapp.tables.edits import Difference, Edit, differences, row_name
from webapp.tables.integrity import Integrity
from webapp.tables.reading.cells import CellError, read_cell, zone_names
from webapp.tables.reading.spelling import respell_typed
from webapp.tables.reading.styles import Style
from webapp.tables.schema import Table
from webapp.tables.snapshot import freeze_row, thaw_row
from webapp.tables.stored import Stored
from webapp.tables.widgets import DateAndTimeInput, SuggestingInput
from webapp.tables.writing.csv_files import clear_number_text, number_text
from webapp.tables.writing.sheets import file_value

LOCALE_WITH: dict[Any, str] = {".": "en_GB", ",": "pt_BR"}  # any with that decimal mark
DESCRIBED_CHOICE = '<span><strong>{}</strong> <span class="muted">{}</span></span>'
COMMON_LOCALES = ["en_GB", "en_US", "en_IN", "pt_BR", "pt_PT", "es_ES", "de_DE", "it_IT", "tr_TR"]


def typed_text(column: Column, value: Any, formats: Formats) -> str:
    """A value as it stands in a form."""
    if value is None:
        return ""
    if column.is_number:
        is_at_odds = language_style() and typing_style(formats).decimal_mark is None
        return (clear_number_text if is_at_odds else number_text)(value, formats.decimal_mark)
    if column.is_moment:
        reading: date = formats.reading(value, column.kind)
        return f"{reading:%Y-%m-%d %H:%M}" if isinstance(reading, datetime) else reading.isoformat()
    return str(file_value(column, value, formats))


def typing_style(formats: Formats) -> Style:
    """Forms take what the pages show. If the user's language has the other mark, 1.500 is asked."""
    shown = Style.of_plant(replace(formats, locale=formats.style))
    own = Style.of_plant(replace(formats, locale=language_style()))
    is_at_odds = own.decimal_mark not in (None, formats.decimal_mark)
    mark = None if is_at_odds else formats.decimal_mark
    return Style(formats, mark, shown.date_order, is_typed=True)


def widget_for(column: Column, stored: Stored, formats: Formats | None = None) -> forms.Widget:
    if column.is_moment:
        return DateAndTimeInput(str(column.label), formats)
    if column.kind == Kind.CHOICE:
        return forms.Select(choices=[*[("", "")] * column.may_be_null, *column.choices])
    if column.kind == Kind.ZONE:
        return SuggestingInput(zone_names())
    if column.kind == Kind.LOCALE:
        return SuggestingInput(COMMON_LOCALES)
    if names := column.uses or column.suggests:
        return SuggestingInput(stored.names(names))
    mode = "decimal" if column.is_number else "text"
    return forms.TextInput({"inputmode": mode, "autocomplete": "off"})


class CellField(forms.CharField):
    """An optional number, read as a column's cells are. `now` is what holds if it stays blank."""

    def __init__(self, column: Column, formats: Formats, now: Any = None) -> None:
        hint = {
            "placeholder": formats.show(column, now),
            "inputmode": "decimal",
            "autocomplete": "off",
        }
        super().__init__(
            label=formats.heading(column), required=False, widget=forms.TextInput(hint)
        )
        self._column, self._formats = column, formats

    def clean(self, value: Any) -> Any:
        try:
            return read_cell(self._column, super().clean(value), typing_style(self._formats))
        except CellError as error:
            raise forms.ValidationError(str(error)) from error


class RowForm(forms.Form):
    """It carries the row as it was when the form was opened, and so can tell a stale save.

    `current` is the row as it is stored now, or None for a new one.
    """

    opened = forms.CharField(widget=forms.HiddenInput, required=False)
    # Its numbers are read as they were shown, even if the plant's style has changed since.
    shown_with = forms.CharField(widget=forms.HiddenInput, required=False)

    def __init__(
        self,
        table: Table,
        stored: Stored,
        formats: Formats,
        row_id: int | None,
        current: Row | None,
        data: QueryDict | None = None,
    ) -> None:
        prefix = table.name if table.is_settings else None
        shown_with = data and data.get(f"{prefix}-shown_with" if prefix else "shown_with")
        if shown_with in LOCALE_WITH and shown_with != formats.decimal_mark:
            formats = replace(formats, locale=LOCALE_WITH[shown_with])
        self._table, self._stored, self._formats = table, stored, formats
        self._row_id, self._current = row_id, current
        self._texts = self._typed(current or table.defaults())
        initial = {**self._texts, "opened": json.dumps(current and freeze_row(current))}
        initial["shown_with"] = formats.decimal_mark
        super().__init__(
            data and data.copy(),
            initial=initial,
            auto_id=f"{table.name}-{row_id or 'new'}-%s",
            prefix=prefix,
            use_required_attribute=False,
        )
        for name, column in table.columns.items():
            self.fields[name] = forms.CharField(
                label=formats.heading(column),
                help_text=column.help_text,
                required=column.required,
                widget=widget_for(column, stored, formats),
                error_messages={"required": _("This must be filled in.")},
            )
        self.changed_meanwhile: list[Difference] = []
        self.notes: list[str] = []  # worth a look, but no reason not to save

    @property
    def edit(self) -> Edit:
        """A field with a fault counts as unchanged."""
        before = self._current or self._table.defaults()
        after = {name: self.cleaned_data.get(name, value) for name, value in before.items()}
        return Edit(self._table, self._current, after, self._row_id)

    def full_clean(self) -> None:
        if self.is_bound and self._current is not None:
            self._take_in_others_changes(self._current)
        super().full_clean()

    def clean(self) -> None:
        for name, column in self._table.columns.items():
            if name not in self.errors:
                self._read(name, column)
        if self.changed_meanwhile:
            self.add_error(None, _("Not saved yet: someone changed this while you were editing."))
        names, notes = respell_typed(self._table, self.edit.row, self._current or {}, self._stored)
        self.cleaned_data |= names
        edit = self.edit
        faults = [
            (f.column, f.text) for f in Integrity([edit], self._stored, self._formats).faults()
        ]
        if not self.errors:
            faults += [*self._table.model.row_faults(edit.row), *self._key_faults(edit.row)]
            findings = own_checks([edit], self._stored)
            faults += [(fault.column, fault.text) for fault in findings.faults]
            self.notes = [note.text for note in [*notes, *findings.notes]]
        for name, text in faults:
            self.add_error(name, text)

    def _typed(self, row: Row) -> dict[str, str]:
        return {
            name: typed_text(column, row[name], self._formats)
            for name, column in self._table.columns.items()
        }

    def _read(self, name: str, column: Column) -> None:
        text = self.cleaned_data[name]
        # A form shows no seconds, so an untouched field keeps the stored value, not its text.
        if self._current is not None and text == self._texts[name]:
            self.cleaned_data[name] = self._current[name]
            return
        try:
            self.cleaned_data[name] = read_cell(column, text, typing_style(self._formats))
        except CellError as error:
            self.add_error(name, str(error))

    def _key_faults(self, row: Row) -> RowFaults:
        table = self._table
        if table.is_settings:
            return
        twins = self._stored.matching(table, {name: row[name] for name in table.key}, 2)
        if twins.keys() - {self._row_id}:
            name = row_name(table, row, self._formats)
            yield table.key[0], _("There is a row “%s” already.") % name

    def _take_in_others_changes(self, current: Row) -> None:
        """Fields that this user left alone take the other person's values; the rest stay typed."""
        data: Any = self.data
        try:
            opened = thaw_row(self._table.columns, json.loads(data[self.add_prefix("opened")]))
            opened_texts = self._typed(opened)
        except (KeyError, ValueError, TypeError, AttributeError, ArithmeticError):
            opened = self._table.defaults()
            opened_texts = self._typed(opened)
        self.changed_meanwhile = differences(Edit(self._table, opened, current), self._formats)
        for name, column in self._table.columns.items():
            field = self.add_prefix(name)
            if self.changed_meanwhile and (self[name].data or "").strip() == opened_texts[name]:
                data[field] = self._texts[name]
                if column.is_moment:
                    data[field], _space, data[f"{field}_time"] = self._texts[name].partition(" ")
        data[self.add_prefix("opened")] = self.initial["opened"]


class DepartmentsForm(forms.Form):
    def __init__(self, data: Any, plant: Plant | None = None) -> None:
        super().__init__(data)
        self.fields["departments"] = forms.MultipleChoiceField(
            label=_("Departments"),
            choices=[
                (name, format_html(DESCRIBED_CHOICE, own.label, own.summary))
                for name, own in all_departments().items()
            ],
            initial=plant.departments if plant else list(all_departments())[:1],
            widget=forms.CheckboxSelectMultiple,
        )
