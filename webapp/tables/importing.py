"""Works out what some files would do to a plant, without doing it."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import PurePath
from typing import Any
from zoneinfo import ZoneInfo

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from webapp.plants.formats import Formats
from webapp.tables.checking import own_checks
from webapp.tables.edits import Edit, Fault, Place, fingerprint
from webapp.tables.integrity import Integrity, did_you_mean, left_behind
from webapp.tables.matching import Matcher
from webapp.tables.reading.answers import Answers
from webapp.tables.reading.doubts import raise_doubts
from webapp.tables.reading.files import File, Opened, open_files
from webapp.tables.reading.given_settings import GivenSettings
from webapp.tables.reading.grids import lay_out_either_way
from webapp.tables.reading.headings import Ground
from webapp.tables.reading.layout import Layout
from webapp.tables.reading.lines import Line, read_lines
from webapp.tables.reading.money import currency_notes
from webapp.tables.reading.names import table_labels, table_names
from webapp.tables.reading.placing import Placed, place
from webapp.tables.reading.spelling import Speller
from webapp.tables.reading.styles import Evidence, Style
from webapp.tables.saving import rezoned
from webapp.tables.schema import SETTINGS, Table, all_tables, definers, row_tables, settings_groups
from webapp.tables.snapshot import Snapshot
from webapp.tables.stored import Stored


@dataclass
class Preview:
    """`edits` has every row of the files, changed or not. With any fault, none may be saved."""

    formats: Formats
    edits: list[Edit] = field(default_factory=list)
    left_behind: list[Edit] = field(default_factory=list)  # saving the edits also deletes these
    faults: list[Fault] = field(default_factory=list)
    notes: list[Fault] = field(default_factory=list)
    # How it was read, for the user to see and correct.
    sheets: list[Placed] = field(default_factory=list)
    layouts: dict[str, Layout] = field(default_factory=dict)  # by table
    evidence: dict[str, Evidence] = field(default_factory=dict)  # this and the next, by file
    styles: dict[str, Style] = field(default_factory=dict)

    @property
    def tables(self) -> list[str]:
        return list(self.layouts)

    @cached_property
    def fingerprint(self) -> str:
        return fingerprint([*self.edits, *self.left_behind])

    def counts(self, table: Table, column: str) -> Counter[Any]:
        """How many of the files' rows hold each value."""
        return Counter(row[column] for row in self.snapshot([table]).tables[table.name])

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
    files: Iterable[File] | Opened,
    stored: Stored,
    *,
    replace: bool = False,
    table: str = "",
    overrides: Mapping[str, str] | None = None,
    answers: Mapping[str, str] | None = None,
) -> Preview:
    """Rows are added or updated by key; with `replace`, rows that a table's file lacks go.

    `table` is what a lone sheet holds if its name does not say. `answers` are the user's, by
    question; those that the plant remembers apply by themselves.
    """
    known = Answers(answers or {}, stored.remembered_answers())
    opened = files if isinstance(files, Opened) else open_files(files, known.code_pages())
    return _Import(stored, replace, known).preview(opened, table, overrides or {})


class _Import:
    def __init__(self, stored: Stored, replace: bool, answers: Answers) -> None:
        self._stored, self._replace, self._answers = stored, replace, answers
        self._general = stored.snapshot(settings_groups()[:1]).settings
        self._old_zone = ZoneInfo(self._general["time_zone"])
        self._result = Preview(Formats.from_settings(self._general))

    def preview(self, opened: Opened, table: str, overrides: Mapping[str, str]) -> Preview:
        result = self._result
        result.faults += opened.faults
        result.sheets = place(opened.sheets, table, self._answers)
        result.layouts = self._lay_out()
        given = GivenSettings(result.layouts.get(SETTINGS), overrides)
        result.formats = given.formats_over(self._general)
        self._decide_styles(given)
        for layout in result.layouts.values():
            result.notes += currency_notes(layout, result.formats.currency)

        lines = self._read(given)
        result.notes += Speller(lines, self._stored).respell()
        for found, its_lines in lines.items():
            if found.is_settings:
                self._match_settings(found, its_lines[0])
            else:
                self._match_rows(found, its_lines)
        integrity = Integrity(result.edits, self._stored, result.formats)
        result.faults += self._broken_ties(integrity)
        findings = own_checks(result.edits, self._stored)
        result.faults += findings.faults
        result.notes += findings.notes
        if not result.faults:
            self._find_left_behind(integrity)
        result.faults.sort(key=lambda fault: (fault.place.file, fault.place.row or 0))
        return result

    def _lay_out(self) -> dict[str, Layout]:
        result, known = self._result, list(table_labels())
        layouts: dict[str, Layout] = {}
        for placed in result.sheets:
            sheet, table = placed.sheet, placed.table
            if table in layouts:
                text = _("This table is also in %s.") % layouts[table].sheet.label
                result.faults.append(Fault(text, Place(sheet.label), table))
                continue
            result.notes += [Fault(text, Place(sheet.label), table) for text in _notes_on(placed)]
            if table:
                layouts[table] = lay_out_either_way(sheet, table, self._answers)
                raise_doubts(layouts[table])
                result.faults += layouts[table].faults
                result.notes += layouts[table].notes
        if not layouts and not result.faults:
            text = _("No table was found. Name each file or sheet after its table: %s.")
            result.faults.append(Fault(text % ", ".join(known)))
        return {table: layouts[table] for table in known if table in layouts}

    def _decide_styles(self, given: GivenSettings) -> None:
        """The sheets of one workbook share theirs."""
        result = self._result
        for name, layout in result.layouts.items():
            evidence = result.evidence.setdefault(layout.sheet.file, Evidence(layout.sheet.file))
            evidence.add(given.cells_in_file() if name == SETTINGS else layout.cells())
        for file, evidence in result.evidence.items():
            result.styles[file] = evidence.style(result.formats, self._answers)
            result.notes += [Fault(n, Place(file)) for n in evidence.notes(result.styles[file])]

    def _style(self, table: str) -> Style:
        result = self._result
        layout = result.layouts.get(table)
        return result.styles[layout.sheet.file] if layout else Style.of_plant(result.formats)

    def _read(self, given: GivenSettings) -> dict[Table, list[Line]]:
        result, lines = self._result, {}
        for group in settings_groups():
            if values := given.values(group, self._style(SETTINGS)):
                lines[group] = [Line(given.place_of(group), values)]
        result.faults += given.faults
        result.notes += given.notes
        for name, layout in result.layouts.items():
            if name != SETTINGS:
                lines[row_tables()[name]], faults = read_lines(layout, self._style(name))
                result.faults += faults
        return lines

    def _match_settings(self, group: Table, line: Line) -> None:
        row_id, stored = self._stored.settings(group)
        before = rezoned(group, stored, self._old_zone, self._result.formats.zone)
        self._result.edits.append(
            Edit(group, before, {**before, **line.values}, row_id, line.place)
        )

    def _match_rows(self, table: Table, lines: list[Line]) -> None:
        result = self._result
        rows = {
            row_id: rezoned(table, row, self._old_zone, result.formats.zone)
            for row_id, row in self._stored.rows(table).items()
        }
        matcher = Matcher(table, result.layouts[table.name], rows, self._style(table.name))
        matcher.match(lines, self._replace)
        result.edits += matcher.edits
        result.faults += matcher.faults
        result.notes += matcher.notes

    def _find_left_behind(self, integrity: Integrity) -> None:
        result = self._result
        for edit in left_behind(result.edits, self._stored, integrity.names):
            row = rezoned(edit.table, edit.row, self._old_zone, result.formats.zone)
            result.left_behind.append(Edit(edit.table, row, None, edit.row_id))
        for table, count in Counter(edit.table for edit in result.left_behind).items():
            text = ngettext(
                "%(count)d row under %(table)s is deleted too, with what it names.",
                "%(count)d rows under %(table)s are deleted too, with what they name.",
                count,
            )
            values = {"count": count, "table": table.label}
            result.notes.insert(0, Fault(text % values, table=table.name))

    def _broken_ties(self, integrity: Integrity) -> list[Fault]:
        """A table that could not be read would only make every name in it seem unknown."""
        result = self._result
        files = {fault.place.file for fault in result.faults}
        unread = {table_names().meaning(PurePath(file).stem) for file in files}
        unread -= result.layouts.keys()
        unread |= {name for name, layout in result.layouts.items() if not layout.has_keys}

        def follows_from_unread(table: str, column: str) -> bool:
            uses = all_tables()[table].columns[column].uses
            return bool(uses) and any(source.name in unread for source, _by in definers(uses))

        faults = list(integrity.faults())
        moot = {at for at in {(f.table, f.column) for f in faults} if follows_from_unread(*at)}
        return [fault for fault in faults if (fault.table, fault.column) not in moot]


def _notes_on(placed: Placed) -> Iterable[str]:
    sheet = placed.sheet
    if placed.ground == Ground.NONE:
        hint = did_you_mean(sheet.name, list(table_labels()))
        yield _("No table has this name, so it is left out.") + hint
    elif not placed.table:
        yield _("This sheet is left out, as was chosen.")
    elif placed.ground in (Ground.REMEMBERED, Ground.OTHER_WORDS):
        yield _("It is read as the table “%s”.") % table_labels()[placed.table]
    if placed.table and sheet.code_page:
        text = _(
            "Read as %(encoding)s text: “%(words)s”. If that is wrong, save it as “CSV UTF-8”."
        )
        yield text % {"encoding": sheet.code_page, "words": sheet.spellings[sheet.code_page]}
