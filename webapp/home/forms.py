from typing import Any

from django import forms
from django.utils.translation import gettext as _

from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.departments import all_departments
from webapp.tables.forms import RowForm
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored


def general_settings_form(data: Any) -> RowForm:
    table = all_tables()["general_settings"]
    formats = Formats.from_settings(table.defaults())
    form = RowForm(table, Stored(None), formats, None, None, data)
    form.initial["name"] = ""
    form.fields["name"].required = True
    form.fields["name"].widget.attrs["autofocus"] = True
    form.fields["time_zone"].widget.attrs["data-browser-zone"] = True
    return form


class DepartmentsForm(forms.Form):
    def __init__(self, data: Any, plant: Plant | None = None) -> None:
        super().__init__(data)
        self.fields["departments"] = forms.MultipleChoiceField(
            label=_("Departments"),
            choices=[(d.name, f"{d.label}: {d.summary}") for d in all_departments().values()],
            initial=plant.departments if plant else list(all_departments())[:1],
            widget=forms.CheckboxSelectMultiple,
        )
