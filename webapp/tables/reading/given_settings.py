"""The settings that a `settings` sheet and the command line's --set give."""

from collections.abc import Iterator, Mapping
from contextlib import suppress

from django.utils.translation import gettext as _

from webapp.plants.columns import Column, Row
from webapp.plants.formats import Formats
from webapp.tables.edits import Fault, Place
from webapp.tables.integrity import did_you_mean
from webapp.tables.reading.cells import CellError, read_cell
from webapp.tables.reading.layout import Layout
from webapp.tables.reading.names import setting_names
from webapp.tables.reading.sheets import Cell
from webapp.tables.reading.styles import Style
from webapp.tables.schema import SETTINGS, Table, all_settings

OVERRIDES = Place("--set")


class GivenSettings:
    def __init__(self, layout: Layout | None, overrides: Mapping[str, str]) -> None:
        self.faults: list[Fault] = []
        self.notes: list[Fault] = []
        self._columns = all_settings()
        self._given: dict[str, tuple[Place, Cell]] = {}
        self._is_from_program = bool(layout and layout.sheet.is_from_program)
        if layout and not layout.faults:
            for place, record in layout.records:
                if record["value"] != "" or not layout.sheet.is_from_blank_workbook:
                    self._add(place, str(record["setting"]), record["value"])
        for name, text in overrides.items():
            self._add(OVERRIDES, name, text)

    def cells_in_file(self) -> Iterator[tuple[Column, Cell]]:
        for name, (place, cell) in self._given.items():
            if place != OVERRIDES:
                yield self._columns[name], cell

    def formats_over(self, stored: Row) -> Formats:
        """The files' own zone and locale govern how the rest of them is read."""
        general, style = dict(stored), Style.of_plant(Formats.from_settings(stored))
        for name in self._given.keys() & {"time_zone", "locale", "currency"}:
            with suppress(CellError):  # `values` reports it
                general[name] = read_cell(self._columns[name], self._given[name][1], style)
        return Formats.from_settings(general)

    def place_of(self, group: Table) -> Place:
        return next(
            (at for name, (at, _cell) in self._given.items() if name in group.columns), Place()
        )

    def values(self, group: Table, file_style: Style) -> Row:
        values, typed = {}, Style(file_style.formats, ".", None)
        for name in group.columns.keys() & self._given.keys():
            place, cell = self._given[name]
            try:
                style = typed if place == OVERRIDES else file_style
                values[name] = read_cell(self._columns[name], cell, style)
            except CellError as error:
                self.faults.append(Fault(f"{name}: {error}", place, SETTINGS, "value"))
        return values

    def _add(self, place: Place, written: str, cell: Cell) -> None:
        name = setting_names().meaning(written)
        if not name:
            text = _("There is no setting “%s”.") % written[:60]
            text += did_you_mean(written[:60], list(self._columns))
            is_fault = place == OVERRIDES or self._is_from_program
            (self.faults if is_fault else self.notes).append(Fault(text, place, SETTINGS))
        elif name in self._given and place != OVERRIDES:
            text = _("“%(key)s” is also in row %(row)d.")
            text %= {"key": name, "row": self._given[name][0].row}
            self.faults.append(Fault(text, place, SETTINGS, "setting"))
        else:
            self._given[name] = (place, cell)
