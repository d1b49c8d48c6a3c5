"""A planner's result as plain data: what a run keeps, pages show and the command prints."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from datetime import datetime
from typing import Any, Self

from django.utils.translation import gettext

from planning.result import Message, Status
from webapp.plants.columns import Column, Row, Text


@dataclass(frozen=True)
class ResultTable:
    name: str
    label: Text
    columns: tuple[Column, ...]
    help_text: Text = ""


@dataclass(frozen=True)
class Report:
    """Times are ISO 8601 text with the plant's offset."""

    planner: str
    status: Status
    objective: float | None = None
    bound: float | None = None
    seconds: float = 0.0
    figures: dict[str, Any] = field(default_factory=dict)
    tables: dict[str, list[Row]] = field(default_factory=dict)
    messages: list[Message] = field(default_factory=list)
    drawing: dict[str, Any] = field(default_factory=dict)  # needed by charts only

    @property
    def texts(self) -> list[str]:
        return [gettext(message.template) % message.values for message in self.messages]

    def rows(self, table: ResultTable) -> list[Row]:
        """With real times. A column that was added after the run is blank."""
        return [typed(table.columns, row) for row in self.tables.get(table.name, [])]

    def freeze(self) -> dict[str, Any]:
        return {**vars(self), "messages": [asdict(message) for message in self.messages]}

    @classmethod
    def thaw(cls, frozen: Mapping[str, Any]) -> Self:
        messages = [Message(**message) for message in frozen["messages"]]
        return cls(**{**frozen, "status": Status(frozen["status"]), "messages": messages})

    def public(self) -> dict[str, Any]:
        """The documented JSON."""
        shown = {name: value for name, value in vars(self).items() if name != "drawing"}
        return {**shown, "messages": self.texts}


def typed(columns: tuple[Column, ...], row: Row) -> Row:
    values = {column.name: row.get(column.name) for column in columns}
    for column in columns:
        if column.is_moment and (text := row.get(column.name)):
            values[column.name] = datetime.fromisoformat(text)
    return values
