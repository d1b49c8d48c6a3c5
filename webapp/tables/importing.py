"""Works out what some files would do to a plant, without doing it."""

import hashlib
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _

from webapp.plants.columns import Column, Row
from webapp.plants.formats import Formats
from webapp.tables.edits import Edit, Fault, Place, row_name
from webapp.tables.integrity import Integrity, did_you_mean
from webapp.tables.reading import dates
from webapp.tables.reading.cells import CellError, Style, read_cell
from webapp.tables.reading.files import File, open_file
from webapp.tables.reading.layout import GUIDE_SHEET, Layout, lay_out, plain, table_named
from webapp.tables.reading.sheets import Cell, Sheet, UnreadableError
from webapp.tables.saving import rezoned
from webapp.tables.schema import SETTINGS, Key, Table, all_settings, row_tables, settings_groups
from webapp.tables.snapshot import Snapshot, freeze_row
from webapp.tables.stored import Stored

OVERRIDES = Place("--set")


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
        """Tells whether what is confirmed is still what was shown."""
        digest = hashlib.sha256()
        for edit in self.edits:
            if edit.before != edit.after:
                rows = [row and freeze_row(row) for row in (edit.before, edit.after)]
                digest.update(repr((edit.table.name, rows)).encode())
        return digest.hexdigest()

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
        self._settings = {group: stored.settings(group) for group in settings_groups()}
        self._general = stored.snapshot(settings_groups()[:1]).settings
        self._old_zone = ZoneInfo(self._general["time_zone"])
        self._result = Preview(Formats.from_settings(self._general))

    def preview(self, files: Iterable[File], table: str, overrides: Mapping[str, str]) -> Preview:
        result = self._result
        layouts = self._lay_out(self._open(files), table)
        result.tables = list(layouts)
        given = self._given_settings(layouts.get(SETTINGS), overrides)
        result.formats = self._formats_after(given)
        styles = self._styles(layouts.values(), given)

        style = styles[layouts[SETTINGS].sheet.file] if SETTINGS in layouts else None
        self._read_settings(given, style)
        for name, layout in layouts.items():
            if name != SETTINGS:
                self._read_rows(row_tables()[name], layout, styles[layout.sheet.file])
        result.faults += Integrity(result.edits, self._stored, result.formats).faults()
        result.faults.sort(key=lambda fault: (fault.place.file, fault.place.row or 0))
        return result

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
        sheets = [s for s in sheets if s.name != GUIDE_SHEET and (s.is_text or any(s.rows))]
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
                layouts[table] = lay_out(sheet, table)
                result.faults += layouts[table].faults
                result.notes += [Fault(note, place, table) for note in sheet.notes]
                result.notes += layouts[table].notes
        if not layouts and not result.faults:
            text = _("No table was found. Name each file or sheet after its table: %s.")
            result.faults.append(Fault(text % ", ".join(known)))
        return layouts

    def _given_settings(
        self, layout: Layout | None, overrides: Mapping[str, str]
    ) -> dict[str, tuple[Place, Cell]]:
        result, known = self._result, {plain(name): name for name in all_settings()}
        given: dict[str, tuple[Place, Cell]] = {}
        entries = [
            (place, str(record["setting"]), record["value"])
            for place, record in (layout.records if layout else [])
            if len(record) == 2
        ]
        for place, written, cell in [*entries, *((OVERRIDES, *pair) for pair in overrides.items())]:
            name = known.get(plain(written))
            if name is None:
                text = _("There is no setting “%s”.") % written[:60]
                text += did_you_mean(written, list(known.values()))
                found = result.faults if place == OVERRIDES else result.notes
                found.append(Fault(text, place, SETTINGS))
            elif name in given and place != OVERRIDES:
                text = _("“%(key)s” is also in row %(row)d.")
                text %= {"key": name, "row": given[name][0].row}
                result.faults.append(Fault(text, place, SETTINGS, "setting"))
            else:
                given[name] = (place, cell)
        return given

    def _formats_after(self, given: dict[str, tuple[Place, Cell]]) -> Formats:
        """The files' own zone and locale govern how the rest of them is read."""
        general, style = dict(self._general), Style.of_plant(self._result.formats)
        for name in given.keys() & {"time_zone", "locale", "currency"}:
            try:
                general[name] = read_cell(all_settings()[name], given[name][1], style)
            except CellError:
                continue  # reported with the other settings
        return Formats.from_settings(general)

    def _styles(
        self, layouts: Iterable[Layout], given: dict[str, tuple[Place, Cell]]
    ) -> dict[str, Style]:
        def cells(layout: Layout) -> Iterator[tuple[Column, Cell]]:
            if layout.table == SETTINGS:
                known = all_settings()
                yield from ((known[n], cell) for n, (at, cell) in given.items() if at != OVERRIDES)
                return
            for _place, record in layout.records:
                yield from ((layout.columns[name], cell) for name, cell in record.items())

        by_file: dict[str, list[Layout]] = defaultdict(list)
        for layout in layouts:
            by_file[layout.sheet.file].append(layout)
        styles = {}
        for file, members in by_file.items():
            found = {pair for layout in members for pair in _written_values(cells(layout))}
            styles[file] = Style.of_file(sorted(found, key=lambda p: p[1]), self._result.formats)
            self._note_style(file, styles[file], found)
        return styles

    def _note_style(self, file: str, style: Style, cells: set[tuple[Column, str]]) -> None:
        notes = []
        if style.decimal_mark == "," and any(column.is_number for column, _text in cells):
            notes.append(_("Numbers are read with a decimal comma: 1.500 is fifteen hundred."))
        if any(c.is_moment and dates.YEAR_LAST.match(text) for c, text in cells):
            if style.date_order == dates.DAY_FIRST:
                notes.append(_("Dates are read with the day first: 03/04 is 3 April."))
            elif style.date_order == dates.MONTH_FIRST:
                notes.append(_("Dates are read with the month first: 03/04 is 4 March."))
        self._result.notes += [Fault(note, Place(file)) for note in notes]

    def _read_settings(self, given: dict[str, tuple[Place, Cell]], style: Style | None) -> None:
        typed = Style(self._result.formats, ".", None)
        for group, (row_id, stored) in self._settings.items():
            names = [name for name in group.columns if name in given]
            before = rezoned(group, stored, self._old_zone, self._result.formats.zone)
            after = dict(before)
            for name in names:
                place, cell = given[name]
                try:
                    way = style if style and place != OVERRIDES else typed
                    after[name] = read_cell(group.columns[name], cell, way)
                except CellError as error:
                    self._result.faults.append(Fault(f"{name}: {error}", place, SETTINGS, "value"))
            if names:
                self._result.edits.append(Edit(group, before, after, row_id, given[names[0]][0]))

    def _read_rows(self, table: Table, layout: Layout, style: Style) -> None:
        result = self._result
        stored = {}
        for row_id, row in self._stored.rows(table).items():
            moved = rezoned(table, row, self._old_zone, result.formats.zone)
            stored[table.key_of(moved)] = (row_id, moved)

        seen: dict[Key, Place] = {}
        for place, record in layout.records:
            values = self._read_cells(table, place, record, style)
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
        if self._replace:
            for key, (row_id, row) in stored.items():
                if key not in seen:
                    result.edits.append(Edit(table, row, None, row_id, Place(layout.sheet.label)))

    def _read_cells(self, table: Table, place: Place, record: dict[str, Cell], style: Style) -> Row:
        """The values of the cells that can be read."""
        values = {}
        for name, cell in record.items():
            try:
                values[name] = read_cell(table.columns[name], cell, style)
            except CellError as error:
                self._result.faults.append(Fault(str(error), place, table.name, name))
        return values


def _written_values(cells: Iterable[tuple[Column, Cell]]) -> Iterator[tuple[Column, str]]:
    """The numbers and dates whose spelling could say something about a file's style."""
    for column, cell in cells:
        is_figure = column.is_number or column.is_moment
        if is_figure and isinstance(cell, str) and cell and not cell.isdigit():
            yield column, cell
