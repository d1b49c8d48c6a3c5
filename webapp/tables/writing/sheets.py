"""Tables ready to be written, whether to a workbook or to CSV."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from webapp.plants.columns import MONEY, Column, Kind, Row
from webapp.plants.formats import Formats, clock_text
from webapp.tables.reading.headings import GUIDE_COLUMN
from webapp.tables.reading.names import SETTINGS_COLUMNS
from webapp.tables.schema import SETTINGS, all_settings, all_tables
from webapp.tables.snapshot import Snapshot

OutCell = tuple[Column, Any]
TEXT = Column(Kind.TEXT, "")


@dataclass(frozen=True)
class OutSheet:
    name: str
    headings: Sequence[str]
    rows: Iterable[Sequence[OutCell]]
    columns: Sequence[Column] = ()  # given where every row has the same ones
    page_by: str = ""


def table_sheet(
    name: str, columns: Iterable[Column], rows: Iterable[Row], formats: Formats | None = None
) -> OutSheet:
    """With `formats` it is headed for people; without, by the names of the file format."""
    columns = list(columns)
    headings = [formats.heading(column) if formats else column.name for column in columns]

    cells = ([readable(column, row[column.name], formats) for column in columns] for row in rows)
    return OutSheet(name, headings, cells, columns)


def readable(column: Column, value: Any, formats: Formats | None) -> OutCell:
    """With `formats`, a choice is given by its label."""
    return column, formats.show(column, value) if formats and column.choices else value


def input_sheets(snapshot: Snapshot, prefix: str = "", explain: bool = False) -> Iterator[OutSheet]:
    """In the form that the importer reads."""
    if snapshot.settings:
        yield _settings_sheet(snapshot, prefix, explain)
    for name, rows in snapshot.tables.items():
        yield table_sheet(prefix + name, all_tables()[name].columns.values(), rows)


def _settings_sheet(snapshot: Snapshot, prefix: str, explain: bool) -> OutSheet:
    known, rows = all_settings(), []
    for name, value in snapshot.settings.items():
        column = known[name]
        unit = str(column.unit).replace(MONEY, "")
        about = [(TEXT, f"{column.label}{unit and f' ({unit})'}. {column.help_text}".strip())]
        rows.append([(TEXT, name), (column, value), *(about if explain else [])])
    return OutSheet(prefix + SETTINGS, [*SETTINGS_COLUMNS, *[GUIDE_COLUMN] * explain], rows)


def file_value(column: Column, value: Any, formats: Formats) -> Any:
    """A value as a file holds it: times are readings of the plant's clock."""
    if value is None:
        return None
    if column.kind == Kind.CLOCK:
        return clock_text(value)
    if not column.is_moment:
        return value
    reading: date = formats.reading(value, column.kind)
    if not isinstance(reading, datetime):
        return reading
    # In the hour that the clocks repeat, the second reading needs its offset to be told apart.
    return reading.isoformat(" ") if reading.fold else reading.replace(tzinfo=None)
