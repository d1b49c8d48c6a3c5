"""The rules between rows: a name that is used must exist, before and after any edit."""

from bisect import bisect
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from difflib import get_close_matches
from functools import cache
from typing import Any

from django.utils.translation import gettext as _

from webapp.plants.columns import Column
from webapp.plants.formats import Formats
from webapp.tables.edits import Edit, Fault, row_name
from webapp.tables.schema import Table, all_tables, definers, row_tables, users
from webapp.tables.stored import Stored

NAMED_USERS = 5
# Looking for a near miss is slow, and past the first few it tells nothing new.
MOST_SUGGESTIONS = 20
NEIGHBOURS = 1000
MOST_NAMES_IN_USE = 100  # each takes a query


def loosely(name: str) -> str:
    """A name less what a spreadsheet or a typist is apt to change."""
    return name.casefold().lstrip("0")


def did_you_mean(word: str, known: Sequence[str]) -> str:
    by_loose_name, wanted = {loosely(name): name for name in known}, loosely(word)
    near = sorted(by_loose_name)
    # In a long list, a slip is looked for only among the names that start most alike.
    place = bisect(near, wanted)
    near = near[max(0, place - NEIGHBOURS) : place + NEIGHBOURS]
    close = get_close_matches(wanted, near, n=1, cutoff=0.75)
    return " " + _("Did you mean “%s”?") % by_loose_name[close[0]] if close else ""


def left_behind(
    edits: Sequence[Edit], stored: Stored, names: Callable[[str], Iterable[str]]
) -> Iterator[Edit]:
    """The rows that go with what the edits delete. `names` gives a list as it is after them."""
    deleted = {(edit.table, edit.row_id) for edit in edits if not edit.after}
    shrunk = {table for table, _row_id in deleted}
    for table in row_tables().values():
        tied = {
            name: set(names(column.uses))
            for name, column in table.columns.items()
            if column.goes_with and shrunk.intersection(own for own, _by in definers(column.uses))
        }
        for row_id, row in stored.rows(table).items() if tied else []:
            is_loose = any(row[name] not in left for name, left in tied.items())
            if is_loose and (table, row_id) not in deleted:
                yield Edit(table, row, None, row_id)


class Integrity:
    """The plant as it would be after some edits.

    With `spares_all`, even rows that would go with a name hold its deletion back.
    """

    def __init__(
        self, edits: Sequence[Edit], stored: Stored, formats: Formats, spares_all: bool = False
    ) -> None:
        self._spares_all = spares_all
        self._stored = stored
        self._formats = formats
        self._edits: dict[Table, list[Edit]] = defaultdict(list)
        for edit in edits:
            self._edits[edit.table].append(edit)
        self._counts = cache(self._count)
        self.names = cache(self._list_names)

    def faults(self) -> Iterator[Fault]:
        for table in list(self._edits):
            for column in table.columns.values():
                if column.uses:
                    yield from self._unknown_names(table, column)
                if column.defines and users(column.defines):
                    yield from self._names_still_used(table, column)
        for table in all_tables().values():
            for column in table.columns.values():
                if column.limited_by:
                    yield from self._names_overused(table, column)

    def _count(self, table: Table, column: str) -> Counter[Any]:
        counts = self._stored.counts(table, column)
        counts.subtract(edit.before[column] for edit in self._edits[table] if edit.before)
        counts.update(edit.after[column] for edit in self._edits[table] if edit.after)
        return +counts

    def _list_names(self, names: str) -> set[str]:
        found = {name for table, by in definers(names) for name in self._counts(table, by.name)}
        return found - {None}

    def _unknown_names(self, table: Table, column: Column) -> Iterator[Fault]:
        hints: dict[str, str] = {}
        sources = " / ".join(str(source.label) for source, _by in definers(column.uses))
        for edit in self._edits[table]:
            name = edit.after and edit.after[column.name]
            if not name or name in self.names(column.uses):
                continue
            if name not in hints and len(hints) < MOST_SUGGESTIONS:
                hints[name] = did_you_mean(name, sorted(self.names(column.uses)))
            text = _("There is no “%(name)s” under %(table)s.") % {"name": name, "table": sources}
            yield Fault(text + hints.get(name, ""), edit.place, table.name, column.name)

    def _names_still_used(self, table: Table, column: Column) -> Iterator[Fault]:
        dropped = {
            edit.before[column.name]: edit
            for edit in self._edits[table]
            if edit.before
            and edit.before[column.name] != (edit.after or {}).get(column.name)
            and not edit.renames(column.name)
        }
        holders = [
            pair for pair in users(column.defines) if self._spares_all or not pair[1].goes_with
        ]
        told = 0
        for name, edit in dropped.items():
            for user, using in holders:
                is_gone = name and name not in self.names(using.uses)
                if is_gone and (count := self._counts(user, using.name)[name]):
                    text = _("“%(name)s” is in use under %(table)s: %(rows)s.") % {
                        "name": name,
                        "table": user.label,
                        "rows": self._users_of(name, user, using, count),
                    }
                    yield Fault(text, edit.place, table.name, column.name)
                    told += 1
            if told >= MOST_NAMES_IN_USE:
                return

    def _names_overused(self, table: Table, column: Column) -> Iterator[Fault]:
        """The fault is laid at the last edit that uses the name, else at that of its limit."""
        [(source, code)] = definers(column.uses)
        blamed = {edit.row[code.name]: (edit, column.limited_by) for edit in self._edits[source]}
        blamed |= {e.after[column.name]: (e, column.name) for e in self._edits[table] if e.after}
        if not blamed:
            return
        rows = [*self._stored.rows(source).values(), *(edit.row for edit in self._edits[source])]
        limits = {row[code.name]: row[column.limited_by] for row in rows}
        for name, (edit, at) in blamed.items():
            is_renamed = edit.table is source and edit.renames(code.name)
            used_as = edit.before[code.name] if edit.before and is_renamed else name
            count, most = self._counts(table, column.name)[used_as], limits.get(name)
            if most is not None and count > most:
                text = _("“%(name)s” is in use %(count)d times (%(rows)s), but you own %(most)d.")
                users_named = self._users_of(used_as, table, column, count)
                values = {"name": name, "count": count, "rows": users_named, "most": most}
                yield Fault(text % values, edit.place, edit.table.name, at)

    def _users_of(self, name: str, table: Table, column: Column, count: int) -> str:
        edits = self._edits[table]
        edited = {edit.row_id for edit in edits}
        stored = self._stored.matching(table, {column.name: name}, NAMED_USERS + len(edited))
        rows = [row for row_id, row in stored.items() if row_id not in edited]
        rows += [edit.after for edit in edits if edit.after and edit.after[column.name] == name]
        named = ", ".join(row_name(table, row, self._formats) for row in rows[:NAMED_USERS])
        if count <= NAMED_USERS:
            return named
        return _("%(rows)s and %(count)d more") % {"rows": named, "count": count - NAMED_USERS}
