"""The sheets of one workbook, as a reader finds them."""

from django.utils.translation import gettext as _

from webapp.tables.reading.limits import Usage
from webapp.tables.reading.sheets import Sheet
from webapp.tables.schema import SETTINGS

# A downloaded plan holds its input on sheets named so, beside sheets of results.
INPUT_PREFIX = "Input "
GUIDE_SHEET = "Guide"  # of the blank workbook


class Book:
    def __init__(self, file: str, usage: Usage) -> None:
        self.file = file
        self.titles: list[str] = []  # a reader that knows them all beforehand can skip some
        self._usage = usage
        self._sheets: list[Sheet] = []

    def wants(self, title: str) -> bool:
        return title.startswith(self._prefix) and title != GUIDE_SHEET

    def new_sheet(self, title: str) -> Sheet:
        label = _("%(file)s, sheet %(sheet)s") % {"file": self.file, "sheet": title}
        self._sheets.append(Sheet(self.file, title, label, self._usage))
        return self._sheets[-1]

    def sheets(self) -> list[Sheet]:
        """Those that may hold a table."""
        sheets = [sheet for sheet in self._sheets if sheet.rows and self.wants(sheet.name)]
        for sheet in sheets:
            sheet.name = sheet.name.removeprefix(self._prefix)
            sheet.is_alone = len(sheets) == 1
            sheet.is_from_blank_workbook = GUIDE_SHEET in self.titles
        return sheets

    @property
    def _prefix(self) -> str:
        return INPUT_PREFIX if INPUT_PREFIX + SETTINGS in self.titles else ""
