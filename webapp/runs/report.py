"""A planner's result as plain data: what a run keeps, pages show and the command prints."""

from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any, Self

from django.utils.translation import gettext

from planning.result import Message, Status
from webapp.plants.columns import Column, Row, Text
from webapp.plants.formats import Formats, with_days_translated


@dataclass(frozen=True)
class ResultTable:
    name: str
    label: Text
    columns: tuple[Column, ...]
    help_text: Text = ""
    # For a view of the report's other tables. It is given the reader's value of `parameter`, which
    # is named after the setting that holds until the reader chooses.
    derive: Callable[["Report", Decimal | None], list[Row]] | None = None
    parameter: Column | None = None
    page_by: str = ""  # a column at whose every change the workbook starts a printed page


@dataclass(frozen=True)
class Report:
    """Times are ISO 8601 text with the plant's offset; whole days are ISO 8601 dates."""

    planner: str
    status: Status
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    figures: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    drawing: dict[str, Any] = field(default_factory=dict)  # needed by charts only

    def texts(self, formats: Formats) -> list[str]:
        return [worded(message, formats) for message in self.messages]

    def rows(self, table: ResultTable, chosen: Decimal | None = None) -> list[Row]:
        """With real times. A column that was added after the run is blank."""
        rows = table.derive(self, chosen) if table.derive else self.tables.get(table.name, [])
        return [typed(table.columns, row) for row in rows]

    def freeze(self) -> dict[str, Any]:
        return {**vars(self), "messages": [asdict(message) for message in self.messages]}

    @classmethod
    def thaw(cls, frozen: Mapping[str, Any]) -> Self:
        messages = [Message(**message) for message in frozen["messages"]]
        return cls(**{**frozen, "status": Status(frozen["status"]), "messages": messages})

    def public(self, formats: Formats) -> dict[str, Any]:
        """The documented JSON."""
        shown = {name: value for name, value in vars(self).items() if name != "drawing"}
        return {**shown, "messages": self.texts(formats)}


def worded(message: Message, formats: Formats) -> str:
    """A number that the template leaves to `%s` is written in the plant's style."""
    values = {
        name: formats.number(round(value, 3))
        if not isinstance(value, str) and f"%({name})s" in message.template
        else value
        for name, value in message.values.items()
    }
    return with_days_translated(gettext(message.template) % values).replace("….", "…")


def typed(columns: tuple[Column, ...], row: Row) -> Row:
    values = {column.name: row.get(column.name) for column in columns}
    for column in columns:
        if column.is_moment and (text := row.get(column.name)):
            values[column.name] = (datetime if "T" in text else date).fromisoformat(text)
    return values
