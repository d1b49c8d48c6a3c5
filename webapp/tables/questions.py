"""The preview's account of how each sheet was read, in which the user can correct it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from itertools import islice

from django.utils.translation import gettext as _

from webapp.plants.columns import Text
from webapp.tables.edits import Fault
from webapp.tables.importing import Preview
from webapp.tables.reading import dates
from webapp.tables.reading.answers import LEFT_OUT, Question
from webapp.tables.reading.headings import NO_HEADER, Ground, Heading, column_letters
from webapp.tables.reading.layout import Layout
from webapp.tables.reading.names import table_labels
from webapp.tables.reading.placing import Placed
from webapp.tables.reading.sheets import HEADER_WITHIN_ROWS, shown
from webapp.tables.schema import row_tables

FIELD_PREFIX = "ask:"
AS_SHOWN = "="  # the value of the option that stood chosen, which is no answer
MOST_SHEETS, MOST_HEADINGS, VALUES_SHOWN = 50, 80, 3

Options = Iterable[tuple[str, Text]]


@dataclass(frozen=True)
class Select:
    name: str
    label: Text
    options: list[tuple[str, Text]]
    is_wanted: bool = False  # the import cannot go on without it


@dataclass(frozen=True)
class ColumnQuestion:
    letters: str
    heading: str
    values: list[str]
    select: Select
    is_remembered: bool
    is_unknown: bool


@dataclass
class SheetQuestions:
    label: str
    table: Text
    selects: list[Select]
    columns: list[ColumnQuestion] = field(default_factory=list)
    missing: list[Text] = field(default_factory=list)
    is_unsure: bool = False  # worth a look
    is_blocking: bool = False  # it has faults that an answer here may mend

    @property
    def read_count(self) -> int:
        return sum(column.select.options[0][0] != AS_SHOWN for column in self.columns)


def questions_on(preview: Preview) -> list[SheetQuestions]:
    found, styled = [], set()
    for placed in preview.sheets[:MOST_SHEETS]:
        labels = table_labels()
        options = [(LEFT_OUT, _("Leave it out")), *labels.items()]
        table = _select(placed.question, _("Table"), options, placed.table, not preview.layouts)
        sheet = SheetQuestions(placed.sheet.label, labels.get(placed.table, ""), [table])
        layout = preview.layouts.get(placed.table)
        if layout and layout.sheet is placed.sheet:
            _ask_about_layout(sheet, layout, preview)
            if placed.sheet.file not in styled:
                sheet.selects += _file_selects(placed, preview)
                styled.add(placed.sheet.file)
        elif placed.table:
            sheet.is_blocking = True  # another sheet has its table
        sheet.is_blocking |= any(select.is_wanted for select in sheet.selects)
        found.append(sheet)
    return found


def as_headed(faults: Iterable[Fault], preview: Preview) -> list[Fault]:
    """With each column called as its file calls it."""
    written = {
        (table, heading.column): heading.text or column_letters(heading.position)
        for table, layout in preview.layouts.items()
        for heading in layout.headings
        if heading.column
    }
    return [
        replace(fault, place=replace(fault.place, column=written[fault.table, fault.column]))
        if (fault.table, fault.column) in written and fault.place.row
        else fault
        for fault in faults
    ]


def answers_in(data: Mapping[str, object]) -> dict[str, str]:
    """What was changed in the form."""
    return {
        name.removeprefix(FIELD_PREFIX): str(value)
        for name, value in data.items()
        if name.startswith(FIELD_PREFIX) and value != AS_SHOWN and "\0" not in f"{name}{value}"
    }


def _select(
    question: str, label: Text, options: Options, chosen: str | None, is_wanted: bool = False
) -> Select:
    """With nothing chosen, it asks."""
    marked = [(AS_SHOWN if value == chosen else value, text) for value, text in options]
    if chosen is None:
        return Select(
            FIELD_PREFIX + question, label, [(AS_SHOWN, _("Choose…")), *marked], is_wanted
        )
    return Select(FIELD_PREFIX + question, label, marked, is_wanted)


def _ask_about_layout(sheet: SheetQuestions, layout: Layout, preview: Preview) -> None:
    rows = range(1, min(len(layout.sheet.rows), HEADER_WITHIN_ROWS) + 1)
    options = [(str(row), _("In row %d") % row) for row in rows if layout.sheet.rows[row - 1]]
    options.append((str(NO_HEADER), _("There are none")))
    if _has_grid(layout):
        options.insert(0, ("grid", _("It is a grid")))
    chosen = "grid" if layout.is_grid else str(layout.header_row)
    question = Question.HEADER_ROW.about(layout.table)
    sheet.selects.append(_select(question, _("Headings"), options, chosen))
    if layout.is_grid:
        sheet.is_blocking = any(fault.table == layout.table for fault in preview.faults)
        return
    sheet.columns = [_column(layout, h, preview) for h in layout.headings[:MOST_HEADINGS]]
    sheet.missing = [layout.columns[name].label for name in layout.needed]
    sheet.is_blocking = any(fault.place.row in (layout.header_row, None) for fault in layout.faults)
    sheet.is_unsure = layout.header_row == NO_HEADER or any(c.is_unknown for c in sheet.columns)


def _has_grid(layout: Layout) -> bool:
    return layout.table in row_tables() and row_tables()[layout.table].grid is not None


def _column(layout: Layout, heading: Heading, preview: Preview) -> ColumnQuestion:
    options = [
        (name, preview.formats.heading(column) + " *" * column.required)
        for name, column in layout.columns.items()
    ]
    letters = column_letters(heading.position)
    label = _("Read “%s” as") % (heading.text or letters)
    select = _select(
        heading.question, label, [(LEFT_OUT, _("Leave it out")), *options], heading.column
    )
    return ColumnQuestion(
        letters,
        heading.text,
        list(islice(_values(layout, heading.position), VALUES_SHOWN)),
        select,
        is_remembered=heading.ground == Ground.REMEMBERED,
        is_unknown=heading.ground == Ground.NONE,
    )


def _values(layout: Layout, position: int) -> Iterator[str]:
    for cells in layout.sheet.rows[layout.header_row : layout.header_row + 200]:
        if position < len(cells) and cells[position] != "":
            yield shown(cells[position])


def _file_selects(placed: Placed, preview: Preview) -> Iterator[Select]:
    sheet, file = placed.sheet, placed.sheet.file
    evidence, style = preview.evidence[file], preview.styles[file]
    if evidence.has_marks:
        marks = [(",", _("Decimal comma: 1.234,5")), (".", _("Decimal point: 1,234.5"))]
        question, mark = Question.DECIMAL_MARK.about(file), style.decimal_mark
        yield _select(question, _("Numbers"), marks, mark, is_wanted=mark is None)
    if evidence.has_year_last:
        orders = [
            (dates.DAY_FIRST, _("Day first: 25/03/2027")),
            (dates.MONTH_FIRST, _("Month first: 03/25/2027")),
        ]
        question, order = Question.DATE_ORDER.about(file), style.date_order
        yield _select(question, _("Dates"), orders, order, is_wanted=order is None)
    if sheet.code_page:
        pages = [(page, f"{words[:30]} ({page})") for page, words in sheet.spellings.items()]
        yield _select(Question.CODE_PAGE.about(file), _("Accents"), pages, sheet.code_page)
