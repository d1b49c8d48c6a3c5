"""How a file writes its numbers and dates. This is decided for a file, never for a cell."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, time
from typing import Self

from django.utils.translation import gettext as _

from webapp.plants.columns import Column, Kind
from webapp.plants.formats import Formats
from webapp.tables.reading import dates, numbers
from webapp.tables.reading.sheets import Cell


@dataclass(frozen=True)
class Style:
    """None where nothing tells."""

    formats: Formats
    decimal_mark: str | None
    date_order: str | None

    @classmethod
    def of_plant(cls, formats: Formats) -> Self:
        if formats.locale is None:
            return cls(formats, None, None)
        order = dates.DAY_FIRST if formats.is_day_first else dates.MONTH_FIRST
        return cls(formats, formats.decimal_mark, order)


class Evidence:
    """The numbers and dates that one file holds as text."""

    def __init__(self) -> None:
        self._numbers: set[str] = set()
        self._dates: set[str] = set()
        self._is_due_at_midnight = False

    def add(self, cells: Iterable[tuple[Column, Cell]]) -> None:
        for column, cell in cells:
            if isinstance(cell, str) and column.is_number and not cell.isdigit():
                self._numbers.add(cell)
            elif isinstance(cell, str) and column.is_moment:
                self._dates.add(cell)
            elif isinstance(cell, datetime) and column.kind == Kind.DEADLINE:
                self._is_due_at_midnight |= cell.time() == time()

    def style(self, formats: Formats) -> Style:
        """Cells that can be read only one way decide; without any, the plant's locale does."""
        plant = Style.of_plant(formats)
        mark = _majority(map(numbers.readings, sorted(self._numbers)))
        order = _majority(map(dates.readings, sorted(self._dates)))
        return Style(formats, mark or plant.decimal_mark, order or plant.date_order)

    def notes(self, style: Style) -> Iterator[str]:
        if self._is_due_at_midnight:
            yield _(
                "A due date or cutoff shows the time 00:00, which is the end of the day before. "
                "For the end of the day itself, format the cell as a date alone."
            )
        if style.decimal_mark == "," and any(self._numbers):
            yield _("Numbers are read with a decimal comma: 1.500 is fifteen hundred.")
        if style.decimal_mark == "." and any("," in text for text in self._numbers):
            yield _("Numbers are read with a decimal point: 1,500 is fifteen hundred.")
        if any(map(dates.YEAR_LAST.match, self._dates)):
            if style.date_order == dates.DAY_FIRST:
                yield _("Dates are read with the day first: 03/04 is 3 April.")
            elif style.date_order == dates.MONTH_FIRST:
                yield _("Dates are read with the month first: 03/04 is 4 March.")


def _majority(cells: Iterable[Mapping[str, object]]) -> str | None:
    votes = Counter(way for readings in cells if len(readings) == 1 for way in readings)
    return votes.most_common(1)[0][0] if votes else None
