"""Works out what some files would do to a plant, without doing it."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sized
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import PurePath
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from webapp.plants.columns import Row
from webapp.plants.formats import Formats
from webapp.tables.edits import Edit, Fault, Place, fingerprint, row_name
from webapp.tables.integrity import Integrity, did_you_mean
from webapp.tables.reading.cells import CellError, as_stored, read_cell
from webapp.tables.reading.files import File, open_file
from webapp.tables.reading.given_settings import GivenSettings
from webapp.tables.reading.grids import lay_out_either_way
from webapp.tables.reading.layout import Layout, table_named
from webapp.tables.reading.sheets import Cell, Sheet, UnreadableError
from webapp.tables.reading.styles import Evidence, Style
from webapp.tables.saving import rezoned
from webapp.tables.schema import (
    SETTINGS,
    Key,
    Table,
    all_tables,
    definers,
    row_tables,
    settings_groups,
)
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored


@dataclass
class Preview:
    """`edits` has every row of the files, changed or not. With any fault, none may be saved."""

    formats: Formats
    tables: list[str] = field(default_factory=list)
    edits: list[Edit] = field(default_factory=list)
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)

    @property
    def fingerprint(self) -> str:
        return fingerprint(self.edits)

    def snapshot(self, tables: Iterable[Table]) -> Snapshot:
        """What an empty plant would hold after this import."""
        snapshot = Snapshot({}, {})
        for table in tables:
            rows = [edit.after for edit in self.edits if edit.table is table and edit.after]
            if table.is_settings:
                snapshot.settings.update(rows[0] if rows else table.defaults())
            else:
                snapshot.tables[table.name] = rows
        return snapshot


def preview_import(
    files: Iterable[File],
    stored: Stored,
    *,
    replace: bool = False,
    table: str = "",
    overrides: Mapping[str, str] | None = None,
) -> Preview:
    """Rows are added or updated by key; with `replace`, rows that a table's file lacks go.

    `table` is what a lone sheet holds if its name does not say.
    """
    return _Import(stored, replace).preview(files, table, overrides or {})


class _Import:
    def __init__(self, stored: Stored, replace: bool) -> None:
        self._stored = stored
        self._replace = replace
        self._general = stored.snapshot(settings_groups()[:1]).settings
        self._old_zone = ZoneInfo(self._general["time_zone"])
        self._result = Preview(Formats.from_settings(self._general))

    def preview(self, files: Iterable[File], table: str, overrides: Mapping[str, str]) -> Preview:
        result = self._result
        layouts = self._lay_out(self._open(files), table)
        result.tables = list(layouts)
        given = GivenSettings(layouts.get(SETTINGS), overrides)
        result.formats = given.formats_over(self._general)
        styles = self._styles(layouts, given)

        self._read_settings(given, styles.get(SETTINGS) or Style.of_plant(result.formats))
        for name, layout in layouts.items():
            if name != SETTINGS:
                self._read_rows(row_tables()[name], layout, styles[name])
        result.faults += self._broken_ties(layouts)
        result.faults.sort(key=lambda fault: (fault.place.file, fault.place.row or 0))
        return result

    def _broken_ties(self, layouts: dict[str, Layout]) -> list[Fault]:
        """A table that could not be read would only make every name in it seem unknown."""
        result = self._result
        unread = {table_named(PurePath(fault.place.file).stem) for fault in result.faults}
        unread -= layouts.keys()
        unread |= {name for name, layout in layouts.items() if not layout.has_keys}

        def follows_from_unread(fault: Fault) -> bool:
            uses = all_tables()[fault.table].columns[fault.column].uses
            return bool(uses) and any(table.name in unread for table, _by in definers(uses))

        faults = Integrity(result.edits, self._stored, result.formats).faults()
        return [fault for fault in faults if not follows_from_unread(fault)]

    def _open(self, files: Iterable[File]) -> list[Sheet]:
        sheets = []
        for name, content in files:
            try:
                sheets += open_file(name, content)
            except UnreadableError as error:
                self._result.faults.append(error.fault)
        return sheets

    def _lay_out(self, sheets: list[Sheet], lone_table: str) -> dict[str, Layout]:
        result, known = self._result, [SETTINGS, *row_tables()]
        sheets = [s for s in sheets if s.is_text or any(s.rows)]
        layouts: dict[str, Layout] = {}
        for sheet in sheets:
            table = table_named(sheet.name) or (lone_table if len(sheets) == 1 else "")
            place = Place(sheet.label)
            if not table:
                text = _("No table has this name, so it is left out.")
                result.notes.append(Fault(text + did_you_mean(sheet.name, known), place))
            elif table in layouts:
                text = _("This table is also in %s.") % layouts[table].sheet.label
                result.faults.append(Fault(text, place, table))
            else:
                layouts[table] = lay_out_either_way(sheet, table)
                result.faults += layouts[table].faults
                result.notes += [Fault(note, place, table) for note in sheet.notes]
                result.notes += layouts[table].notes
        if not layouts and not result.faults:
            text = _("No table was found. Name each file or sheet after its table: %s.")
            result.faults.append(Fault(text % ", ".join(known)))
        return {table: layouts[table] for table in known if table in layouts}

    def _styles(self, layouts: dict[str, Layout], given: GivenSettings) -> dict[str, Style]:
        """By table. The sheets of one workbook share theirs."""
        evidence: dict[str, Evidence] = defaultdict(Evidence)
        for name, layout in layouts.items():
            evidence[layout.sheet.file].add(
                given.cells_in_file() if name == SETTINGS else layout.cells()
            )
        styles = {file: found.style(self._result.formats) for file, found in evidence.items()}
        for file, style in styles.items():
            self._result.notes += [Fault(note, Place(file)) for note in evidence[file].notes(style)]
        return {name: styles[layout.sheet.file] for name, layout in layouts.items()}

    def _read_settings(self, given: GivenSettings, style: Style) -> None:
        for group in settings_groups():
            row_id, stored = self._stored.settings(group)
            before = rezoned(group, stored, self._old_zone, self._result.formats.zone)
            if values := given.values(group, style):
                self._result.edits.append(Edit(group, before, {**before, **values}, row_id))
        self._result.faults += given.faults
        self._result.notes += given.notes

    def _read_rows(self, table: Table, layout: Layout, style: Style) -> None:
        result = self._result
        stored = {}
        for row_id, row in self._stored.rows(table).items():
            moved = rezoned(table, row, self._old_zone, result.formats.zone)
            stored[table.key_of(moved)] = (row_id, moved)

        seen: dict[Key, Place] = {}
        for place, record in layout.records:
            values = self._read_cells(table, place, record, style)
            for name in layout.divisors.keys() & values.keys():
                values[name] = values[name] and as_stored(values[name] / layout.divisors[name])
            row = {**table.defaults(), **values}
            key = table.key_of(row)
            has_key = all(n in values or not table.columns[n].required for n in table.key)
            if has_key and key in seen:
                text = _("“%(key)s” is also in row %(row)d.")
                text %= {"key": row_name(table, row, result.formats), "row": seen[key].row}
                result.faults.append(Fault(text, place, table.name, table.key[0]))
                continue
            seen[key] = place
            known_id, before = stored.get(key, (None, None))
            after = {**(before or row), **values}
            if len(values) == len(record) and not layout.faults:
                for column, text in table.model.row_faults(after):
                    result.faults.append(Fault(text, place, table.name, column))
            result.edits.append(Edit(table, before, after, known_id, place))
        self._note_near_twins(table, stored.keys(), seen)
        is_replaced = self._replace and (seen or not layout.sheet.is_from_blank_workbook)
        dropped = stored.keys() if is_replaced else self._emptied(table, layout, style, stored)
        for key, (row_id, row) in stored.items():
            if key in dropped and key not in seen:
                result.edits.append(Edit(table, row, None, row_id, Place(layout.sheet.label)))

    def _emptied(self, table: Table, layout: Layout, style: Style, stored: Sized) -> set[Key]:
        """A blank cell of a grid takes its row away."""
        keys = set()
        for _place, record in layout.emptied if stored else []:
            with suppress(CellError):
                keys.add(tuple(read_cell(table.columns[n], record[n], style) for n in table.key))
        return keys

    def _note_near_twins(self, table: Table, stored: Iterable[Key], seen: dict[Key, Place]) -> None:
        first: dict[str, Key] = {}
        for key in dict.fromkeys([*stored, *seen]):
            twin = first.setdefault(repr(key).casefold(), key)
            if twin != key and key in seen:
                text = _("“%(key)s” and “%(twin)s” differ only in case, and count as two.")
                names = {"key": " · ".join(map(str, key)), "twin": " · ".join(map(str, twin))}
                self._result.notes.append(Fault(text % names, seen[key], table.name, table.key[0]))

    def _read_cells(self, table: Table, place: Place, record: dict[str, Cell], style: Style) -> Row:
        """The values of the cells that can be read."""
        values = {}
        for name, cell in record.items():
            try:
                values[name] = read_cell(table.columns[name], cell, style)
            except CellError as error:
                self._result.faults.append(Fault(str(error), place, table.name, name))
        return values
