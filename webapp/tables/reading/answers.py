"""What a user has said about how some files are to be read."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

LEFT_OUT = ""


class Question(StrEnum):
    """Each is asked about a subject."""

    TABLE = "table"  # of a sheet
    HEADER_ROW = "header"  # of a table; 0 for none
    COLUMN = "column"  # of a table and a heading
    DECIMAL_MARK = "numbers"  # this and the rest, of a file
    DATE_ORDER = "dates"
    CODE_PAGE = "text"

    def about(self, *subject: str) -> str:
        return "/".join([self, *subject])


@dataclass(frozen=True)
class Answers:
    """Both by `Question.about`. They come from a form, so what makes no sense is passed over."""

    given: Mapping[str, str] = field(default_factory=dict)
    remembered: Mapping[str, str] = field(default_factory=dict)  # from the plant's earlier imports

    def code_pages(self) -> dict[str, str]:
        """By file."""
        asked = Question.CODE_PAGE.about("")
        return {q.removeprefix(asked): a for q, a in self.given.items() if q.startswith(asked)}
