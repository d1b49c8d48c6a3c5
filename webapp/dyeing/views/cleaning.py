"""The cleaning table as a grid for each kind of machine."""

from dataclasses import replace
from itertools import product
from typing import Any

from django import forms
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from webapp.accounts.views import signed_in_user
from webapp.plants.access import lock, plant_view
from webapp.plants.formats import Formats
from webapp.plants.models import Plant
from webapp.tables.edits import Edit
from webapp.tables.forms import CellField, typed_text
from webapp.tables.saving import save
from webapp.tables.schema import all_tables
from webapp.tables.stored import Stored

MOST_CELLS = 2000


class GridForm(forms.Form):
    """Only cells that were changed are saved, so two people can work on one grid."""

    def __init__(self, plant: Plant, data: QueryDict | None) -> None:
        super().__init__(data and data.copy())
        stored, formats, self._table = Stored(plant), Formats.of(plant), all_tables()["cleaning"]
        self._rows = {
            self._table.key_of(row): (pk, row) for pk, row in stored.rows(self._table).items()
        }
        self.kinds = sorted({*stored.names("machine_kind"), *(key[0] for key in self._rows)})
        shades = stored.counts(all_tables()["shades"], "depth")
        self.depths = sorted({*shades, *(depth for key in self._rows for depth in key[1:])})
        self.is_too_large = len(self.kinds) * len(self.depths) ** 2 > MOST_CELLS
        self._keys = (
            [] if self.is_too_large else list(product(self.kinds, self.depths, self.depths))
        )
        hours = replace(self._table.columns["hours"], required=False)
        for key in self._keys:
            text = (
                typed_text(hours, self._rows[key][1]["hours"], formats) if key in self._rows else ""
            )
            field = self.fields[_name(key)] = CellField(hours, formats)
            field.label = _("%s, from depth %d to %d") % key
            field.widget.attrs["aria-label"] = field.label
            self.fields[f"was-{_name(key)}"] = forms.CharField(
                required=False, widget=forms.HiddenInput
            )
            self.initial[_name(key)] = self.initial[f"was-{_name(key)}"] = text

    @property
    def grids(self) -> list[tuple[str, list[tuple[int, list[Any]]]]]:
        def cells(kind: str, before: int) -> list[Any]:
            return [self[_name((kind, before, after))] for after in self.depths]

        return [
            (kind, [(depth, cells(kind, depth)) for depth in self.depths]) for kind in self.kinds
        ]

    def clean(self) -> None:
        data: Any = self.data
        self.edits = []
        for key in self._keys:
            name, was = _name(key), f"was-{_name(key)}"
            typed, opened, now = data.get(name, "").strip(), data.get(was, ""), self.initial[name]
            data[was] = now
            if typed == opened:
                data[name] = now
            elif opened != now:
                text = _("Someone has just changed this to “%s”. Save again to use yours.")
                self.add_error(name, text % now)
            elif name in self.cleaned_data:
                row_id, before = self._rows.get(key, (None, None))
                hours = self.cleaned_data[name]
                after = (
                    None
                    if hours is None
                    else {**dict(zip(self._table.key, key, strict=True)), "hours": hours}
                )
                self.edits.append(Edit(self._table, before, after, row_id))


def _name(key: tuple[Any, ...]) -> str:
    return f"{key[0].encode().hex()}-{key[1]}-{key[2]}"


@plant_view()
def cleaning_grid(request: HttpRequest, plant: Plant) -> HttpResponse:
    if request.method != "POST":
        return render(request, "dyeing/cleaning.html", {"form": GridForm(plant, None)})
    with transaction.atomic():
        lock(plant)
        form = GridForm(plant, request.POST)
        if not form.is_valid():
            return render(request, "dyeing/cleaning.html", {"form": form})
        save(plant, form.edits, signed_in_user(request))
    messages.success(request, _("The cleaning times are saved."))
    return redirect("cleaning_grid", plant.pk)
