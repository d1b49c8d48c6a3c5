"""How a file writes its numbers and dates. This is decided for a file, never for a cell."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, time
from typing import Self

from django.utils.translation import gettext as _

from webapp.plants.columns import Column, Kind
from webapp.plants.formats import Formats
from webapp.tables.reading import dates, numbers
from webapp.tables.reading.answers import Answers, Question
from webapp.tables.reading.sheets import Cell

MIDNIGHT = (" 00:00", " 0:00", " 00:00:00", "T00:00:00", " 00:00:00.000", " 12:00:00 AM")
SHORT_YEAR = re.compile(r"\d{1,2}[/.]\d{1,2}[/.]\d\d\b")


@dataclass(frozen=True)
class Style:
    """None where nothing tells."""

    formats: Formats
    decimal_mark: str | None
    date_order: str | None
    is_typed: bool = False  # into a form

    @classmethod
    def of_plant(cls, formats: Formats) -> Self:
        if formats.locale is None:
            return cls(formats, None, None)
        order = dates.DAY_FIRST if formats.is_day_first else dates.MONTH_FIRST
        return cls(formats, formats.decimal_mark, order)


class Evidence:
    """The numbers and dates that one file holds as text."""

    def __init__(self, file: str) -> None:
        self._file = file
        self._numbers: set[str] = set()
        self._dates: set[str] = set()
        self._deadlines: set[str] = set()
        self._is_due_at_midnight = False

    def add(self, cells: Iterable[tuple[Column, Cell]]) -> None:
        for column, cell in cells:
            if not isinstance(cell, str):
                if isinstance(cell, datetime) and column.kind == Kind.DEADLINE:
                    self._is_due_at_midnight |= cell.time() == time()
            elif column.is_moment:
                self._dates.add(cell)
                if column.kind == Kind.DEADLINE:
                    self._deadlines.add(cell)
            elif ("." in cell or "," in cell) and column.is_number:
                self._numbers.add(cell)

    @property
    def has_marks(self) -> bool:
        return bool(self._numbers)

    @property
    def has_year_last(self) -> bool:
        return any(map(dates.YEAR_LAST.search, self._dates))

    def style(self, formats: Formats, answers: Answers) -> Style:
        """The user decides; else cells that can be read only one way; else the plant's locale."""
        plant = Style.of_plant(formats)
        mark = answers.given.get(Question.DECIMAL_MARK.about(self._file))
        if mark not in numbers.MARKS:
            mark = (
                _majority(map(numbers.possible_marks, sorted(self._numbers))) or plant.decimal_mark
            )
        order = answers.given.get(Question.DATE_ORDER.about(self._file))
        if order not in dates.ORDERS:
            order = _majority(map(dates.readings, sorted(self._dates))) or plant.date_order
        return Style(formats, mark, order)

    def notes(self, style: Style) -> Iterator[str]:
        # Business systems write every date with 00:00. Among other times, it is meant.
        only_midnights = {text.endswith(MIDNIGHT) for text in self._deadlines - {""}} == {True}
        if self._is_due_at_midnight or only_midnights:
            yield _(
                "A due date or cutoff shows the time 00:00, which is the end of the day before. "
                "For the end of the day itself, format the cell as a date alone."
            )
        if style.decimal_mark == "," and self.has_marks:
            yield _("Numbers are read with a decimal comma: 1.500 is fifteen hundred.")
        if style.decimal_mark == "." and any("," in text for text in self._numbers):
            yield _("Numbers are read with a decimal point: 1,500 is fifteen hundred.")
        elif style.decimal_mark == "." and any(map(_reads_two_ways, self._numbers)):
            yield _("Numbers are read with a decimal point: 1.500 is one and a half.")
        if self.has_year_last and style.date_order == dates.DAY_FIRST:
            yield _("Dates are read with the day first: 03/04 is 3 April.")
        if self.has_year_last and style.date_order == dates.MONTH_FIRST:
            yield _("Dates are read with the month first: 03/04 is 4 March.")
        if any(map(SHORT_YEAR.match, self._dates)):
            yield _("A year of two digits is read as the last of the three: 25/03/27 is in 2027.")


def _reads_two_ways(text: str) -> bool:
    return len(numbers.possible_marks(text)) > 1


def _majority(cells: Iterable[Collection[str]]) -> str | None:
    votes = Counter(way for readings in cells if len(readings) == 1 for way in readings)
    return votes.most_common(1)[0][0] if votes else None
