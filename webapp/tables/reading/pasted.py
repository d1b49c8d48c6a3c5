"""Rows copied from a spreadsheet, which are imported as a file would be."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from webapp.plants.columns import Column
from webapp.tables.reading.answers import Answers, Question
from webapp.tables.reading.files import File, open_files
from webapp.tables.reading.headings import NO_HEADER, header_row, named_columns, question_at
from webapp.tables.stored import Stored


def pasted_file(text: str) -> File:
    """The clipboard always has tabs, so a single column of 13,75 must not be cut at its commas."""
    return _("pasted rows"), f"sep=\t\n{text}".encode(errors="replace")


def answers_for_pasted(
    file: File, table: str, columns: Sequence[Column], stored: Stored
) -> dict[str, str]:
    """Rows that come without their header are taken to be in the order of `columns`."""
    known = Answers(remembered=stored.remembered_answers())
    for sheet in open_files([file]).sheets:
        header = sheet.rows[header_row(sheet, table, known) - 1] if sheet.rows else []
        # A value may happen to be a column's name, but hardly half of a row.
        if 2 * len(named_columns(header, table, known)) >= min(len(header), 3):
            return {}
    by_position = {question_at(table, at): column.name for at, column in enumerate(columns)}
    return {Question.HEADER_ROW.about(table): str(NO_HEADER), **by_position}
