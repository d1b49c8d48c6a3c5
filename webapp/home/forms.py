from typing import Any

from webapp.plants.formats import Formats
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
