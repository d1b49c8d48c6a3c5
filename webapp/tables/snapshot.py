"""A plant's data apart from the database: what planners read, and what runs keep."""

from dataclasses import dataclass, field, replace
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, Self

from webapp.plants.columns import Column, Kind, Row
from webapp.plants.formats import Formats
from webapp.plants.timeline import Timeline
from webapp.tables.schema import all_settings, all_tables


@dataclass(frozen=True)
class Snapshot:
    settings: Row
    tables: dict[str, list[Row]]
    basis: dict[str, Any] = field(default_factory=dict)  # as JSON: the plan that a run goes on from

    @property
    def period_start(self) -> datetime:
        """A re-plan starts later, but within the same period."""
        earlier = self.basis.get("period_start")
        return datetime.fromisoformat(earlier) if earlier else self.settings["start"]

    @property
    def formats(self) -> Formats:
        return Formats.from_settings(self.settings)

    def timeline(self) -> Timeline:
        return Timeline(self.settings, self.tables["shifts"], self.tables["downtime"])

    def by_code(self, table: str) -> dict[str, Row]:
        return {row["code"]: row for row in self.tables[table]}

    def starting_now_if_unset(self) -> Self:
        """A fixed start gives way to what the floor has reported since."""
        fixed = self.settings["start"]
        if fixed is None:
            now = datetime.now(UTC).replace(second=0, microsecond=0)
            return replace(self, settings={**self.settings, "start": now})
        reports = self.tables.get("progress", [])
        start = max(
            [fixed, *(r[name] for r in reports for name in ("started", "finished") if r[name])]
        )
        basis = {"period_start": fixed.isoformat()} if start > fixed else {}
        return replace(self, settings={**self.settings, "start": start}, basis=basis)

    def freeze(self) -> dict[str, Any]:
        tables = {name: [freeze_row(row) for row in rows] for name, rows in self.tables.items()}
        settings = freeze_row(self.settings, keep_blanks=True)
        return {"settings": settings, "tables": tables, "basis": self.basis}

    @classmethod
    def thaw(cls, frozen: dict[str, Any]) -> Self:
        """PostgreSQL keeps no order in JSON, so that of the declarations is restored."""
        kept = {name: col for name, col in all_settings().items() if name in frozen["settings"]}
        settings = thaw_row(kept, frozen["settings"])
        tables = {
            name: [thaw_row(table.columns, row) for row in frozen["tables"][name]]
            for name, table in all_tables().items()
            if name in frozen["tables"]
        }
        return cls(settings, tables, frozen.get("basis", {}))


def freeze_row(row: Row, keep_blanks: bool = False) -> dict[str, Any]:
    return {name: _frozen(value) for name, value in row.items() if keep_blanks or value is not None}


def thaw_row(columns: dict[str, Column], frozen: dict[str, Any]) -> Row:
    """A column that was added after the row was frozen takes its default."""
    return {
        name: column.default if frozen.get(name) is None else _thawed(column, frozen[name])
        for name, column in columns.items()
    }


def _frozen(value: Any) -> Any:
    if isinstance(value, Decimal):
        return format(value.normalize(), "f")
    if isinstance(value, datetime):
        return value.astimezone(UTC).isoformat()
    return value


def _thawed(column: Column, value: Any) -> Any:
    if column.kind == Kind.NUMBER:
        return Decimal(value)
    return datetime.fromisoformat(value) if column.is_moment else value
